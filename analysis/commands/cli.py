"""The `stockbook` command. It imports each command's code only when that command is run."""

import atexit
import gc
import shlex
import sys
from json import dumps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import analysis
from analysis.core.errors import BuildError, InputError, Problem
from analysis.core.progress import say

if TYPE_CHECKING:
    from analysis.inputs.drafting.questions import Question

MOST_PROBLEMS_SHOWN = 200
OBJECTS_BETWEEN_COLLECTIONS = 200_000

app = typer.Typer(
    help="Turn a folder of fishery data into a stock assessment report.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)

_SOURCE = "An assessment's folder, or a shipped one's name."
Source = Annotated[str, typer.Argument(metavar="DIR", help=_SOURCE)]
Through = Annotated[
    int | None, typer.Option(metavar="YEAR", help="Use the data up to this fishing year only.")
]
Workers = Annotated[
    int | None,
    typer.Option(min=1, help="Local processes for the many fits.", show_default="all cores"),
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run the many fits on this Dask cluster.")
]
Trust = Annotated[
    bool,
    typer.Option("--trust", help="For your own folder: allow its notebooks, markup and any file."),
]


def _about_tables(metavar: str, text: str) -> Any:
    """Return an option of `new` that answers a question about the user's tables."""
    return typer.Option(metavar=metavar, help=text, rich_help_panel="If the tables do not show it")


@app.command()
def new(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to create.")],
    more_data: Annotated[list[Path] | None, typer.Argument(metavar="FILE", hidden=True)] = None,
    data: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE...", help="Your tables of catch, and of an index or effort."),
    ] = None,
    template: Annotated[
        str, typer.Option("--from", metavar="NAME", help="The shipped assessment to copy.")
    ] = "sand-bug",
    logbooks: Annotated[
        bool,
        typer.Option("--logbooks", help="Start from daily records, not catch and index tables."),
    ] = False,
    catch_unit: Annotated[
        str | None, _about_tables("UNIT", "kg, t, lb, thousand_t, thousand_lb or million_lb.")
    ] = None,
    catch: Annotated[list[str] | None, _about_tables("COLUMN", "The catch, by fleet.")] = None,
    index: Annotated[list[str] | None, _about_tables("COLUMN", "The index, by series.")] = None,
    effort: Annotated[list[str] | None, _about_tables("COLUMN", "In place of an index.")] = None,
    errors: Annotated[
        list[str] | None, _about_tables("COLUMN", "The errors of the index, or none.")
    ] = None,
    error_type: Annotated[str | None, _about_tables("KIND", "cv, percent, se or log-se.")] = None,
    year: Annotated[list[str] | None, _about_tables("COLUMN", "The years.")] = None,
    year_start_month: Annotated[
        int | None, _about_tables("MONTH", "The first month of the fishing year.")
    ] = None,
    keep: Annotated[list[str] | None, _about_tables("COLUMN=VALUE", "The rows to use.")] = None,
) -> None:
    """Start your own assessment, from your tables or from a shipped one."""
    if more_data and not data:
        fault = "only one folder can be named"
        raise InputError(Problem(str(more_data[0]), fault, "Put --data before your tables"))
    at_terminal = sys.stdin is not None and sys.stdin.isatty() and sys.stderr.isatty()
    path = analysis.new(
        folder,
        template,
        logbooks=logbooks,
        data=[*data, *(more_data or [])] if data else None,
        catch_unit=catch_unit,
        catch=catch,
        index=index,
        effort=effort,
        errors=errors,
        error_type=error_type,
        year=year,
        year_start_month=year_start_month,
        keep=keep,
        ask=_ask if at_terminal else None,
    )
    if data:
        _report_draft(path)
        return
    print(
        f"Created {path}, with the simulated data of {template}. To make it your own:\n"
        "  1. Replace the CSV files with your data.\n"
        "  2. Edit assessment.yml, following its comments, and set data_status to real.\n"
        "  3. Rewrite or delete the files in text/.\n"
        "  4. Run stockbook check, then stockbook build, on the folder."
    )


def _ask(question: "Question") -> str:
    """Put a question about the user's tables to them, at the terminal."""
    say(f"{question.where}: {question.fault}.")
    return typer.prompt(f"Give {question.wanted}, such as {question.example}", err=True)


