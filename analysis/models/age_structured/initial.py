"""The fishing before the first year: its fleets, their parameters, and the checks of them."""

from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Matrix
from analysis.inputs.reading.words import column_name
from analysis.inputs.validation.findings import Findings, suggest
from analysis.models.age_structured.settings import InitialCatch, Input
from analysis.models.parameters import Parameter
from analysis.models.sized.schedules import catch_by_step


class InitialFleet(NamedTuple):
    """A fleet's steady `catch` a year, in its own unit, or 0 if that is not fitted.

    `seasons` is the share of its F in each step of the year.
    """

    catch: float
    cv: float
    seasons: Array


def initial_fleets(assessment: Input) -> dict[str, InitialFleet]:
    """The fleets that fished before the first year, in the order of the settings."""
    settings = assessment.settings
    initial = settings.initial
    if initial.state == "unfished":
        return {}
    found = {}
    for name, by_step in zip(settings.fleets, _opening_catch(assessment).T, strict=True):
        catch = by_step.sum()
        seasons = by_step / catch if catch else np.full(by_step.size, 1 / by_step.size)
        if initial.fleets is None and catch:
            found[name] = InitialFleet(catch, InitialCatch().cv, seasons)
        elif initial.fleets and (given := initial.fleets.get(name)):
            catch = given.catch_numbers or 1000 * (given.catch_t or 0.0)
            found[name] = InitialFleet(catch, given.cv, seasons)
    return found


def _opening_catch(assessment: Input) -> Matrix:
    """By step of the year and fleet: the mean catch of the first years."""
    catch = catch_by_step(assessment)
    by_year = catch.reshape(len(assessment.years), assessment.steps_per_year, -1)
    return by_year[: assessment.settings.initial.catch_years].mean(axis=0)


def initial_parameters(assessment: Input) -> list[Parameter]:
    """The steady F of each of the `initial_fleets`. Together they start at a quarter of M."""
    fleets = initial_fleets(assessment)
    natural = assessment.settings.biology.natural_mortality_per_year
    return [
        Parameter(
            name=f"initial_f_{column_name(name)}",
            symbol=f"F^0_{{{place}}}",
            description=f"Fishing mortality a year before the first: {name}",
            value=natural / (4 * len(fleets)),
            lower=1e-6,
            upper=max(3.0, 3 * natural),
            domain=(0, np.inf),
        )
        for place, name in enumerate(fleets, 1)
    ]


def check_initial(assessment: Input, findings: Findings) -> None:
    """Record each setting under `initial` that does not suit the fleets, ages or recruitment."""
    settings = assessment.settings
    initial = settings.initial
    where = assessment.document.where
    for name, given in (initial.fleets or {}).items():
        place = where("initial", "fleets", name)
        is_counted = name in assessment.catch.counted_fleets
        if name not in settings.fleets:
            findings.problem(place, f"'{name}' is not a fleet", suggest(name, settings.fleets))
        elif given.catch_t if is_counted else given.catch_numbers:
            remedy = f"Give {'catch_numbers' if is_counted else 'catch_t'} alone"
            findings.problem(place, "it is not in the unit of the fleet's catch", remedy)
    if initial.state == "fished" and not initial.fleets and not _opening_catch(assessment).any():
        remedy = "Start unfished, raise initial.catch_years, or give initial.fleets"
        findings.problem(where("initial"), "the first years have no catch to start from", remedy)

    place = where("initial", "deviation_years")
    if initial.deviation_years and settings.recruitment.deviations == "none":
        remedy = "Remove it, or set recruitment.deviations"
        findings.problem(place, "recruitment has no deviations", remedy)
    elif initial.deviation_years >= settings.biology.oldest_age_years:
        remedy = "Keep it below biology.oldest_age_years"
        findings.problem(place, "it reaches the last age, which holds many broods", remedy)
