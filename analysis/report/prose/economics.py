"""What fishing earns, and what each strategy would."""

from analysis.core.formatting import counted, exact, listing, number, percent, tonnes, with_interval
from analysis.core.markup import literal, paragraphs, sentences
from analysis.report.context import Report
from analysis.report.prose import passages
from analysis.report.prose.facts import by_likelihood
from analysis.results.economics import MEDIAN

NOTABLE_SHORTFALL = 0.01
NOTABLE_CHANGE = 0.2
"""Future recruitment that is further than this share from the expected level is remarked on."""


def present_value(report: Report) -> str:
    """The equation of net present value, with this assessment's horizon."""
    if report.results.economics is None:
        return ""
    years = report.advice.projection_years
    equation = rf"\mathrm{{NPV}} = \sum_{{y=1}}^{{{years}}} \frac{{P_y}}{{(1 + r)^y}}"
    remark = ""
    if report.economics.terminal_value:
        equation += rf" + \frac{{P_{{{years}}}}}{{r (1 + r)^{{{years}}}}}"
        remark = "The last term takes the final year's profit to go on for ever."
    return paragraphs(
        "At a discount rate $r$, the net present value (NPV) of the profits $P_y$ of the next "
        f"{counted(years, 'year')} is",
        f"$$\n{equation}.\n$$ (eq-npv)",
        remark,
    )


def past(report: Report) -> str:
    """The profit or loss on the last year's catch."""
    found = report.results.economics
    if found is None:
        return ""
    profit = found.history["profit"][-1] or 0
    outcome = "profit" if profit >= 0 else "loss"
    return (
        f"At these prices and costs, the catch of {report.year(-1)} made a {outcome} of "
        f"{report.money(abs(profit))} on a revenue of {report.money(found.history['revenue'][-1])} "
        "({numref}`fig-accounts` and {numref}`tab-fleet-accounts`)."
    )


def mey(report: Report) -> str:
    """The maximum economic yield, against MSY and recent fishing."""
    if report.results.economics is None:
        return ""
    points = report.lead.reference_points
    if not points["f_mey"].estimate:
        return (
            "No level of fishing makes a lasting profit at these prices and costs, so the "
            "maximum economic yield is zero."
        )
    change = (points["effort_ratio_at_mey"].estimate or 1) - 1
    direction = "more" if change > 0 else "less"
    said = [
        f"Long-term profit is greatest at a yield of {with_interval(points['mey_t'], tonnes)}, "
        "the maximum economic yield (MEY), with the stock at "
        f"{percent(points['depletion_at_mey'].estimate)} of unfished.",
        f"MSY is {tonnes(points['msy_t'].estimate)} "
        "({numref}`tab-mey` and {numref}`fig-profit`).",
        f"MEY takes {percent(abs(change))} {direction} effort than the mean for "
        f"{report.recent_span}, and F in {report.year(-1)} was "
        f"{number(points['f_over_f_mey'].estimate, 2)} times the F at MEY "
        "({numref}`fig-f-over-f-mey`).",
        "{numref}`tab-steady` values each level of fishing from now on.",
        by_likelihood(
            report, "Outside this paragraph and {numref}`tab-mey`, this chapter's results"
        ),
    ]
    if report.economics.cost_cv and report.posterior_leads:
        said.append(
            "Over the posterior, variable and fixed costs each vary with a CV of "
            f"{exact(report.economics.cost_cv)}."
        )
    return sentences(*said)


def best_sizes(report: Report) -> str:
    """The minimum legal sizes that give the largest MSY and the largest profit."""
    found = report.results.economics
    sizes = report.model.sizes
    if not (found and found.legal_sizes and sizes):
        return ""
    tried_mm = [item.size_mm for item in found.legal_sizes]

    def described(size_mm: float) -> str:
        size = f"{exact(sizes.in_unit(size_mm))} {sizes.unit}"
        if size_mm == max(tried_mm):
            return f"{size}, the largest tried,"
        if size_mm == min(tried_mm):
            return f"{size}, the smallest tried,"
        return size

    for_yield = max(found.legal_sizes, key=lambda item: item.msy_t or 0)
    for_profit = max(found.legal_sizes, key=lambda item: item.profit_at_mey or 0)
    return (
        f"Of the minimum sizes in {{numref}}`fig-legal-sizes`, {described(for_yield.size_mm)} "
        f"gives the largest MSY and {described(for_profit.size_mm)} the largest profit."
    )


