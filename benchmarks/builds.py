"""Whole builds: by stage, as drafts, and beside the first release. It needs the git history."""

import io
import json
import re
import shutil
import subprocess
import tarfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from analysis.core.resources import ROOT, shipped_assessments
from benchmarks import stocks
from benchmarks.page import paragraph, table
from benchmarks.timing import Run
from benchmarks.workspace import WORK, Stockbook

FIRST_RELEASE = "14fa85e"
FLAGSHIP = "blue-swimmer-crab"
CRABS = (FLAGSHIP, f"{FLAGSHIP}-hervey", f"{FLAGSHIP}-moreton")
STAGES = {
    r"Running the advice": "Fit",
    r"Running the sampler": "Posterior and advice",
    r"Running the scenarios and diagnostics": "Refits",
    r"Running .* closed-loop": "Closed loop",
    r"Running chapter": "Chapters",
    r"Running the site": "Publishing",
}
_WARM_UP_SAMPLING = {"warmup": 100, "draws": 100, "chains": 2, "retry": False}
_WARM_UP_DIAGNOSTICS = dict.fromkeys(["peels", "jitters", "profile_points", "self_tests"], 1)


def section() -> Iterator[str]:
    """Yield the Markdown that gives the time and memory of every build."""
    today = Stockbook()
    _warm_up(today, ["length-structured", "moult", "age-structured"])
    drafts = {name: _build(today, name, "--quick") for name in CRABS}
    flagship_last = sorted(shipped_assessments(), key=lambda name: name == FLAGSHIP)
    fulls = {name: _build(today, name) for name in flagship_last}
    yield paragraph(
        "Seconds on all cores, from a cache of only the compiled kernels and the simulated "
        "logbooks. The fit includes reading the data. Refits are the diagnostics, scenarios with "
        "any posteriors, and other models. Memory is the peak over all processes together."
    )
    rows = []
    for name in shipped_assessments():
        rows.append(_row(name, "full", fulls[name]))
        if name in drafts:
            share = drafts[name].seconds / fulls[name].seconds
            rows.append(_row(name, f"draft, {share:.0%} of that", drafts[name]))
    yield table(("Assessment", "Build", *STAGES.values(), "Total", "GB", "Status"), rows)
    yield _rebuilds(today, fulls[FLAGSHIP])
    yield from _beside_first_release(today, fulls)


def _build(stockbook: Stockbook, source: str | Path, *options: str) -> Run:
    """Build one report afresh, and again if any of its time went on work done only once."""
    out = WORK / "reports" / Path(source).name
    shutil.rmtree(out, ignore_errors=True)
    built = stockbook.afresh("build", source, "--out", out, *options)
    if any(line.startswith(("Compiling", "Simulating")) for _, line in built.progress):
        built = stockbook.afresh("build", source, "--out", out, *options)
    print(
        source, *options, _by_stage(built), f"{built.seconds:.1f} s {built.gb:.1f} GB", flush=True
    )
    return built


def _middle(stockbook: Stockbook, source: Path) -> Run:
    """The middle one of three builds, since a short one varies."""
    return sorted((_build(stockbook, source) for _ in range(3)), key=lambda run: run.seconds)[1]


def _by_stage(built: Run) -> list[str]:
    """The seconds of each stage, from the times of the lines that begin them."""
    labels = list(STAGES.values())
    spent = Counter[str]()
    stage = labels[0]
    since = 0.0
    for at, line in [*built.progress, (built.seconds, "")]:
        spent[stage] = spent[stage] + at - since
        since = at
        begun = [label for start, label in STAGES.items() if re.match(start, line)]
        stage = max([stage, *begun], key=labels.index)
    return [f"{spent[label]:.0f}" for label in labels]


def _row(name: str, kind: str, built: Run) -> list[str]:
    status = built.output.splitlines()[0].removeprefix("Status: ")
    return [f"`{name}`", kind, *_by_stage(built), f"{built.seconds:.0f}", f"{built.gb:.1f}", status]


