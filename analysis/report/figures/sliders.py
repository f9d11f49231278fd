"""What other catches, fishing mortalities and rules would do: sliders, and a figure for paper."""

from collections.abc import Sequence
from dataclasses import replace

from matplotlib.axes import Axes

from analysis.core.estimates import Series
from analysis.core.formatting import UNDEFINED, chance, exact, interval, percent, tonnes
from analysis.core.markup import Figure
from analysis.report import charts
from analysis.report.context import Report
from analysis.report.figures import chart_parts, style
from analysis.report.figures.advice import HISTORY_SHOWN
from analysis.results import Risk
from analysis.results.risk import NOTABLE_SHORTFALL
from analysis.results.what_if import Rule, WhatIf

_ADVISED = " (the advice)"


@style.styled
def what_if(report: Report) -> Figure | None:
    """Final biomass against each slider's setting, or on the site the sliders themselves.

    None without random projections.
    """
    found = report.results.what_if
    if found is None:
        return None
    end = report.assessment.calendar.label(found.year[-1])
    drawing, (by_catch, by_f, by_rule) = style.panels(3, columns=3, height=2.9, sharey=True)
    catches = [item.catch_t for item in found.catches]
    _draw_ends(by_catch, catches, [item.risk for item in found.catches])
    by_catch.set(title="Constant catch", xlabel="Catch (t)")
    _draw_ends(by_f, [item.f_per_year for item in found.fs], [item.risk for item in found.fs])
    by_f.set(title="Constant F", xlabel="F (per year)")
    own = [rule for rule in found.rules if rule.buffer == report.advice.buffer]
    _draw_ends(by_rule, [100 * rule.target_depletion for rule in own], [rule.risk for rule in own])
    by_rule.set(title=f"Rule, buffer {exact(report.advice.buffer)}", xlabel="The rule's target (%)")
    for axes in (by_catch, by_f, by_rule):
        style.target_and_limit(axes, report)
    style.amount_axis(by_catch, f"Biomass in {end} (% of unfished)")
    style.legend(drawing)
    caption = (
        "Projected biomass under other catches, fishing mortalities and control rules, over "
        f"{report.estimator.draws}: medians, with 95% of outcomes."
    )
    first, last = found.catches[0], found.catches[-1]
    alt = (
        f"Three charts of biomass in {end}. Its median goes from "
        f"{percent(first.risk.depletion.estimate[-1])} of unfished with no catch to "
        f"{percent(last.risk.depletion.estimate[-1])} with {tonnes(last.catch_t)} a year."
    )
    figure = style.finish(report, "what-if", drawing, caption, alt)
    modes = [_rule_mode(report, found), _catch_mode(report, found), _f_mode(report, found)]
    notes = ["The darker band holds half of the outcomes."]
    return charts.with_chart(report, figure, [_past(report)], modes=modes, notes=notes)


def _draw_ends(axes: Axes, settings: Sequence[float], risks: Sequence[Risk]) -> None:
    """Draw the last projected year's biomass against the setting that gave it."""
    ends = [risk.depletion.at(-1) for risk in risks]
    median = 100 * style.floats([end.estimate for end in ends])
    lower = 100 * style.floats([end.lower for end in ends])
    upper = 100 * style.floats([end.upper for end in ends])
    axes.plot(settings, median, "o-", color=style.ORANGE, ms=3, label="Projected median")
    axes.fill_between(
        settings, lower, upper, color=style.ORANGE, alpha=0.18, lw=0, label="95% of outcomes"
    )


def _past(report: Report) -> charts.Panel:
    """The last years of biomass, which lead into every projection."""
    recent = Series(**{name: values[-HISTORY_SHOWN:] for name, values in report.lead.depletion})
    line = charts.line("Past estimate", recent.year, recent, percent, colour=style.BLUE, scale=100)
    return charts.Panel(chart_parts.depletion_label(report), [line])


