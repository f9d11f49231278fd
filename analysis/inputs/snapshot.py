"""An assessment as its model saw it: plain settings and tables, which a later build can refit."""

import json
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd
from pydantic import BaseModel, Field, ValidationError

from analysis.core import cache
from analysis.core.arrays import Array
from analysis.core.errors import InputError, Problem
from analysis.inputs.assessment import Assessment
from analysis.inputs.calendar import Calendar
from analysis.inputs.reading.records import WHOLE_YEAR
from analysis.inputs.settings import SETTINGS_FILE

SNAPSHOT_FILE = "inputs.json"
_IN_THE_TABLES = ("files", "tables", "logbooks", "multipliers", "splits", "first_year")
_NOT_OF_THE_FIT = (
    "scenarios",
    "scenario_posteriors",
    "judgement",
    "comparison",
    "diagnostics",
    "sampling",
    "evaluation",
    "supporting",
    "growth_samples",
    "word_styles",
    "past_assessments",
)
Rows = dict[str, list[Any]]


class Snapshot(BaseModel):
    """The contents of `inputs.json`: the settings and tables that a model was fitted to.

    Each table is held by column, with the `fishing_year` of every dated row. `derivation` has only
    a hash of each setting that shaped the tables, since such a setting could name a boat.
    """

    format: Literal[1] = 1
    last_year: int
    settings: dict[str, Any]
    derivation: dict[str, str]
    tables: dict[Annotated[str, Field(pattern=r"^[a-z_]+$")], Rows]  # each names a file

    def frames(self) -> dict[str, pd.DataFrame]:
        """Return each table as a DataFrame, by its kind."""
        return {kind: pd.DataFrame(rows) for kind, rows in self.tables.items()}


def take_snapshot(assessment: Assessment[Any]) -> Snapshot:
    """Return the settings and tables that a model was fitted to, with nothing confidential."""
    content = json.loads(json.dumps(assessment.document.content, default=str))
    left_out = _IN_THE_TABLES + _NOT_OF_THE_FIT
    return Snapshot(
        last_year=assessment.years[-1],
        settings={key: value for key, value in content.items() if key not in left_out},
        derivation=_derivation(content),
        tables={
            kind: table.astype(object).where(table.notna(), "").to_dict("list")
            for kind, table in _tables(assessment).items()
        },
    )


def _derivation(content: dict[str, Any]) -> dict[str, str]:
    """Return a hash of each setting that shaped the tables, with one for each logbook key."""
    settings = {key: content[key] for key in _IN_THE_TABLES if key in content}
    for key, value in settings.pop("logbooks", {}).items():
        settings[f"logbooks.{key}"] = value
    return {
        key: cache.digest([json.dumps(value, sort_keys=True)]) for key, value in settings.items()
    }


def _tables(assessment: Assessment[Any]) -> dict[str, pd.DataFrame]:
    """Return each of the assessment's tables, with the columns that a user would give it."""
    calendar = assessment.calendar
    index = pd.concat([assessment.index, assessment.unfitted])
    tables = {
        "catch": _catch(assessment),
        "index": dated(index, calendar, series="name", index="value", cv="cv"),
    }
    if assessment.biomass is not None:
        tables["biomass"] = dated(
            assessment.biomass, calendar, series="name", biomass_kg="value", cv="cv"
        )
    if assessment.compositions is not None:
        tables["compositions"] = _compositions(assessment.compositions, calendar)
    if assessment.ages is not None:
        columns = {"fleet": "name", "sex": "sex", "type": "type", "ageing_error": "ageing_error"}
        tables["ages"] = _samples(assessment.ages, calendar, columns | {"age": "age"})
    if assessment.discards is not None:
        tables["discards"] = _discards(assessment.discards, calendar)
    if assessment.growth is not None:
        tables["growth"] = assessment.growth.drop(columns="row")
    return tables


def _compositions(records: pd.DataFrame, calendar: Calendar) -> pd.DataFrame:
    """Return the size samples as a table, with one row for each size in a sample."""
    columns = {"fleet": "name", "sex": "sex", "type": "type"}
    if (records.upper_mm > records.lower_mm).any():
        columns |= {"size_lo_mm": "lower_mm", "size_hi_mm": "upper_mm"}
    else:
        columns["size_mm"] = "lower_mm"
    return _samples(records, calendar, columns)


def _samples(records: pd.DataFrame, calendar: Calendar, columns: dict[str, str]) -> pd.DataFrame:
    """Return samples as a table of these `columns`, as `dated` takes them, and their amounts."""
    if records.sample_size.isna().any():
        columns["proportion"] = "amount"
    else:
        columns |= {"count": "amount", "sample_size": "sample_size"}
    keys = [column for column in records if column not in ("amount", "row")]
    totals = records.groupby(keys, as_index=False, dropna=False).amount.sum()
    return dated(totals, calendar, **columns)


