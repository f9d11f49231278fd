"""What every step shares: the settings, the files, the notes, and the rule on confidentiality."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from analysis.arrays import Flags
from analysis.errors import InputError, Problem
from analysis.inputs.calendar import Calendar
from analysis.inputs.document import Document
from analysis.inputs.findings import Findings, suggest
from analysis.inputs.frames import Frame, read_frame
from analysis.inputs.logbook_settings import Logbooks, Selection
from analysis.inputs.words import column_name
from analysis.logbook_results import ByYear, Step
from analysis.regression.records import typed_records

IDENTIFIERS = ("fisher", "boat")
UNKNOWN = "?"
"""The boat of a row that names none. It is not counted among the boats."""
PLACES = ("grid", "site")
LABELS = (*IDENTIFIERS, *PLACES, "region", "gear", "group", "method", "target")
"""Columns that name things, even if they do so with numbers."""


@dataclass(frozen=True)
class Context:
    """`methods` gathers, by topic, plain sentences on what each step did."""

    settings: Logbooks
    calendar: Calendar
    document: Document
    paths: Mapping[str, Path]
    through: int | None
    findings: Findings = field(default_factory=Findings)
    methods: dict[str, list[str]] = field(default_factory=dict)

    def where(self, *keys: str | int) -> str:
        return self.document.where("logbooks", *keys)

    def refuse(self, keys: Sequence[str | int], fault: str, remedy: str) -> InputError:
        return InputError(Problem(self.where(*keys), fault, remedy))

    def tell(self, topic: str, sentence: str) -> None:
        self.methods.setdefault(topic, []).append(sentence)

    def frame(self, name: str, required: Sequence[str]) -> Frame:
        return read_frame(self.paths[name], name, self.findings, required)

    def table(
        self, name: str, labels: Sequence[str] = (), amounts: Sequence[str] = ()
    ) -> pd.DataFrame:
        """A supporting table, by fishing year up to the last one assessed.

        It must have a value on every row for `labels` and for `amounts`, which are not negative.
        """
        frame = self.frame(name, [*labels, *amounts])
        data = typed_records(frame, [], self.calendar, as_text=LABELS)
        for column in [*labels, *amounts]:
            bad = frame.cells[column].isna() | (column in amounts and ~(frame.numbers(column) >= 0))
            if bad.any():
                wanted = "a number of zero or more" if column in amounts else "a value"
                raise frame.refuse(bad.idxmax(), column, f"it needs {wanted}", "Correct the row")
        return (
            data[~(data.year > self.through).fillna(False)]
            if self.through and "year" in data
            else data
        )

    def column(self, data: pd.DataFrame, name: str, keys: Sequence[str | int]) -> pd.Series:
        if column_name(name) not in data:
            raise self.refuse(keys, f"the records have no '{name}'", suggest(name, data.columns))
        return data[column_name(name)]

    def select(self, data: pd.DataFrame, selection: Selection, keys: Sequence[str | int]) -> Flags:
        """The rows that have one of the values in each of the columns."""
        chosen = np.ones(len(data), dtype=bool)
        for name, values in selection.items():
            cells = self.column(data, name, keys).astype("category").cat
            known = [text_of(value) for value in cells.categories]
            named = {"region": self.settings.regions, "gear": self.settings.gears}.get(name, {})
            folded = [text.casefold() for text in known]
            for value in values:
                usual = value.casefold() in folded or value in named
                if not usual and column_name(name) not in IDENTIFIERS:
                    raise self.refuse(
                        keys, f"no record has the {name} '{value}'", suggest(value, known[:30])
                    )
            wanted = np.isin(folded, [value.casefold() for value in values])
            chosen &= np.append(wanted, False)[cells.codes]
        return chosen

    def boats(self, data: pd.DataFrame, by: Any) -> pd.Series:
        """The number of boats in each cell."""
        named = data.assign(boat=data.boat.mask(data.boat == UNKNOWN))
        return named.groupby(by, observed=True).boat.nunique()

    def shown(self, values: pd.Series, data: pd.DataFrame, by: Any) -> pd.Series:
        """`values` by cell, with NaN where they rest on too few boats."""
        enough = (
            self.boats(data, by).reindex(values.index, fill_value=0) >= self.settings.least_boats
        )
        return values.astype(float).where(enough)

    def step(self, name: str, rows: pd.DataFrame, *, total: bool = False) -> Step:
        """A line of a table of records, without a catch that too few boats took."""
        caught = rows[rows["catch"] > 0]
        boats = caught.boat[caught.boat != UNKNOWN].nunique()
        withheld = not caught.empty and boats < self.settings.least_boats
        tonnes = None if withheld else caught["catch"].sum() / 1000
        return Step(
            kind="total" if total else "removed", name=name, records=len(rows), catch_t=tonnes
        )


def text_of(value: object) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value)


def by_year(values: pd.Series) -> ByYear:
    return {int(year): float(value) for year, value in values.items()}


def by_group(values: pd.Series) -> dict[str, ByYear]:
    """From a series that is indexed by a group and then by year."""
    return {
        str(name): by_year(own.droplevel(0)) for name, own in values.groupby(level=0, observed=True)
    }


def without_total(steps: Iterable[Step], place: int) -> list[Step]:
    """If a catch is withheld, so is the total at `place`, from which it could be worked out."""
    shown = list(steps)
    if any(step.catch_t is None for step in shown):
        shown[place] = shown[place].model_copy(update={"catch_t": None})
    return shown


def looked_up(data: pd.DataFrame, table: pd.DataFrame, keys: list[str], name: str) -> pd.DataFrame:
    """The table's other columns, for each row of `data`. They are blank where no row matches."""

    def index(rows: pd.DataFrame) -> pd.MultiIndex:
        columns = [rows[key] if key in ("year", "month") else _folded(rows[key]) for key in keys]
        return pd.MultiIndex.from_arrays(columns)

    own = index(table)
    if own.has_duplicates:
        where = f"{name}, row {table.index[own.duplicated()][0]}"
        raise InputError(
            Problem(where, f"it repeats the {' and '.join(keys)} of an earlier row", "Keep one")
        )
    values = table.drop(columns=keys).reset_index(drop=True)
    return values.reindex(own.get_indexer(index(data))).set_axis(data.index)


def relabelled(column: pd.Series, names: Sequence[str | None]) -> pd.Series:
    """A categorical column with a new name for each category. Equal names merge."""
    codes, categories = pd.factorize(pd.Series(names, dtype=object), sort=True)
    return pd.Series(
        pd.Categorical.from_codes(np.append(codes, -1)[column.cat.codes], categories), column.index
    )


def _folded(column: pd.Series) -> pd.Series:
    column = column.astype("category")
    return relabelled(column, [text_of(name).casefold() for name in column.cat.categories])
