"""NUTS against the Metropolis scheme of Lovett et al. (2020)."""

import math
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

from analysis.arrays import Matrix
from analysis.inference.draws import arviz
from analysis.inference.estimate import Estimate
from analysis.inference.posterior import sample_posterior
from analysis.inference.priors import with_priors
from analysis.models import load
from analysis.models.protocol import Setup
from analysis.resources import cores
from analysis.study.fitting import saved_estimate
from benchmarks.page import paragraph, table
from tests.folders import CASES

STOCK, TUNING, SWEEPS = "blue-swimmer-crab", 300, 3000
BEST_ACCEPTANCE = 0.44
"""For a jump in one dimension (Gelman et al. 2004)."""


def metropolis(setup: Setup, estimate: Estimate, seed: int) -> Matrix:
    """One chain. A sweep jumps each parameter in turn; the jumps are tuned, and then fixed."""
    objective, rng = (
        with_priors(setup.build().objective, setup.parameters),
        np.random.default_rng(seed),
    )
    free = np.flatnonzero([p.estimated for p in setup.parameters])
    lower, upper = np.array([(p.lower, p.upper) for p in setup.parameters]).T
    axes = estimate.axes[:, free]
    jumps = 2.4 / np.sqrt(np.diag(np.linalg.inv(axes.T @ axes)))
    theta = np.clip(estimate.theta + rng.normal(size=len(axes)) @ estimate.axes, lower, upper)
    value, kept = objective.value(theta), []
    for sweep in range(TUNING + SWEEPS):
        for place, i in enumerate(free):
            before = theta[i]
            theta[i] += jumps[place] * rng.normal()
            trial = objective.value(theta) if lower[i] <= theta[i] <= upper[i] else math.inf
            if accepted := trial - value < rng.exponential():
                value = trial
            else:
                theta[i] = before
            if sweep < TUNING:
                jumps[place] *= math.exp((accepted - BEST_ACCEPTANCE) / math.sqrt(sweep + 10))
        kept.append(theta[free])
    return np.array(kept[TUNING:])


def _nuts(source: object) -> tuple[float, float, float]:
    setup = load(source)
    model, plan = setup.build(), setup.assessment.settings.sampling
    _, mixing = sample_posterior(model, setup.parameters, saved_estimate(setup, model), plan)
    return mixing.max_rhat, mixing.min_ess_bulk, mixing.cpu_s


def _metropolis() -> tuple[float, float, float]:
    setup, az = load(STOCK), arviz()
    estimate, began = saved_estimate(setup, setup.build()), time.process_time()
    with ThreadPoolExecutor(cores()) as pool:
        chains = np.array(list(pool.map(partial(metropolis, setup, estimate), range(4))))
    cpu_s, draws = time.process_time() - began, az.convert_to_dataset(chains)
    return float(az.rhat(draws).x.max()), float(az.ess(draws).x.min()), cpu_s


def section() -> Iterator[str]:
    with threadpool_limits(1):
        found = {
            "NUTS, `monthly-random`": _nuts(CASES / "monthly-random"),
            f"NUTS, `{STOCK}`": (ours := _nuts(STOCK)),
            f"Metropolis, `{STOCK}`": (theirs := _metropolis()),
        }
    yield paragraph(
        "Four chains each, with their warm-up counted in the time. The baseline is the "
        "parameter-by-parameter Metropolis scheme of Lovett et al. (2020) on our own kernel, with "
        f"{TUNING} tuning and {SWEEPS:,} kept sweeps. NUTS gives "
        f"{ours[1] / ours[2] / (theirs[1] / theirs[2]):.0f} times its smallest effective sample "
        "size (ESS) per CPU second. An ESS under 100 is itself rough."
    )
    rows = [
        (name, f"{rhat:.3f}", f"{ess:,.0f}", f"{cpu_s:.0f}", f"{ess / cpu_s:.2f}")
        for name, (rhat, ess, cpu_s) in found.items()
    ]
    yield table(("Sampler", "Largest R-hat", "Smallest ESS", "CPU s", "ESS per CPU s"), rows)
