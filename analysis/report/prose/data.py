"""The data, described."""

from collections import defaultdict

import pandas as pd

from analysis.core.formatting import listing, number, percent, tonnes
from analysis.core.markup import literal, sentences
from analysis.report.context import Report
from analysis.report.prose import passages
from analysis.report.prose.facts import facts


def sources(report: Report) -> str:
    """Whether the data are real, where they are listed, and what a year is."""
    calendar = report.assessment.calendar
    said = []
    if report.results.data_status == "simulated":
        said.append("**The data are simulated.** They are not records of any fishery.")
    said.append(
        "{numref}`tab-data` lists the data and {numref}`fig-data` shows the years they cover."
    )
    if calendar.start_month == 1:
        said.append("Years are calendar years.")
    else:
        said.append(
            f"A fishing year runs from {calendar.month_name(0)} to {calendar.month_name(11)}."
        )
    return sentences(*said)


def catch(report: Report) -> str:
    """The peak and recent catch, and how it divides among fleets, sectors and months."""
    fact = facts(report)
    return sentences(
        f"The catch was highest in {fact['peak_catch_year']}, at {fact['peak_catch']} "
        f"({{numref}}`fig-catch`). It averaged {fact['recent_catch']} from {report.recent_span}, "
        f"and was {fact['last_catch']} in {fact['last_year']}.",
        _modelled_catch(report),
        _fleets(report),
        _sectors(report),
        _timing(report),
    )


def _modelled_catch(report: Report) -> str:
    """The part of the catch in tonnes that comes from the model and not from the records."""
    data = report.assessment.catch
    if data.counted_fleets:
        return (
            f"The catch of {listing(map(literal, data.counted_fleets))} is given in numbers, and "
            "its weight comes from the sizes in the model."
        )
    recorded_t = data.annual_kg.sum() / 1000
    if report.landed_t.sum() > 1.000001 * recorded_t:
        return (
            "Those totals include the model's estimate of a catch that is not recorded; the "
            "figure does not."
        )
    return ""


def _fleets(report: Report) -> str:
    data = report.assessment.catch
    one_unit = len(data.counted_fleets) in (0, len(data.fleets))
    if len(data.fleets) < 2 or not one_unit or report.assessment.withheld_years:
        return ""
    totals = data.amounts.sum(axis=(1, 2))
    shares = [
        f"{literal(fleet)} {percent(total / totals.sum())}"
        for fleet, total in zip(data.fleets, totals, strict=True)
    ]
    return f"Over all years the fleets' shares are {listing(shares)}."


def _sectors(report: Report) -> str:
    assessment = report.assessment
    if len({part.sector for part in assessment.catch.landings}) < 2:
        return ""
    if set(assessment.withheld_years) & set(assessment.recent_years):
        return "{numref}`fig-sectors` shows each sector."
    means: dict[tuple[str, bool], float] = defaultdict(float)
    for part in assessment.catch.landings:
        means[part.sector, part.counted] += assessment.recent_mean(part.amounts.sum(axis=1)) / 1000
    parts = []
    for (sector, counted), mean in means.items():
        amount = f"{number(mean)} thousand" if counted else tonnes(mean)
        parts.append(f"{literal(sector)} {amount}")
    return f"The recent means by sector are {listing(parts, 12)} ({{numref}}`fig-sectors`)."


def _timing(report: Report) -> str:
    landings = report.assessment.catch.landings
    annual = [literal(part.name) for part in landings if part.annual]
    said = []
    if len(annual) < len(landings):
        said.append("{numref}`fig-catch-by-month` shows how it falls within the year.")
    if annual and report.assessment.steps_per_year > 1:
        said.append(
            f"The catch of {listing(annual)} is known only by year, and is spread evenly over it."
        )
    return sentences(*said)


def unfitted(report: Report) -> str:
    """The series that are shown but not fitted, and whether any of them drives the model."""
    names = [f"“{literal(name)}”" for name in report.assessment.unfitted.name.unique()]
    if not names:
        return ""
    drivers = [f"“{literal(name)}”" for name in sorted(report.assessment.settings.drivers)]
    use = f"but is driven by {listing(drivers)}" if drivers else "and does not depend on it"
    return (
        f"{{numref}}`fig-unfitted` shows {listing(names, 12)}. "
        f"The base case is not fitted to what is there, {use}."
    )


def trends(report: Report) -> str:
    """How each index of abundance has changed, and what else is fitted beside them."""
    assessment = report.assessment
    if assessment.index.empty:
        return ""
    harvests = [
        name
        for name, series in assessment.settings.series.items()
        if getattr(series, "quantity", None) == "harvest_t" and name in set(assessment.index.name)
    ]
    said = []
    if assessment.index.name.nunique() > 1:
        said.append("Each series has its own scale, so their levels cannot be compared.")
    for name, rows in assessment.index.groupby("name", sort=False):
        if name not in harvests:
            said.append(_trend(str(name), rows))
    for name in harvests:
        said.append(f"The series “{literal(name)}” is a catch, and not an index.")
    if assessment.biomass is not None and len(assessment.biomass):
        said.append(
            "Estimates of absolute biomass set the scale; they appear in {numref}`fig-fits`."
        )
    return sentences(*said)


def _trend(name: str, rows: pd.DataFrame) -> str:
    means = rows.groupby("year").value.mean()
    window = min(3, len(means) // 2)
    if window == 0:
        return ""
    change = means.iloc[-window:].mean() / means.iloc[:window].mean() - 1
    years = f"{window} years" if window > 1 else "year"
    side = "above" if change > 0 else "below"
    return (
        f"In the series “{literal(name)}”, the mean for the last {years} is "
        f"{percent(abs(change))} {side} that for the first {years}."
    )


def notes(report: Report) -> str:
    """What was assumed in reading the files, as a list."""
    return "\n".join(f"- {literal(note)}" for note in report.assessment.notes)


# Whole passages, for chapters without the explanation in their Markdown: see `passages`.


def abundance(report: Report) -> str:
    """What an index of abundance shows, and how each has changed."""
    return sentences(passages.INDICES, trends(report))
