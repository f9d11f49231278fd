"""What each catch limit and size limit would earn and leave."""

from analysis.blocks import Table
from analysis.economic_results import MEDIAN, Spread, StrategyOutcome
from analysis.estimates import Value
from analysis.formatting import chance, decimals, exact, percent
from analysis.report import Report
from analysis.tables.layout import Cell, amount, estimated, table


def _value(spread: Spread, scale: float = 1.0) -> Value:
    median, lower, upper = (scale * (spread[place] or 0) for place in (MEDIAN, 0, -1))
    return Value(estimate=median, lower=lower, upper=upper)


def _outcomes(report: Report, label: str, caption: str, items: list[StrategyOutcome]) -> Table:
    rows: list[list[Cell | str]] = [
        [
            item.name,
            *estimated(_value(item.npv, 1e-6), decimals(2)),
            *estimated(_value(item.spawning), percent),
            amount(item.catch_not_taken, chance),
        ]
        for item in items
    ]
    headers = [
        "Strategy",
        f"NPV ({report.economics.currency} million)",
        "90% range of NPV",
        f"Final {report.model.spawning}",
        "Its 90% range",
        "Catch not taken",
    ]
    caption += (
        " Figures are medians. The last is the chance that the stock cannot supply the "
        "catch in some year."
    )
    return table(report, label, caption, headers, rows)


def evaluated(report: Report) -> Table | None:
    found = report.results.evaluation
    return (
        _outcomes(report, "evaluated", "The named strategies.", found.strategies) if found else None
    )


def efficient(report: Report) -> Table | None:
    best = (
        [item for item in report.results.evaluation.grid if item.efficient]
        if report.results.evaluation
        else []
    )
    best.sort(key=lambda item: -(item.npv[MEDIAN] or 0))
    return (
        _outcomes(report, "efficient", "The efficient strategies of the grid.", best)
        if best
        else None
    )


def strategy_grid(report: Report) -> Table | None:
    found = report.results.evaluation
    if not (found and found.grid):
        return None
    males, rows = report.assessment.settings.evaluation.grid.male_mm, list[list[Cell | str]]()
    for start in range(0, len(found.grid), len(males)):
        items = found.grid[start : start + len(males)]
        cells = [
            Cell(
                f"{decimals(1)((s.npv[MEDIAN] or 0) / 1e6)}{'†' * (s.catch_not_taken >= 0.01)}, "
                f"{percent(s.spawning[MEDIAN])}",
                {
                    ": NPV": s.npv[MEDIAN],
                    ": spawning": s.spawning[MEDIAN],
                    ": catch not taken": s.catch_not_taken,
                },
            )
            for s in items
        ]
        rows.append([exact(items[0].catch_t), exact(items[0].female_mm or 0), *cells])
    caption = (
        f"Median net present value in millions, and final {report.model.spawning}, by catch "
        f"limit and minimum size."
    )
    if any(item.catch_not_taken >= 0.01 for item in found.grid):
        caption += " † In 1% or more of the replicates the stock cannot supply the catch."
    headers = ["Catch (t)", "Females (mm)", *(f"Males {exact(size)} mm" for size in males)]
    return table(report, "grid", caption, headers, rows)
