"""Other structures that a model could have, which every fit tries beside the one it was given.

Each adds something that the settings leave out by default, so a user may have assumed its absence
without knowing it. A model lists those that apply to it in its `Specification`.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from analysis.models.protocol import Setup

LEAST_GAINS = {1: 2.71, 2: 4.61}
"""By the number of added parameters, the gain in log likelihood that chance gives one time in 100.

A single one, the fishing before the data, cannot be negative, so its test is one-sided.
"""
YOUNG_FISHERY = 0.1
LEAST_GAIN_IF_YOUNG = 5.41
"""A first catch under that share of the peak suggests that the data begin with the fishery. Earlier
fishing then needs this stronger evidence, which chance gives one time in 2,000.
"""
LEAST_GAIN_FOR_VARIATION = 1.35
"""For random recruitment, the one-sided 5% point. Chance gives it far less often than that, because
the prior keeps the spread above zero, so that a stock with steady recruitment usually fits worse.
"""


class Alternative(NamedTuple):
    """One change of structure.

    `settings` make the change, and `keep` are those that state the present structure instead.
    `stated` says that the user has already written those. The change fits clearly better if it
    gains `least_gain` in log likelihood. Unless it is ruled out, it draws a caution from a smaller
    `notable_gain`.
    """

    name: str
    settings: Mapping[str, Any]
    keep: Mapping[str, Any]
    stated: bool
    least_gain: float
    notable_gain: float = math.inf


def fished_start(setup: Setup) -> list[Alternative]:
    """Fishing before the data, in a model with `initial.state`, unless the catch starts at 0."""
    initial = setup.assessment.settings.initial
    catch = setup.assessment.catch.amounts.sum(axis=2)  # by fleet, in its own unit, and year
    if initial.state == "fished" or not catch[:, 0].any():
        return []
    young = (catch[:, 0] <= YOUNG_FISHERY * catch.max(axis=1)).all()
    alternative = Alternative(
        name="a fished start",
        settings={"initial": {"state": "fished"}},
        keep={"initial": {"state": "unfished"}},
        stated="state" in initial.model_fields_set,
        least_gain=LEAST_GAIN_IF_YOUNG if young else LEAST_GAINS[1],
    )
    return [alternative]


def random_recruitment(setup: Setup) -> list[Alternative]:
    """Recruitment that varies from year to year, where it does not vary at all."""
    recruitment = setup.assessment.settings.recruitment
    if recruitment.deviations != "none":
        return []
    alternative = Alternative(
        name="random recruitment",
        settings={"recruitment": {"deviations": "random"}},
        keep={"recruitment": {"deviations": "none"}},
        stated="deviations" in recruitment.model_fields_set,
        least_gain=LEAST_GAIN_FOR_VARIATION,
        notable_gain=0.0,
    )
    return [alternative]


def seasonal_recruitment(setup: Setup, usual_timing: float) -> list[Alternative]:
    """A peak of recruitment, `mu` and `kappa`, where recruits arrive evenly through the year."""
    recruitment = setup.assessment.settings.recruitment
    if setup.assessment.steps_per_year == 1 or "by_month" in recruitment.model_fields_set:
        return []
    starts = {"mu": usual_timing, "kappa": 1}
    return _season(setup, "seasonal recruitment", starts, strengths=["kappa"])


def seasonal_catchability(setup: Setup, cosine: str, sine: str) -> list[Alternative]:
    """A yearly wave in catchability, where there is none and an index covers different steps."""
    assessment = setup.assessment
    steps = assessment.index.position // assessment.settings.months_per_step
    if steps.groupby(assessment.index.name).nunique().max() < 2:
        return []
    return _season(setup, "seasonal catchability", {cosine: 0, sine: 0}, strengths=[cosine, sine])


def _season(
    setup: Setup, name: str, starts: Mapping[str, float], strengths: Sequence[str]
) -> list[Alternative]:
    """The season that these parameters make, unless one of its `strengths` is already in use."""
    present = [p for p in setup.parameters if p.name in strengths]
    if any(p.estimated or p.value for p in present):
        return []
    alternative = Alternative(
        name=name,
        settings={"parameters": {key: {"start": start} for key, start in starts.items()}},
        keep={"parameters": {key: {"fixed": 0} for key in starts}},
        stated=any(p.shown for p in present),
        least_gain=LEAST_GAINS[2],
    )
    return [alternative]
