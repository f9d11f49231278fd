"""Which published figures an assessment's data were simulated to agree with."""

import math
from typing import Any

from analysis.inputs.assessment import Assessment
from analysis.inputs.settings.document import read_document
from analysis.inputs.settings.published import PublishedFigure
from analysis.inputs.settings.simulation import SIMULATION_FILE, Simulation
from analysis.inputs.validation.findings import Findings


def simulated_to_agree(assessment: Assessment[Any]) -> list[bool] | None:
    """For each published figure in turn, whether the simulated stock was given that very value.

    It is None if the data are real, or if the folder has no sound recipe that could tell.
    """
    recipe = _recipe(assessment)
    if recipe is None or assessment.published is None:
        return None
    return [_was_given(figure, recipe, assessment) for figure in assessment.published.figures]


def _recipe(assessment: Assessment[Any]) -> Simulation | None:
    """Read the recipe of an assessment's simulated data, if it has one."""
    if assessment.settings.data_status != "simulated":
        return None
    if not (assessment.folder / SIMULATION_FILE).is_file():
        return None
    document = read_document(assessment.folder, SIMULATION_FILE, Findings())
    return document.validate(Simulation, Findings()) if document else None


def _was_given(figure: PublishedFigure, recipe: Simulation, assessment: Assessment[Any]) -> bool:
    """Say whether the recipe pins this year of a series, or this parameter, at the figure."""
    if figure.simulated_to_agree is not None:
        return figure.simulated_to_agree
    if figure.kind == "independent" or figure.strategy:
        return False

    truth = None
    if figure.year is not None:
        pins = {
            "depletion": recipe.depletion,
            "own_rules_depletion": recipe.own_rules_depletion,
            "spawning_ratio": recipe.spawning_ratio,
        }
        truth = pins.get(figure.quantity, {}).get(figure.year)
    elif figure.quantity in recipe.parameters:
        truth = recipe.parameters[figure.quantity]
    elif setting := dict(assessment.settings.parameters).get(figure.quantity):
        truth = setting.published
    return truth is not None and math.isclose(truth, figure.value)
