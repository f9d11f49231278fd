"""The differences from an earlier report."""

from analysis.blocks import Table
from analysis.formatting import UNDEFINED, decimals, percent, tonnes
from analysis.report import Report
from analysis.tables.layout import Cell, amount, outcome, table


def data_changes(report: Report) -> Table | None:
    found = report.results.bridge
    rows: list[list[Cell | str]] = [
        [
            change.table.capitalize(),
            change.name,
            *(amount(n, decimals(0)) for n in (change.added, change.removed, change.revised)),
            amount(change.largest and 100 * change.largest, decimals(1)),
        ]
        for change in (found.data if found else [])
    ]
    headers = ["Data", "Source", "New", "Removed", "Revised", "Largest revision (%)"]
    caption = "The number of values that differ from those behind the earlier report."
    return table(report, "data-changes", caption, headers, rows, fitted=False) if rows else None


def setting_changes(report: Report) -> Table | None:
    found = report.results.bridge
    rows = [
        [change.key, change.before, change.after] for change in (found.settings if found else [])
    ]
    headers, caption = ["Setting", "Before", "Now"], "The settings that have changed."
    return table(report, "setting-changes", caption, headers, rows, fitted=False) if rows else None


def bridge(report: Report) -> Table | None:
    if (found := report.results.bridge) is None:
        return None
    label, rows = report.assessment.calendar.label, list[list[Cell | str]]()
    shared = min(step.year for step in found.steps)
    for step in found.steps:
        path = (
            dict(zip(step.depletion.year, step.depletion.estimate, strict=True))
            if step.depletion
            else {}
        )
        figures = [
            *(amount(path.get(year), percent) for year in (shared, step.year)),
            *(
                amount(step.reference_points.get(key), tonnes)
                for key in ("msy_t", "advised_catch_t")
            ),
        ]
        rows.append(
            [
                step.name,
                label(step.year),
                *(figures if path else [Cell(UNDEFINED, {"": None})] * len(figures)),
                outcome(
                    "Passes" if step.status == "ok" else "Unreliable", good=step.status == "ok"
                ),
            ]
        )
    headers = [
        "Step",
        "Data to",
        f"Biomass in {label(shared)}",
        "Final biomass",
        "MSY",
        "Next catch",
        "Fit",
    ]
    caption = (
        "From the earlier report to this one. Biomass is a share of unfished, and the next catch "
        "is "
        "that of the control rule."
    )
    return table(report, "bridge", caption, headers, rows)
