"""The `stockbook import` command, which makes an assessment from another program's model."""

from pathlib import Path
from typing import NamedTuple

from analysis.commands.check import check
from analysis.commands.importing.ddust import SUFFIXES, read_ddust
from analysis.commands.importing.synthesis.model import STARTER, read_synthesis
from analysis.commands.new import empty_folder
from analysis.core.errors import InputError, Problem


class Imported(NamedTuple):
    """The folder that an import wrote, and what its user should know about it.

    `left_out` names all that was dropped or changed. `problems` are those that `check` finds.
    """

    folder: Path
    left_out: list[str]
    problems: list[Problem]


def import_model(path: str | Path, out: str | Path) -> Imported:
    """Make an assessment folder from a Stock Synthesis directory, or from DDUST's saved lists."""
    source = Path(path).expanduser()
    folder = empty_folder(out)
    files = _files_at(source)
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
        return Imported(folder=folder, left_out=draft.left_out, problems=list(error.problems))
    return Imported(folder=folder, left_out=draft.left_out, problems=[])


def _files_at(path: Path) -> list[Path]:
    """Return the contents of a folder, or a file by itself, or nothing if there is neither."""
    if path.is_dir():
        return list(path.iterdir())
    return [path] if path.exists() else []
