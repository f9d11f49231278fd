"""Reference points, the control rule and projections."""

import numpy as np

from analysis.advice.reference_points import hockey_stick
from analysis.blocks import Figure
from analysis.figures import style
from analysis.formatting import listing, number, percent, tonnes
from analysis.report import Report

HISTORY_SHOWN = 10


@style.styled
def phase_plot(report: Report) -> Figure | None:
    if not report.determined:
        return None
    results = report.results
    x = 100 * style.floats(results.depletion.estimate)
    y = style.floats(results.annual["fishing_mortality"].estimate)
    drawing, (axes,) = style.panels(height=3.7)
    axes.plot(x, y, color=style.GREY, lw=0.7)
    points = axes.scatter(x, y, c=results.depletion.year, cmap="cividis", s=18, zorder=3)
    style.year_bar(drawing, points)
    across, up = results.depletion.at(-1), results.annual["fishing_mortality"].at(-1)
    axes.plot(
        100 * style.floats([across.lower, across.upper]), [y[-1]] * 2, color=style.INK, lw=0.9
    )
    axes.plot([x[-1]] * 2, style.floats([up.lower, up.upper]), color=style.INK, lw=0.9)
    axes.plot(
        x[-1], y[-1], "D", color=style.INK, mfc="white", ms=7, zorder=4, label=report.year(-1)
    )
    style.depletion_axis(axes, report)
    style.f_levels(axes, results.reference_points["f_target"], results.reference_points["f_msy"])
    style.amount_axis(axes, "Fishing mortality (per year)")
    style.legend(drawing)
    caption = (
        "Phase plot: fishing mortality against biomass, year by year. "
        "The cross on the last year shows its 95% confidence intervals."
    )
    alt = (
        f"Path of fishing mortality against biomass, ending at {number(y[-1], 2)} a year and "
        f"{percent(x[-1] / 100)} of unfished."
    )
    return style.finish(report, "phase", drawing, caption, alt)


@style.styled
def yield_curve(report: Report) -> Figure | None:
    curve, points = report.results.yield_curve, report.results.reference_points
    if curve is None:
        return None
    drawing, (axes,) = style.panels(height=3.1)
    axes.plot(100 * style.floats(curve.depletion), style.floats(curve.yield_t), color=style.BLUE)
    peak = 100 * style.floats([points["depletion_at_msy"]]), style.floats([points["msy_t"]])
    axes.plot(*peak, "o", color=style.BLUE, label="MSY")
    now = 100 * style.floats(report.results.depletion.estimate[-1:])
    landed = report.landed_t[-1]
    axes.plot(now, landed, "D", color=style.INK, mfc="white", label=f"Catch in {report.year(-1)}")
    style.depletion_axis(axes, report)
    style.amount_axis(axes, "Equilibrium yield (t per year)")
    style.legend(drawing)
    caption = (
        "The yield that holds the stock steady at each biomass. With average recruitment, a catch "
        "above the curve lowers the stock in the long run."
    )
    alt = (
        f"Yield curve with its peak of {tonnes(points['msy_t'])} at "
        f"{percent(points['depletion_at_msy'])} of unfished biomass."
    )
    return style.finish(report, "yield", drawing, caption, alt)


@style.styled
def orders(report: Report) -> Figure | None:
    if not report.results.orders:
        return None
    drawing, (axes,) = style.panels(height=3.1)
    for place, order in enumerate(report.results.orders):
        curve, points, ink = order.yield_curve, order.reference_points, style.colour(place)
        x, y = 100 * style.floats(curve.depletion), style.floats(curve.yield_t)
        axes.plot(
            x,
            y,
            color=ink,
            ls=style.dashes(place),
            label=order.name + ", refitted" * order.refitted,
        )
        axes.plot(
            100 * (points["depletion_at_msy"] or np.nan), points["msy_t"] or np.nan, "o", color=ink
        )
    axes.set_xlim(left=0)
    axes.set_xlabel(f"{report.biomass} (% of unfished)")
    style.amount_axis(axes, "Equilibrium yield (t per year)")
    style.legend(drawing)
    peaks = listing(tonnes(order.reference_points["msy_t"]) for order in report.results.orders)
    caption = "The yield curve under each order of events. Points mark MSY."
    return style.finish(report, "orders", drawing, caption, f"Yield curves that peak at {peaks}.")


