"""The interactive form of a figure, as data for `publish/static/charts.js`.

Every number that a reader is shown is written here, as text. The script only draws and looks up.
All words are plain text, and the script never treats them as markup.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field, replace

from analysis.core.estimates import Band
from analysis.core.formatting import MISSING, Format, interval
from analysis.core.markup import Figure
from analysis.report.context import Report

Points = list[float | None]


@dataclass(frozen=True)
class Line:
    """A series by year. `readings` has what a reader is told of each year.

    `bands` holds the lower and upper edges of each shaded interval. `dashes` is matplotlib's style.
    """

    name: str
    colour: str
    year: list[int]
    value: Points
    readings: list[str]
    bands: list[tuple[Points, Points]] = field(default_factory=list)
    dashes: str = "-"
    width: float = 2.0


@dataclass(frozen=True)
class Level:
    """A level that is ruled across a panel, such as the target."""

    name: str
    colour: str
    value: float
    reading: str
    dashes: str


@dataclass(frozen=True)
class Panel:
    """One plot by year. With `switches`, a reader can turn each of its lines off and on."""

    label: str
    lines: list[Line]
    levels: list[Level] = field(default_factory=list)
    switches: bool = False


@dataclass(frozen=True)
class Fact:
    """One result of a setting. It is the same in every year, or has a text for each of `year`."""

    label: str
    texts: list[str]
    year: list[int] = field(default_factory=list)


@dataclass(frozen=True)
class Setting:
    """What one position of the sliders adds to the first panel, and says above it."""

    line: Line
    levels: list[Level]
    facts: list[Fact]
    note: str


@dataclass(frozen=True)
class Slider:
    """A slider's label, the words for each of its positions, and the one that it starts at."""

    label: str
    positions: list[str]
    start: int


@dataclass(frozen=True)
class Mode:
    """One way of fishing. Its `settings` run through the last slider's positions fastest."""

    name: str
    sliders: list[Slider]
    settings: list[Setting]


def points(values: Iterable[float | None], scale: float = 1.0) -> Points:
    """Values to draw, with no more digits than a screen can show."""
    return [
        float(f"{scale * value:.4g}") if value is not None and math.isfinite(value) else None
        for value in values
    ]


def line(
    name: str,
    years: Sequence[int],
    values: Band,
    form: Format,
    *,
    colour: str,
    scale: float = 1.0,
    shaded: bool = True,
) -> Line:
    """Estimates times `scale` as a line, each read out by `form` with any interval."""
    readings = []
    for position in range(len(years)):
        value = values.at(position)
        limits = interval(value, form)
        readings.append(form(value.estimate) + ("" if limits == MISSING else f" ({limits})"))
    return Line(
        name=name,
        colour=colour,
        year=list(years),
        value=points(values.estimate, scale),
        readings=readings,
        bands=[(points(values.lower, scale), points(values.upper, scale))] if shaded else [],
    )


def with_chart(
    report: Report,
    figure: Figure,
    panels: Sequence[Panel],
    *,
    modes: Sequence[Mode] = (),
    notes: Sequence[str] = (),
) -> Figure:
    """The figure with an interactive form, which carries the report's caveats as it does."""
    lines = [item for panel in panels for item in panel.lines]
    lines += [setting.line for mode in modes for setting in mode.settings]
    years = sorted({year for item in lines for year in item.year})
    if report.assessment.calendar.start_month > 1:
        notes = [*notes, "The axis gives each fishing year by the year in which it ends."]
    chart = {
        "caveats": " · ".join(report.caveats()),
        "unreliable": report.unreliable,
        "years": years,
        "year_labels": [report.assessment.calendar.label(year) for year in years],
        "panels": [asdict(panel) for panel in panels],
        "modes": [asdict(mode) for mode in modes],
        "notes": list(notes),
    }
    return replace(figure, chart=chart)
