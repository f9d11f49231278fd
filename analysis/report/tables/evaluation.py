"""Tables of what each catch limit and size limit would earn and leave."""

from analysis.core.estimates import Value
from analysis.core.formatting import chance, decimals, exact, percent
from analysis.core.markup import Table
from analysis.report.context import Report
from analysis.report.tables.layout import Cell, Row, amount, estimated, table
from analysis.results.economics import MEDIAN, Spread, StrategyOutcome


def evaluated(report: Report) -> Table | None:
    """The outcomes of the named strategies. None if no strategies were evaluated."""
    evaluation = report.results.evaluation
    if evaluation is None:
        return None
    caption = "The named strategies."
    return _outcomes(report, evaluation.strategies, label="evaluated", caption=caption)


def efficient(report: Report) -> Table | None:
    """The outcomes of the grid's efficient strategies, most valuable first. None without any."""
    evaluation = report.results.evaluation
    if evaluation is None:
        return None
    best = [strategy for strategy in evaluation.grid if strategy.efficient]
    if not best:
        return None
    best.sort(key=lambda strategy: strategy.npv[MEDIAN] or 0, reverse=True)
    caption = "The efficient strategies of the grid."
    return _outcomes(report, best, label="efficient", caption=caption)


def future_recruitment(report: Report) -> Table | None:
    """The first strategy under each assumption about recruitment. None if none was tried."""
    evaluation = report.results.evaluation
    if not (evaluation and evaluation.recruitment_cases):
        return None
    rows: list[Row] = []
    for case in evaluation.recruitment_cases:
        name = "Steady, at the expected level"
        if case.years:
            name = f"As in {report.assessment.calendar.span(*case.years)}"
        if case.in_use:
            name += " (used here)"
        rows.append(
            [
                name,
                amount(case.level, percent),
                amount(_median_and_range(case.npv, scale=1e-6).estimate, decimals(2)),
                amount(case.spawning[MEDIAN], percent),
                amount(case.catch_rate_ratio, percent),
            ]
        )
    headers = [
        "Future recruitment",
        "Its mean, share of expected",
        f"NPV ({report.economics.currency} million)",
        f"Final {report.model.spawning}",
        f"Final catch rate, share of {report.year(-1)}",
    ]
    caption = "Median outcomes of the first strategy under each assumption about recruitment."
    return table(report, "future-recruitment", caption, headers, rows)


def _outcomes(report: Report, strategies: list[StrategyOutcome], label: str, caption: str) -> Table:
    """Each strategy's net present value, final spawning, and chance of falling short of catch."""
    rows: list[Row] = [
        [
            strategy.name,
            *estimated(_median_and_range(strategy.npv, scale=1e-6), decimals(2)),
            *estimated(_median_and_range(strategy.spawning), percent),
            amount(strategy.catch_not_taken, chance),
        ]
        for strategy in strategies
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
        " Figures are medians, from the maximum likelihood estimate. The last is the chance that "
        "the stock cannot supply the catch in some year."
    )
    return table(report, label, caption, headers, rows)


def _median_and_range(spread: Spread, scale: float = 1.0) -> Value:
    """The median and the 90% range of the replicates, times `scale`."""
    quantiles = [None if value is None else scale * value for value in spread]
    return Value(estimate=quantiles[MEDIAN], lower=quantiles[0], upper=quantiles[-1])


def strategy_grid(report: Report) -> Table | None:
    """Net present value and final spawning for every strategy of the grid. None without a grid.

    A row is one catch limit and size of females, and there is a column for each size of males.
    """
    evaluation = report.results.evaluation
    if not (evaluation and evaluation.grid):
        return None
    male_sizes = report.assessment.settings.evaluation.grid.male_mm
    rows: list[Row] = []
    for start in range(0, len(evaluation.grid), len(male_sizes)):
        strategies = evaluation.grid[start : start + len(male_sizes)]
        first = strategies[0]
        cells = [_grid_cell(strategy) for strategy in strategies]
        rows.append([exact(first.catch_t), exact(first.female_mm or 0), *cells])
    caption = (
        f"Median net present value in millions, and final {report.model.spawning}, by catch "
        "limit and minimum size, from the maximum likelihood estimate."
    )
    if any(_may_fall_short(strategy) for strategy in evaluation.grid):
        caption += " † In 1% or more of the replicates the stock cannot supply the catch."
    headers = ["Catch (t)", "Females (mm)"]
    headers += [f"Males {exact(size)} mm" for size in male_sizes]
    return table(report, "grid", caption, headers, rows)


def _may_fall_short(strategy: StrategyOutcome) -> bool:
    """Whether the stock cannot supply the catch in 1% or more of the replicates."""
    return strategy.catch_not_taken >= 0.01


def _grid_cell(strategy: StrategyOutcome) -> Cell:
    """A cell with the median net present value in millions and the median final spawning."""
    npv = strategy.npv[MEDIAN]
    spawning = strategy.spawning[MEDIAN]
    millions = decimals(1)(None if npv is None else npv / 1e6)
    dagger = "†" if _may_fall_short(strategy) else ""
    return Cell(
        text=f"{millions}{dagger}, {percent(spawning)}",
        values={
            ": NPV": npv,
            ": spawning": spawning,
            ": catch not taken": strategy.catch_not_taken,
        },
    )
