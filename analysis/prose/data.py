"""The data, described."""

from analysis.blocks import literal, paragraphs, sentences
from analysis.formatting import listing, number, percent, tonnes
from analysis.prose.facts import facts
from analysis.report import Report


def sources(report: Report) -> str:
    calendar = report.assessment.calendar
    return sentences(
        report.results.data_status == "simulated"
        and "**The data are simulated.** They are not records of any fishery.",
        "{numref}`tab-data` lists the data and {numref}`fig-data` shows the years they cover.",
        "Years are calendar years."
        if calendar.start_month == 1
        else f"A fishing year runs from {calendar.month_name(0)} to {calendar.month_name(11)}.",
    )


def catch(report: Report) -> str:
    fact, data = facts(report), report.assessment.catch
    totals = data.amounts.sum(axis=(1, 2))
    annual = [literal(part.name) for part in data.landings if part.annual]
    one_unit = len(data.counted_fleets) in (0, len(data.fleets))
    shares = [
        f"{literal(f)} {percent(t / totals.sum())}"
        for f, t in zip(data.fleets, totals, strict=True)
    ]
    return sentences(
        f"The catch was highest in {fact['peak_catch_year']}, at {fact['peak_catch']} "
        f"({{numref}}`fig-catch`). It averaged {fact['recent_catch']} from {report.recent_span}, "
        f"and was {fact['last_catch']} in {fact['last_year']}.",
        data.counted_fleets
        and f"The catch of {listing(map(literal, data.counted_fleets))} is given in numbers, and "
        "its weight comes from the sizes in the model.",
        report.landed_t.sum() > 1.000001 * data.annual_kg.sum() / 1000
        and not data.counted_fleets
        and "Those totals include the model's estimate of a catch that is not recorded; the "
        "figure does not.",
        len(shares) > 1
        and one_unit
        and not report.assessment.withheld_years
        and f"Over all years the fleets' shares are {listing(shares)}.",
        len({part.sector for part in data.landings}) > 1 and _sectors(report),
        len(annual) < len(data.landings)
        and "{numref}`fig-catch-by-month` shows how it falls within the year.",
        annual
        and report.assessment.steps_per_year > 1
        and f"The catch of {listing(annual)} is known only by year, and is spread evenly over it.",
    )


def _sectors(report: Report) -> str:
    if set(report.assessment.withheld_years) & set(report.assessment.recent_years):
        return "{numref}`fig-sectors` shows each sector."
    means: dict[tuple[str, bool], float] = {}
    for part in report.assessment.catch.landings:
        recent = report.assessment.recent_mean(part.amounts.sum(axis=1)) / 1000
        means[part.sector, part.counted] = means.get((part.sector, part.counted), 0) + recent
    parts = [
        f"{literal(sector)} {f'{number(mean)} thousand' if counted else tonnes(mean)}"
        for (sector, counted), mean in means.items()
    ]
    return f"The recent means by sector are {listing(parts, 12)} ({{numref}}`fig-sectors`)."


def unfitted(report: Report) -> str:
    names = [f"“{literal(name)}”" for name in report.assessment.unfitted.name.unique()]
    if not names:
        return ""
    drivers = [f"“{literal(name)}”" for name in sorted(report.assessment.settings.drivers)]
    return sentences(
        f"{{numref}}`fig-unfitted` shows {listing(names, 12)}.",
        "The base case is not fitted to what is there, "
        + (f"but is driven by {listing(drivers)}." if drivers else "and does not depend on it."),
    )


def abundance(report: Report) -> str:
    assessment, trends = report.assessment, []
    harvests = [
        name
        for name, series in assessment.settings.series.items()
        if getattr(series, "quantity", None) == "harvest_t" and name in set(assessment.index.name)
    ]
    for name, rows in assessment.index.groupby("name", sort=False):
        means = rows.groupby("year").value.mean()
        window = min(3, len(means) // 2)
        if window and name not in harvests:
            change = means.iloc[-window:].mean() / means.iloc[:window].mean() - 1
            years = f"{window} years" if window > 1 else "year"
            trends.append(
                f"In the series “{literal(str(name))}”, the mean for the last {years} is "
                f"{percent(abs(change))} {'above' if change > 0 else 'below'} that for the first "
                f"{years}."
            )
    return sentences(
        "An index shows change in abundance, but not its size ({numref}`fig-indices`).",
        assessment.index.name.nunique() > 1
        and "Each series has its own scale, so their levels cannot be compared.",
        *trends,
        *(f"The series “{literal(name)}” is a catch, and not an index." for name in harvests),
        assessment.biomass is not None
        and len(assessment.biomass)
        and "Estimates of absolute biomass set the scale; they appear in {numref}`fig-fits`.",
    )


def notes(report: Report) -> str:
    return paragraphs("\n".join(f"- {literal(note)}" for note in report.assessment.notes))
