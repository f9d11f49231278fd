"""The forms of a cohort's variance, against Sumpton et al. (2015) and a slow likelihood."""

import json
import math

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

import analysis
from analysis.fishery.growth.curve import mean_size
from analysis.fishery.growth.estimation import as_mixture, named
from analysis.inputs.settings.growth_samples import GrowthOptions
from tests.fishery.growth.study import MID_MONTHS, crabs
from tests.folders import stockbook

FORMS = {
    "quadratic": lambda m, a, b, c: a + b * m + c * m**2,
    "ricker": lambda m, a, b, c: a * m * np.exp(-b * m) + np.exp(c),
    "four-parameter": lambda m, a, b, c, d: (
        a * m * np.exp(-b * m) + np.exp(c * (1 - np.exp(-d * m)))
    ),
}
four_parameter = FORMS["four-parameter"]


def mixture_of(table, variance="four-parameter", unit=180):
    return as_mixture(table, GrowthOptions(variance=variance), unit)[0]


@pytest.mark.parametrize("unit", [1, 180])
@pytest.mark.parametrize(
    ("l_inf", "published", "a", "b", "c", "d"),
    [
        (179.5, 63.0, 29.5, 0.0247, -16.1, 805.0),
        (182.2, 40.2, 71.6, 0.0317, -13.6, 945.6),
        (165.5, 138.6, 10.6, 0.0153, -6.78, 1470),
    ],
)
def test_the_variance_at_the_asymptote_is_that_of_tables_13_to_15(
    unit, l_inf, published, a, b, c, d
):
    variance = [math.log(a / unit), math.log(b * unit), c - 2 * math.log(unit)]
    theta = np.array([0, l_inf / unit, 1, 0, *variance, 0.3, math.log(d * unit)])
    mixture = mixture_of(crabs(0, each=5), unit=unit)
    assert named(mixture, theta, unit)["sd_at_l_inf_mm"] ** 2 == pytest.approx(published, rel=0.01)
    assert mixture.variance_parameters(theta) == pytest.approx({"a": a, "b": b, "c": c, "d": d})


def redrawn(seed, each=100):
    """A growth curve and a variance drawn afresh, with three cohorts in each of twelve months.

    The variance's second term is still rising over these sizes, so all four parameters matter.
    """
    rng = np.random.default_rng(seed)
    l_inf, k, first = rng.uniform([150, 0.6, 25], [200, 1.0, 45])
    cosine, sine = rng.uniform(0.2, 0.5, size=2)
    shape = rng.uniform([2, 0.03, 4.5, 0.008], [5, 0.05, 5.5, 0.014])
    ends = np.add.outer(MID_MONTHS, [0, 1, 2])
    means = mean_size(MID_MONTHS[0], ends, first, l_inf, k, cosine, sine)
    sds = np.sqrt(four_parameter(means, *shape))
    sizes = rng.normal(np.repeat(means, each), np.repeat(sds, each)).round()
    months = np.repeat(np.arange(1, 13), 3 * each)
    table = pd.DataFrame({"year": 2000, "month": months, "size_mm": sizes, "count": 1})
    return table[table.size_mm > 0], {"l_inf_mm": l_inf, "k_per_year": k}, means, sds


@pytest.mark.parametrize("seed", range(4))
def test_redrawn_truths_are_recovered_and_fit_no_worse_than_the_ricker_form(seed):
    table, truth, means, sds = redrawn(seed)
    mixture = mixture_of(table)
    best = mixture.optima()[0]
    estimates = named(mixture, best.theta, 180)
    assert {key: estimates[key] for key in truth} == pytest.approx(truth, rel=0.05)
    fitted = four_parameter(means, **mixture.variance_parameters(best.theta))
    assert np.sqrt(fitted) == pytest.approx(sds, rel=0.2)
    assert np.diff(best.path).min() > -1e-8
    assert best.path[-1] >= mixture_of(table, "ricker").optima()[0].path[-1] - 1e-6


def slow_log_likelihood(table, fit, form):
    """Equation 5, a month and a cohort at a time, from nothing but the reported estimates."""
    keys = ("l_inf_mm", "k_per_year", "cosine_per_year", "sine_per_year")
    curve = [fit["parameters"][key]["estimate"] for key in keys]
    first_size = fit["months"][0]["means_mm"][0]
    total = 0.0
    for month in fit["months"]:
        sizes = table.size_mm[table.month == month["month"]]
        density = 0.0
        for age, share in enumerate(month["shares"]):
            time = MID_MONTHS[month["month"] - 1] + age
            mean = mean_size(MID_MONTHS[0], time, first_size, *curve)
            variance = FORMS[form](mean, **fit["variance_parameters"])
            density += share * norm.pdf(sizes, mean, math.sqrt(variance))
        total += np.log(density).sum()
    return total


@pytest.mark.parametrize("form", FORMS)
def test_the_reported_likelihood_is_that_of_the_reported_estimates(tmp_path, form):
    table, *_ = redrawn(10, each=40)
    file = tmp_path / "sizes.csv"
    table.to_csv(file, index=False)
    if form == "four-parameter":
        done = stockbook("growth", file, "--variance", form, "--bootstraps", 20, "--json")
        results = json.loads(done.stdout)
    else:
        results = analysis.estimate_growth(file, variance=form, bootstraps=20).model_dump()
    fit = results["fits"]["combined"]
    assert fit["log_likelihood"] == pytest.approx(slow_log_likelihood(table, fit, form), abs=1e-3)
