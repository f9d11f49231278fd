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
    """By what each gear's effective sizes should change. One with few samples is left out."""
    factors = {}
    for gear in dict.fromkeys(sample.fleet for sample in samples):
        group = SampleGroup(gear, [sample for sample in samples if sample.fleet == gear])
        observed, predicted, error = group.mean_sizes(midpoints)
        if observed.size >= FEWEST_SAMPLES:
            factors[gear] = float(1 / np.var((observed - predicted) / error, ddof=1))
    return factors


def weighted(setup: Setup) -> Setup:
    """With its multipliers tuned, if it asks for that."""
    if not _asks(setup):
        return setup
    stage = Stage(
        "weights",
        "Francis weighting",
        keys.owner(setup.assessment),
        keys.fit_parts(setup),
        MANY_KEPT,
    )
    if (tuned := stage.read(_Tuned)) is None:
        stage.write(tuned := _tune(setup))
    return _with(setup, tuned.multipliers)


def check_weights(setup: Setup, samples: Sequence[CompositionFit]) -> list[Check]:
    """Whether the multipliers of a `weighted` setup suit its final fit."""
    if not _asks(setup):
        return []
    now, wanted = setup.assessment.settings.compositions.multipliers, _wanted(setup, samples)
    few = [gear for gear in dict.fromkeys(s.fleet for s in samples) if gear not in wanted]
    unsettled = [gear for gear in wanted if abs(np.log(wanted[gear] / now.get(gear, 1))) > 0.2]
    finding = (
        f"The multipliers are {listing(f'{number(now.get(g, 1), 2)} for {g}' for g in wanted)}."
    )
    if few:
        finding = f"There are too few size samples to weight those of {listing(few)}."
    elif unsettled:
        finding = f"The weight of the size samples of {listing(unsettled)} did not settle."
    remedy = (
        "They may count for too much. Set compositions.multipliers, and try others as scenarios."
    )
    return [caution(verdict("weights", "Francis weights", not few + unsettled, finding, remedy))]


def _asks(setup: Setup) -> bool:
    settings, samples = setup.assessment.settings, setup.assessment.compositions
    francis = (
        isinstance(settings, SizedSettings)
        and settings.compositions.effective_sample_size == "francis"
    )
    return francis and samples is not None and not samples.empty


def _tune(setup: Setup) -> _Tuned:
    theta = np.array([p.value for p in setup.parameters], dtype=float)
    for fit in (fit_from, *[refit] * MOST_ROUNDS):
        model, before = setup.build(), setup.assessment.settings.compositions.multipliers
        theta = fit(model.objective, setup.parameters, theta).theta
        wanted = _wanted(setup, model.compare(theta).compositions)
        if all(abs(np.log(x / before.get(gear, 1))) < SETTLED for gear, x in wanted.items()):
            break
        setup = _with(setup, before | wanted)
    return _Tuned(multipliers=setup.assessment.settings.compositions.multipliers)


def _wanted(setup: Setup, samples: Sequence[CompositionFit]) -> dict[str, float]:
    settings = setup.assessment.settings
    return {
        gear: min(factor * settings.compositions.multipliers.get(gear, 1), 1.0)
        for gear, factor in francis_factors(samples, settings.sample_sizes.midpoints).items()
        if factor > 0
    }


def _with(setup: Setup, multipliers: dict[str, float]) -> Setup:
    settings = setup.assessment.settings
    compositions = settings.compositions.model_copy(update={"multipliers": multipliers})
    settings = settings.model_copy(update={"compositions": compositions})
    return replace(setup, assessment=replace(setup.assessment, settings=settings))
