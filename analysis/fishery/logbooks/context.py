"""What every step shares: the settings, the files, the notes, and the rule on confidentiality."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from analysis.core.arrays import Flags
from analysis.core.errors import InputError, Problem
from analysis.fishery.regression.records import typed_records
from analysis.inputs.calendar import Calendar
from analysis.inputs.reading.frames import Frame, read_frame
from analysis.inputs.reading.words import column_name
from analysis.inputs.settings.document import Document
from analysis.inputs.settings.logbooks import Logbooks, Selection
from analysis.inputs.validation.findings import Findings, suggest
from analysis.results.logbooks import ByYear, Step

IDENTIFIERS = ("fisher", "boat")
UNKNOWN = "?"
"""The boat of a row that names none. It is not counted among the boats."""
PLACES = ("grid", "site")
LABELS = (*IDENTIFIERS, *PLACES, "region", "gear", "group", "method", "target")
"""Columns that name things, even if they do so with numbers."""


@dataclass(frozen=True)
class Context:
    """The settings and files of one run of the logbook steps, and what the steps have to say.

    `paths` has the file for each name in the settings, and `through` is the last fishing year to
    use, if one was chosen. `methods` gathers, by topic, plain sentences on what each step did.
    """

    settings: Logbooks
    calendar: Calendar
    document: Document
    paths: Mapping[str, Path]
    through: int | None
    findings: Findings = field(default_factory=Findings)
    methods: dict[str, list[str]] = field(default_factory=dict)

    def where(self, *keys: str | int) -> str:
        """Say where the setting at these keys under `logbooks` is written."""
        return self.document.where("logbooks", *keys)

    def refuse(self, keys: Sequence[str | int], fault: str, remedy: str) -> InputError:
        """Make the error to raise for a fault in the setting at these keys under `logbooks`."""
        return InputError(Problem(self.where(*keys), fault, remedy))

    def tell(self, topic: str, sentence: str) -> None:
        """Add a sentence to the report's account of the methods."""
        self.methods.setdefault(topic, []).append(sentence)

    def frame(self, name: str, required: Sequence[str]) -> Frame:
        """Read one of the files that the settings name, which must have the `required` columns."""
        return read_frame(self.paths[name], name, self.findings, required)

    def table(
        self, name: str, labels: Sequence[str] = (), amounts: Sequence[str] = ()
    ) -> pd.DataFrame:
        """Read a supporting table, by fishing year up to the last one assessed.

        It must have a value on every row for `labels` and for `amounts`, which are not negative.
        """
        required = [*labels, *amounts]
        frame = self.frame(name, required)
        data = typed_records(frame, formulas=[], calendar=self.calendar, as_text=LABELS)
        for column in required:
            bad = frame.cells[column].isna()
            wanted = "a value"
            if column in amounts:
                bad |= ~(frame.numbers(column) >= 0)
                wanted = "a number of zero or more"
            if bad.any():
                raise frame.refuse(bad.idxmax(), column, f"it needs {wanted}", "Correct the row")
        if self.through and "year" in data:
            return data[~(data.year > self.through).fillna(False)]
        return data

    def column(self, data: pd.DataFrame, name: str, keys: Sequence[str | int]) -> pd.Series:
        """Give the column that the setting at `keys` names, or refuse that setting."""
        if column_name(name) not in data:
            raise self.refuse(keys, f"the records have no '{name}'", suggest(name, data.columns))
        return data[column_name(name)]

    def select(self, data: pd.DataFrame, selection: Selection, keys: Sequence[str | int]) -> Flags:
        """Flag the rows that have one of the selected values in each of the selected columns."""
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
            chosen &= np.append(wanted, False)[cells.codes]  # a blank's code is -1
        return chosen

    def boats(self, data: pd.DataFrame, by: Any) -> pd.Series:
        """Count the named boats in each group of rows."""
        named = data.assign(boat=data.boat.mask(data.boat == UNKNOWN))
        return named.groupby(by, observed=True).boat.nunique()

    def shown(self, values: pd.Series, data: pd.DataFrame, by: Any) -> pd.Series:
        """Blank out the `values` that rest on too few boats. They are by group of `data`'s rows."""
        boats = self.boats(data, by).reindex(values.index, fill_value=0)
        return values.astype(float).where(boats >= self.settings.least_boats)

    def step(self, name: str, rows: pd.DataFrame, *, total: bool = False) -> Step:
        """Count these rows and their catch for a report, withholding a catch of too few boats."""
        caught = rows[rows["catch"] > 0]
        boats = caught.boat[caught.boat != UNKNOWN].nunique()
        withheld = not caught.empty and boats < self.settings.least_boats
        tonnes = None if withheld else caught["catch"].sum() / 1000
        return Step(
            kind="total" if total else "removed", name=name, records=len(rows), catch_t=tonnes
        )


def text_of(value: object) -> str:
    """Write a cell's value as a setting would give it, so that 3.0 is "3"."""
    return f"{value:g}" if isinstance(value, float) else str(value)


def by_year(values: pd.Series) -> ByYear:
    """Convert a series that is indexed by year to a plain dictionary."""
    return {int(year): float(value) for year, value in values.items()}


def by_group(values: pd.Series) -> dict[str, ByYear]:
    """Convert a series that is indexed by a group and then by year to plain dictionaries."""
    return {
        str(name): by_year(own.droplevel(0)) for name, own in values.groupby(level=0, observed=True)
    }


def without_total(steps: Iterable[Step], place: int) -> list[Step]:
    """Withhold the total at `place` if any catch is withheld, since it would reveal that one."""
    shown = list(steps)
    if any(step.catch_t is None for step in shown):
        shown[place] = shown[place].model_copy(update={"catch_t": None})
    return shown


def looked_up(data: pd.DataFrame, table: pd.DataFrame, keys: list[str], name: str) -> pd.DataFrame:
    """Find each row of `data` in the `table` by its `keys`, and give the table's other columns.

    They are blank where no row matches. `name` is the table's file, for an error message.
    """

    def index(rows: pd.DataFrame) -> pd.MultiIndex:
        columns = [rows[key] if key in ("year", "month") else _folded(rows[key]) for key in keys]
        return pd.MultiIndex.from_arrays(columns)

    own = index(table)
    if own.has_duplicates:
        where = f"{name}, row {table.index[own.duplicated()][0]}"
        fault = f"it repeats the {' and '.join(keys)} of an earlier row"
        raise InputError(Problem(where, fault, "Keep one"))
    values = table.drop(columns=keys).reset_index(drop=True)
    return values.reindex(own.get_indexer(index(data))).set_axis(data.index)


def relabelled(column: pd.Series, names: Sequence[str | None]) -> pd.Series:
    """Give each category of a column a new name, in order. Categories with equal names merge."""
    renumbered, categories = pd.factorize(pd.Series(names, dtype=object), sort=True)
    codes = np.append(renumbered, -1)[column.cat.codes]  # a blank's code is -1, and stays so
    return pd.Series(pd.Categorical.from_codes(codes, categories), index=column.index)


def _folded(column: pd.Series) -> pd.Series:
    """Convert a column to text in one case, so that it matches however it was typed."""
    column = column.astype("category")
    return relabelled(column, [text_of(name).casefold() for name in column.cat.categories])
