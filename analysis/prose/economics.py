"""What fishing earns, and what each strategy would."""

from analysis.blocks import literal, paragraphs, sentences
from analysis.economic_results import MEDIAN
from analysis.formatting import counted, exact, listing, number, percent, tonnes, with_interval
from analysis.report import Report


def method(report: Report) -> str:
    if report.results.economics is None:
        return ""
    settings, years = report.economics, report.advice.projection_years
    return paragraphs(
        "Revenue is the catch times its price. Effort is the catch over the modelled catch rate, "
        "so "
        "a smaller stock costs more to fish. Prices and costs are those of {numref}`tab-costs` in "
        "every year, and do not respond to the catch. At a discount rate $r$, the net present "
        "value "
        f"(NPV) of the profits $P_y$ of the next {counted(years, 'year')} is",
        rf"""$$
\mathrm{{NPV}} = \sum_{{y=1}}^{{{years}}} \frac{{P_y}}{{(1 + r)^y}}"""
        + rf" + \frac{{P_{{{years}}}}}{{r (1 + r)^{{{years}}}}}" * settings.terminal_value
        + ".\n$$ (eq-npv)",
        settings.terminal_value
        and "The last term takes the final year's profit to go on for ever.",
    )


def past(report: Report) -> str:
    if (found := report.results.economics) is None:
        return ""
    profit = found.history["profit"][-1] or 0
    return (
        f"At these prices and costs, the catch of {report.year(-1)} made a "
        f"{'profit' if profit >= 0 else 'loss'} of "
        f"{report.money(abs(profit))} on a revenue of {report.money(found.history['revenue'][-1])} "
        "({numref}`fig-accounts` and {numref}`tab-fleet-accounts`)."
    )


def mey(report: Report) -> str:
    if report.results.economics is None:
        return ""
    points, cv = report.results.reference_point_intervals, report.economics.cost_cv
    if not points["f_mey"].estimate:
        return (
            "No level of fishing makes a lasting profit at these prices and costs, so the "
            "maximum economic yield is zero."
        )
    change = (points["effort_ratio_at_mey"].estimate or 1) - 1
    return sentences(
        f"Long-term profit is greatest at a yield of {with_interval(points['mey_t'], tonnes)}, "
        f"the maximum economic yield (MEY), "
        f"with the stock at {percent(points['depletion_at_mey'].estimate)} of unfished. MSY is "
        f"{tonnes(points['msy_t'].estimate)} "
        "({numref}`tab-mey` and {numref}`fig-profit`).",
        f"MEY takes {percent(abs(change))} {'more' if change > 0 else 'less'} effort than the "
        f"mean for {report.recent_span}, and "
        f"F in {report.year(-1)} was {number(points['f_over_f_mey'].estimate, 2)} times the F at "
        f"MEY ({{numref}}`fig-f-over-f-mey`).",
        "{numref}`tab-steady` values each level of fishing from now on.",
        cv and f"Over the posterior, variable and fixed costs each vary with a CV of {exact(cv)}.",
    )


def legal_sizes(report: Report) -> str:
    found, sizes = report.results.economics, report.model.sizes
    if not (found and found.legal_sizes and sizes):
        return ""
    tried = [item.size_mm for item in found.legal_sizes]

    def best(key: str) -> str:
        size = max(found.legal_sizes, key=lambda item: getattr(item, key) or 0).size_mm
        edge = {min(tried): ", the smallest tried,", max(tried): ", the largest tried,"}
        return f"{exact(sizes.in_unit(size))} {sizes.unit}{edge.get(size, '')}"

    return (
        f"Of the minimum sizes in {{numref}}`fig-legal-sizes`, {best('msy_t')} gives the largest "
        f"MSY and {best('profit_at_mey')} the largest profit. Selectivity is taken to stay as it "
        "is, so a limit below the sizes that the gear catches changes little."
    )


def strategies(report: Report) -> str:
    if (found := report.results.evaluation) is None:
        return ""
    plan, first = report.assessment.settings.evaluation, found.strategies[0]
    source = (
        "drawn again from the fitted deviations"
        if plan.recruitment == "fitted"
        else "drawn from its lognormal distribution"
    )
    best = max(found.strategies, key=lambda item: item.npv[MEDIAN] or 0)
    short = [f"“{literal(item.name)}”" for item in found.strategies if item.catch_not_taken >= 0.01]
    return paragraphs(
        f"Each strategy holds a catch limit and its rules for {counted(len(found.year), 'year')}. "
        f"It is projected {plan.replicates:,} times "
        f"from the estimate, with the same recruitment for every strategy, {source}. The ranges "
        f"leave out uncertainty in the fit, "
        "which {doc}`projections` includes.",
        sentences(
            f"“{literal(first.name)}” has a median net present value (NPV) of "
            f"{report.money(first.npv[MEDIAN])}, and ends with "
            f"{report.model.spawning} at {percent(first.spawning[MEDIAN])} of unfished "
            f"({{numref}}`tab-evaluated`).",
            best is not first
            and f"“{literal(best.name)}” has the highest, at {report.money(best.npv[MEDIAN])}.",
            short
            and f"In some replicates the stock cannot supply the catch of {listing(short)}. As "
            f"much as possible is then taken, and valued.",
        ),
    )


def through_time(report: Report) -> str:
    if report.results.evaluation is None:
        return ""
    return (
        "{numref}`fig-fans` follows the first strategy, and {numref}`fig-boxes` compares where "
        "they all end."
    )


def grid(report: Report) -> str:
    found = report.results.evaluation
    if not (found and found.grid):
        return ""
    best, most = (
        max(found.grid, key=lambda item: getattr(item, key)[MEDIAN] or 0)
        for key in ("npv", "spawning")
    )
    return (
        f"Of the {len(found.grid)} combinations in {{numref}}`tab-grid`, the highest median NPV "
        f"is {report.money(best.npv[MEDIAN])}, for "
        f"{best.name}. The most {report.model.spawning} is {percent(most.spawning[MEDIAN])} of "
        f"unfished, for {most.name}."
    )


def trade_off(report: Report) -> str:
    found = report.results.evaluation
    if len(items := (found.grid or found.strategies) if found else []) < 2:
        return ""
    return (
        f"A strategy is efficient if no other gives both more NPV and more "
        f"{report.model.spawning}, and its catch can nearly always be taken. "
        f"{{numref}}`fig-trade-off` marks {sum(item.efficient for item in items)}. The choice "
        f"among them is one of policy."
    )