def _small_stock(model: str, name: str, **settings: object) -> Path:
    """Write a simulated annual stock with steady recruitment, which every release can read."""
    folder = WORK / "stocks" / name
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    stocks.write_stock(model, seed=0, folder=folder, recruitment_sd=0.0)
    file = folder / "assessment.yml"
    content = json.loads(file.read_bytes())
    del content["advice"]
    if "recruitment" in content:
        content["recruitment"]["deviations"] = "none" if model == "delay-difference" else "fixed"
    file.write_text(json.dumps(content | settings, indent=1), encoding="utf-8")
    return folder


def _warm_up(stockbook: Stockbook, models: list[str]) -> None:
    """Compile the kernels of these models, and simulate the logbooks."""
    brief = {"sampling": _WARM_UP_SAMPLING, "diagnostics": _WARM_UP_DIAGNOSTICS}
    for model in models:
        folder = _small_stock(model, model, **brief)
        stockbook.run("build", folder, "--out", WORK / "reports" / model)
    for name in shipped_assessments():
        stockbook.run("check", name)


def _rebuilds(stockbook: Stockbook, full: Run) -> str:
    """Time the flagship's rebuilds. Its results must be in the cache."""
    folder = _copy_of_flagship("edited")
    command = ("build", folder, "--out", folder.parent / "out")
    stockbook.run(*command)
    same = stockbook.run(*command).seconds
    with (folder / "text" / "discussion.md").open("a", encoding="utf-8") as text:
        text.write("\nOne more sentence.\n")
    edited = stockbook.run(*command).seconds
    return paragraph(
        f"Building `{FLAGSHIP}` again takes {same:.1f} s ({same / full.seconds:.1%} of its full "
        f"build) if nothing has changed, and {edited:.0f} s ({edited / full.seconds:.1%}) after an "
        f"edit to its text. `stockbook check` takes {stockbook.run('check', folder).seconds:.1f} s "
        f"on it, and `stockbook --help` {stockbook.run('--help').seconds:.2f} s."
    )


def _copy_of_flagship(name: str) -> Path:
    folder = WORK / name / FLAGSHIP
    shutil.rmtree(folder.parent, ignore_errors=True)
    return shutil.copytree(shipped_assessments()[FLAGSHIP], folder)


def _beside_first_release(today: Stockbook, fulls: dict[str, Run]) -> Iterator[str]:
    """Build four reports with the first release, whose libraries are the same as today's."""
    source = WORK / FIRST_RELEASE
    if not source.exists():
        archive = subprocess.check_output(["git", "archive", FIRST_RELEASE], cwd=ROOT)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(source, filter="data")
    first = Stockbook(source, cache=WORK / f"cache-{FIRST_RELEASE}")
    _warm_up(first, ["length-structured"])
    small = _small_stock("delay-difference", "small")
    _build(first, small)  # the release does not say when it compiles
    first.run("fit", CRABS[1])

    without_loop = _copy_of_flagship("without-loop")
    settings = without_loop / "assessment.yml"
    text = re.sub(r"(?m)^closed_loop:.*\n( .*\n)+", "", settings.read_text(encoding="utf-8"))
    settings.write_text(text, encoding="utf-8")
    pairs = {
        "A simulated annual stock (median of three)": (
            _middle(first, small),
            _middle(today, small),
        ),
        f"`{FLAGSHIP}`": (_build(first, FLAGSHIP), _build(today, without_loop)),
        **{f"`{name}`": (_build(first, name), fulls[name]) for name in CRABS[1:]},
    }
    yield paragraph(
        f"Full builds beside those of release {FIRST_RELEASE}, in seconds, with no closed loop. "
        "Each release builds the crabs from its own simulated data and settings. Today's builds "
        "also try other structures, work out catch options and write a Word document, and the "
        "crabs have more scenarios and more weight on their size samples."
    )
    rows = [
        (name, f"{old.seconds:.0f}", f"{new.seconds:.0f}", f"× {old.seconds / new.seconds:.1f}")
        for name, (old, new) in pairs.items()
    ]
    yield table(("Assessment", FIRST_RELEASE, "Today", "Faster by"), rows)
