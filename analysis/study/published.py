"""The model at its published parameters, and the published figures beside their rebuilt ones."""

import json
from collections.abc import Container
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from analysis.advice.projections import project, strategies
from analysis.arrays import Array, Matrix
from analysis.errors import InputError, Problem
from analysis.estimates import Value
from analysis.formatting import listing
from analysis.inference.estimate import Estimate
from analysis.inference.maximum import evaluate_at
from analysis.inference.uncertainty import delta_method
from analysis.inputs.findings import suggest
from analysis.inputs.published import PUBLISHED_FILE, PublishedFigure
from analysis.inputs.settings import SETTINGS_FILE
from analysis.models import load
from analysis.models.protocol import Model, Setup
from analysis.results import Rebuilt
from analysis.study.outputs import Outputs, Summary


def published_values(setup: Setup, excused: Container[str] = ()) -> Array:
    free = [p for p in setup.parameters if p.estimated and p.role != "random"]
    if missing := [p.name for p in free if p.published is None and p.name not in excused]:
        fault = f"there is no published value for {listing(missing)}"
        remedy = "Give every estimated parameter a published value, or fit the model"
        raise InputError(Problem(f"{SETTINGS_FILE}, parameters", fault, remedy))
    values = [p.value if p.published is None else p.published for p in setup.parameters]
    return np.array(values, dtype=float)


def at_published(setup: Setup, model: Model) -> Estimate:
    """Random effects, which are never published, take their most likely values given the data."""
    return evaluate_at(model.objective, setup.parameters, published_values(setup))


class Fitted(NamedTuple):
    outputs: Outputs
    estimate: Estimate
    summary: Summary
    landed_t: Array


def rebuild_published(fitted: Fitted, determined: bool) -> list[Rebuilt]:
    """An independent figure agrees within the tolerance; a recovered one, within its interval."""
    setup = fitted.outputs.setup
    assessment = setup.assessment
    if assessment.published is None or assessment.through or assessment.scenario:
        return []

    @cache
    def independent(overrides: str) -> Summary:
        variant = load(assessment.folder, overrides=json.loads(overrides))
        model = variant.build()
        if any(p.published is not None for p in variant.parameters):
            estimate = at_published(variant, model)
        else:  # such a figure can only be one that the settings fix
            estimate = Estimate(np.array([p.value for p in variant.parameters]), np.nan)
        bands = delta_method(estimate, Outputs(variant, model), {})
        return Summary(bands, variant.assessment.years)

    projected = cache(partial(_projected, fitted))
    free_of_size = {p.name for p in setup.parameters if p.role != "size"}
    rebuilt = []
    agrees: bool | None
    for figure in assessment.published.figures:
        if figure.kind == "independent":
            value = _look_up(independent(json.dumps(figure.settings)), figure)
            margin = assessment.published.tolerance * abs(figure.value)
            least, most = figure.value - margin, (figure.up_to or figure.value) + margin
            agrees = value.estimate is not None and least <= value.estimate <= most
        elif not determined and figure.quantity not in free_of_size:
            value, agrees = Value(estimate=None), None
        else:
            value = _look_up(
                projected(figure.strategy) if figure.strategy else fitted.summary, figure
            )
            lower, upper = value.lower, value.upper
            agrees = lower is not None and upper is not None and lower <= figure.value <= upper
        rebuilt.append(Rebuilt(value=value, agrees=agrees))
    return rebuilt


def _projected(fitted: Fitted, name: str) -> Summary:
    """A strategy's projection without random recruitment, as annual series with intervals."""
    assessment = fitted.outputs.setup.assessment
    advice, last = assessment.settings.advice, assessment.years[-1]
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
    choices: dict[str, Value] = {}
    if figure.year is None:
        for group in ("parameters", "quantities", "reference_points"):
            choices |= summary.values(group)
    elif figure.year in summary.years:
        position = summary.years.index(figure.year)
        choices = {name: band.at(position) for name, band in summary.group("annual").items()}
    if figure.quantity not in choices:
        fault = f"the results have no '{figure.quantity}'" + (
            f" for {figure.year}" * bool(figure.year)
        )
        where = f"{PUBLISHED_FILE}, '{figure.label}'"
        raise InputError(Problem(where, fault, suggest(figure.quantity, choices)))
    return choices[figure.quantity]
