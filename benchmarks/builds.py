"""Every shipped report, built in full and as a draft. The full ones are left in `_build`."""

import os
import shutil
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import analysis
from analysis.core.resources import ROOT, shipped_assessments
from benchmarks.page import paragraph, table
from benchmarks.timing import STOCKBOOK, Run, run

OUT = ROOT / "_build"
WORK = OUT / "benchmark"
REBUILT = "blue-swimmer-crab"
STAGES = {
    "Running the logbook steps (": "Logbooks",
    "Running the advice": "Fit and advice",
    "Running the sampler": "Posterior",
    "Running the scenarios and diagnostics": "Refits",
    "Running chapter": "Chapters",
    "Running the site, PDF and Word": "Site and PDF",
}


def _stockbook(*arguments: object) -> Run:
    """Run the command with the benchmark's own cache."""
    return run(
        *STOCKBOOK, *arguments, env=os.environ | {"STOCKBOOK_CACHE_DIR": str(WORK / "cache")}
    )


def _forget_results() -> None:
    """Empty that cache, apart from the compiled kernels and the simulated logbooks."""
    for path in (WORK / "cache").iterdir():
        if path.name not in ("kernels", "simulated"):
            shutil.rmtree(path)


def _row(name: str, out: Path, *options: str) -> tuple[Run, list[str]]:
    """Build one report, and return the run and its row of seconds by stage."""
    built = _stockbook("build", name, "--out", out / name, *options)
    spent = Counter[str]()
    stage = "Fit and advice"
    since = 0.0
    for at, line in [*built.progress, (built.seconds, "")]:
        spent[stage] = spent[stage] + at - since
        since = at
        stage = next((label for start, label in STAGES.items() if line.startswith(start)), stage)
    status = analysis.read_results(out / name / "results.json").status
    times = [f"{spent[label]:.0f}" for label in STAGES.values()]
    times.append(f"{built.seconds:.0f}")
    row = [f"`{name}`", "draft" if options else "full", *times, f"{built.gb:.1f}", status]
    print(*row, flush=True)
    return built, row


def section() -> Iterator[str]:
    """Yield the Markdown that gives the time and memory of every build."""
    names = list(shipped_assessments())
    for name in names:
        _stockbook("fit", name)
    _stockbook("fit", "sand-bug", "--scenario", "Annual age-structured 1")
    _stockbook("fit", ROOT / "tests" / "cases" / "quarterly-fixed", "--mcmc")
    _forget_results()
    drafts = {name: _row(name, WORK, "--quick") for name in names}
    _forget_results()
    fulls = {name: _row(name, OUT) for name in names}
    yield paragraph(
        "Seconds on all cores, from a cache of only the compiled kernels and the simulated "
        "logbooks. The posterior includes the advice that is drawn from it. Refits are the "
        "diagnostics, scenarios and other models. Memory is the peak over all processes together."
    )
    rows = [builds[name][1] for name in names for builds in (fulls, drafts)]
    yield table(("Assessment", "Build", *STAGES.values(), "Total", "GB", "Status"), rows)

    folder = WORK / "edited" / REBUILT
    shutil.rmtree(folder.parent, ignore_errors=True)
    shutil.copytree(shipped_assessments()[REBUILT], folder)
    command = ("build", folder, "--out", folder.parent / "out")
    _stockbook(*command)
    same = _stockbook(*command).seconds
    with (folder / "text" / "discussion.md").open("a", encoding="utf-8") as text:
        text.write("\nOne more sentence.\n")
    edited = _stockbook(*command).seconds
    whole = fulls[REBUILT][0].seconds
    yield paragraph(
        f"Building `{REBUILT}` again takes {same:.1f} s ({same / whole:.1%} of its full build) if "
        f"nothing has changed, and {edited:.0f} s ({edited / whole:.1%}) after an edit to its "
        f"text. `stockbook check` takes {_stockbook('check', folder).seconds:.1f} s on it, and "
        f"`stockbook --help` {_stockbook('--help').seconds:.2f} s."
    )
