"""The simulation study of Sumpton et al. (2015), Appendix 1."""

import numpy as np
import pandas as pd

from analysis.fishery.growth.curve import mean_size
from analysis.fishery.growth.estimation import as_mixture, named
from analysis.inputs.settings.growth_samples import GrowthOptions

MID_MONTHS = (np.arange(12) + 0.5) / 12
TRUTH = {"k_per_year": 1, "l_inf_mm": 170, "cosine_per_year": 2, "sine_per_year": 2}
PUBLISHED = {
    "k_per_year": (1.05, 0.0556),
    "l_inf_mm": (170.3, 0.0722),
    "cosine_per_year": (2.02, 1.60),
    "sine_per_year": (1.93, 0.581),
}
"""Table 11: each mean estimate, and its standard error."""


def crabs(seed, each=200):
    """Three cohorts in each of twelve months."""
    means = mean_size(MID_MONTHS[0], np.add.outer(MID_MONTHS, [0, 1, 4]), 60, 170, 1, 2, 2)
    means = np.repeat(means, each, axis=1).ravel()
    sizes = np.random.default_rng(seed).normal(means, np.sqrt(means - 0.005 * means**2))
    return pd.DataFrame(
        {"year": 1985, "month": np.repeat(np.arange(1, 13), 3 * each), "size_mm": sizes, "count": 1}
    )


def recovered(seed):
    """The estimates from neutral starts, and the path of the log likelihood."""
    mixture = as_mixture(crabs(seed), GrowthOptions(oldest_age=4, variance="quadratic"), 180)[0]
    best = mixture.optima()[0]
    return named(mixture, best.theta, 180), best.path
