"""Tables of the differences from an earlier report."""

from analysis.core.formatting import UNDEFINED, decimals, percent, tonnes
from analysis.core.markup import Table
from analysis.report.context import Report
from analysis.report.tables.layout import Cell, Row, amount, no_value, outcome, table
from analysis.results.refits import BridgeStep
from analysis.results.reliance import reliance_label


def data_changes(report: Report) -> Table | None:
    """How many values of each source were added, removed or revised. None if no data changed."""
    changes = report.results.bridge
    if not (changes and changes.data):
        return None
    rows: list[Row] = []
    for change in changes.data:
        largest_percent = None if change.largest is None else 100 * change.largest
        rows.append(
            [
                change.table.capitalize(),
                change.name,
                amount(change.added, decimals(0)),
                amount(change.removed, decimals(0)),
                amount(change.revised, decimals(0)),
                amount(largest_percent, decimals(1)),
            ]
        )
    headers = ["Data", "Source", "New", "Removed", "Revised", "Largest revision (%)"]
    caption = "The number of values that differ from those behind the earlier report."
    return table(report, "data-changes", caption, headers, rows, fitted=False)


def setting_changes(report: Report) -> Table | None:
    """Each setting that differs from the earlier report's. None if no setting changed."""
    changes = report.results.bridge
    if not (changes and changes.settings):
        return None
    rows = [[change.key, change.before, change.after] for change in changes.settings]
    headers = ["Setting", "Before", "Now"]
    caption = "The settings that have changed."
    return table(report, "setting-changes", caption, headers, rows, fitted=False)


def bridge(report: Report) -> Table | None:
    """Status and advice at each step from an earlier report to this one. None without one."""
    if report.results.bridge is None:
        return None
    steps = report.results.bridge.steps
    calendar = report.assessment.calendar
    shared_year = min(step.year for step in steps)
    rows: list[Row] = []
    for step in steps:
        passes = step.status == "ok"
        verdict = "Passes" if passes else "Unreliable"
        if step.rests_on:
            label = reliance_label(step.rests_on, determined=step.stock_size_determined)
            verdict += f", and {label}"
        fit = outcome(verdict, good=passes)
        rows.append([step.name, calendar.label(step.year), *_step_results(step, shared_year), fit])
    headers = [
        "Step",
        "Data to",
        f"Biomass in {calendar.label(shared_year)}",
        "Final biomass",
        "MSY",
        "Next catch",
        "Fit",
    ]
    caption = (
        "From the earlier report to this one, by maximum likelihood. Biomass is a share of "
        "unfished. The next catch is the control rule's at each estimate, and not the advice."
    )
    return table(report, "bridge", caption, headers, rows)


def _step_results(step: BridgeStep, shared_year: int) -> list[Cell]:
    """Four cells: biomass in the last year that all steps share, final biomass, MSY and catch."""
    if step.depletion is None:
        return [no_value(UNDEFINED)] * 4
    depletion = dict(zip(step.depletion.year, step.depletion.estimate, strict=True))
    return [
        amount(depletion.get(shared_year), percent),
        amount(depletion.get(step.year), percent),
        amount(step.reference_points.get("msy_t"), tonnes),
        amount(step.reference_points.get("advised_catch_t"), tonnes),
    ]
