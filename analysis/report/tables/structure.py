"""The table of the other model structures that were tried."""

from analysis.core.formatting import UNDEFINED, decimals, percent, tonnes, with_interval
from analysis.core.markup import Table
from analysis.report.context import Report
from analysis.report.tables.layout import Row, amount, table


def assumptions(report: Report) -> Table | None:
    """The fit, status and advice of each structure. None if no other structure applies."""
    found = report.results.assumptions
    if found is None:
        return None
    rows: list[Row] = []
    for trial in found.trials:
        depletion = UNDEFINED
        if trial.depletion.estimate is not None:
            depletion = with_interval(trial.depletion, percent)
        rows.append(
            [
                trial.label,
                amount(trial.gain, decimals(1)),
                "Yes" if trial.allowed else "No",
                "Search failed" if trial.gain is None else trial.status.capitalize(),
                depletion,
                amount(trial.msy_t.estimate, tonnes),
                amount(trial.advised_catch_t, tonnes),
            ]
        )
    headers = ["Structure", "Gain", "Allowed", "Fit", report.biomass, "MSY", "Advice"]
    caption = (
        "Other model structures, by maximum likelihood. The gain is in log likelihood, and biomass "
        f"is that of {report.year(-1)} as a share of unfished, with its 95% interval."
    )
    return table(report, "assumptions", caption, headers, rows)
