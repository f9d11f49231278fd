"""How many planted slips are named, and how many sound assessments draw an alarm."""

import tempfile
from collections.abc import Iterator
from contextlib import redirect_stderr, suppress
from io import StringIO
from pathlib import Path

import analysis
from analysis.core.resources import shipped_assessments
from analysis.inference.diagnostics.suspects import INFLUENCE, SUSPECT_VALUE
from benchmarks.page import paragraph, table
from tests import slips
from tests.folders import REAL
from tests.length_folders import write_norton_sound
from tests.moult_folders import write_real_giant_crab

REPLICATES = 25
CLEAN_REPLICATES = 100
SERIES = {
    "Annual, SD 0.2": {"noise": 0.2, "monthly": False},
    "Monthly, SD 0.2": {"noise": 0.2, "monthly": True},
    "Annual, SD 0.4": {"noise": 0.4, "monthly": False},
}


def section() -> Iterator[str]:
    """Yield the Markdown on simulated tables, and then on real and shipped assessments."""
    with tempfile.TemporaryDirectory() as scratch, redirect_stderr(StringIO()):
        parts = [*planted(Path(scratch)), *unaltered(Path(scratch))]
    yield from parts


def planted(folder: Path) -> Iterator[str]:
    """The share of each kind of slip that `check` names, and its false alarms."""
    rows = []
    for slip in slips.SLIPS:
        counts = [
            sum(slips.is_named(slip, seed, folder, **series) for seed in range(REPLICATES))
            for series in SERIES.values()
        ]
        rows.append([slip, *(f"{count / REPLICATES:.0%}" for count in counts)])
    alarms = [
        sum(slips.has_false_alarm(seed, folder, **series) for seed in range(CLEAN_REPLICATES))
        for series in SERIES.values()
    ]
    rows.append(["No slip: false alarms", *(f"{n} of {CLEAN_REPLICATES}" for n in alarms)])
    yield paragraph(
        f"Each share is of {REPLICATES} simulated folders with one slip at a random place. They "
        "have 12 to 40 years, two to four fleets, an index and one to six estimates of biomass, "
        "all with lognormal error of the SD shown. A slip is named if `check` warns of or refuses "
        "one of its rows, or the row at which its thousandfold step ends. The codes are 999, 9999, "
        "99.9, −99 and −999, whatever the size of the true values. No model is fitted, so what "
        "the residuals would add is not counted."
    )
    yield table(["Slip", *SERIES], rows)


def unaltered(scratch: Path) -> Iterator[str]:
    """The alarms on the shipped assessments, and on any real ones that are beside the checkout."""
    ready = sorted(path.parent for path in REAL.rglob("assessment.yml"))
    groups = {
        "Shipped": list(shipped_assessments().values()),
        "Real, as ready folders": ready,
        "Real, with sizes": _with_sizes(scratch),
        "Stock Synthesis models that import": _imported(scratch),
    }
    rows = [
        [name, str(len(folders)), str(sum(bool(analysis.check(f).suspects) for f in folders))]
        for name, folders in groups.items()
        if folders
    ]
    yield table(["Assessments", "Checked", "With an alarm from `check`"], rows)
    if not ready:
        return
    fits = [analysis.fit(folder) for folder in ready]

    def alarmed(key: str) -> int:
        return sum(any(c.key == key and c.outcome != "pass" for c in fit.checks) for fit in fits)

    yield paragraph(
        f"Once the {len(fits)} ready folders are fitted, {alarmed(SUSPECT_VALUE)} have an outlier "
        f"named and {alarmed(INFLUENCE)} have a caution on influence. The real data are not "
        "distributed with Stockbook."
    )


def _with_sizes(scratch: Path) -> list[Path]:
    """Write a folder for each real stock that has size samples."""
    writers = {"norton-sound-king-crab": write_norton_sound, "giant-crab": write_real_giant_crab}
    folders = []
    for name, write in writers.items():
        if (REAL / name).is_dir():
            (scratch / name).mkdir()
            folders.append(write(scratch / name, REAL / name))
    return folders


def _imported(scratch: Path) -> list[Path]:
    """Import each Stock Synthesis model that gives a folder with no problems."""
    folders = []
    for starter in sorted(REAL.rglob("starter.ss")):
        with suppress(analysis.InputError):
            imported = analysis.import_model(starter.parent, scratch / starter.parent.name)
            if not imported.problems:
                folders.append(imported.folder)
    return folders
