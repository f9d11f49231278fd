"""What each strategy would do."""

from analysis.core.formatting import chance, decimals, interval, listing, percent, tonnes
from analysis.core.markup import literal, paragraphs, sentences
from analysis.report.context import Report
from analysis.report.prose import passages
from analysis.report.prose.facts import advice, cautioned
from analysis.results import Projection
from analysis.results.risk import NOTABLE_SHORTFALL

NOTABLE_RISK = 0.1


def advised_catch(report: Report) -> str:
    """The advised catch, and the uncertainty of the rule's catch that it is a percentile of."""
    if not report.determined:
        return ""
    headline = report.headline
    said = [
        f"The rule in Equation {{eq}}`eq-rule` starts from a biomass of "
        f"{percent(headline.depletion.estimate)} of unfished ({{numref}}`fig-rule`)."
    ]
    rule_catch = headline.rule_catch_t
    if rule_catch.upper:
        said.append(
            f"The stock is not known exactly, so the rule's catch has a "
            f"{report.estimator.interval} of {interval(rule_catch, tonnes)}."
        )
        if report.posterior_leads and cautioned(report, "size_tail"):
            said.append("The data do not fix its upper end.")
    return paragraphs(advice(report), sentences(*said))


def recruitment(report: Report) -> str:
    """How far the random recruitment of the projections is lowered, and what that corrects."""
    future = report.results.future_recruitment
    if future is None or not future.sd:
        return ""
    share = future.share_of_half_variance or 0
    if not share:
        return (
            f"Future {report.renewal} could not be centred on the reference points. The median of "
            f"an unfished stock reaches {percent(future.uncentred_depletion)} of the unfished "
            "level in 50 to 100 years, so read the projections against that."
        )
    shift = share * future.sd**2 / 2
    change = "taken off" if shift >= 0 else "added to"
    centring = (
        f"Future {report.renewal} varies about {report.expected_renewal}, with a standard "
        rf"deviation $\sigma$ of {decimals(2)(future.sd)} on the log scale. So that the median of "
        f"an unfished stock settles at the unfished level, {percent(abs(share))} of "
        rf"$\sigma^2 / 2$ is {change} each log deviation, which is {decimals(3)(abs(shift))} at "
        rf"that $\sigma$. In 50 to 100 years, that median would otherwise be "
        f"{percent(future.uncentred_depletion)} of the unfished level."
    )
    return sentences(centring, _lowered_target(report, future.target_f_factor))


def _lowered_target(report: Report, factor: float) -> str:
    """By how much random recruitment lowers the target F, if that shows."""
    if round(factor, 2) >= 1:
        return ""
    return (
        f"With {report.renewal} this variable, the target $F$ of the reference points would "
        "leave median biomass under the target. The advice and the projections use "
        f"{percent(factor)} of it."
    )


def strategies(report: Report) -> str:
    """Where each strategy leads, and which of them risk the limit."""
    projections = report.results.projections
    if not projections:
        return ""
    end = report.assessment.calendar.label(projections[0].year[-1])
    return paragraphs(
        sentences(
            f"Each strategy is followed from {report.next_year} to {end}, {_source(report)} "
            "({numref}`fig-projections`).",
            report.reliance,
        ),
        "\n".join(_outcome(report, projection, end) for projection in projections),
        _risks(report),
    )


def _source(report: Report) -> str:
    """What the projections that the report shows start from."""
    if any(projection.stochastic for projection in report.results.projections):
        return f"over draws from {report.estimator.draws}"
    return "from the maximum likelihood estimate"


def _outcome(report: Report, projection: Projection, end: str) -> str:
    """One item of a list: where a strategy leaves the stock, and whether its catch is there."""
    risk = projection.stochastic
    path = risk.depletion.estimate if risk else projection.depletion
    measure = "Median biomass" if risk else "Biomass"
    said = [
        f"- **{literal(projection.name)}.** {measure} in {end} is {percent(path[-1])} of unfished.",
        _rebuilding(report, projection.year, path),
    ]
    if risk and risk.catch_not_taken >= NOTABLE_SHORTFALL:
        said.append(
            "The chance that the catch cannot be taken in some year is "
            f"{chance(risk.catch_not_taken)}."
        )
    if risk is None and any(projection.catch_not_taken):
        first = projection.year[projection.catch_not_taken.index(True)]
        said.append(
            f"The stock cannot supply the catch in {report.assessment.calendar.label(first)}."
        )
    return sentences(*said)


def _rebuilding(report: Report, years: list[int], path: list[float | None]) -> str:
    """When a stock that is below its target reaches it, to the nearest percentage point."""
    target = report.advice.target_depletion
    if (report.headline.depletion.estimate or 0) >= target:
        return ""
    at_target = [round(depletion or 0, 2) >= target for depletion in path]
    if not any(at_target):
        return "It does not reach the target."
    year = report.assessment.calendar.label(years[at_target.index(True)])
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
    verdict = f"{percent(NOTABLE_RISK)} or less for every strategy"
    if risky:
        verdict = f"over {percent(NOTABLE_RISK)} for {listing(risky, 12)}"
    said = [
        f"The chance of being below the limit in at least one year is {verdict} "
        "({numref}`tab-strategies` and {numref}`fig-risk`)."
    ]
    if any(projection.rule == "hockey-stick" for projection in projections):
        said.append(
            "A projected rule knows the stock exactly and takes its whole catch, so the percentile "
            "of the advice plays no part in it."
        )
    if not _varies(report):
        said.append(
            f"The model has no {report.renewal} variation, so these probabilities reflect the "
            "parameters alone and understate the risk."
        )
    return sentences(*said)


def _varies(report: Report) -> bool:
    """Whether the model's recruitment, or else its production, varies from year to year."""
    if report.has_recruitment:
        return any(report.lead.annual["recruitment_deviation"].estimate)
    future = report.results.future_recruitment
    return future is not None and bool(future.sd)


def paths(report: Report) -> str:
    """What the year-by-year projections are, and that their first year is not the advice."""
    projections = report.results.projections
    if not projections:
        return ""
    if any(projection.stochastic for projection in projections):
        what = f"each year's median catch and biomass, with any random {report.renewal}"
    else:
        what = f"each year with {report.renewal} that keeps to {report.expected_renewal}"
    return (
        f"The tables from {{numref}}`tab-paths-1` give {what}. They are for comparing strategies: "
        f"**no catch in them is the advice for {report.next_year}**, which is the "
        f"{report.percentile} of the rule's catch with no deviation in that year's "
        f"{report.renewal}."
    )


# Whole passages, for chapters without the explanation in their Markdown: see `passages`.


def rule(report: Report) -> str:
    """The catch under the control rule, and how the rule is applied."""
    return passages.with_closing(advised_catch(report), passages.NO_CAP)
