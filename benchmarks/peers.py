"""Runs other assessment programs that are already installed, for ratios within one run.

Their scripts are read from `../shared/peers`, and are not part of the project.
"""

import os
import re
import shutil
import subprocess
from pathlib import Path

from analysis.core.resources import ROOT

SCRIPTS = ROOT.parent / "shared" / "peers"
SPICT_VARIABLE = "STOCKBOOK_SPICT_LIBRARY"
"""The environment variable that names an R library in which SPiCT is installed."""
DDUST_VARIABLE = "STOCKBOOK_DDUST_DIR"
"""The one that names a copy of DDUST's source, with its model compiled in `src/TMB`."""


def ddust_command(folder: Path, mode: str) -> list[object] | None:
    """The command that fits a folder with DDUST and writes there, or None if it cannot be run.

    `mode` is `fit`, for the fit with standard errors, or `time`, for the time of a gradient.
    """
    copy = os.environ.get(DDUST_VARIABLE)
    script = SCRIPTS / "ddust_reference.R"
    if not (copy and script.is_file() and shutil.which("Rscript")):
        return None
    return ["Rscript", script, copy, folder, mode]


def spict_seconds(folder: Path) -> float | None:
    """The CPU time of SPiCT's annual Schaefer fit to a folder, or None if it cannot be run."""
    library = os.environ.get(SPICT_VARIABLE)
    script = SCRIPTS / "spict_reference.R"
    if not (library and script.is_file() and shutil.which("Rscript")):
        return None
    printed = run_script(script, folder, "annual", library=library)
    return reading(printed, "fit_s")


def run_script(script: Path, *arguments: object, library: str = "") -> str:
    """What an R script prints, when it looks for packages in `library` first."""
    return subprocess.run(
        ["Rscript", str(script), *map(str, arguments)],
        env=os.environ | {"R_LIBS": library},
        capture_output=True,
        encoding="utf-8",
        check=True,
    ).stdout


def reading(printed: str, name: str) -> float:
    """The number that follows a name in a script's output."""
    found = re.search(rf"\b{name} +([\d.e+-]+)", printed)
    if found is None:
        raise RuntimeError(f"The script did not print {name}:\n{printed}")
    return float(found[1])
