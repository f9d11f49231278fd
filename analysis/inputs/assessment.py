"""Reads and checks an assessment folder, and holds the result."""

import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Generic, NamedTuple, Self, TypeVar

import pandas as pd

from analysis.core.arrays import Array
from analysis.core.cache import file_hash
from analysis.core.errors import InputError, Problem
from analysis.core.resources import shipped_assessments
from analysis.inputs.calendar import Calendar
from analysis.inputs.derived import Derived
from analysis.inputs.reading.abundance import within_years
from analysis.inputs.reading.adjust import multiplied
from analysis.inputs.reading.ages import AGE_SAMPLE
from analysis.inputs.reading.catch import Catch, Landings
from analysis.inputs.reading.compositions import SAMPLE
from analysis.inputs.reading.management import ManagedYear, read_management
from analysis.inputs.reading.tables import read_tables
from analysis.inputs.settings import SETTINGS_FILE, Layout, Series, Settings
from analysis.inputs.settings.document import Document, Schema, read_document
from analysis.inputs.settings.origin import ORIGIN_FILE, Origin
from analysis.inputs.settings.published import PUBLISHED_FILE, Published
from analysis.inputs.settings.source import SOURCE_FILE, Source
from analysis.inputs.text import TEXT_FOLDER, read_history, read_sections
from analysis.inputs.validation.findings import Findings, suggest
from analysis.inputs.validation.slips import find_slips
from analysis.inputs.validation.suspect import Suspect
from analysis.results.logbooks import IndexSummary, LogbookSummary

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
    """The settings, tables and text of an assessment folder, once they have been checked.

    `index` has the series that are fitted, and `unfitted` those that are only shown. `hashes` holds
    the SHA-256 of each input file, and `notes` say how the input was read. `rules_year` is the
    fishing year whose legal sizes define biomass, if that is not the last. If the settings'
    `observes_next_year` is true, `index` and `biomass` may run one year past `years`.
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
    source: Source | None = None
    suspect_settings: list[Suspect] = field(default_factory=list)
    management: tuple[ManagedYear, ...] = ()
    ages: pd.DataFrame | None = None
    discards: pd.DataFrame | None = None
    origin: Origin | None = None

    @cached_property
    def worked_out(self) -> dict[str, Any]:
        """What has been worked out from the tables, by name, so that it need not be again.

        A copy with any change starts with none of it.
        """
        return {}

    @cached_property
    def suspects(self) -> list[Suspect]:
        """What looks like a slip in the tables or the settings, whether confirmed or not."""
        return [*find_slips(self), *self.suspect_settings]

    @property
    def years(self) -> range:
        """The fishing years that are assessed."""
        return self.catch.years

    @property
    def steps_per_year(self) -> int:
        """The number of the model's time steps in a year."""
        return 12 // self.settings.months_per_step

    @property
    def recent_years(self) -> range:
        """The last years assessed, as many as `advice.recent_years` asks for."""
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
        """Return a copy without the data after a fishing year.

        Indices from logbooks are cut short, and are not standardised again. Biomass is still
        measured by the legal sizes of the whole assessment, so that the two can be compared.
        """
        count = year - self.years[0] + 1
        landings = tuple(
            part._replace(amounts=part.amounts[:count]) for part in self.catch.landings
        )
        return replace(
            self,
            catch=replace(self.catch, landings=landings, years=self.years[:count]),
            index=_until(self.index, year),
            unfitted=_until(self.unfitted, year),
            biomass=_until(self.biomass, year),
            compositions=_until(self.compositions, year),
            ages=_until(self.ages, year),
            discards=_until(self.discards, year),
            rules_year=self.rules_year or self.years[-1],
        )

    def recent_mean(self, annual: Array) -> float:
        """Return the mean over the recent years of a series that has a value for each year."""
        return float(annual[-len(self.recent_years) :].mean())

    def index_unit(self, series: str) -> str:
        """Return the axis label of an index series."""
        return self.settings.series.get(series, Series()).unit or "Index (relative units)"

    def coverage(self) -> list[Coverage]:
        """Return the years that each source of data covers. A source with none is left out."""
        sources = [self._catch_coverage(part) for part in self.catch.landings]
        observed = {"Discards": self.discards, "Index": self.index, "Biomass": self.biomass}
        for kind, table in observed.items():
            if table is None:
                continue
            for name, rows in table.groupby("name", sort=False):
                precision = rows.cv.replace(0, 1) ** -2
                by_year = precision.groupby(rows.year).sum()
                sources.append(_coverage(kind, name, by_year, values=len(rows)))
        sampled = (("Sizes", self.compositions, SAMPLE), ("Ages", self.ages, AGE_SAMPLE))
        for kind, table, keys in sampled:
            if table is None:
                continue
            for name, rows in table.drop_duplicates(keys).groupby("name"):
                by_year = rows.sample_size.fillna(1).groupby(rows.year).sum()
                sources.append(_coverage(kind, name, by_year, values=len(rows)))
        return [source for source in sources if source.years]

    def _catch_coverage(self, part: Landings) -> Coverage:
        """Return one sector's coverage. A withheld catch has a token weight that hides its size."""
        values = int((part.amounts > 0).sum())
        if part.annual:
            values //= 12
        by_year = pd.Series(part.amounts.sum(axis=1), index=self.years)
        withheld = by_year.index.isin(self.withheld_years) & (by_year > 0)
        return _coverage("Catch", part.name, by_year.mask(withheld, 1e-9), values=values)


