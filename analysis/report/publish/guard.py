"""The last look at each page before Sphinx reads it.

A folder reaches a page through its text, and also through every name and note in its settings and
tables. Text can also mean one thing alone and another beside its neighbours. So the whole page is
screened, exactly as Sphinx will meet it.
"""

from collections.abc import Mapping
from pathlib import Path, PureWindowsPath

from nbformat import NotebookNode

from analysis.core.errors import InputError, Problem
from analysis.inputs.screening.folder import image_names
from analysis.inputs.screening.markup import faults
from analysis.inputs.screening.paths import OR_TRUST
from analysis.report.publish.pages import FOLD, Page


def check_pages(
    pages: Mapping[str, Page], notebooks: Mapping[str, NotebookNode], text_folder: Path | None
) -> None:
    """Raise InputError for markup that is neither listed nor spelled out in its chapter's source.

    A chapter is code that the user has chosen to run, so it may use any markup.
    """
    files = image_names(text_folder) if text_folder else set()
    files = files.union(*(page.files for page in pages.values()))
    problems = []
    for name, page in pages.items():
        for path in page.files:  # a figure's or a table's label is part of its file's name
            if ".." in PureWindowsPath(path).parts:
                fault = f"its file {path} would be written outside the report"
                problems.append(Problem(f"Chapter {name}", fault, "Change the name that it quotes"))
        own = [FOLD]
        for cell in notebooks[name].cells:
            if "injected-parameters" not in cell.metadata.get("tags", []):
                own.append(cell.source)
        for _, refusal in faults(page.myst, files):
            if not (refusal.words and any(refusal.words in source for source in own)):
                remedy = (
                    f"Find that in the folder's text, names or notes, and remove it. {OR_TRUST}"
                )
                problems.append(Problem(f"Chapter {name}", refusal.fault, remedy))
    if problems:
        raise InputError(dict.fromkeys(problems))