def strategies(report: Report) -> str:
    """How the catch limits were projected, and which is worth most."""
    found = report.results.evaluation
    if found is None:
        return ""
    plan = report.assessment.settings.evaluation
    if plan.recruitment == "fitted":
        source = "drawn again from the fitted deviations"
        for case in found.recruitment_cases:
            if case.in_use and case.years:
                source += f" of {report.assessment.calendar.span(*case.years)}"
    else:
        source = "drawn from its lognormal distribution"
    design = (
        f"Each strategy holds a catch limit and its rules for {counted(len(found.year), 'year')}. "
        f"It is projected {plan.replicates:,} times from the maximum likelihood estimate, with the "
        f"same {report.renewal} for every strategy, {source}. The ranges leave out uncertainty in "
        "the fit, which {doc}`projections` includes."
    )

    first = found.strategies[0]
    outcome = [
        f"“{literal(first.name)}” has a median net present value (NPV) of "
        f"{report.money(first.npv[MEDIAN])}, and ends with {report.model.spawning} at "
        f"{percent(first.spawning[MEDIAN])} of unfished ({{numref}}`tab-evaluated`)."
    ]
    best = max(found.strategies, key=lambda item: item.npv[MEDIAN] or 0)
    if best is not first:
        outcome.append(
            f"“{literal(best.name)}” has the highest, at {report.money(best.npv[MEDIAN])}."
        )
    short = [
        f"“{literal(item.name)}”"
        for item in found.strategies
        if item.catch_not_taken >= NOTABLE_SHORTFALL
    ]
    if short:
        outcome.append(
            f"In some replicates the stock cannot supply the catch of {listing(short)}. As "
            "much as possible is then taken, and valued."
        )
    caveat = by_likelihood(report, "These results")
    return paragraphs(sentences(design, caveat), sentences(*outcome))


def future_recruitment(report: Report) -> str:
    """The level of recruitment that the strategies assume, and how much turns on it."""
    found = report.results.evaluation
    if not (found and found.recruitment_cases):
        return ""
    cases = found.recruitment_cases
    used = next(case for case in cases if case.in_use)
    level = used.level or 0
    assumed = [
        f"In the years that the futures are drawn from, recruitment averaged {percent(level)} of "
        "the level that the model expects."
    ]
    if abs(level - 1) > NOTABLE_CHANGE:
        outlook = "better" if level < 1 else "worse"
        assumed.append(
            "The reference points, the advice and {doc}`projections` assume the expected level, "
            f"so they give a {outlook} outlook than this chapter."
        )
    npvs = [case.npv[MEDIAN] or 0 for case in cases]
    spawning = [case.spawning[MEDIAN] or 0 for case in cases]
    others = [
        f"Under “{literal(found.strategies[0].name)}”, the median catch rate then "
        f"{_trend(used.catch_rate_ratio or 0)} between {report.year(-1)} and "
        f"{report.assessment.calendar.label(found.year[-1])}.",
        "Over the assumptions in {numref}`tab-future-recruitment`, its NPV runs from "
        f"{report.money(min(npvs))} to {report.money(max(npvs))}, and its final "
        f"{report.model.spawning} from {percent(min(spawning))} to {percent(max(spawning))} of "
        "unfished.",
        "The data cannot say which of them the future will follow.",
    ]
    return paragraphs(sentences(*assumed), sentences(*others))


def _trend(ratio: float) -> str:
    """The verb for a quantity that ends at this multiple of its start."""
    change = percent(abs(ratio - 1))
    if change == percent(0):
        return "is unchanged"
    return f"rises by {change}" if ratio > 1 else f"falls by {change}"


def grid(report: Report) -> str:
    """The combinations of catch and size limits that earn most and that leave most spawning."""
    found = report.results.evaluation
    if not (found and found.grid):
        return ""
    richest = max(found.grid, key=lambda item: item.npv[MEDIAN] or 0)
    safest = max(found.grid, key=lambda item: item.spawning[MEDIAN] or 0)
    return (
        f"Of the {len(found.grid)} combinations in {{numref}}`tab-grid`, the highest median NPV "
        f"is {report.money(richest.npv[MEDIAN])}, for {richest.name}. The most "
        f"{report.model.spawning} is {percent(safest.spawning[MEDIAN])} of unfished, for "
        f"{safest.name}."
    )


def trade_off(report: Report) -> str:
    """How many strategies are beaten by no other on both profit and spawning."""
    found = report.results.evaluation
    if found is None:
        return ""
    compared = found.grid or found.strategies
    if len(compared) < 2:
        return ""
    efficient = sum(item.efficient for item in compared)
    return (
        "A strategy is efficient if no other gives both more NPV and more "
        f"{report.model.spawning}, and its catch can nearly always be taken. "
        f"{{numref}}`fig-trade-off` marks {efficient}. The choice among them is one of policy."
    )


# Whole passages, for chapters without the explanation in their Markdown: see `passages`.


def method(report: Report) -> str:
    """How revenue, costs and net present value are worked out."""
    return passages.with_opening(passages.REVENUE, present_value(report))


def legal_sizes(report: Report) -> str:
    """The best minimum legal sizes, and what that comparison assumes."""
    return passages.with_closing(best_sizes(report), passages.LEGAL_SIZES)


def through_time(report: Report) -> str:
    """Where to see the strategies year by year."""
    if report.results.evaluation is None:
        return ""
    return passages.THROUGH_TIME
