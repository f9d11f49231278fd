"""An assessment folder, read and checked."""

import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Generic, NamedTuple, Self, TypeVar

import pandas as pd

from analysis.arrays import Array
from analysis.cache import file_hash
from analysis.errors import InputError, Problem
from analysis.inputs.abundance import within_years
from analysis.inputs.adjust import multiplied
from analysis.inputs.calendar import Calendar
from analysis.inputs.catch import Catch
from analysis.inputs.compositions import SAMPLE
from analysis.inputs.derived import Derived
from analysis.inputs.document import Document, read_document
from analysis.inputs.findings import Findings, suggest
from analysis.inputs.published import PUBLISHED_FILE, Published
from analysis.inputs.settings import SETTINGS_FILE, Layout, Series, Settings
from analysis.inputs.tables import read_tables
from analysis.inputs.text import TEXT_FOLDER, read_history, read_sections
from analysis.logbook_results import IndexSummary, LogbookSummary
from analysis.resources import shipped_assessments

ModelSettings = TypeVar("ModelSettings", bound=Settings, covariant=True)
Derive = Callable[[Path, Document, Layout, int | None, Findings], Derived | None]


class Coverage(NamedTuple):
    """One source of data: the years in which it has any, and how many values that is.

    `weights` has a number for each year: its catch, its precision or the animals measured.
    """

    kind: str
    name: str
    years: list[int]
    values: int
    weights: list[float]


@dataclass(frozen=True)
class Assessment(Generic[ModelSettings]):
    """`hashes` holds the SHA-256 of each input file; `notes` say how the input was read.

    `index` has the series that are fitted, and `unfitted` those that are only shown.
    `rules_year` is the fishing year whose legal sizes define biomass, if that is not the last.
    """

    folder: Path
    document: Document
    settings: ModelSettings
    calendar: Calendar
    catch: Catch
    index: pd.DataFrame
    unfitted: pd.DataFrame
    biomass: pd.DataFrame | None
    compositions: pd.DataFrame | None
    growth: pd.DataFrame | None
    history: pd.DataFrame | None
    text: dict[str, str]
    published: Published | None
    hashes: dict[str, str]
    logbooks: LogbookSummary | None
    notes: list[str]
    through: int | None
    scenario: str | None
    rules_year: int | None = None

    @property
    def years(self) -> range:
        return self.catch.years

    @property
    def steps_per_year(self) -> int:
        return 12 // self.settings.months_per_step

    @property
    def recent_years(self) -> range:
        return self.years[-self.settings.advice.recent_years :]

    @property
    def withheld_years(self) -> list[int]:
        """The years in which too few boats fished for the catch to be shown by fleet or sector."""
        return self.logbooks.withheld_years if self.logbooks else []

    @property
    def fitted_indices(self) -> list[IndexSummary]:
        """The catch-rate models whose series the population model is fitted to."""
        indices = self.logbooks.indices if self.logbooks else []
        return [i for i in indices if self.index.name.isin(self.settings.series_of(i.name)).any()]

    def until(self, year: int) -> Self:
        """Without the data after a fishing year. Indices from logbooks are not fitted again.

        Biomass is still measured by the legal sizes of the whole assessment, so the two compare.
        """
        count = year - self.years[0] + 1
        landings = tuple(
            part._replace(amounts=part.amounts[:count]) for part in self.catch.landings
        )
        tables = {
            name: getattr(self, name) for name in ("index", "unfitted", "biomass", "compositions")
        }
        cut = {name: rows[rows.year <= year] for name, rows in tables.items() if rows is not None}
        return replace(
            self,
            catch=replace(self.catch, landings=landings, years=self.years[:count]),
            rules_year=self.rules_year or self.years[-1],
            **cut,
        )

    def recent_mean(self, annual: Array) -> float:
        return float(annual[-len(self.recent_years) :].mean())

    def index_unit(self, series: str) -> str:
        return self.settings.series.get(series, Series()).unit or "Index (relative units)"

    def coverage(self) -> list[Coverage]:
        sources = []

        def add(kind: str, name: object, by_year: pd.Series, values: int) -> None:
            if (held := by_year[by_year > 0]).size:
                sources.append(Coverage(kind, str(name), list(held.index), values, list(held)))

        for part in self.catch.landings:
            count = int((part.amounts > 0).sum()) // (12 if part.annual else 1)
            annual = pd.Series(part.amounts.sum(axis=1), self.years)
            add(
                "Catch",
                part.name,
                annual.mask(annual.index.isin(self.withheld_years), 1e-9 * (annual > 0)),
                count,
            )
        for kind, table in (("Index", self.index), ("Biomass", self.biomass)):
            for name, rows in [] if table is None else table.groupby("name", sort=False):
                precision = rows.cv.replace(0, 1) ** -2
                add(kind, name, precision.groupby(rows.year).sum(), len(rows))
        if self.compositions is not None:
            for name, rows in self.compositions.drop_duplicates(SAMPLE).groupby("name"):
                add("Sizes", name, rows.sample_size.fillna(1).groupby(rows.year).sum(), len(rows))
        return sources


