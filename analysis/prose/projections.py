"""What each strategy would do."""

from analysis.blocks import literal, paragraphs, sentences
from analysis.formatting import chance, listing, percent
from analysis.prose.facts import facts
from analysis.report import Report
from analysis.results import Projection

NOTABLE_RISK = 0.1


def rule(report: Report) -> str:
    if not report.determined:
        return ""
    fact = facts(report)
    return (
        f"With biomass at {fact['depletion']} of unfished, the rule in Equation {{eq}}`eq-rule` "
        f"gives a catch of {fact['advised_catch']} in {fact['next_year']} ({{numref}}`fig-rule`). "
        "The rule is applied as it stands, with no cap on the change in catch between years."
    )


def strategies(report: Report) -> str:
    projections = report.results.projections
    if not projections:
        return ""
    end = report.assessment.calendar.label(projections[0].year[-1])
    sampled = [(p, p.stochastic) for p in projections if p.stochastic]
    risky = [f"“{literal(p.name)}”" for p, risk in sampled if risk.ever_below_limit > NOTABLE_RISK]
    steady = not any(report.results.annual["recruitment_deviation"].estimate)
    return paragraphs(
        f"Each strategy is followed from {report.next_year} to {end} "
        "({numref}`fig-projections`).",
        "\n".join(_outcome(report, projection, end) for projection in projections),
        sampled
        and sentences(
            f"The chance of being below the limit in at least one year is over "
            f"{percent(NOTABLE_RISK)} for {listing(risky, 12) or 'none of the strategies'} "
            "({numref}`tab-strategies` and {numref}`fig-risk`).",
            steady
            and "The model has no recruitment variation, so these probabilities reflect the "
            "parameters alone and understate the risk.",
        ),
    )


def _outcome(report: Report, projection: Projection, end: str) -> str:
    label, risk = report.assessment.calendar.label, projection.stochastic
    years = zip(projection.year, projection.depletion, projection.catch_not_taken, strict=True)
    rows = [(label(year), depletion or 0, short) for year, depletion, short in years]
    target = report.advice.target_depletion
    rebuilt = next((year for year, depletion, _ in rows if round(depletion, 2) >= target), None)
    failed = next((year for year, _, short in rows if short), None)
    return sentences(
        f"- **{literal(projection.name)}.** At the estimate, biomass in {end} is "
        f"{percent(projection.depletion[-1])} of unfished.",
        (report.results.depletion.estimate[-1] or 0) < target
        and (
            f"It first reaches the target in {rebuilt}"
            + (", but does not stay there." if round(rows[-1][1], 2) < target else ".")
            if rebuilt
            else "It does not reach the target."
        ),
        failed and f"The stock cannot supply the catch in {failed}.",
        risk
        and risk.catch_not_taken >= 0.01
        and "The chance that the catch cannot be taken in some year is "
        f"{chance(risk.catch_not_taken)}.",
    )


def paths(report: Report) -> str:
    if not report.results.projections:
        return ""
    return (
        "The projections at the estimate, year by year from {numref}`tab-paths-1`, assume that "
        f"recruitment keeps to {report.model.expected_recruitment}."
    )
