"""The results of a closed loop, as the command line prints them."""

from rich import box
from rich.console import Console
from rich.table import Table

from analysis.core.formatting import counted, number, percent
from analysis.report.closed_loop import measure_rows, verdicts
from analysis.results.closed_loop import ClosedLoopResults


def print_closed_loop(results: ClosedLoopResults) -> None:
    """Print each procedure's measures with their Monte Carlo errors, and then the verdicts."""
    console = Console(highlight=False, markup=False)
    console.print(results.title, style="bold")
    if results.data_status == "simulated":
        console.print("The data are simulated.")
    console.print(
        f"Status: {results.status}", style="green" if results.status == "ok" else "bold red"
    )
    console.print(
        f"{counted(results.replicates, 'replicate')} of {counted(len(results.year), 'year')}, with "
        f"{counted(results.refits, 'refit')}. The limit is {percent(results.limit_depletion)} of "
        f"unfished, and the target {percent(results.target_depletion)}.",
        soft_wrap=True,
    )
    rows = measure_rows(results)
    for place, procedure in enumerate(results.procedures):
        title = f"{procedure.name} ({procedure.kind})"
        if tuned := procedure.tuned:
            title += f", with {tuned.setting} tuned to {number(tuned.value)}"
        table = Table(title, "± Monte Carlo error", box=box.SIMPLE_HEAD, pad_edge=False)
        for row in rows:
            if row.values[place] is not None:
                table.add_row(row.label, row.texts[place])
        console.print(table)
    console.print(verdicts(results), soft_wrap=True)
    for warning in results.warnings:
        console.print(f"WARN  {warning}", style="yellow", soft_wrap=True)