@style.styled
def control_rule(report: Report) -> Figure | None:
    if not report.determined:
        return None
    advice, target = report.advice, report.results.reference_points["f_target"] or np.nan
    now = style.floats(report.results.depletion.estimate[-1:])
    x = np.array([0, advice.limit_depletion, advice.target_depletion, max(1, 1.05 * now[0])])
    drawing, (axes,) = style.panels(height=2.5)
    level = advice.buffer * target
    axes.plot(
        100 * x, level * hockey_stick(x, advice), color=style.BLUE, lw=2, label="Control rule"
    )
    if advice.buffer < 1:
        axes.plot(
            100 * x,
            target * hockey_stick(x, advice),
            "--",
            color=style.GREY,
            lw=1,
            label="No buffer",
        )
    axes.plot(
        100 * now,
        level * hockey_stick(now, advice),
        "D",
        color=style.INK,
        mfc="white",
        clip_on=False,
        zorder=4,
        label=f"Setting for {report.next_year}",
    )
    style.target_and_limit(axes, report, vertical=True)
    axes.set_xlabel("Biomass in the year before (% of unfished)")
    style.amount_axis(axes, "Fishing mortality (per year)")
    style.legend(drawing)
    alt = (
        f"Fishing mortality is zero up to {percent(advice.limit_depletion)} of unfished biomass, "
        f"rises to {number(level, 2)} a year at {percent(advice.target_depletion)}, then stays "
        "level."
    )
    return style.finish(report, "rule", drawing, "The hockey-stick control rule.", alt)


@style.styled
def projections(report: Report) -> Figure | None:
    results = report.results
    if not results.projections:
        return None
    columns = 2 if len(results.projections) <= 4 else 3
    drawing, grid = style.panels(
        len(results.projections), columns, 2.0 if columns == 2 else 1.5, sharex=True, sharey=True
    )
    past = results.depletion.year[-HISTORY_SHOWN:]
    history = 100 * style.floats(results.depletion.estimate[-HISTORY_SHOWN:])
    for axes, projection in zip(grid, results.projections, strict=True):
        path = np.concatenate([history, 100 * style.floats(projection.depletion)])
        axes.plot(past + projection.year, path, color=style.BLUE, label="At the estimate")
        if risk := projection.stochastic:
            names = "Posterior median", "95% of outcomes"
            style.band(axes, projection.year, risk.depletion, 100, *names, style.ORANGE)
        axes.axvline(past[-1] + 0.5, color=style.GREY, lw=0.6)
        style.target_and_limit(axes, report)
        axes.set_title(style.plain(projection.name))
        style.year_axis(axes, report, labelled=False, ticks=4)
    style.amount_axis(grid[0], "")
    grid[-1].set_xlabel(style.year_label(report), loc="left")
    drawing.supylabel(f"{report.biomass} (% of unfished)")
    style.legend(drawing)
    caption = "Projected biomass under each strategy. The data end at the vertical line."
    ends = listing((f"{p.name}, {percent(p.depletion[-1])}" for p in results.projections), 12)
    alt = f"One chart of projected biomass for each strategy. They end at: {ends}."
    return style.finish(report, "projections", drawing, caption, alt)


@style.styled
def risk(report: Report) -> Figure | None:
    sampled = [(p, p.stochastic) for p in report.results.projections if p.stochastic]
    if not sampled:
        return None
    drawing, (left, right) = style.panels(2, 2, 2.7 + 0.1 * len(sampled))
    for place, (projection, outcomes) in enumerate(sampled):
        for axes, shares in ((left, outcomes.below_limit), (right, outcomes.above_target)):
            axes.plot(
                projection.year,
                100 * np.array(shares),
                color=style.colour(place),
                ls=style.dashes(place),
                label=style.plain(projection.name),
            )
    for axes, title in ((left, "Below the limit"), (right, "Above the target")):
        axes.set(title=title, ylim=(-2, 102), ylabel="Probability (%)")
        style.year_axis(axes, report, labelled=False, ticks=6)
    left.set_xlabel(style.year_label(report), loc="left")
    style.legend(drawing)
    caption = "The probability that biomass is below the limit, or above the target, in each year."
    alt = "Two line charts of probability by year, with one line for each strategy."
    return style.finish(report, "risk", drawing, caption, alt)