def _report_draft(path: Path) -> None:
    """Say that a draft was made and what to do next, with any problem in its tables' rows."""
    print(f"Created {path}. Its assessment.yml says how the tables are read, and what to choose.")
    try:
        analysis.check(path)
    except InputError:
        say("The folder needs your attention. Correct its copies of the tables, or its settings.")
        raise
    print(f"Next: stockbook build {shlex.quote(str(path))}")


@app.command("import")
def import_model(
    path: Annotated[
        Path, typer.Argument(help="A Stock Synthesis 3.30 folder, or DDUST lists in .rda or .rds.")
    ],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to create.")],
) -> None:
    """Make an assessment folder from another program's model."""
    folder, left_out, problems = analysis.import_model(path, out)
    print(f"Created {folder}. These differ from the original, as its report will say:")
    print("\n".join(f"- {line}" for line in left_out))
    if problems:
        say("The folder needs your attention before it can be fitted.")
        raise InputError(problems)

    from analysis.commands.import_model import verdict  # slow to import, so only when needed

    for line in verdict(folder):
        print(f"\n{line}")


@app.command()
def check(source: Source, trust: Trust = False) -> None:
    """Validate a folder, and list every problem at once."""
    assessment = analysis.check(source, trust=trust)
    doubts = [suspect for suspect in assessment.suspects if not suspect.confirmed]
    verdict = "it can be fitted, but see the warnings below" if doubts else "no problems found"
    print(f"{assessment.settings.title}: {verdict}.")
    for kind, name, years, count, _ in assessment.coverage():
        print(f"  {kind} '{name}': {count} values, {assessment.calendar.span(years[0], years[-1])}")
    for note in assessment.notes:
        print(f"Note: {note}")
    for suspect in doubts:
        print(f"WARN  {suspect}")


@app.command()
def fit(
    source: Source,
    json: Annotated[bool, typer.Option("--json", help="Print all results as JSON.")] = False,
    mcmc: Annotated[bool, typer.Option("--mcmc", help="Sample the posterior too.")] = False,
    through: Through = None,
    scenario: Annotated[
        str | None, typer.Option(metavar="NAME", help="Apply one of the folder's scenarios.")
    ] = None,
    at_published: Annotated[
        bool, typer.Option("--at-published", help="Use the published values; do not fit.")
    ] = False,
) -> None:
    """Fit the model and print the results."""
    results = analysis.fit(
        source, mcmc=mcmc, through=through, scenario=scenario, at_published=at_published
    )
    if json:
        print(dumps(results.model_dump(mode="json"), indent=1))
    else:
        from analysis.commands.terminal import print_results

        print_results(results)


@app.command()
def build(
    source: Annotated[str | None, typer.Argument(metavar="DIR", help=_SOURCE)] = None,
    every: Annotated[
        bool, typer.Option("--all", help="Build every shipped assessment, with a front page.")
    ] = False,
    out: Annotated[
        Path | None, typer.Option(help="Where to write.", show_default="_build/<folder name>")
    ] = None,
    quick: Annotated[bool, typer.Option("--quick", help="Sample briefly, for a draft.")] = False,
    through: Through = None,
    only: Annotated[
        str | None, typer.Option(metavar="CHAPTER", help="Rerun this chapter; reuse current ones.")
    ] = None,
    since: Annotated[
        Path | None,
        typer.Option(metavar="OLD_OUTPUT", help="Add a chapter on what changed since that build."),
    ] = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    trust: Trust = False,
    past: Annotated[
        list[Path] | None,
        typer.Option(metavar="OLD_OUTPUT", help="Lay that build over this one. Repeat for more."),
    ] = None,
    verbose: Annotated[
        bool, typer.Option("--verbose", help="List each step, and why it is run.")
    ] = False,
) -> None:
    """Write the report as a website, a PDF and a Word document, with its results."""
    if every:
        if source or through or only or since or past or trust:
            fault = "it cannot go with DIR, --through, --only, --since, --past or --trust"
            raise InputError(Problem("--all", fault, "Leave those out"))
        front_page = analysis.build_all(
            out, quick=quick, workers=workers, scheduler=scheduler, verbose=verbose
        )
        print(front_page)
        return
    if source is None:
        raise InputError(Problem("build", "no assessment is named", "Give a DIR, or --all"))
    path = analysis.build(
        source,
        out,
        quick=quick,
        through=through,
        only=only,
        since=since,
        workers=workers,
        scheduler=scheduler,
        trust=trust,
        past=past or (),
        verbose=verbose,
    )
    results = analysis.read_results(path / "results.json")
    print(f"Status: {results.status}")
    for warning in results.warnings:
        print(f"Warning: {warning}")
    for name in ("html/index.html", "report.pdf", "report.docx", "results.json"):
        print(path / name)


