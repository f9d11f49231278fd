"""The model at its published parameters, and the published figures beside their rebuilt ones."""

import json
from collections.abc import Container
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from analysis.advice.projections import project, strategies
from analysis.core.arrays import Array, Matrix
from analysis.core.errors import InputError, Problem
from analysis.core.estimates import Value
from analysis.core.formatting import listing
from analysis.inference.estimate import Estimate
from analysis.inference.maximum import evaluate_at
from analysis.inference.uncertainty import delta_method
from analysis.inputs.settings import SETTINGS_FILE
from analysis.inputs.settings.published import PUBLISHED_FILE, PublishedFigure
from analysis.inputs.validation.findings import suggest
from analysis.models import load
from analysis.models.protocol import Model, Setup
from analysis.results import Rebuilt
from analysis.workflow.base_fit.outputs import Outputs, Summary


def published_values(setup: Setup, excused: Container[str] = ()) -> Array:
    """Return the published parameter vector.

    Raises `InputError` if an estimated parameter has no published value and is not `excused`.
    """
    free = [p for p in setup.parameters if p.estimated and p.role != "random"]
    missing = [p.name for p in free if p.published is None and p.name not in excused]
    if missing:
        fault = f"there is no published value for {listing(missing)}"
        remedy = "Give every estimated parameter a published value, or fit the model"
        raise InputError(Problem(f"{SETTINGS_FILE}, parameters", fault, remedy))
    values = [p.value if p.published is None else p.published for p in setup.parameters]
    return np.array(values, dtype=float)


def at_published(setup: Setup, model: Model) -> Estimate:
    """Evaluate the model at its published parameters.

    Random effects, which are never published, take their most likely values given the data.
    """
    return evaluate_at(model.objective, setup.parameters, published_values(setup))


class Fitted(NamedTuple):
    """The fit that published figures are compared with, and its annual landings in tonnes."""

    outputs: Outputs
    estimate: Estimate
    summary: Summary
    landed_t: Array


def rebuild_published(fitted: Fitted, determined: bool) -> list[Rebuilt]:
    """Rebuild each published figure, and say whether the two agree.

    An independent figure agrees within the tolerance. A recovered one agrees if our interval holds
    it. A contrast has a value, and no verdict.
    """
    setup = fitted.outputs.setup
    assessment = setup.assessment
    if assessment.published is None or assessment.through or assessment.scenario:
        return []

    @cache
    def independent(overrides: str) -> Summary:
        return _without_fitting(load(assessment.folder, overrides=json.loads(overrides)))

    projected = cache(partial(_projected, fitted))
    free_of_size = {p.name for p in setup.parameters if p.role != "size"}
    rebuilt = []
    agrees: bool | None
    for figure in assessment.published.figures:
        if figure.contrast:
            value = _look_up(independent(json.dumps(figure.settings)), figure)
            agrees = None
        elif figure.kind == "independent":
            value = _look_up(independent(json.dumps(figure.settings)), figure)
            agrees = _within_tolerance(value, figure, assessment.published.tolerance)
        elif not determined and figure.quantity not in free_of_size:
            value = Value(estimate=None)
            agrees = None
        else:
            summary = projected(figure.strategy) if figure.strategy else fitted.summary
            value = _look_up(summary, figure)
            agrees = _within_interval(value, figure)
        rebuilt.append(Rebuilt(value=value, agrees=agrees))
    return rebuilt


def _without_fitting(setup: Setup) -> Summary:
    """Summarise a model at its published parameters, or at its settings if it has none."""
    model = setup.build()
    if any(p.published is not None for p in setup.parameters):
        estimate = at_published(setup, model)
    else:  # such a figure can only be one that the settings fix
        estimate = Estimate(np.array([p.value for p in setup.parameters]), objective=np.nan)
    bands = delta_method(estimate, Outputs(setup, model), ranges={})
    return Summary(bands, setup.assessment.years)


def _within_tolerance(value: Value, figure: PublishedFigure, tolerance: float) -> bool:
    """Say whether our estimate is within a relative tolerance of the published value or range."""
    margin = tolerance * abs(figure.value)
    least = figure.value - margin
    most = (figure.up_to or figure.value) + margin
    return value.estimate is not None and least <= value.estimate <= most


def _within_interval(value: Value, figure: PublishedFigure) -> bool:
    """Say whether our interval holds the published value."""
    if value.lower is None or value.upper is None:
        return False
    return value.lower <= figure.value <= value.upper


def _projected(fitted: Fitted, name: str) -> Summary:
    """A strategy's projection without random recruitment, as annual series with intervals."""
    assessment = fitted.outputs.setup.assessment
    advice = assessment.settings.advice
    last = assessment.years[-1]
    named = {str(s.name): s for s in strategies(assessment, fitted.landed_t)}
    if name not in named:
        raise InputError(
            Problem(PUBLISHED_FILE, f"there is no strategy '{name}'", suggest(name, named))
        )

    def paths(thetas: Matrix) -> dict[str, Array]:
        steady = np.zeros((len(thetas), advice.projection_years))
        result = project(fitted.outputs.start(thetas), named[name], advice, steady)
        return {f"annual/{key}": values for key, values in result._asdict().items()}

    years = range(last + 1, last + 1 + advice.projection_years)
    # A rule's catch can be nothing, so it has the same kind of interval as the advice.
    ranges = {"annual/catch_t": fitted.outputs.ranges["reference_points/advised_catch_t"]}
    return Summary(delta_method(fitted.estimate, paths, ranges), years)


def _look_up(summary: Summary, figure: PublishedFigure) -> Value:
    """Find the result that a published figure names, or raise `InputError`."""
    choices: dict[str, Value] = {}
    if figure.year is None:
        for group in ("parameters", "quantities", "reference_points"):
            choices |= summary.values(group)
    elif figure.year in summary.years:
        position = summary.years.index(figure.year)
        choices = {name: band.at(position) for name, band in summary.group("annual").items()}
    if figure.quantity not in choices:
        fault = f"the results have no '{figure.quantity}'"
        if figure.year:
            fault += f" for {figure.year}"
        where = f"{PUBLISHED_FILE}, '{figure.label}'"
        raise InputError(Problem(where, fault, suggest(figure.quantity, choices)))
    return choices[figure.quantity]
