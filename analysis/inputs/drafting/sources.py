"""The tables in a user's files, before it is known what any of them holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

import pandas as pd

from analysis.core.errors import InputError, Problem
from analysis.core.formatting import listing
from analysis.inputs.drafting import headings
from analysis.inputs.drafting.questions import Plan, Question
from analysis.inputs.reading import numbers
from analysis.inputs.reading.containers import sheets
from analysis.inputs.reading.delimited import find_header
from analysis.inputs.reading.encoding import as_utf8
from analysis.inputs.reading.error_cells import UNREADABLE, is_error
from analysis.inputs.reading.frames import Frame, Reading, read_frame
from analysis.inputs.reading.words import column_name
from analysis.inputs.validation.findings import Findings, suggest
from analysis.inputs.validation.limits import TABLE, read_bytes

_DESCRIBING = ("month", "fleet", "series", "sector")
_LIKE_A_YEAR = re.compile(r"(18|19|20|21)\d\d(\D.*)?")


@dataclass(eq=False)
class Source:
    """One table: a file, or one `sheet` of a workbook that has several.

    Columns go by their headings. `keep` has the values of the rows that the user chose, and `used`
    gathers the columns that the draft has found a use for.
    """

    path: Path
    sheet: str
    frame: Frame
    years: list[str]
    keep: dict[str, list[str]] = field(default_factory=dict)
    used: set[str] = field(default_factory=set)

    @property
    def name(self) -> str:
        """What a message calls the table."""
        return f"{self.path.name}, sheet {self.sheet}" if self.sheet else self.path.name

    @property
    def title(self) -> str:
        """The name of the sheet, or else of the file."""
        return self.sheet or self.path.name

    @property
    def role(self) -> str:
        """What the title says that the table holds."""
        return headings.role_of_title(self.sheet or self.path.stem)

    @property
    def headings(self) -> list[str]:
        """Every heading, in order."""
        return [" ".join(self.frame.headings[column].split()) for column in self.frame.cells]

    @cached_property
    def numeric(self) -> list[str]:
        """The columns that are mostly numbers, apart from those that say when or whose they are.

        A formula that failed counts as a number, so that its column is not passed over unnoticed.
        """
        return [
            heading
            for heading in self.headings
            if heading not in (*self.years, *self.keep)
            and column_name(heading) not in _DESCRIBING
            and self.cells(heading).map(_is_number).astype(float).mean() > 0.5
            and not self._numbers_the_rows(heading)
        ]

    @property
    def labels(self) -> list[str]:
        """The columns of names, such as a fleet's."""
        others = {*self.years, *self.numeric, *filter(self._numbers_the_rows, self.headings)}
        return [x for x in self.headings if x not in others and column_name(x) != "month"]

    def _numbers_the_rows(self, heading: str) -> bool:
        """Return whether a column only counts the rows, as one that R or pandas adds does."""
        cells = self.cells(heading)
        if headings.role(heading) not in ("", "other") or len(cells) < len(self.frame.cells):
            return False
        return cells.str.fullmatch("[0-9]{1,9}").all() and (
            (cells.astype(int) - cells.index).nunique() == 1 and int(cells.iloc[0]) < cells.index[0]
        )

    def with_role(self, *roles: str) -> list[str]:
        """Return the numeric columns, not yet used, whose headings suggest one of these roles."""
        return [x for x in self.numeric if x not in self.used and headings.role(x) in roles]

    def find(self, name: str) -> str | None:
        """Return the heading that a name stands for, in any case or spacing, or None."""
        return next((x for x in self.headings if column_name(x) == column_name(name)), None)

    def cells(self, heading: str) -> pd.Series:
        """Return the text of a column's filled cells, by row."""
        return self.frame.cells[column_name(heading)].dropna().astype(str)

    def values(self, heading: str) -> pd.Series:
        """Return a column's numbers by row, with NaN where there is none."""
        self.refuse_errors(heading)
        return self.frame.numbers(column_name(heading)).astype(float)

    def refuse_errors(self, heading: str) -> None:
        """Refuse the first cell of a column that holds a spreadsheet's error."""
        replace(self.frame, name=self.name).refuse_errors(column_name(heading))


def read_sources(paths: Sequence[Path], plan: Plan) -> list[Source]:
    """Read each table that has a column of years, with only the rows that the user keeps."""
    sources = [source for path in paths for source in _tables_in(path, plan)]
    for rule in plan.answers.get("keep", ()):
        name, _, value = (part.strip() for part in rule.partition("="))
        having = [(source, heading) for source in sources if (heading := source.find(name))]
        if not having or not value:
            fault = "it does not name a column and a value"
            raise InputError(Problem(f"--keep {rule}", fault, "Write it as species=ling"))
        for source, heading in having:
            present = source.cells(heading).unique().tolist()
            if value not in present:
                fault = f"{source.name} has no such {heading}"
                raise InputError(Problem(f"--keep {rule}", fault, suggest(value, present)))
            source.keep.setdefault(heading, []).append(value)
    return [_only_kept(source) for source in sources]


