"""Finds and checks the notebooks in a folder's `chapters/`, without running them."""

from __future__ import annotations

import re
from pathlib import Path
from typing import TYPE_CHECKING

from analysis.inputs.validation.findings import Findings

if TYPE_CHECKING:
    from nbformat import NotebookNode

CHAPTERS_FOLDER = "chapters"
_TITLE = re.compile(r"\s*(\([\w-]+\)=\s*)?# +\S")
_OR_MODULE = "If it is not a chapter, start its name with _"


def notebook_files(folder: Path) -> list[Path]:
    """The `.py` and `.ipynb` files in `chapters/`, by name. One that starts with `_` is not."""
    files = (folder / CHAPTERS_FOLDER).glob("[!._]*")
    notebooks = [path for path in files if path.suffix in (".py", ".ipynb")]
    return sorted(notebooks, key=lambda path: (path.stem.casefold(), path.suffix))


def page_name(notebook: Path) -> str:
    """The name of a notebook's page, which no chapter of Stockbook's can have."""
    return "-".join(["own", *re.findall(r"[^\W_]+", notebook.stem.casefold())])


def read_notebook(path: Path) -> NotebookNode:
    """A jupytext script or a Jupyter notebook, in the present version of the notebook format."""
    import jupytext  # these are slow to import, and most folders have no notebook
    import nbformat

    text = path.read_text(encoding="utf-8-sig")
    if path.suffix == ".ipynb":
        return nbformat.v4.upgrade(nbformat.reads(text, as_version=4))
    return jupytext.reads(text, fmt="py")


def own_chapters(folder: Path, findings: Findings) -> list[Path]:
    """The notebooks that join a trusted folder's report. Faults are recorded in `findings`.

    Of a pair that jupytext keeps in step, the `.py` file is taken.
    """
    files = notebook_files(folder)
    by_page: dict[str, Path] = {}
    for path in files:
        where = f"{CHAPTERS_FOLDER}/{path.name}"
        try:
            notebook = read_notebook(path)
        except Exception as error:  # a damaged notebook can fail anywhere in either reader
            fault = f"it cannot be read as a notebook ({str(error).partition(chr(10))[0]})"
            findings.problem(where, fault, f"Save it again from Jupyter, in UTF-8. {_OR_MODULE}")
            continue
        is_paired = "formats" in notebook.metadata.get("jupytext", {})
        if path.suffix == ".ipynb" and is_paired and path.with_suffix(".py") in files:
            continue
        _check_notebook(notebook, where, findings)
        first = by_page.setdefault(page_name(path), path)
        if first != path:
            fault = f"its page would have the same name as that of {first.name}"
            findings.problem(where, fault, "Rename one, or pair the two with jupytext")
    return list(by_page.values())


def note_not_run(folder: Path, findings: Findings) -> None:
    """Record that an untrusted folder's notebooks are left out. None of them is opened."""
    if names := [f"{CHAPTERS_FOLDER}/{path.name}" for path in notebook_files(folder)]:
        findings.note(
            f"Not run, and left out of the report: {', '.join(names)}. Notebooks are code. "
            "If the folder is your own, build it with --trust."
        )


def _check_notebook(notebook: NotebookNode, where: str, findings: Findings) -> None:
    """Record a problem unless a notebook is in Python and opens with its title."""
    language = notebook.metadata.get("kernelspec", {}).get("language", "python")
    if language.lower() != "python":
        fault = f"it is written in {language}, and chapters run in Python"
        findings.problem(where, fault, f"Rewrite it in Python. {_OR_MODULE}")
    texts = [cell.source for cell in notebook.cells if cell.cell_type == "markdown"]
    if not (texts and _TITLE.match(texts[0])):
        remedy = f"Begin its first Markdown cell with a line such as '# Tagging'. {_OR_MODULE}"
        findings.problem(where, "it has no title", remedy)