def _coverage(kind: str, name: object, by_year: pd.Series, values: int) -> Coverage:
    """Return a source's coverage, from its weight in each year."""
    held = by_year[by_year > 0]
    return Coverage(
        kind=kind, name=str(name), years=list(held.index), values=values, weights=list(held)
    )


def _until(records: pd.DataFrame | None, year: int) -> pd.DataFrame | None:
    """Return the records up to a fishing year, or None if there is no such table."""
    return None if records is None else records[records.year <= year]


def locate(source: str | Path) -> Path:
    """Return the folder that a path, or the name of a shipped assessment, stands for."""
    path = Path(source).expanduser()
    shipped = shipped_assessments()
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
    """Read a folder, recording every problem that can be found in `findings`.

    `schema` is the model's settings class, and `derive` makes tables from any logbooks. The tables
    are checked even when the settings are wrong. Returns None if no assessment can be made.
    """
    settings = document.validate(schema, findings) if schema else None
    layout = settings or document.validate(Layout, findings)
    text = read_sections(folder, findings)
    history = read_history(folder, findings)
    published = _read_optional(folder, PUBLISHED_FILE, Published, findings)
    source = _read_optional(folder, SOURCE_FILE, Source, findings)
    origin = _read_optional(folder, ORIGIN_FILE, Origin, findings)
    if layout is None:
        return None

    management = read_management(folder, layout, findings)
    derived = None
    if layout.logbooks:
        derived = derive(folder, document, layout, through, findings)
        if derived is None:
            return None
    needs_index = schema is None or schema.needs_index()
    catch, tables = read_tables(
        folder, document, layout, derived, through, findings, needs_index=needs_index
    )
    if settings and tables["index"] is not None:
        _check_series_names(settings, tables["index"], document, findings)
    if catch is None:
        return None

    tables = _within_catch_years(tables, catch, layout, findings)
    if settings is None or not _all_were_read(tables, layout):
        return None
    catch = multiplied(catch, tables, layout, document, findings)
    fitted, unfitted = _fitted_and_unfitted(tables["index"], settings)
    return Assessment(
        folder=folder,
        document=document,
        settings=settings,
        calendar=Calendar(layout.year_start_month),
        catch=catch,
        index=fitted,
        unfitted=unfitted,
        biomass=tables["biomass"],
        compositions=tables["compositions"],
        growth=tables["growth"],
        ages=tables["ages"],
        discards=tables["discards"],
        history=history,
        text=text,
        published=published,
        source=source,
        origin=origin,
        management=management,
        hashes=_input_hashes(folder, settings, derived),
        logbooks=derived.summary if derived else None,
        through=through,
        scenario=scenario,
        notes=findings.notes,
        suspect_settings=findings.suspects,
    )


