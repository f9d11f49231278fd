"""`stockbook import`."""

from pathlib import Path
from typing import NamedTuple

from analysis.commands.check import check
from analysis.commands.new import empty_folder
from analysis.errors import InputError, Problem
from analysis.importing.ddust import SUFFIXES, read_ddust
from analysis.importing.synthesis.model import STARTER, read_synthesis


class Imported(NamedTuple):
    """`left_out` names all that was dropped or changed. `problems` are those that `check` finds."""

    folder: Path
    left_out: list[str]
    problems: list[Problem]


def import_model(path: str | Path, out: str | Path) -> Imported:
    """Make a new assessment folder from a Stock Synthesis directory, or from DDUST's saved
    lists."""
    source, folder = Path(path).expanduser(), empty_folder(out)
    files = list(source.iterdir()) if source.is_dir() else [source] * source.exists()
    if starters := [file for file in files if file.name.lower() == STARTER]:
        draft = read_synthesis(starters[0].parent)
    elif any(file.suffix.lower() in SUFFIXES for file in files):
        draft = read_ddust(source)
    else:
        fault = "it is not a model that can be imported" if files else "there is nothing there"
        remedy = f"Give a folder with a {STARTER}, or DDUST's lists in an .rda or .rds file"
        raise InputError(Problem(str(path), fault, remedy))
    for name, text in draft.files().items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    try:
        check(folder)
    except InputError as error:
        return Imported(folder, draft.left_out, list(error.problems))
    return Imported(folder, draft.left_out, [])