def _discards(records: pd.DataFrame, calendar: Calendar) -> pd.DataFrame:
    """Return the discards as a table, with a column for each unit."""
    table = dated(records, calendar, fleet="name", cv="cv")
    for unit in ("kg", "numbers", "fraction"):
        table[f"discards_{unit}"] = records.value.where(records.unit == unit).to_numpy()
    return table


def read_snapshot(out: Path) -> Snapshot:
    """Read the snapshot in the output folder of an earlier build. Raises `InputError`."""
    try:
        return Snapshot.model_validate_json((out / SNAPSHOT_FILE).read_bytes())
    except (OSError, ValidationError):
        fault = f"it has no readable {SNAPSHOT_FILE}"
        raise InputError(
            Problem(f"--since {out}", fault, "Give the folder that an earlier build wrote")
        ) from None


def write_folder(folder: Path, settings: dict[str, Any], tables: dict[str, pd.DataFrame]) -> None:
    """Write a snapshot's settings and tables as an assessment folder that can be fitted."""
    # A snapshot from someone else could hold settings that name files.
    settings = {
        key: settings[key] for key in settings if key not in _IN_THE_TABLES + _NOT_OF_THE_FIT
    }
    files = {kind: f"{kind}.csv" for kind, table in tables.items() if len(table)}
    for kind, name in files.items():
        table = tables[kind].drop(columns="fishing_year", errors="ignore")
        table.replace({"cv": {0.0: ""}}).to_csv(folder / name, index=False)
    (folder / SETTINGS_FILE).write_text(json.dumps(settings | {"files": files}), encoding="utf-8")


def dated(records: pd.DataFrame, calendar: Calendar, **columns: str) -> pd.DataFrame:
    """Return records as a table of `year`, `month`, the `columns` and `fishing_year`.

    Each keyword names a column of the table, and its value the column of `records` to fill it.
    """
    dates: list[tuple[int, int | str]] = []
    for year, position in zip(records.year, records.position, strict=True):
        if position == WHOLE_YEAR:
            dates.append((year, ""))
        else:
            dates.append((calendar.calendar_year(year, position), calendar.month(position)))
    table = pd.DataFrame(dates, columns=["year", "month"])
    for column, source in columns.items():
        table[column] = records[source].to_numpy()
    table["fishing_year"] = records.year.to_numpy()
    return table


def _catch(assessment: Assessment[Any]) -> pd.DataFrame:
    """Return the catch as a table by fleet: by month, or by year for a fleet that has no months."""
    catch = assessment.catch
    amounts = _without_secrets(assessment)
    fleet, year, position = np.indices(amounts.shape).reshape(3, -1)
    records = pd.DataFrame(
        {"name": np.array(catch.fleets)[fleet], "year": catch.years[0] + year, "position": position}
    )
    monthly = records.name.isin([part.fleet for part in catch.landings if not part.annual])
    records = records.assign(position=records.position.where(monthly, WHOLE_YEAR))
    totals = records.assign(amount=amounts.ravel()).groupby(list(records), sort=False).amount.sum()
    records = totals.reset_index()
    counted = records.name.isin(catch.counted_fleets)
    records["kg"] = records.amount.where(~counted)
    records["numbers"] = records.amount.where(counted)
    return dated(records, assessment.calendar, fleet="name", catch_kg="kg", catch_numbers="numbers")


def _without_secrets(assessment: Assessment[Any]) -> Array:
    """Return the catch, with what too few boats took shared out so that only its total shows."""
    catch = assessment.catch
    amounts = catch.amounts.copy()

    # The withheld months of a fleet's year are each given their mean.
    withheld_months = assessment.logbooks.withheld_months if assessment.logbooks else {}
    for fleet, months in withheld_months.items():
        for year in {year for year, _ in months if year in catch.years}:
            by_month = amounts[catch.fleets.index(fleet), catch.years.index(year)]
            hidden = [position for its_year, position in months if its_year == year]
            by_month[hidden] = by_month[hidden].mean()

    # A withheld year's total is divided among fleets and months as in the other years.
    secret = np.isin(catch.years, assessment.withheld_years)
    weighed = ~np.isin(catch.fleets, catch.counted_fleets)
    usual = amounts[weighed][:, ~secret].sum(axis=1) + 1e-9
    for place in np.flatnonzero(secret):
        amounts[weighed, place] = amounts[weighed, place].sum() * usual / usual.sum()
    return amounts
