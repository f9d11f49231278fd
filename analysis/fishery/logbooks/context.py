"""What every step shares: the settings, the files, the notes, and the rule on confidentiality."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from analysis.core.arrays import Flags
from analysis.core.errors import InputError, Problem
from analysis.core.formatting import counted, listing
from analysis.core.progress import say
from analysis.fishery.regression.records import typed_records
from analysis.inputs.calendar import Calendar
from analysis.inputs.reading.error_cells import UNREADABLE
from analysis.inputs.reading.frames import Frame, read_frame
from analysis.inputs.reading.identifiers import spellings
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

    def frame(
        self, name: str, required: Sequence[str], wanted: Collection[str] | None = None
    ) -> Frame:
        """Read the `required` columns of a file that the settings name, and any `wanted` ones.

        Without `wanted`, that is every other column that could hold a value.
        """
        frame = read_frame(self.paths[name], name, self.findings, required, wanted)
        if wanted is not None:
            return frame
        spare = [column for column in frame.cells if column not in required]
        unreadable = [column for column in spare if frame.cells[column].eq(UNREADABLE).any()]
        if unreadable:
            self.findings.note(f"{name}: not used: column {listing(unreadable)}.")
        return replace(frame, cells=frame.cells.drop(columns=unreadable))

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
            found = self.matches(values, known, column=name, keys=keys)
            unmatched = [value for value in values if not found[value]]
            if column_name(name) in IDENTIFIERS:
                self._note_unknown_identifiers(name, values, unmatched, keys)
            else:
                named = {"region": self.settings.regions, "gear": self.settings.gears}.get(name, {})
                for value in [value for value in unmatched if value not in named][:1]:
                    fault = f"no record has the {name} '{value}'"
                    raise self.refuse(keys, fault, suggest(value, known[:30]))
            meant = {cell for matched in found.values() for cell in matched}
            wanted = [text.casefold() in meant for text in known]
            chosen &= np.array([*wanted, False])[cells.codes]  # a blank's code is -1
        return chosen

    def matches(
        self, values: Sequence[str], known: Iterable[str], column: str, keys: Sequence[str | int]
    ) -> dict[str, list[str]]:
        """Give the `known` cells that each listed value means, in lower case.

        There is a note if a name matches only as a number, as 0101 does 101.
        """
        folded = {text.casefold() for text in known}
        found = {value: spellings(value.casefold(), folded) for value in values}
        respelled = [
            value for value, cells in found.items() if cells not in ([], [value.casefold()])
        ]
        if respelled and column_name(column) in LABELS:
            self.findings.note(
                f"{self.where(*keys)}: the records write {counted(len(respelled), column)} of "
                "these as the same number with other zeros, which is taken to match."
            )
        return found

    def _note_unknown_identifiers(
        self, column: str, values: Sequence[str], unmatched: list[str], keys: Sequence[str | int]
    ) -> None:
        """Tell of the listed boats or fishers that no record has.

        A note reaches the report, so it gives their places in the list. Only the terminal has their
        names.
        """
        if not unmatched:
            return
        places = listing((values.index(value) + 1 for value in unmatched), most=20)
        opening = f"{self.where(*keys)}: no record has the {column}"
        self.findings.note(f"{opening} at place {places} in this list.")
        say(f"{opening} {listing(unmatched, most=20)}")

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
    return f"{value:.15g}" if isinstance(value, float) else str(value)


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
    names = [key for key in keys if key not in ("year", "month")]

    def index(rows: pd.DataFrame) -> pd.MultiIndex:
        columns = [_folded(rows[key]) if key in names else rows[key] for key in keys]
        return pd.MultiIndex.from_arrays(columns)

    table = table.assign(**{key: _as_in(table[key], data[key]) for key in names})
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


def _as_in(column: pd.Series, other: pd.Series) -> pd.Series:
    """Spell a column's names as another column does, where one of the two has lost its zeros."""
    column = _folded(column)
    own = set(column.cat.categories)
    theirs = set(_folded(other).cat.categories)
    unmatched = theirs - own
    names = []
    for name in column.cat.categories:
        found = [] if name in theirs else spellings(name, unmatched)
        names.append(found[0] if len(found) == 1 else name)
    return relabelled(column, names)
