"""An assessment folder, read and checked."""

import hashlib
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

import pandas as pd

from analysis.errors import InputError, Problem
from analysis.inputs.abundance import read_biomass, read_index, within_years
from analysis.inputs.calendar import Calendar
from analysis.inputs.catch import Catch, read_catch
from analysis.inputs.document import Document, read_document
from analysis.inputs.findings import Findings, suggest
from analysis.inputs.published import PUBLISHED_FILE, Published
from analysis.inputs.settings import SETTINGS_FILE, Layout, Series, Settings
from analysis.inputs.text import TEXT_FOLDER, read_sections
from analysis.resources import shipped_assessments

ModelSettings = TypeVar("ModelSettings", bound=Settings, covariant=True)


class Coverage(NamedTuple):
    """One source of data: the years in which it has any, and how many values that is."""

    kind: str
    name: str
    years: list[int]
    values: int


@dataclass(frozen=True)
class Assessment(Generic[ModelSettings]):
    """`hashes` holds the SHA-256 of each input file; `notes` say how the input was read."""

    folder: Path
    document: Document
    settings: ModelSettings
    calendar: Calendar
    catch: Catch
    index: pd.DataFrame
    biomass: pd.DataFrame | None
    text: dict[str, str]
    published: Published | None
    hashes: dict[str, str]
    notes: list[str]
    through: int | None
    scenario: str | None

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
    def recent_catch_t(self) -> float:
        """The mean annual catch over `recent_years`."""
        return float(self.catch.annual_kg[-len(self.recent_years) :].mean()) / 1000

    def index_unit(self, series: str) -> str:
        return self.settings.series.get(series, Series()).unit or "Index (relative units)"

    def coverage(self) -> list[Coverage]:
        sources = []
        for fleet, kg in zip(self.catch.fleets, self.catch.kg, strict=True):
            years = [year for year, months in zip(self.years, kg, strict=True) if months.any()]
            count = len(years) if fleet in self.catch.annual_fleets else int((kg > 0).sum())
            sources.append(Coverage("Catch", fleet, years, count))
        for kind, table in (("Index", self.index), ("Biomass", self.biomass)):
            for name, rows in [] if table is None else table.groupby("name", sort=False):
                sources.append(Coverage(kind, str(name), sorted(set(rows.year)), len(rows)))
        return [source for source in sources if source.years]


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


def with_scenario(document: Document, scenario: str | None) -> Document:
    """The settings with a named scenario's overrides applied."""
    if scenario is None:
        return document
    scenarios = document.content.get("scenarios")
    if not isinstance(scenarios, dict) or scenario not in scenarios:
        remedy = suggest(scenario, scenarios if isinstance(scenarios, dict) else [])
        raise InputError(Problem(f"scenario '{scenario}'", f"it is not in {SETTINGS_FILE}", remedy))
    changes = isinstance(scenarios[scenario], dict) and scenarios[scenario].get("settings")
    # A malformed scenario is reported when the settings are validated.
    return document.overridden(changes) if isinstance(changes, dict) else document


def read_assessment(
    folder: Path,
    document: Document,
    schema: type[ModelSettings] | None,
    findings: Findings,
    *,
    through: int | None,
    scenario: str | None,
) -> Assessment[ModelSettings] | None:
    """Check all that can be checked; give None if the findings leave no assessment to return."""
    settings = document.validate(schema, findings) if schema else None
    layout = settings or document.validate(Layout, findings)
    text = read_sections(folder, findings)
    published = None
    if (folder / PUBLISHED_FILE).exists():
        figures = read_document(folder, PUBLISHED_FILE, findings)
        published = figures.validate(Published, findings) if figures else None
    if layout is None:
        return None

    files, calendar = layout.files, Calendar(layout.year_start_month)
    catch = read_catch(folder, files.catch, calendar, through, findings)
    index = read_index(folder, files.index, calendar, findings)
    biomass = read_biomass(folder, files.biomass, calendar, findings) if files.biomass else None
    if settings and index is not None:
        for name in settings.series.keys() - set(index.name):
            fault = f"{files.index} has no such series"
            findings.problem(document.where("series", name), fault, suggest(name, set(index.name)))
    if catch is None or index is None:
        return None
    index = within_years(index, files.index, catch, calendar, findings)
    if files.biomass and biomass is not None:
        biomass = within_years(biomass, files.biomass, catch, calendar, findings)
    if settings is None:
        return None

    own = [path.relative_to(folder).as_posix() for path in folder.glob(f"{TEXT_FOLDER}/[!.]*")]
    names = [
        SETTINGS_FILE,
        *filter(None, files.model_dump().values()),
        PUBLISHED_FILE,
        *sorted(own),
    ]
    hashes = {
        name: hashlib.sha256((folder / name).read_bytes()).hexdigest()
        for name in names
        if (folder / name).is_file()
    }
    return Assessment(
        *(folder, document, settings, calendar, catch, index, biomass),
        *(text, published, hashes, findings.notes, through, scenario),
    )
