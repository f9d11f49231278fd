"""The data, described."""

from analysis.blocks import literal, paragraphs, sentences
from analysis.formatting import listing, percent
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
    totals = data.kg.sum(axis=(1, 2))
    shares = [
        f"{literal(f)} {percent(t / totals.sum())}"
        for f, t in zip(data.fleets, totals, strict=True)
    ]
    return sentences(
        f"The catch was highest in {fact['peak_catch_year']}, at {fact['peak_catch']} "
        f"({{numref}}`fig-catch`). It averaged {fact['recent_catch']} from {report.recent_span}, "
        f"and was {fact['last_catch']} in {fact['last_year']}.",
        len(shares) > 1 and f"Over all years the fleets' shares are {listing(shares)}.",
        len(data.annual_fleets) < len(data.fleets)
        and "{numref}`fig-catch-by-month` shows how it falls within the year.",
        data.annual_fleets
        and report.assessment.steps_per_year > 1
        and f"The catch of {listing(map(literal, data.annual_fleets))} is known only by year, and "
        "is spread evenly over it.",
    )


def abundance(report: Report) -> str:
    assessment, trends = report.assessment, []
    for name, rows in assessment.index.groupby("name", sort=False):
        means = rows.groupby("year").value.mean()
        window = min(3, len(means) // 2)
        if window:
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
        assessment.biomass is not None
        and len(assessment.biomass)
        and "Estimates of absolute biomass set the scale; they appear in {numref}`fig-fits`.",
    )


def notes(report: Report) -> str:
    return paragraphs("\n".join(f"- {literal(note)}" for note in report.assessment.notes))
