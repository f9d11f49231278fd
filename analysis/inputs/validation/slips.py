"""Searches an assessment's tables for values that can be read, but look like slips."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from analysis.core.arrays import Array
from analysis.core.formatting import number, tonnes
from analysis.inputs.validation.departures import Departure, find_departures
from analysis.inputs.validation.fleets import (
    MATERIAL_SHARE,
    Fleet,
    in_other_units,
    sums_of_others,
    usual_catch,
)
from analysis.inputs.validation.series import Values, landed_values, observed_values
from analysis.inputs.validation.suspect import Suspect

if TYPE_CHECKING:
    from analysis.inputs.assessment import Assessment

UNIT_FACTOR = 200.0
"""Kilograms for tonnes, seen through a real change of up to five times the other way."""
GRAVE_SHARE = 0.5
"""A slip in the catch makes a fit unreliable if it is worth this share of a usual year's catch."""
MOST_BIOMASS_PER_CATCH = 300.0
"""A stock of a third of its peak catch is over this many peak catches, if kg are read as tonnes."""
MOST_CATCH_PER_BIOMASS = 10.0
"""Even a stock that turns over several times a year cannot yield this many times its biomass."""
_REMEDIES = {
    "catch": "Check its decimal point and its unit",
    "index": "Check its decimal point and its unit, and those of any catch and effort behind it",
    "biomass": "Check its decimal point and its unit",
}


def find_slips(assessment: Assessment[Any]) -> list[Suspect]:
    """What looks like a slip in the catch, index and biomass tables, as the model will see them.

    A table whose `check_slips` is false is not searched.
    """
    found = []
    if assessment.settings.tables.catch.check_slips:
        found += _in_catch(assessment)
    used = {*assessment.index.name, *assessment.settings.drivers}
    for values in observed_values(assessment):
        if values.options.check_slips:
            found += _in_observations(values, is_used=values.kind != "index" or values.name in used)
    if is_weighed(assessment):
        found += against_catch(assessment, assessment.catch.annual_kg, named=found)
    return found


def is_weighed(assessment: Assessment[Any]) -> bool:
    """Whether the tables give the weight of the whole catch, which otherwise needs a fit."""
    return not (assessment.catch.counted_fleets or assessment.settings.drivers)


def _in_observations(values: Values, *, is_used: bool) -> list[Suspect]:
    """The slips in an index or biomass series. They are grave if the model uses that series."""
    found = []
    for departure in find_departures(values):
        remedy = "Leave it blank, or remove it" if departure.is_code else _REMEDIES[values.kind]
        found.append(
            values.suspect(departure.records, departure.fault(values), remedy, grave=is_used)
        )
    return found


def _in_catch(assessment: Assessment[Any]) -> list[Suspect]:
    """The slips in the catch. Fleets in weight and fleets in numbers are not compared."""
    found = []
    for counted in (False, True):
        parts = [part for part in assessment.catch.landings if part.counted == counted]
        read = [part for part in parts if part.records is not None]
        fleets = [Fleet(part, landed_values(assessment, part)) for part in read]
        fleets = [fleet for fleet in fleets if not fleet.values.records.empty]
        if not fleets:
            continue
        usual = usual_catch(np.sum([fleet.by_year for fleet in fleets], axis=0))
        for fleet in fleets:
            found += _in_fleet(fleet, assessment.years, usual)
        found += sums_of_others(fleets) + in_other_units(fleets)
    return found


def _in_fleet(fleet: Fleet, years: range, usual: float) -> list[Suspect]:
    """The slips in one fleet's catch, given a `usual` year's catch of all the fleets.

    A catch that is too low is at most a caution, because a fishery can be closed for a time,
    unless it is as low as a change of unit would make it.
    """
    values = fleet.values
    least = MATERIAL_SHARE * usual / (1 if fleet.landings.annual else 12)
    found = []
    for departure in find_departures(values):
        given = departure.records.value.sum()
        excess = given - given / departure.factor
        is_unit = max(departure.factor, 1 / departure.factor) >= UNIT_FACTOR
        is_ordinary = abs(excess) < least or (not is_unit and _is_history(departure, fleet, years))
        if is_ordinary and not departure.is_code:
            continue
        grave = bool((abs(excess) if is_unit else excess) >= GRAVE_SHARE * usual)
        remedy = "Give the catch, or an estimate of it" if departure.is_code else _REMEDIES["catch"]
        found.append(
            values.suspect(departure.records, departure.fault(values), remedy, grave=grave)
        )
    return found


def _is_history(departure: Departure, fleet: Fleet, years: range) -> bool:
    """Whether a jump in catch is of a kind that fisheries make.

    They start small, boom or lie low for years at a time, and wind down or start up again beside
    a year with no catch.
    """
    records = departure.records
    first, last = records.year.iloc[0], records.year.iloc[-1]
    # Twelve months can lie in two fishing years.
    if last > first and (fleet.landings.annual or len(records) > 12):
        return True
    if departure.factor > 1:
        return False
    is_start = records.index[0] == fleet.values.records.index[0]
    beside = [year - years[0] for year in (first - 1, last + 1) if year in years]
    return is_start or not fleet.by_year[beside].all()


def against_catch(
    assessment: Assessment[Any], catch_kg: Array, named: list[Suspect]
) -> list[Suspect]:
    """The estimates of biomass that are out of all proportion to the catch of each year.

    Values that are `named` already are left out.
    """
    known = {value for suspect in named for value in suspect.values}
    found = []
    for values in observed_values(assessment):
        if values.kind != "biomass" or not values.options.check_slips:
            continue
        dates = zip(values.records.year, values.records.position, strict=True)
        records = values.records[[("biomass", values.name, *date) not in known for date in dates]]
        places = np.minimum(records.year.to_numpy() - assessment.years[0], catch_kg.size - 1)
        over_peak = records.value / catch_kg.max()
        taken = catch_kg[places] / records.value
        peak = tonnes(catch_kg.max() / 1000)
        tests = [
            (over_peak, MOST_BIOMASS_PER_CATCH, f"is {{}} times the largest year's catch, {peak}"),
            (taken, MOST_CATCH_PER_BIOMASS, "is exceeded {} times over by that year's catch"),
        ]
        for ratios, most, words in tests:
            odd = records[ratios > most]
            if odd.empty:
                continue
            ratio = number(float(f"{ratios[odd.index[0]]:.2g}"), digits=2)
            fault = (
                f"the biomass of {values.amount(odd.value.iloc[0])} {values.when(odd[:1])} "
                f"{words.format(ratio)}, as if it or the catch were in another unit"
            )
            remedy = "Give each in the unit of its column"
            found.append(values.suspect(odd, fault, remedy, grave=True))
    return found
