"""An assessment as its model saw it: plain settings and tables, which a later build can refit."""

import json
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd
from pydantic import BaseModel, ValidationError

from analysis import cache
from analysis.arrays import Array
from analysis.errors import InputError, Problem
from analysis.inputs.assessment import Assessment
from analysis.inputs.calendar import Calendar
from analysis.inputs.records import WHOLE_YEAR
from analysis.inputs.settings import SETTINGS_FILE

SNAPSHOT_FILE = "inputs.json"
_IN_THE_TABLES = ("files", "tables", "logbooks", "multipliers", "splits", "first_year")
_NOT_OF_THE_FIT = (
    "scenarios",
    "comparison",
    "diagnostics",
    "sampling",
    "evaluation",
    "supporting",
    "growth_samples",
)
Rows = dict[str, list[Any]]


class Snapshot(BaseModel):
    """`derivation` has a hash of each setting that shaped the tables, since one could name a boat.

    Each table is by column, with the `fishing_year` of every dated row.
    """

    format: Literal[1] = 1
    last_year: int
    settings: dict[str, Any]
    derivation: dict[str, str]
    tables: dict[str, Rows]

    def frames(self) -> dict[str, pd.DataFrame]:
        return {kind: pd.DataFrame(rows) for kind, rows in self.tables.items()}


def take_snapshot(assessment: Assessment[Any]) -> Snapshot:
    content = json.loads(json.dumps(assessment.document.content, default=str))
    derivation = {key: content[key] for key in _IN_THE_TABLES if key in content}
    derivation |= {
        f"logbooks.{key}": value for key, value in derivation.pop("logbooks", {}).items()
    }
    calendar, index = assessment.calendar, pd.concat([assessment.index, assessment.unfitted])
    tables = {
        "catch": _catch(assessment),
        "index": dated(index, calendar, series="name", index="value", cv="cv"),
    }
    if (rows := assessment.biomass) is not None:
        tables["biomass"] = dated(rows, calendar, series="name", biomass_kg="value", cv="cv")
    if (rows := assessment.compositions) is not None:
        binned = (rows.upper_mm > rows.lower_mm).any()
        sizes = (
            {"size_lo_mm": "lower_mm", "size_hi_mm": "upper_mm"}
            if binned
            else {"size_mm": "lower_mm"}
        )
        amounts = (
            {"proportion": "amount"}
            if rows.sample_size.isna().any()
            else {"count": "amount", "sample_size": "sample_size"}
        )
        keys = [column for column in rows if column not in ("amount", "row")]
        rows = rows.groupby(keys, as_index=False, dropna=False).amount.sum()
        tables["compositions"] = dated(
            rows, calendar, fleet="name", sex="sex", type="type", **sizes, **amounts
        )
    if (rows := assessment.growth) is not None:
        tables["growth"] = rows.drop(columns="row")
    return Snapshot(
        last_year=assessment.years[-1],
        settings={k: v for k, v in content.items() if k not in (*_IN_THE_TABLES, *_NOT_OF_THE_FIT)},
        derivation={
            key: cache.digest([json.dumps(value, sort_keys=True)])
            for key, value in derivation.items()
        },
        tables={
            kind: table.astype(object).where(table.notna(), "").to_dict("list")
            for kind, table in tables.items()
        },
    )


def read_snapshot(out: Path) -> Snapshot:
    try:
        return Snapshot.model_validate_json((out / SNAPSHOT_FILE).read_bytes())
    except (OSError, ValidationError):
        fault = f"it has no readable {SNAPSHOT_FILE}"
        raise InputError(
            Problem(f"--since {out}", fault, "Give the folder that an earlier build wrote")
        ) from None


def write_folder(folder: Path, settings: dict[str, Any], tables: dict[str, pd.DataFrame]) -> None:
    files = {kind: f"{kind}.csv" for kind, table in tables.items() if len(table)}
    for kind, name in files.items():
        table = tables[kind].drop(columns="fishing_year", errors="ignore")
        table.replace({"cv": {0.0: ""}}).to_csv(folder / name, index=False)
    (folder / SETTINGS_FILE).write_text(json.dumps(settings | {"files": files}), encoding="utf-8")


def dated(records: pd.DataFrame, calendar: Calendar, **columns: str) -> pd.DataFrame:
    """Records as a table, with these columns after the year and month."""
    dates = [
        (year, "") if at == WHOLE_YEAR else (calendar.calendar_year(year, at), calendar.month(at))
        for year, at in zip(records.year, records.position, strict=True)
    ]
    table = pd.DataFrame(dates, columns=["year", "month"])
    return table.assign(
        **{
            new: records[old].to_numpy()
            for new, old in (columns | {"fishing_year": "year"}).items()
        }
    )


def _catch(assessment: Assessment[Any]) -> pd.DataFrame:
    catch, amounts = assessment.catch, _without_secrets(assessment)
    fleet, year, position = np.indices(amounts.shape).reshape(3, -1)
    records = pd.DataFrame(
        {"name": np.array(catch.fleets)[fleet], "year": catch.years[0] + year, "position": position}
    )
    monthly = records.name.isin([part.fleet for part in catch.landings if not part.annual])
    records = records.assign(position=records.position.where(monthly, WHOLE_YEAR))
    totals = records.assign(amount=amounts.ravel()).groupby(list(records), sort=False).amount.sum()
    records = totals.reset_index()
    counted = records.name.isin(catch.counted_fleets)
    records["kg"], records["numbers"] = (records.amount.where(own) for own in (~counted, counted))
    return dated(records, assessment.calendar, fleet="name", catch_kg="kg", catch_numbers="numbers")


def _without_secrets(assessment: Assessment[Any]) -> Array:
    """The catch, with what too few boats took shared out so that only its total can be seen."""
    catch, summary = assessment.catch, assessment.logbooks
    amounts = catch.amounts.copy()
    for fleet, cells in summary.withheld_months.items() if summary else []:
        for year in {year for year, _ in cells if year in catch.years}:
            own, hidden = (
                amounts[catch.fleets.index(fleet), catch.years.index(year)],
                [at for y, at in cells if y == year],
            )
            own[hidden] = own[hidden].mean()
    secret, weighed = (
        np.isin(catch.years, assessment.withheld_years),
        ~np.isin(catch.fleets, catch.counted_fleets),
    )
    usual = amounts[weighed][:, ~secret].sum(axis=1) + 1e-9
    for place in np.flatnonzero(secret):
        amounts[weighed, place] = amounts[weighed, place].sum() * usual / usual.sum()
    return amounts