@app.command()
def evaluate(
    source: Source,
    json: Annotated[bool, typer.Option("--json", help="Print all results as JSON.")] = False,
    replicates: Annotated[
        int | None,
        typer.Option(
            min=1, help="How many futures to simulate.", show_default="as the folder says"
        ),
    ] = None,
    quick: Annotated[bool, typer.Option("--quick", help="Sample the posterior briefly.")] = False,
    through: Through = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Test harvest procedures in closed loop, refitting the assessment to simulated data."""
    results = analysis.evaluate(
        source,
        replicates=replicates,
        quick=quick,
        through=through,
        workers=workers,
        scheduler=scheduler,
    )
    if json:
        print(dumps(results.model_dump(mode="json"), indent=1))
    else:
        from analysis.commands.terminal_closed_loop import print_closed_loop

        print_closed_loop(results)


@app.command()
def standardise(
    file: Annotated[Path, typer.Argument(help="A table of records, with a year column.")],
    formula: Annotated[str, typer.Option(help="Such as 'log(catch) ~ year + (1 | boat)'.")],
    family: Annotated[
        str,
        typer.Option(
            metavar="NAME",
            help="gaussian, poisson, quasi-poisson, negative-binomial, binomial, or hurdle- and "
            "one of the first four.",
        ),
    ] = "gaussian",
    presence: Annotated[
        str | None,
        typer.Option(metavar="FORMULA", help="For a hurdle's first part, if it differs."),
    ] = None,
    json: Annotated[bool, typer.Option("--json", help="Print all results as JSON.")] = False,
) -> None:
    """Fit a catch-rate model to any table of records, and print its index by year."""
    results = analysis.standardise(file, formula, family, presence=presence)
    if json:
        print(dumps(results.model_dump(mode="json"), indent=1))
    else:
        from analysis.commands.terminal import print_index

        print_index(results)


@app.command()
def growth(
    file: Annotated[Path, typer.Argument(help="Dated sizes, or length frequencies.")],
    first_month: Annotated[
        int | None,
        typer.Option(
            help="The month from which each year's juveniles are followed.",
            show_default="that of the smallest",
        ),
    ] = None,
    month: Annotated[
        list[int] | None, typer.Option(help="Use only this month; repeat it for more.")
    ] = None,
    oldest_age: Annotated[
        float, typer.Option(help="How many years older the third cohort is than the first.")
    ] = 2,
    variance: Annotated[
        str, typer.Option(help="ricker, quadratic or four-parameter, against the mean.")
    ] = "ricker",
    bootstraps: int = 100,
    date_order: Annotated[
        str | None, typer.Option(help="day-first or month-first, if the dates do not show.")
    ] = None,
    json: Annotated[bool, typer.Option("--json", help="Print all results as JSON.")] = False,
) -> None:
    """Estimate seasonal growth by following three cohorts through the months."""
    results = analysis.estimate_growth(
        file,
        first_month=first_month,
        months=month or (),
        oldest_age=oldest_age,
        variance=variance,
        bootstraps=bootstraps,
        date_order=date_order,
    )
    if json:
        print(dumps(results.model_dump(mode="json"), indent=1))
    else:
        from analysis.commands.terminal import print_growth

        print_growth(results)


@app.command()
def simulate(source: Source, trust: Trust = False) -> None:
    """Regenerate a shipped assessment's simulated data from its seed."""
    print(*analysis.simulate(source, trust=trust), sep="\n")


def _collect_garbage_rarely() -> None:
    """Save the second that Python would spend searching the libraries' own objects for garbage."""
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)


def main() -> None:
    """Run the command. Bad input exits 2 and a failed build 1, with a message and no traceback."""
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="replace")  # a console's code page may lack a dash or a name
    _collect_garbage_rarely()
    try:
        app()
    except InputError as error:
        count = len(error.problems)
        say(f"{count} problems:" if count > 1 else "1 problem:")
        for problem in error.problems[:MOST_PROBLEMS_SHOWN]:
            say(f"- {problem}")
        if count > MOST_PROBLEMS_SHOWN:
            say(f"... and {count - MOST_PROBLEMS_SHOWN} more.")
        sys.exit(2)
    except BuildError as error:
        say(str(error))
        sys.exit(1)
    except OSError as error:
        say(f"{error}. Check that the place exists, can be written to and has room.")
        sys.exit(2)
