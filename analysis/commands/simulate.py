"""The `stockbook simulate` command, which regenerates a shipped assessment's data."""

from pathlib import Path

from analysis.core.cache import replacing
from analysis.core.errors import InputError, Problem
from analysis.core.progress import say
from analysis.inputs.assessment import locate
from analysis.inputs.screening.paths import leaves, named_outside, outside_files
from analysis.inputs.settings import SETTINGS_FILE, Layout
from analysis.inputs.settings.document import read_document
from analysis.inputs.settings.simulation import SIMULATION_FILE, Simulation
from analysis.inputs.validation.findings import Findings
from analysis.workflow.simulation.tables import simulate_tables


def simulate(source: str | Path, *, trust: bool = False) -> list[Path]:
    """Regenerate a shipped assessment's data from its seed, and return the files.

    Its logbooks are made from those on first use. A file that would change is first kept beside the
    new one, with `.bak` in its name. Without `trust`, no file outside the folder is read or
    written.
    """
    folder = locate(source)
    if not trust and (problems := outside_files(folder)):
        raise InputError(problems)
    findings = Findings()
    if not (folder / SIMULATION_FILE).is_file():
        fault = f"it has no {SIMULATION_FILE}, so its data were not made by this command"
        raise InputError(Problem(str(source), fault, "Simulate a shipped assessment, by name"))
    settings = read_document(folder, SETTINGS_FILE, findings)
    document = read_document(folder, SIMULATION_FILE, findings)
    layout = settings.validate(Layout, findings) if settings else None
    recipe = document.validate(Simulation, findings) if document else None
    if settings and settings.content.get("data_status") != "simulated":
        fault = "the data are not marked as simulated, so they will not be replaced"
        findings.problem(settings.where("data_status"), fault, "Work on a copy marked simulated")
    if document and recipe and not trust:
        for name in recipe.tables:
            if leaves(folder, name):
                findings.problems.append(named_outside(document.where("tables", name), name))
    if findings.problems or layout is None or recipe is None:
        raise InputError(findings.problems)

    tables = simulate_tables(folder, layout, recipe)
    for name, text in tables.items():
        _write(folder / name, text.encode())
    return [folder / name for name in tables]


def _write(path: Path, content: bytes) -> None:
    """Write a file unless it is unchanged, and keep any previous version beside it."""
    if path.exists():
        if path.read_bytes() == content:
            say(f"{path.name} is unchanged")
            return
        backup = path.rename(_unused_backup(path))
        say(f"Kept the previous {path.name} as {backup.name}")
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as partial:
        partial.write_bytes(content)
    say(f"Wrote {path.name}")


def _unused_backup(path: Path) -> Path:
    """Return the first of NAME.bak, NAME.bak1, NAME.bak2 and so on that does not exist."""
    backup = path.with_name(f"{path.name}.bak")
    number = 0
    while backup.exists():
        number += 1
        backup = path.with_name(f"{path.name}.bak{number}")
    return backup
