"""What each strategy would do."""

from analysis.blocks import literal, paragraphs, sentences
from analysis.formatting import chance, listing, percent
from analysis.prose import passages
from analysis.prose.facts import facts
from analysis.report import Report
from analysis.results import Projection

NOTABLE_RISK = 0.1
NOTABLE_SHORTFALL = 0.01


def advised_catch(report: Report) -> str:
    """The catch that the control rule gives for next year."""
    if not report.determined:
        return ""
    fact = facts(report)
    return (
        f"With biomass at {fact['depletion']} of unfished, the rule in Equation {{eq}}`eq-rule` "
        f"gives a catch of {fact['advised_catch']} in {fact['next_year']} ({{numref}}`fig-rule`)."
    )


def strategies(report: Report) -> str:
    """Where each strategy leads, and which of them risk the limit."""
    projections = report.results.projections
    if not projections:
        return ""
    end = report.assessment.calendar.label(projections[0].year[-1])
    return paragraphs(
        f"Each strategy is followed from {report.next_year} to {end} "
        "({numref}`fig-projections`).",
        "\n".join(_outcome(report, projection, end) for projection in projections),
        _risks(report),
    )


def _outcome(report: Report, projection: Projection, end: str) -> str:
    said = [
        f"- **{literal(projection.name)}.** At the estimate, biomass in {end} is "
        f"{percent(projection.depletion[-1])} of unfished.",
        _rebuilding(report, projection),
    ]
    short_years = [
        year
        for year, shortfall in zip(projection.year, projection.catch_not_taken, strict=True)
        if shortfall
    ]
    if short_years:
        first = report.assessment.calendar.label(short_years[0])
        said.append(f"The stock cannot supply the catch in {first}.")
    risk = projection.stochastic
    if risk and risk.catch_not_taken >= NOTABLE_SHORTFALL:
        said.append(
            "The chance that the catch cannot be taken in some year is "
            f"{chance(risk.catch_not_taken)}."
        )
    return sentences(*said)


def _rebuilding(report: Report, projection: Projection) -> str:
    """When a stock that is below its target reaches it, to the nearest percentage point."""
    target = report.advice.target_depletion
    if (report.results.depletion.estimate[-1] or 0) >= target:
        return ""
    at_target = [round(depletion or 0, 2) >= target for depletion in projection.depletion]
    if not any(at_target):
        return "It does not reach the target."
    year = report.assessment.calendar.label(projection.year[at_target.index(True)])
    if at_target[-1]:
        return f"It first reaches the target in {year}."
    return f"It first reaches the target in {year}, but does not stay there."


def _risks(report: Report) -> str:
    projections = report.results.projections
    if not any(projection.stochastic for projection in projections):
        return ""
    risky = [
        f"“{literal(projection.name)}”"
        for projection in projections
        if projection.stochastic and projection.stochastic.ever_below_limit > NOTABLE_RISK
    ]
    said = [
        "The chance of being below the limit in at least one year is over "
        f"{percent(NOTABLE_RISK)} for {listing(risky, 12) or 'none of the strategies'} "
        "({numref}`tab-strategies` and {numref}`fig-risk`)."
    ]
    if not any(report.results.annual["recruitment_deviation"].estimate):
        said.append(
            "The model has no recruitment variation, so these probabilities reflect the "
            "parameters alone and understate the risk."
        )
    return sentences(*said)


def paths(report: Report) -> str:
    """What the year-by-year projections assume about recruitment."""
    if not report.results.projections:
        return ""
    return (
        "The projections at the estimate, year by year from {numref}`tab-paths-1`, assume that "
        f"recruitment keeps to {report.model.expected_recruitment}."
    )


# Whole passages, for chapters without the explanation in their Markdown: see `passages`.


def rule(report: Report) -> str:
    """The catch under the control rule, and how the rule is applied."""
    return passages.with_closing(advised_catch(report), passages.NO_CAP)
