"""Listed growth and selectivity, joined tails, unsexed ages and a zero sum of deviations."""

import numpy as np
import pytest

from analysis.models import load
from analysis.models.age_structured import schedules
from tests.feature_folders import AGES, values, write_age

PLAIN = {"recruitment": {"deviations": "fixed"}}
JOINED = {
    "recruitment": {"deviations": "fixed", "sum_to_zero": [2001, 2005]},
    "compositions": {"effective_sample_size": "given", "joined_tails": True},
    "age_compositions": AGES["age_compositions"] | {"joined_tails": True, "unsexed_classes": 1},
}
AGED = {"female": {0: 7, 1: 5, 2: 9, 3: 4}, "male": {2: 8, 3: 3, 6: 2}, "": {3: 6, 4: 5}}
AGE_ROWS = [
    f"{year},9,survey,{sex},scale,{age},{count}"
    for year in (2002, 2006)
    for sex, counts in AGED.items()
    for age, count in counts.items()
]
TABLES = {"ages.csv": "\n".join(["year,month,fleet,sex,ageing_error,age,count", *AGE_ROWS])}
ADDED = 1e-5


def _gain(sample, first_class_times=1):
    """What pooling a sample's first class and joining its tails add to its term."""
    observed = np.array(sample["observed"])
    plain = np.array(sample["predicted"])
    shares = plain - ADDED
    shares[0] *= first_class_times
    shares *= (1 - ADDED * plain.size) / shares.sum()
    held = np.flatnonzero(observed)
    joined = shares.copy()
    joined[held[0]] += shares[: held[0]].sum()
    joined[held[-1]] += shares[held[-1] + 1 :].sum()
    log_ratios = np.log(plain[held] / (joined[held] + ADDED))
    return sample["weight"] * sample["effective_size"] * observed[held] @ log_ratios


def test_joined_samples_and_a_zero_sum_match_a_slow_version(tmp_path):
    setup = load(write_age(tmp_path / "joined", TABLES, **JOINED))
    plain = load(write_age(tmp_path / "plain", TABLES, **PLAIN)).build()
    names = [p.name for p in setup.parameters]
    in_sum = [names.index(f"epsilon_{year}") for year in range(2001, 2006)]

    def slow(theta):
        fits = plain.compare(theta)
        sizes = sum(_gain(dict(sample)) for sample in fits.compositions)
        times = {"female": 2, "male": 0, "combined": 1}
        ages = sum(_gain(dict(s), times[dict(s)["sex"]]) for s in fits.age_compositions)
        assert min(abs(sizes), abs(ages)) > 0.1
        return plain.objective.value(theta) + sizes + ages + 0.5 * (theta[in_sum].sum() / 0.1) ** 2

    theta = values(setup)
    value, gradient = setup.build().objective(theta)
    assert value == pytest.approx(slow(theta), rel=1e-9)
    for name in ("log_r0", "epsilon_2000", "epsilon_2003", "a50", "age_peak", "initial_f_pot"):
        step = 1e-5 * np.eye(theta.size)[names.index(name)]
        slope = (slow(theta + step) - slow(theta - step)) / 2e-5
        assert gradient[names.index(name)] == pytest.approx(slope, rel=1e-5, abs=1e-5)


def test_listed_lengths_replace_the_curve(tmp_path):
    growth = {"l_inf_mm": 100, "k_per_year": 0.7, "by_age_mm": {0: 10, 2: 70}, "oldest_mm": 98}
    female = AGES["biology"]["female"] | {"growth": growth}
    setup = load(write_age(tmp_path, biology=AGES["biology"] | {"female": female}))
    settings = setup.assessment.settings
    at_start = schedules.mean_lengths(settings, elapsed=0)[0]
    by_age = dict(zip(schedules.ages(settings), at_start, strict=True))
    expected = [10, 40, 70, 100 * (1 - np.exp(-0.7 * 3)), 98]
    assert [by_age[age] for age in (0, 1, 2, 3, 5)] == pytest.approx(expected)
    assert 98 < schedules.mean_lengths(settings, elapsed=0.5)[0, -1] < 100


@pytest.mark.parametrize("axis", ["size", "age"])
def test_a_list_that_is_replaced_acts_as_a_parameter_that_is(tmp_path, axis):
    settings = load(write_age(tmp_path / "usual")).assessment.settings
    points = settings.sizes.midpoints / 10 if axis == "size" else np.arange(6)
    first, later = (5, 7) if axis == "size" else (1, 2)
    key = "selectivity" if axis == "size" else "age_selectivity"

    def listed(halfway):
        return list(1 / (1 + 19.0 ** ((halfway - points) / 0.5)))

    def depletion(name, curve, **more):
        fleets = AGES["fleets"] | {"net": AGES["fleets"]["net"] | {key: curve}}
        setup = load(write_age(tmp_path / name, fleets=fleets, **PLAIN, **more))
        theta = np.where([p.is_deviation for p in setup.parameters], 0, values(setup))
        return setup.build().trajectory(theta).annual["depletion"]

    shaped = {"form": "logistic-width", "l50": "half"} if axis == "size" else {"a50": "half"}
    fixed = {"half": first, "half_2003": later, "wide": 0.5}
    expected = depletion(
        "shaped",
        {"form": "logistic", "width": "wide"} | shaped,
        blocks=AGES["blocks"] | {"half": [2003]},
        parameters={name: {"fixed": value} for name, value in fixed.items()},
    )
    lists = {f"by_{axis}": listed(first), f"by_{axis}_from": {2003: listed(later)}}
    assert depletion("listed", lists, parameters={}) == pytest.approx(expected, rel=1e-6)
    unchanged = depletion("unchanged", {f"by_{axis}": listed(first)}, parameters={})
    assert unchanged != pytest.approx(expected, rel=1e-4)
