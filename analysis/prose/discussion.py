"""What the results mean, and how far they can be taken."""

from analysis.blocks import paragraphs, sentences
from analysis.formatting import counted, listing, number, percent
from analysis.prose.facts import dissent, facts, findings, position
from analysis.report import Report


def status(report: Report) -> str:
    fact, last = facts(report), report.results.depletion.at(-1)
    if not report.determined:
        return (
            "The status of the stock is undefined. That does not mean that it is large or lightly "
            "fished: a small stock gives the same data if its recruitment or its catchability has "
            "risen. No catch limit should be drawn from this fit."
        )
    ends = dict.fromkeys(position(report, limit) for limit in (last.lower, last.upper))
    others = [place for place in ends if place != fact["stock_position"]]
    ratio = report.results.reference_point_intervals["f_over_f_target"]
    pressure, unclear = ratio.estimate or 0, (ratio.lower or 1) < 1 < (ratio.upper or 1)
    return sentences(
        report.unreliable and "The fit is unreliable, so what follows should not guide a decision.",
        f"The stock is estimated to be {fact['stock_position']}.",
        last.se
        and (
            f"That is not certain: the 95% confidence interval holds values {listing(others)}."
            if others
            else "The whole 95% confidence interval supports that reading."
        ),
        dissent(report),
        f"Fishing mortality in {fact['last_year']} was {number(pressure, 2)} times the target "
        f"rate, "
        "but the 95% interval holds values on both sides of that rate."
        if unclear
        else f"Fishing mortality in {fact['last_year']} was "
        f"{'above' if pressure > 1 else 'below'} the "
        "target rate, and if it stayed there the stock would settle "
        f"{'below' if pressure > 1 else 'above'} the target.",
    )


def evidence(report: Report) -> str:
    assessment, results = report.assessment, report.results
    indexed = sorted(set(assessment.index.year))
    before = indexed[0] - assessment.years[0]
    after = assessment.years[-1] - indexed[-1]
    landed = report.landed_t
    weight = results.annual["biomass_t"].at(-1)
    fixed = [f"${p.symbol}$" for p in report.setup.parameters if p.shown and not p.estimated]
    return paragraphs(
        sentences(
            before
            and f"No index covers the first {counted(before, 'year')}, in which "
            f"{percent(landed[:before].sum() / landed.sum())} of the total catch was taken. The "
            "stock's path in that period comes from the model and the catch, not from observation.",
            after
            and f"No index covers the last {counted(after, 'year')}, so the final status is in "
            "effect a projection.",
            assessment.biomass is None
            and not report.model.scaled_by
            and "There is no estimate of absolute biomass, so the size of the stock must be "
            "inferred from how the observations respond to the catch.",
            report.determined
            and weight.lower
            and weight.upper
            and f"The upper confidence limit of biomass in tonnes is "
            f"{number(weight.upper / weight.lower, 2)} times the lower, and catch advice scales "
            "with it.",
        ),
        sentences(
            "No interval allows for error in the catch, in the settings of {numref}`tab-settings`"
            + (f", or in the values fixed for {listing(fixed)}." if fixed else "."),
            "A trend in catchability, such as more efficient gear, would be read as a trend in "
            "the stock.",
        ),
    )


def next_steps(report: Report) -> str:
    """What the checklist asks for."""
    if not report.determined:
        return findings(report, "fail").split("\n")[0]
    return "\n".join(filter(None, [findings(report, "fail"), findings(report, "caution")]))
