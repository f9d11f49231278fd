"""What the results mean, and how far they can be taken."""

from analysis.core.formatting import counted, listing, number, percent
from analysis.core.markup import literal, paragraphs, sentences
from analysis.report.context import Report
from analysis.report.prose import passages
from analysis.report.prose.facts import facts, findings, position


def status(report: Report) -> str:
    """Where the stock and its fishing stand against their targets, and how sure that is."""
    if not report.determined and report.results.search_failed:
        return (
            "The status of the stock is undefined, because the search for the best fit failed. "
            "That says nothing about the stock, or about what the data can tell. No catch limit "
            "should be drawn from this fit."
        )
    if not report.determined:
        return (
            "The status of the stock is undefined. That does not mean that it is large or lightly "
            f"fished: a small stock gives the same data if its {report.renewal} or its "
            "catchability has risen. No catch limit should be drawn from this fit."
        )
    said = []
    if report.unreliable:
        said.append("The fit is unreliable, so what follows should not guide a decision.")
    said.append(f"The stock is estimated to be {facts(report)['stock_position']}.")
    said.append(report.reliance)
    return sentences(*said, _certainty(report), _pressure(report))


def certainty(report: Report) -> str:
    """`status`, for a page that has just stated where the stock stands."""
    if not report.determined:
        return status(report)
    return sentences(_certainty(report), _pressure(report))


def _certainty(report: Report) -> str:
    """Whether both ends of the interval give the same status as the estimate."""
    last = report.headline.depletion
    if not last.se:
        return ""
    ends = dict.fromkeys([position(report, last.lower), position(report, last.upper)])
    others = [place for place in ends if place != position(report, last.estimate)]
    interval = report.estimator.interval
    if others:
        return f"The status is not certain: the {interval} holds values {listing(others)}."
    return f"The whole {interval} supports the same status."


def _pressure(report: Report) -> str:
    """The last year's fishing mortality against the target rate."""
    ratio = report.lead.reference_points["f_over_f_target"]
    estimate = ratio.estimate or 0
    opening = f"Fishing mortality in {report.year(-1)} was"
    if (ratio.lower or 1) < 1 < (ratio.upper or 1):
        return (
            f"{opening} {number(estimate, 2)} times the target rate, but the 95% interval holds "
            "values on both sides of that rate."
        )
    fishing_side = "above" if estimate > 1 else "below"
    stock_side = "below" if estimate > 1 else "above"
    return (
        f"{opening} {fishing_side} the target rate, and if it stayed there the stock would settle "
        f"{stock_side} the target."
    )


def limits(report: Report) -> str:
    """What these data leave unobserved, and what the intervals leave out."""
    fixed = [f"${p.symbol}$" for p in report.setup.parameters if p.shown and not p.estimated]
    left_out = "in the catch, in the settings of {numref}`tab-settings`"
    if fixed:
        left_out += f", or in the values fixed for {listing(fixed)}"
    return paragraphs(
        sentences(_years_without_an_index(report), _scale(report)),
        f"No interval allows for error {left_out}.",
    )


def _years_without_an_index(report: Report) -> str:
    assessment = report.assessment
    before = min(assessment.index.year) - assessment.years[0]
    after = max(assessment.years[-1] - max(assessment.index.year), 0)
    said = []
    if before:
        share = report.landed_t[:before].sum() / report.landed_t.sum()
        said.append(
            f"No index covers the first {counted(before, 'year')}, in which {percent(share)} of "
            "the total catch was taken. The stock's path in that period comes from the model and "
            "the catch, not from observation."
        )
    if after:
        said.append(
            f"No index covers the last {counted(after, 'year')}, so the final status is in "
            "effect a projection."
        )
    return sentences(*said)


def _scale(report: Report) -> str:
    """How well the size of the stock in tonnes is known."""
    biomass = report.lead.annual["biomass_t"].at(-1)
    said = []
    if report.results.rests_on:
        said.append(f"What is known of the stock's size {literal(report.results.reliance)}.")
    elif report.assessment.biomass is None and not report.model.scaled_by:
        said.append(
            "There is no estimate of absolute biomass, so the size of the stock must be "
            "inferred from how the observations respond to the catch."
        )
    if report.determined and biomass.lower and biomass.upper:
        said.append(
            f"The upper end of the {report.estimator.interval} of biomass in tonnes is "
            f"{number(biomass.upper / biomass.lower, 2)} times the lower, and catch advice scales "
            "with it."
        )
    return sentences(*said)


def next_steps(report: Report) -> str:
    """What the checklist asks for, as a list: only its gravest point if stock size is undefined."""
    failures = findings(report, "fail").splitlines()
    if not report.determined:
        return "\n".join(failures[:1])
    cautions = findings(report, "caution").splitlines()
    return "\n".join(failures + cautions)


# Whole passages, for chapters without the explanation in their Markdown: see `passages`.


def evidence(report: Report) -> str:
    """What the data can and cannot tell."""
    return sentences(limits(report), passages.CATCHABILITY)