def _only_kept(source: Source) -> Source:
    """Return a table without the rows that its `keep` leaves out."""
    for heading in source.keep:
        source.refuse_errors(heading)
    frame = source.frame.where({column_name(name): kept for name, kept in source.keep.items()})
    if frame.cells.empty:
        raise InputError(Problem(source.name, "no row is kept", "Change --keep"))
    return replace(source, frame=frame, used=set(source.keep))


def _tables_in(path: Path, plan: Plan) -> list[Source]:
    """Return a file's tables, and ask for its column of years if none is found."""
    named = {column_name(name) for name in plan.answers.get("year", ())}

    def is_year(heading: str) -> bool:
        return column_name(heading) in named or headings.is_year(heading)

    raw = read_bytes(path, path.name)
    texts = sheets(raw, path.name, TABLE) or {"": as_utf8(raw, path.name, Findings(), None)}
    sources = []
    first_headings: list[str] = []
    not_a_year = ""
    for sheet, text in texts.items():
        header = find_header(text, lambda cells: int(any(map(is_year, cells))))
        first_headings = first_headings or [x.strip() for x in header.headings if x.strip()]
        years = [" ".join(x.split()) for x in header.headings if is_year(x)]
        if not years:
            continue
        reading = Reading(limits=TABLE, sheet=sheet)
        frame = read_frame(path, path.name, Findings(), [column_name(years[0])], reading=reading)
        source = Source(path=path, sheet=sheet if len(texts) > 1 else "", frame=frame, years=[])
        source.years = [x for x in years if _holds_years(source, x)]
        if source.years:
            sources.append(source)
        elif len(cells := source.cells(years[0])):
            not_a_year = (
                f"row {cells.index[0]} has '{cells.iloc[0]}' for its {years[0]}, not a year"
            )
    if not sources:
        fault = f"no column of years was found among {listing(first_headings, 12) or 'its cells'}"
        wanted = "the heading of a column that has a year, such as 2019, on each row"
        example = next(iter(first_headings), "year")
        raise plan.stop_to_ask(Question("year", path.name, not_a_year or fault, wanted, example))
    return sources


def _holds_years(source: Source, heading: str) -> bool:
    """Return whether most of a column is years. A "season" may be a quarter, for instance."""
    if column_name(heading) == "date":
        return True
    return bool(source.cells(heading).str.fullmatch(_LIKE_A_YEAR).mean() > 0.5)


def _is_number(cell: str) -> bool:
    """Return whether a cell is a number, with either decimal mark, or a formula that failed."""
    if is_error(cell):
        return cell != UNREADABLE
    return numbers.parse(cell, ".") is not None or numbers.parse(cell, ",") is not None


@dataclass(frozen=True)
class Choice:
    """Some columns of one table."""

    source: Source
    columns: list[str]

    def __str__(self) -> str:
        noun = "column" if len(self.columns) == 1 else "columns"
        return f"{noun} {listing(self.columns, 20)} of {self.source.name}"


def chosen_by_user(sources: list[Source], argument: str, plan: Plan) -> Choice | None:
    """Return the columns that the user named for an argument, or None if they named none.

    A name is a column, a table (for all of its columns) or `TABLE:COLUMN`. Commas divide names.
    """
    names = []
    for given in plan.answers.get(argument, ()):
        is_one_name = any(_matches(source, given) for source in sources)
        names += [given] if is_one_name else [name.strip() for name in given.split(",")]
    if not names:
        return None
    fitting = [source for source in sources if all(_matches(source, name) for name in names)]
    if len(fitting) > 1:
        fitting = [source for source in fitting if source.role == argument] or fitting
    if len(fitting) == 1:
        columns = [column for name in names for column in _matches(fitting[0], name)]
        return Choice(source=fitting[0], columns=list(dict.fromkeys(columns)))
    if fitting:
        fault = f"{listing(source.name for source in fitting)} each have {listing(names)}"
        example = f"{fitting[0].title}:{names[0]}"
        question = Question(argument, f"--{argument}", fault, "the table too", example)
    else:
        question = which_columns(sources, argument, f"no one table has {listing(names)}")
    raise plan.stop_to_ask(question)


def _matches(source: Source, name: str) -> list[str]:
    """Return the numeric columns of a table that a user's name stands for."""
    titles = (source.title, source.sheet or str(source.path))
    if name in titles:
        return [column for column in source.numeric if column not in source.used]
    for title in titles:
        name = name.removeprefix(f"{title}:")
    heading = source.find(name)
    return [heading] if heading and heading in source.numeric else []


def which_columns(sources: list[Source], argument: str, fault: str) -> Question:
    """Return the question of which columns hold the catch, index, effort or errors."""
    free = {source: [x for x in source.numeric if x not in source.used] for source in sources}
    offered = [listing(columns, 20) for columns in free.values() if columns]
    if len(sources) > 1:
        offered = [f"{listing(x, 20)} in {source.title}" for source, x in free.items() if x]
    wanted = f"the {argument} column, or several with commas"
    if offered:
        wanted += f" (there are {'; '.join(offered)})"
    likely = [column for source in sources for column in source.with_role(argument)]
    likely += [column for columns in free.values() for column in columns]
    where = listing(source.name for source in sources)
    return Question(argument, where, fault, wanted, example=next(iter(likely), "COLUMN"))
