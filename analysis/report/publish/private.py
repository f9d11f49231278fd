"""Keeps this machine's paths out of a report, whose notes and warnings quote the names of files."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path, PureWindowsPath
from typing import TYPE_CHECKING

from analysis.core.markup import literal
from analysis.inputs.screening.paths import absolute_names

if TYPE_CHECKING:
    from nbformat import NotebookNode

    from analysis.report.publish.pages import Page

# What may be an absolute path, on any system, up to the first space or quotation mark.
_PATH = re.compile(r"(?<![\w/\\:.~<)}\]-])(?:[A-Za-z]:)?(?:(?:/|\\{1,2})[\w.@+~-]+){2,}")


def private_paths(folder: Path) -> dict[str, str]:
    """Each absolute path that an assessment's report could quote, with a short name for it."""
    short = {str(folder): folder.name}
    for path in absolute_names(folder):
        name = Path(path).name
        short[path] = f"{name} ({len(short)})" if name in short.values() else name
    return short


def json_without(private: Mapping[str, str], content: str) -> str:
    """JSON with the short name in place of each private path."""
    return _shortened(content, private, lambda text: json.dumps(text, ensure_ascii=False)[1:-1])


def page_without(private: Mapping[str, str], page: Page) -> Page:
    """A page whose words and tables have the short name in place of each private path.

    Only a path that is escaped as words is replaced, so trusted markup can still reach its file.
    """
    files = dict(page.files)
    for name, content in page.files.items():
        if name.endswith(".csv"):
            files[name] = _shortened(content.decode(), private, str).encode()
    return replace(page, myst=_shortened(page.myst, private, literal), files=files)


def text_without(private: Mapping[str, str], text: str) -> str:
    """Code or output with a short name for each private path, and for any other of this machine."""
    for written in (literal, str, lambda path: repr(path)[1:-1]):
        text = _shortened(text, private, written)
    return _PATH.sub(_last_part, text)


def _last_part(match: re.Match[str]) -> str:
    """The name that ends a path, if its first folder is on this machine. Else the words stay."""
    path = PureWindowsPath(match[0].replace("\\\\", "\\"))  # which reads the paths of every system
    if len(path.parts) > 2 and os.path.isdir(f"{path.drive}/{path.parts[1]}"):  # noqa: PTH112
        return path.name
    return match[0]


def shorten_printed_paths(private: Mapping[str, str], notebook: NotebookNode) -> None:
    """Take this machine's paths out of an executed notebook's code, and of what that printed."""
    for cell in notebook.cells:
        if cell.cell_type != "code":
            continue
        cell.source = text_without(private, cell.source)
        for output in cell.outputs:
            if "text" in output:
                output.text = text_without(private, output.text)
            if "text/plain" in output.get("data", {}):
                output.data["text/plain"] = text_without(private, output.data["text/plain"])


def _shortened(text: str, private: Mapping[str, str], written: Callable[[str], str]) -> str:
    """Replace each private path, as it is `written` in this text, unless it is part of a URL."""
    for path in sorted(private, key=len, reverse=True):  # one path may be the start of another
        whole = rf"(?<![\w/]){re.escape(written(path))}(?!\w)"
        text = written(private[path]).join(re.split(whole, text))
    return text