def _read_optional(
    folder: Path, name: str, schema: type[Schema], findings: Findings
) -> Schema | None:
    """Return the contents of a YAML file, or None if the folder lacks it or it is faulty."""
    if not (folder / name).exists():
        return None
    document = read_document(folder, name, findings)
    return document.validate(schema, findings) if document else None


def _check_series_names(
    settings: Settings, index: pd.DataFrame, document: Document, findings: Findings
) -> None:
    """Record a problem for each name under `series` that no table, split or logbook provides."""
    derivable = list(settings.splits)
    if settings.logbooks:
        derivable += settings.logbooks.indices
    planned = {part for name in derivable for part in settings.series_of(name)}
    present = set(index.name)
    for name in settings.series.keys() - present - planned:
        fault = f"{settings.files.name('index')} has no such series"
        findings.problem(document.where("series", name), fault, suggest(name, present))


def _within_catch_years(
    tables: dict[str, pd.DataFrame | None], catch: Catch, layout: Layout, findings: Findings
) -> dict[str, pd.DataFrame | None]:
    """Return the tables, with each dated one cut to the years assessed."""
    calendar = Calendar(layout.year_start_month)
    cut = dict(tables)
    for kind in ("index", "biomass", "compositions", "ages", "discards"):
        records = tables[kind]
        if records is None:
            continue
        cut[kind] = within_years(
            records,
            layout.files.name(kind),
            catch,
            calendar,
            findings,
            fitted_next_year=_fitted_next_year(kind, records, layout),
        )
    return cut


def _fitted_next_year(kind: str, records: pd.DataFrame, layout: Layout) -> set[str]:
    """Return the series of a table that the model can fit in the year after the last catch."""
    is_abundance = kind in ("index", "biomass")
    if not (is_abundance and isinstance(layout, Settings) and layout.observes_next_year):
        return set()
    if kind == "index":
        records, _ = _fitted_and_unfitted(records, layout)
    return set(records.name)


def _all_were_read(tables: dict[str, pd.DataFrame | None], layout: Layout) -> bool:
    """Return whether there is an index, and every table that the settings name could be read."""
    named = [kind for kind in tables if getattr(layout.files, kind)]
    return all(tables[kind] is not None for kind in ["index", *named])


def _fitted_and_unfitted(
    index: pd.DataFrame, settings: Settings
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Divide the index into the series that the model is fitted to, and the rest."""
    only_shown = {name for name, series in settings.series.items() if not series.fitted}
    unfitted = index.name.isin(only_shown | settings.drivers)
    return index[~unfitted], index[unfitted]


def _input_hashes(folder: Path, settings: Settings, derived: Derived | None) -> dict[str, str]:
    """Return the SHA-256 of every file that the assessment or a scenario of it could read."""
    names = [SETTINGS_FILE]
    names += [name for name in settings.files.model_dump().values() if name]
    names += settings.supporting.files
    if settings.growth_samples:
        names.append(settings.growth_samples.file)
    for scenario in settings.scenarios.values():
        names += _texts(scenario.settings)
    if settings.comparison:
        names += _texts(settings.comparison.model_dump())
    names += [PUBLISHED_FILE, SOURCE_FILE, ORIGIN_FILE]
    own_text = folder.glob(f"{TEXT_FOLDER}/[!.]*")
    names += sorted(path.relative_to(folder).as_posix() for path in own_text)

    hashes = {
        name: file_hash(folder / name)
        for name in names
        if os.path.isfile(folder / name)  # noqa: PTH113 (any text may be tried, however long)
    }
    if derived:
        hashes |= derived.hashes
    return hashes


def _texts(node: object) -> Iterator[str]:
    """Yield every piece of text in some settings, any of which could name a file."""
    if isinstance(node, str):
        yield node
    elif isinstance(node, dict):
        yield from _texts(list(node.values()))
    elif isinstance(node, list):
        for item in node:
            yield from _texts(item)
