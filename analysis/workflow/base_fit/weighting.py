"""Francis weighting of samples of sizes and ages (Francis 2011, method TA1.8)."""

from collections.abc import Sequence, Sized
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from pydantic import BaseModel

from analysis.core.arrays import Array
from analysis.core.cached_steps import MANY_KEPT, Stage
from analysis.core.estimates import Check
from analysis.core.formatting import listing, number
from analysis.inference.diagnostics.checklist import caution, verdict
from analysis.inference.diagnostics.compositions import SampleGroup
from analysis.inference.maximum import fit_from, refit
from analysis.models.protocol import Setup
from analysis.models.sized.settings import SizedSettings
from analysis.results import CompositionFit
from analysis.workflow import keys

FEWEST_SAMPLES = 4
MOST_ROUNDS = 12
SETTLED = 0.02
"""The relative change in every multiplier below which refitting stops."""


class _Tuned(BaseModel):
    multipliers: dict[str, float]
    age_multipliers: dict[str, float] = {}


class _Samples(NamedTuple):
    """One kind of sample that asks for Francis weighting.

    `key` names both its section of the settings and its fits in a `Comparison`.
    """

    word: str
    key: str
    midpoints: Array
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
    found = {"compositions": tuned.multipliers, "age_compositions": tuned.age_multipliers}
    return _with(setup, {kind.key: found[kind.key] for kind in _asks(setup)})


def check_weights(
    setup: Setup, samples: Sequence[CompositionFit], ages: Sequence[CompositionFit] = ()
) -> list[Check]:
    """Check that the multipliers of a `weighted` setup suit its final fit to each kind."""
    fits = {"compositions": samples, "age_compositions": ages}
    return [_check(kind, fits[kind.key]) for kind in _asks(setup)]


def _check(kind: _Samples, samples: Sequence[CompositionFit]) -> Check:
    """Check the multipliers of one kind of sample."""
    now = kind.multipliers
    wanted = _wanted(kind, samples)
    few = [gear for gear in dict.fromkeys(s.fleet for s in samples) if gear not in wanted]
    unsettled = [gear for gear in wanted if abs(np.log(wanted[gear] / now.get(gear, 1))) > 0.2]
    if few:
        finding = f"There are too few {kind.word} samples to weight those of {listing(few)}."
    elif unsettled:
        finding = f"The weight of the {kind.word} samples of {listing(unsettled)} did not settle."
    else:
        multipliers = [f"{number(now.get(gear, 1), 2)} for {gear}" for gear in wanted]
        finding = f"The multipliers are {listing(multipliers)}."
    remedy = (
        f"They may count for too much. Set {kind.key}.multipliers, and try others as scenarios."
    )
    passed = not few and not unsettled
    if kind.word == "age":
        return caution(verdict("age_weights", "Francis weights of ages", passed, finding, remedy))
    return caution(verdict("weights", "Francis weights", passed, finding, remedy))


def _asks(setup: Setup) -> list[_Samples]:
    """List the kinds of sample that the setup has, and asks Francis weighting for."""
    assessment = setup.assessment
    settings = assessment.settings
    if not isinstance(settings, SizedSettings):
        return []
    kinds = []
    sizes = settings.compositions
    if _any(assessment.compositions) and sizes.effective_sample_size == "francis":
        midpoints = settings.sample_sizes.midpoints
        kinds.append(_Samples("size", "compositions", midpoints, sizes.multipliers))
    ages = settings.ageing
    if _any(assessment.ages) and ages and ages.effective_sample_size == "francis":
        midpoints = (ages.edges[:-1] + ages.edges[1:]) / 2
        kinds.append(_Samples("age", "age_compositions", midpoints, ages.multipliers))
    return kinds


def _any(records: Sized | None) -> bool:
    return records is not None and len(records) > 0


def _tune(setup: Setup) -> _Tuned:
    """Fit and reweight in turn, until the multipliers settle or the rounds run out."""
    theta = np.array([p.value for p in setup.parameters], dtype=float)
    for round_number in range(1 + MOST_ROUNDS):
        fit = fit_from if round_number == 0 else refit
        model = setup.build()
        theta = fit(model.objective, setup.parameters, theta).theta
        comparison = model.compare(theta)
        changes = []
        multipliers = {}
        for kind in _asks(setup):
            wanted = _wanted(kind, getattr(comparison, kind.key))
            changes += [np.log(x / kind.multipliers.get(gear, 1)) for gear, x in wanted.items()]
            multipliers[kind.key] = kind.multipliers | wanted
        if all(abs(change) < SETTLED for change in changes):
            break
        setup = _with(setup, multipliers)
    found = {kind.key: kind.multipliers for kind in _asks(setup)}
    return _Tuned(
        multipliers=found.get("compositions", {}), age_multipliers=found.get("age_compositions", {})
    )


def _wanted(kind: _Samples, samples: Sequence[CompositionFit]) -> dict[str, float]:
    """Return the multiplier that a fit's residuals ask for in each gear, which is at most 1."""
    return {
        gear: min(factor * kind.multipliers.get(gear, 1), 1.0)
        for gear, factor in francis_factors(samples, kind.midpoints).items()
        if factor > 0
    }


def _with(setup: Setup, multipliers: dict[str, dict[str, float]]) -> Setup:
    """Return a copy of the setup with these multipliers, by the section that holds them."""
    settings = setup.assessment.settings
    sections = {
        key: getattr(settings, key).model_copy(update={"multipliers": own})
        for key, own in multipliers.items()
    }
    settings = settings.model_copy(update=sections)
    return replace(setup, assessment=replace(setup.assessment, settings=settings))
