"""The front page that links several reports."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import jinja2

from analysis.core import cache
from analysis.core.errors import InputError, Problem
from analysis.report.publish.book import Notice
from analysis.report.publish.typography import title_html, words_html

FRONT_PAGE = "index.html"
_TEMPLATE = Path(__file__).parent / "templates" / "shelf.html"
_OURS = b'<meta name="generator" content="Stockbook front page">'


class Entry(NamedTuple):
    """A report in the subfolder `name`. All its words are plain text.

    `title_parts` is the title as runs of text, each with whether it is italic.
    """

    name: str
    title: str
    facts: Mapping[str, str]
    notices: Sequence[Notice]
    title_parts: Sequence[tuple[str, bool]] = ()


def check_front_page(folder: Path) -> None:
    """Raise InputError if the folder has an `index.html` that Stockbook did not make."""
    path = folder / FRONT_PAGE
    if os.path.lexists(path) and not (path.is_file() and _OURS in path.read_bytes()):
        fault = "Stockbook did not make this and will not overwrite it"
        raise InputError(Problem(str(path), fault, "Move it, or choose another folder with --out"))


def write_front_page(entries: Sequence[Entry], folder: Path) -> Path:
    """Write the page that links the reports in a folder, and return its path."""
    check_front_page(folder)
    template = jinja2.Template(_TEMPLATE.read_text(encoding="utf-8"), autoescape=True)
    page = template.render(entries=entries, title_html=title_html, words_html=words_html)
    with cache.replacing(folder / FRONT_PAGE) as partial:
        partial.write_text(page, encoding="utf-8")
    return folder / FRONT_PAGE
