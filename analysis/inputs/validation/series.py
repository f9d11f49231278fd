"""One fleet's or series' values with their rows, and the words that name them."""

from __future__ import annotations

import json
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from analysis.core.formatting import exact, listing, number
from analysis.inputs.calendar import Calendar
from analysis.inputs.reading.catch import Landings
from analysis.inputs.reading.records import WHOLE_YEAR
from analysis.inputs.settings import SETTINGS_FILE
from analysis.inputs.settings.table_options import Confirmed, TableOptions
from analysis.inputs.validation.suspect import Suspect

if TYPE_CHECKING:
    from analysis.inputs.assessment import Assessment


@dataclass(frozen=True)
class Values:
    """The values of one `name` in one `kind` of table, such as the catch or the index.

    `records` are in time order, with the `year`, `position`, `value` and `cv` of each, and the
    `file` and `row` that it came from. A weight is in kg, and is shown in tonnes.
    """

    kind: str
    name: str
    records: pd.DataFrame
    is_weight: bool
    calendar: Calendar
    options: TableOptions

    def amount(self, value: float, *, rough: bool = False) -> str:
        """Write a value with any unit: in full, or `rough` to two significant figures."""
        shown = value / 1000 if self.is_weight else value
        text = exact(shown)
        if rough or shown >= 1e4:
            text = number(float(f"{shown:.2g}") if rough else shown, digits=2 if rough else 4)
        return f"{text} t" if self.is_weight else text

    def when(self, records: pd.DataFrame) -> str:
        """The dates of some records, as "in July 2020" or "from 2001 to 2004"."""
        first = self._date(records.year.iloc[0], records.position.iloc[0])
        last = self._date(records.year.iloc[-1], records.position.iloc[-1])
        return f"in {first}" if first == last else f"from {first} to {last}"

    def where(self, records: pd.DataFrame) -> str:
        """The file and rows of some records. A table that logbooks gave has no rows to look up."""
        places = []
        for file, own in records.groupby("file", sort=False):
            rows = sorted(set(own.row))
            if "from the logbooks" in str(file):
                places.append(str(file).capitalize())
            elif len(rows) > 2 and rows[-1] - rows[0] == len(rows) - 1:
                places.append(f"{file}, rows {rows[0]} to {rows[-1]}")
            else:
                places.append(f"{file}, {'rows' if len(rows) > 1 else 'row'} {listing(rows)}")
        return "; ".join(places)

    def suspect(
        self, records: pd.DataFrame, fault: str, remedy: str, *, grave: bool, whole: bool = False
    ) -> Suspect:
        """Name some records, with the line of settings that would say that they are right.

        That line has the date of the first, unless the doubt is about the `whole` series.
        """
        entry = Confirmed(name=self.name) if whole else self._entry(records)
        keys = entry.model_dump(exclude_none=True)
        line = ", ".join(f"{k}: {json.dumps(v, ensure_ascii=False)}" for k, v in keys.items())
        dates = zip(records.year.tolist(), records.position.tolist(), strict=True)
        return Suspect(
            where=self.where(records),
            fault=fault,
            remedy=(
                f"{remedy}. If it is right, put `{{{line}}}` in the list "
                f"tables.{self.kind}.confirmed in {SETTINGS_FILE}."
            ),
            grave=grave,
            confirmed=any(entry.model_dump() == own.model_dump() for own in self.options.confirmed),
            values=frozenset(() if whole else [(self.kind, self.name, *date) for date in dates]),
        )

    def _entry(self, records: pd.DataFrame) -> Confirmed:
        """The setting that confirms the first of some records, dated as a table would date it."""
        year = int(records.year.iloc[0])
        position = int(records.position.iloc[0])
        if position == WHOLE_YEAR:
            return Confirmed(name=self.name, year=year)
        return Confirmed(
            name=self.name,
            year=self.calendar.calendar_year(year, position),
            month=self.calendar.month(position),
        )

    def _date(self, year: int, position: int) -> str:
        if position == WHOLE_YEAR:
            return self.calendar.label(year)
        return f"{self.calendar.month_name(position)} {self.calendar.calendar_year(year, position)}"


def observed_values(assessment: Assessment[Any]) -> list[Values]:
    """Every series of the index table, fitted or not, and then of the biomass table."""
    settings = assessment.settings
    derived = settings.logbooks.indices if settings.logbooks else {}
    from_logbooks = {part for name in derived for part in settings.series_of(name)}
    tables = [
        ("index", assessment.index),
        ("index", assessment.unfitted),
        ("biomass", assessment.biomass),
    ]
    found = []
    for kind, table in tables:
        if table is None:
            continue
        for name, records in table.groupby("name", sort=False):
            file = settings.files.name(kind)
            if kind == "index" and name in from_logbooks:
                file = "the index from the logbooks"
            values = Values(
                kind=kind,
                name=str(name),
                records=records.assign(file=file).reset_index(drop=True),
                is_weight=kind == "biomass",
                calendar=assessment.calendar,
                options=getattr(settings.tables, kind),
            )
            found.append(values)
    return found


def sampled_values(assessment: Assessment[Any], gear: str) -> Values:
    """The rows of one gear's size samples. They have no `value` or `cv`."""
    sizes = assessment.compositions
    assert sizes is not None
    return Values(
        kind="compositions",
        name=gear,
        records=sizes[sizes.name == gear].assign(file=assessment.settings.files.compositions),
        is_weight=False,
        calendar=assessment.calendar,
        options=assessment.settings.tables.compositions,
    )


def landed_values(assessment: Assessment[Any], part: Landings) -> Values:
    """One sector's catches above zero, without any that too few boats took to be shown."""
    assert part.records is not None
    records = part.records[part.records.year.isin(assessment.years)]
    year = records.year.to_numpy() - assessment.years[0]
    if part.annual:
        amounts = part.amounts.sum(axis=1)[year]
    else:
        amounts = part.amounts[year, records.position.to_numpy()]

    hidden = assessment.logbooks.withheld_months.get(part.fleet, []) if assessment.logbooks else []
    dates = zip(records.year, records.position, strict=True)
    withheld = [date in hidden or date[0] in assessment.withheld_years for date in dates]
    shown = (amounts > 0) & ~np.array(withheld, dtype=bool)
    return Values(
        kind="catch",
        name=part.name,
        records=records.assign(value=amounts, cv=0.0)[shown].reset_index(drop=True),
        is_weight=not part.counted,
        calendar=assessment.calendar,
        options=assessment.settings.tables.catch,
    )


def times_as(factor: float) -> str:
    """A factor in words, as "about 60 times higher" or "about 10 times lower"."""
    size = number(float(f"{max(factor, 1 / factor):.2g}"), digits=2)
    return f"about {size} times {'higher' if factor > 1 else 'lower'}"
