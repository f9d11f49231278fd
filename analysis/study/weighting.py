"""Francis weighting of size samples (Francis 2011, method TA1.8), for any model with sizes."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from pydantic import BaseModel

from analysis.arrays import Array
from analysis.diagnostics.checklist import caution, verdict
from analysis.diagnostics.compositions import SampleGroup
from analysis.estimates import Check
from analysis.formatting import listing, number
from analysis.inference.maximum import fit_from, refit
from analysis.models.protocol import Setup
from analysis.models.sized.settings import SizedSettings
from analysis.results import CompositionFit
from analysis.stages import MANY_KEPT, Stage
from analysis.study import keys

FEWEST_SAMPLES = 4
MOST_ROUNDS = 12
SETTLED = 0.02
"""The relative change in every multiplier below which refitting stops."""


class _Tuned(BaseModel):
    multipliers: dict[str, float]


def francis_factors(samples: Sequence[CompositionFit], midpoints: Array) -> dict[str, float]:
    """Return the factor by which each gear's effective sample sizes should change.

    A gear with few samples is left out.
    """
    factors = {}
    for gear in dict.fromkeys(sample.fleet for sample in samples):
        group = SampleGroup(gear, [sample for sample in samples if sample.fleet == gear])
        observed, predicted, error = group.mean_sizes(midpoints)
        if observed.size >= FEWEST_SAMPLES:
            factors[gear] = float(1 / np.var((observed - predicted) / error, ddof=1))
    return factors


def weighted(setup: Setup) -> Setup:
    """Return the setup with its multipliers tuned, if it asks for Francis weighting."""
    if not _asks(setup):
        return setup
    stage = Stage(
        kind="weights",
        label="Francis weighting",
        owner=keys.owner(setup.assessment),
        parts=keys.fit_parts(setup),
        kept=MANY_KEPT,
    )
    tuned = stage.read(_Tuned)
    if tuned is None:
        tuned = _tune(setup)
        stage.write(tuned)
    return _with(setup, tuned.multipliers)


def check_weights(setup: Setup, samples: Sequence[CompositionFit]) -> list[Check]:
    """Check that the multipliers of a `weighted` setup suit its final fit."""
    if not _asks(setup):
        return []
    now = setup.assessment.settings.compositions.multipliers
    wanted = _wanted(setup, samples)
    few = [gear for gear in dict.fromkeys(s.fleet for s in samples) if gear not in wanted]
    unsettled = [gear for gear in wanted if abs(np.log(wanted[gear] / now.get(gear, 1))) > 0.2]
    if few:
        finding = f"There are too few size samples to weight those of {listing(few)}."
    elif unsettled:
        finding = f"The weight of the size samples of {listing(unsettled)} did not settle."
    else:
        multipliers = [f"{number(now.get(gear, 1), 2)} for {gear}" for gear in wanted]
        finding = f"The multipliers are {listing(multipliers)}."
    remedy = (
        "They may count for too much. Set compositions.multipliers, and try others as scenarios."
    )
    passed = not few and not unsettled
    return [caution(verdict("weights", "Francis weights", passed, finding, remedy))]


def _asks(setup: Setup) -> bool:
    """Say whether the setup has size samples and asks for Francis weighting."""
    settings = setup.assessment.settings
    samples = setup.assessment.compositions
    if not isinstance(settings, SizedSettings) or samples is None or samples.empty:
        return False
    return settings.compositions.effective_sample_size == "francis"


def _tune(setup: Setup) -> _Tuned:
    """Fit and reweight in turn, until the multipliers settle or the rounds run out."""
    theta = np.array([p.value for p in setup.parameters], dtype=float)
    for round_number in range(1 + MOST_ROUNDS):
        fit = fit_from if round_number == 0 else refit
        model = setup.build()
        before = setup.assessment.settings.compositions.multipliers
        theta = fit(model.objective, setup.parameters, theta).theta
        wanted = _wanted(setup, model.compare(theta).compositions)
        if all(abs(np.log(x / before.get(gear, 1))) < SETTLED for gear, x in wanted.items()):
            break
        setup = _with(setup, before | wanted)
    return _Tuned(multipliers=setup.assessment.settings.compositions.multipliers)


def _wanted(setup: Setup, samples: Sequence[CompositionFit]) -> dict[str, float]:
    """Return the multiplier that a fit's residuals ask for in each gear, which is at most 1."""
    settings = setup.assessment.settings
    return {
        gear: min(factor * settings.compositions.multipliers.get(gear, 1), 1.0)
        for gear, factor in francis_factors(samples, settings.sample_sizes.midpoints).items()
        if factor > 0
    }


def _with(setup: Setup, multipliers: dict[str, float]) -> Setup:
    """Return a copy of the setup with these multipliers."""
    settings = setup.assessment.settings
    compositions = settings.compositions.model_copy(update={"multipliers": multipliers})
    settings = settings.model_copy(update={"compositions": compositions})
    return replace(setup, assessment=replace(setup.assessment, settings=settings))
