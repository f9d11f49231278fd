"""The scenarios side by side."""

from collections.abc import Mapping

from analysis.blocks import Table, literal
from analysis.estimates import Value
from analysis.formatting import MISSING, UNDEFINED, decimals, listing, percent, tonnes
from analysis.report import Report
from analysis.review_results import ScenarioRun
from analysis.tables.inputs import symbol
from analysis.tables.layout import Cell, amount, estimated, outcome, table


def _converged(item: ScenarioRun) -> Cell:
    text = "Yes" if item.converged else "No" if item.run else "Failed"
    return outcome(text + "†" * item.in_ensemble, good=item.converged)


def _figures(last: Value, points: Mapping[str, Value]) -> list[Cell]:
    yields = (amount(points[key].estimate, tonnes) for key in ("msy_t", "advised_catch_t"))
    return [*estimated(last, percent), *yields]


def _results(item: ScenarioRun) -> list[Cell]:
    if item.sized:
        return _figures(item.sized.last(), item.sized.reference_points)
    first = Cell(UNDEFINED if item.run else MISSING, {"": None})
    return [first, estimated(Value(estimate=None))[1], amount(None), amount(None)]


def scenarios(report: Report) -> Table | None:
    if (found := report.results.scenarios) is None:
        return None
    rows: list[list[Cell | str]] = [
        [item.name, item.description, _converged(item), *_results(item)] for item in found.runs
    ]
    caption = (
        "The scenarios. Biomass is a share of unfished, and the next catch is that of the "
        "control rule."
    )
    if mixed := found.ensemble:
        figures = _figures(mixed.depletion.at(-1), mixed.reference_points)
        rows.append(["Ensemble", "Those marked †, equally", MISSING, *figures])
    headers = [
        "Scenario",
        "Change",
        "Converged",
        "Final biomass",
        "95% interval",
        "MSY",
        "Next catch",
    ]
    return table(report, "scenarios", caption, headers, rows)


def scenario_checks(report: Report) -> Table | None:
    if (found := report.results.scenarios) is None:
        return None
    rows: list[list[Cell | str]] = []
    for item in found.runs:
        run = item.run
        failed = listing(check.name for check in run.failures) if run else item.error
        rows.append(
            [
                item.name,
                amount(run.objective if run else None, decimals(1)),
                "Yes" if item.comparable else "No",
                amount(run.log_rmse if run else None, decimals(3)),
                amount(run.runs_p if run else None, decimals(3)),
                failed or MISSING,
            ]
        )
    headers = [
        "Scenario",
        "Negative log likelihood",
        "Comparable with base",
        "Index error",
        "Runs test p",
        "Checks failed",
    ]
    caption = (
        "How each scenario fits. The index error is a root mean square on the log scale, and p is "
        "the least over the series."
    )
    return table(report, "scenario-checks", caption, headers, rows)


def published_scenarios(report: Report) -> Table | None:
    source, found = report.assessment.published, report.results.scenarios
    rows: list[list[Cell | str]] = []
    for item in found.runs if found and report.results.published else []:
        if theirs := source and source.scenarios.get(item.name):
            depletion, _, msy, _ = _results(item)
            rows.append(
                [
                    item.name,
                    *(
                        amount(theirs.depletion, percent),
                        depletion,
                        amount(theirs.msy_t, tonnes),
                        msy,
                    ),
                    *(
                        outcome("Yes" if good else "No", good=good)
                        for good in (theirs.converged, item.converged)
                    ),
                ]
            )
    headers = [
        f"{name}, {whose}"
        for name in ("Final biomass", "MSY", "Converged")
        for whose in ("published", "rebuilt")
    ]
    caption = "Published and rebuilt: the scenarios. Biomass is a share of unfished."
    return (
        table(report, "published-scenarios", caption, ["Scenario", *headers], rows)
        if rows
        else None
    )


SCENARIOS_PER_TABLE = 10


def scenario_details(report: Report) -> list[Table]:
    """The estimates, then the likelihood by source, with a column for each scenario."""
    fitted = (
        [(s.name, s.run) for s in report.results.scenarios.runs if s.run]
        if report.results.scenarios
        else []
    )
    pages, tables = max(-(-len(fitted) // SCENARIOS_PER_TABLE), 1), list[Table]()
    length, shown = (
        max(-(-len(fitted) // pages), 1),
        [p for p in report.setup.parameters if not p.is_deviation],
    )
    for start in range(0, len(fitted), length):
        names, runs = zip(*fitted[start : start + length], strict=True)
        rows: list[list[Cell | str]] = [
            [
                symbol(p),
                *(
                    amount(
                        run.theta.get(p.name)
                        if run.stock_size_determined or p.role != "size"
                        else None
                    )
                    for run in runs
                ),
            ]
            for p in shown
            if p.shown or any(p.name in run.parameters for run in runs)
        ]
        page, which = (
            start // length + 1,
            f" ({literal(names[0])} to {literal(names[-1])})" * (pages > 1),
        )
        tables.append(
            table(
                report,
                f"scenario-estimates-{page}",
                f"The parameters of each scenario{which}, estimated or fixed.",
                ["Parameter", *names],
                rows,
            )
        )
        sources = dict.fromkeys(source for run in runs for source in run.likelihood)
        rows = [
            [source, *(amount(run.likelihood.get(source), decimals(1)) for run in runs)]
            for source in sources
        ]
        tables.append(
            table(
                report,
                f"scenario-likelihoods-{page}",
                f"The negative log likelihood of each scenario{which}, by source.",
                ["Source", *names],
                rows,
            )
        )
    return tables


def structures(report: Report) -> list[Table]:
    """One for each of the other models. The caveats of the main fit do not apply to them."""
    source, tables = report.assessment.published, []
    for place, model in enumerate(report.results.structures, 1):
        theirs = (
            source.comparison.get(model.name, {}) if source and report.results.published else {}
        )
        rows: list[list[Cell | str]] = [
            [
                *[item.name, item.description],
                *[_converged(item), *_results(item)[:3]],
                *[amount(theirs.get(int(item.name)), percent)] * bool(theirs),
            ]
            for item in model.runs
        ]
        headers = ["Scenario", "Assumptions", "Converged", "Final biomass", "95% interval", "MSY"]
        caption = f"{literal(model.name)}: {model.biomass} as a share of unfished, and MSY."
        headers += ["Published biomass"] * bool(theirs)
        tables.append(table(report, f"structures-{place}", caption, headers, rows, fitted=False))
    return tables