def _catch_mode(report: Report, found: WhatIf) -> charts.Mode:
    """A slider for a constant catch, which starts at the advice."""
    settings = []
    for item in found.catches:
        note = "The same catch is taken in every year, whatever the stock does."
        if item.risk.catch_not_taken >= NOTABLE_SHORTFALL:
            note += (
                " The chance that it cannot be taken in some year is "
                f"{chance(item.risk.catch_not_taken)}."
            )
        catch = charts.Fact(f"Catch in {report.next_year}", [tonnes(item.catch_t)])
        settings.append(_setting(report, found, item.risk, catch, note))
    positions = [tonnes(item.catch_t) + _ADVISED * item.is_advice for item in found.catches]
    start = next((place for place, item in enumerate(found.catches) if item.is_advice), 0)
    slider = charts.Slider("Catch a year", positions, start)
    return charts.Mode("Constant catch", [slider], settings)


def _f_mode(report: Report, found: WhatIf) -> charts.Mode:
    """A slider for a constant F, which starts nearest to the target F."""
    settings = []
    for item in found.fs:
        first = item.risk.catch_t.at(0)
        note = "The same fishing mortality acts in every year, so the catch follows the stock."
        if item.f_per_year and first.se:
            note += f" In 95% of outcomes the first catch is {interval(first, tonnes)}."
        catch = charts.Fact(f"Median catch in {report.next_year}", [tonnes(first.estimate)])
        settings.append(_setting(report, found, item.risk, catch, note))
    target = report.lead.reference_points["f_target"].estimate or 0
    gaps = [abs(item.f_per_year - target) for item in found.fs]
    positions = [exact(item.f_per_year) for item in found.fs]
    slider = charts.Slider("F a year", positions, start=gaps.index(min(gaps)))
    return charts.Mode("Constant F", [slider], settings)


def _rule_mode(report: Report, found: WhatIf) -> charts.Mode:
    """Sliders for the control rule's target and buffer, which start at the assessment's own."""
    targets = sorted({rule.target_depletion for rule in found.rules})
    buffers = sorted({rule.buffer for rule in found.rules})
    sliders = [
        charts.Slider(
            "Target",
            positions=[f"{exact(100 * target)}%" for target in targets],
            start=targets.index(report.advice.target_depletion),
        ),
        charts.Slider(
            "Buffer",
            positions=[exact(buffer) for buffer in buffers],
            start=buffers.index(report.advice.buffer),
        ),
    ]
    settings = [_rule_setting(report, found, rule) for rule in found.rules]
    return charts.Mode("Control rule", sliders, settings)


def _rule_setting(report: Report, found: WhatIf, rule: Rule) -> charts.Setting:
    """One rule's outcomes, with the catch that it would advise."""
    label = f"Advised catch in {report.next_year}"
    opening = "This is the report's own rule."
    if not rule.is_advice:
        label = f"This rule's catch in {report.next_year}"
        opening = "This is not the report's rule, so its catch is not the advice."
    note = (
        f"{opening} The catch is the {report.percentile} of the rule's catch. The projection takes "
        "the rule's true catch in each year, as if the stock were known exactly."
    )
    amount = UNDEFINED if rule.advised_catch_t is None else tonnes(rule.advised_catch_t)
    catch = charts.Fact(label, [amount])
    return _setting(report, found, rule.risk, catch, note, target=rule.target_depletion)


def _setting(
    report: Report,
    found: WhatIf,
    risk: Risk,
    catch: charts.Fact,
    note: str,
    target: float | None = None,
) -> charts.Setting:
    """The fan and the chances of one setting, after next year's `catch`."""
    line = charts.line(
        "Projected median", found.year, risk.depletion, percent, colour=style.ORANGE, scale=100
    )
    middle_half = (
        charts.points(risk.depletion_lower_50, scale=100),
        charts.points(risk.depletion_upper_50, scale=100),
    )
    facts = [
        catch,
        charts.Fact("Chance below the limit", list(map(chance, risk.below_limit)), found.year),
        charts.Fact("Chance above the target", list(map(chance, risk.above_target)), found.year),
        charts.Fact("Chance below the limit in any year", [chance(risk.ever_below_limit)]),
    ]
    return charts.Setting(
        line=replace(line, bands=[*line.bands, middle_half]),
        levels=chart_parts.target_and_limit(report, target),
        facts=facts,
        note=note,
    )
