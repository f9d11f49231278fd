"""`stockbook new`."""

import shutil
from pathlib import Path

from analysis.errors import InputError, Problem
from analysis.inputs.findings import suggest
from analysis.inputs.published import PUBLISHED_FILE
from analysis.inputs.simulation import SIMULATION_FILE
from analysis.resources import shipped_assessments


def new(folder: str | Path, template: str = "sand-bug") -> Path:
    """Start an assessment in a new or empty folder, as a copy of a shipped one.

    The published figures and the simulation recipe stay behind: they belong to the shipped stock.
    """
    shipped, path = shipped_assessments(), Path(folder).expanduser()
    if template not in shipped:
        fault = "there is no such shipped assessment"
        raise InputError(Problem(f"--from {template}", fault, suggest(template, shipped)))
    if path.exists() and (not path.is_dir() or any(path.iterdir())):
        raise InputError(Problem(str(folder), "this already exists", "Name a new or empty folder"))
    for source in sorted(shipped[template].rglob("*")):
        if source.is_file() and source.name not in (PUBLISHED_FILE, SIMULATION_FILE):
            copy = path / source.relative_to(shipped[template])
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, copy)  # contents only: an installed copy may be read-only
    return path