def locate(source: str | Path) -> Path:
    """The folder that a path, or the name of a shipped assessment, stands for."""
    path, shipped = Path(source).expanduser(), shipped_assessments()
    if path.name == SETTINGS_FILE and path.is_file():
        return path.resolve().parent
    if (path / SETTINGS_FILE).is_file():
        return path.resolve()
    if str(source) in shipped:
        return shipped[str(source)]
    fault = f"this folder has no {SETTINGS_FILE}" if path.is_dir() else "there is no such folder"
    remedy = f"Give an assessment's folder, or a shipped one: {', '.join(shipped)}"
    raise InputError(Problem(str(source), fault, remedy))


def read_assessment(
    folder: Path,
    document: Document,
    schema: type[ModelSettings] | None,
    findings: Findings,
    derive: Derive,
    *,
    through: int | None,
    scenario: str | None,
) -> Assessment[ModelSettings] | None:
    """Check all that can be checked; give None if the findings leave no assessment to return."""
    settings = document.validate(schema, findings) if schema else None
    layout = settings or document.validate(Layout, findings)
    text, history = read_sections(folder, findings), read_history(folder, findings)
    published = None
    if (folder / PUBLISHED_FILE).exists():
        figures = read_document(folder, PUBLISHED_FILE, findings)
        published = figures.validate(Published, findings) if figures else None
    if layout is None:
        return None

    files, calendar = layout.files, Calendar(layout.year_start_month)

    derived = derive(folder, document, layout, through, findings) if layout.logbooks else None
    if layout.logbooks and derived is None:
        return None
    catch, tables = read_tables(folder, document, layout, derived, through, findings)
    index = tables["index"]
    if settings and index is not None:
        derivable = [*layout.splits, *(layout.logbooks.indices if layout.logbooks else ())]
        planned = {part for name in derivable for part in layout.series_of(name)}
        for name in settings.series.keys() - set(index.name) - planned:
            fault = f"{files.name('index')} has no such series"
            findings.problem(document.where("series", name), fault, suggest(name, set(index.name)))
    if catch is None:
        return None
    for kind in ("index", "biomass", "compositions"):
        if (records := tables[kind]) is not None:
            tables[kind] = within_years(records, files.name(kind), catch, calendar, findings)
    unread = any(getattr(files, kind) and records is None for kind, records in tables.items())
    if settings is None or unread or (index := tables["index"]) is None:
        return None
    catch = multiplied(catch, tables, layout, document, findings)
    index = tables["index"]
    assert index is not None
    fitted = index.name.map(lambda name: settings.series.get(name, Series()).fitted).astype(bool)
    fitted &= ~index.name.isin(settings.drivers)

    own = [path.relative_to(folder).as_posix() for path in folder.glob(f"{TEXT_FOLDER}/[!.]*")]
    names = [
        SETTINGS_FILE,
        *filter(None, files.model_dump().values()),
        *settings.supporting.files,
        *([settings.growth_samples.file] if settings.growth_samples else []),
        *_texts([scenario.settings for scenario in settings.scenarios.values()]),
        *_texts(settings.comparison and settings.comparison.model_dump()),
        PUBLISHED_FILE,
        *sorted(own),
    ]
    hashes = {
        name: file_hash(folder / name)
        for name in names
        if os.path.isfile(folder / name)  # noqa: PTH113 (any text may be tried, however long)
    }
    return Assessment(
        folder=folder,
        document=document,
        settings=settings,
        calendar=calendar,
        catch=catch,
        index=index[fitted],
        unfitted=index[~fitted],
        biomass=tables["biomass"],
        compositions=tables["compositions"],
        growth=tables["growth"],
        history=history,
        text=text,
        published=published,
        hashes=hashes | (derived.hashes if derived else {}),
        logbooks=derived and derived.summary,
        through=through,
        scenario=scenario,
        notes=findings.notes,
    )


def _texts(node: object) -> Iterator[str]:
    """Every piece of text in some settings, any of which could name a file."""
    if isinstance(node, str):
        yield node
    elif isinstance(node, dict | list):
        for item in node.values() if isinstance(node, dict) else node:
            yield from _texts(item)
