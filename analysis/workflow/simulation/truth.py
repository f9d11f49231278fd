"""The parameter values that simulated data are drawn from."""

from collections.abc import Mapping

import numpy as np

from analysis.core.arrays import Array
from analysis.core.errors import InputError, Problem
from analysis.inputs.settings.simulation import SIMULATION_FILE, Simulation
from analysis.inputs.validation.findings import suggest
from analysis.models.protocol import Model, Setup
from analysis.workflow.base_fit.published import published_values


def true_parameters(
    setup: Setup, model: Model, recipe: Simulation, rng: np.random.Generator
) -> Array:
    """Return the published values, with any random effects drawn.

    Recruitment is then moved as little as possible to pass through the published depletion.
    """
    drawn = [p.name for p in setup.parameters if p.role == "deviation" and p.published is None]
    theta = published_values(setup, excused=[*recipe.parameters, *drawn])
    names = [p.name for p in setup.parameters]
    for name, value in recipe.parameters.items():
        if name not in names:
            where = f"{SIMULATION_FILE}, parameters.{name}"
            raise InputError(Problem(where, "unknown parameter", suggest(name, names)))
        theta[names.index(name)] = value
    random = np.flatnonzero([p.role == "random" for p in setup.parameters])
    theta[random] = rng.normal(size=random.size)
    theta[np.isin(names, drawn)] = rng.normal(0, recipe.deviation_sd, len(drawn))
    _check_series(model.trajectory(theta).annual, recipe)
    if recipe.deviation_outline:
        _follow_outline(setup, model, recipe, theta)
    if recipe.depletion or recipe.spawning_ratio or recipe.own_rules_depletion:
        _meet_depletion(setup, model, recipe, theta)
    return theta


def _check_series(annual: Mapping[str, Array], recipe: Simulation) -> None:
    """Refuse a key of the recipe that needs an annual series which the model lacks."""
    needs = {
        "deviation_outline": "recruitment_deviation",
        "comparison": "recruitment_deviation",
        "spawning_ratio": "spawning_ratio",
        "own_rules_depletion": "own_rules_depletion",
    }
    for key, series in needs.items():
        if getattr(recipe, key) and series not in annual:
            fault = f"this model has no {series.replace('_', ' ')}"
            raise InputError(Problem(f"{SIMULATION_FILE}, {key}", fault, "Remove it"))


def _follow_outline(setup: Setup, model: Model, recipe: Simulation, theta: Array) -> None:
    """Add the recipe's outline of recruitment to the deviations in `theta`, by least squares."""

    def deviations(values: Array) -> Array:
        return model.trajectory(values).annual["recruitment_deviation"]

    movable = np.flatnonzero([p.is_deviation for p in setup.parameters])
    before = deviations(theta)
    after = np.array([deviations(moved) for moved in theta + np.eye(theta.size)[movable]])
    outline = recipe.deviation_outline
    wanted = np.interp(setup.assessment.years, list(outline), list(outline.values()))
    theta[movable] += np.linalg.lstsq((after - before).T, wanted)[0]


def _meet_depletion(setup: Setup, model: Model, recipe: Simulation, theta: Array) -> None:
    """Move the deviations in `theta`, by Newton's method, until the stock meets its targets."""
    movable = np.flatnonzero([p.is_deviation for p in setup.parameters])
    years = setup.assessment.years
    if not set(recipe.depletion | recipe.spawning_ratio | recipe.own_rules_depletion) <= set(years):
        fault = "a year is outside those of the catch"
        raise InputError(Problem(f"{SIMULATION_FILE}, depletion", fault, "Remove it"))
    targets = [
        (name, years.index(year), value)
        for name in ("depletion", "spawning_ratio", "own_rules_depletion")
        for year, value in getattr(recipe, name).items()
    ]

    def miss(values: Array) -> Array:
        annual = model.trajectory(values).annual
        return np.log([annual[name][place] / value for name, place, value in targets])

    nudges = 1e-5 * np.eye(theta.size)[movable]
    for _ in range(30):
        if np.abs(miss(theta)).max() < 1e-10:
            return
        slopes = np.array([(miss(theta + nudge) - miss(theta - nudge)) / 2e-5 for nudge in nudges])
        theta[movable] -= np.linalg.lstsq(slopes.reshape(-1, len(targets)).T, miss(theta))[0]
    fault = "no recruitment brings the stock to these values"
    raise InputError(
        Problem(f"{SIMULATION_FILE}, depletion", fault, "Check them against the catch")
    )
