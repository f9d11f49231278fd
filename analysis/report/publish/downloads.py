"""The executed notebook that each page of the site offers."""

import base64
import io
import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from nbformat import NotebookNode
from PIL import Image

from analysis.report.publish.book import Book
from analysis.report.publish.contents import Contents
from analysis.report.publish.pages import Page
from analysis.report.publish.pictures import Pictures, in_palette
from analysis.report.publish.private import text_without

NOTEBOOKS = "notebooks"  # templates/layout.html links to this folder of the site
_SVG = "image/svg+xml"
_WORDS = ("text/markdown", "text/plain", "text/latex", "text/html")
_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


def for_download(book: Book, executed: NotebookNode) -> str:
    """A notebook as JSON that is the same on every run, and names no path of this machine.

    The report's notices come first, since the file travels without its page.
    """
    cells: list[dict[str, Any]] = []
    if book.notices:
        cautions = [f"> **{notice.heading}.** {notice.text}" for notice in book.notices]
        cells.append({"cell_type": "markdown", "metadata": {}, "source": "\n>\n".join(cautions)})
    cells += [_cell(book, cell) for cell in executed.cells if cell.source.strip()]
    for number, cell in enumerate(cells, start=1):
        cell["id"] = f"cell-{number}"
    code = [cell for cell in cells if cell["cell_type"] == "code"]
    for count, cell in enumerate(code, start=1):
        cell["execution_count"] = count
    metadata = {"kernelspec": _KERNEL, "language_info": {"name": "python"}}
    notebook = {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(notebook, sort_keys=True)  # a notebook from the cache has its keys in order


def _cell(book: Book, executed: NotebookNode) -> dict[str, Any]:
    """One cell, without papermill's records or what it wrote to standard error."""
    tags = executed.metadata.get("tags", [])
    cell = {
        "cell_type": executed.cell_type,
        "metadata": {"tags": tags} if tags else {},
        "source": text_without(book.private, executed.source),
    }
    if "injected-parameters" in tags:  # papermill's escapes would disguise a path
        cell["source"] = "\n".join(
            f"{name} = {_parameter(value)!r}" for name, value in book.parameters.items()
        )
    if "attachments" in executed:
        cell["attachments"] = executed.attachments
    if executed.cell_type == "code":
        shown = [output for output in executed.outputs if output.get("name") != "stderr"]
        cell["outputs"] = [_output(book, output) for output in shown]
    return cell


def _parameter(value: object) -> object:
    """A parameter's value. A path becomes its last part."""
    if isinstance(value, list | tuple):
        return [_parameter(item) for item in value]
    if isinstance(value, str | os.PathLike):
        return Path(value).name if Path(value).is_absolute() else os.fspath(value)
    return value


def _output(book: Book, output: NotebookNode) -> dict[str, Any]:
    """One output, with its words and pictures only. The publisher's entry would repeat them."""
    if output.output_type == "stream":
        return {**output, "text": text_without(book.private, output.text)}
    data = {}
    for mime, content in output.get("data", {}).items():
        if mime in _WORDS:
            data[mime] = text_without(book.private, content)
        elif mime.startswith("image/"):
            data[mime] = content
    return {"output_type": "display_data", "metadata": {}, "data": data}


def notebook_files(
    contents: Contents, pages: Mapping[str, Page], pictures: Pictures
) -> dict[str, str]:
    """Each page's notebook, by its path in the site. Drawings become small PNGs, to save space."""
    files = {}
    for chapter in contents.chapters:
        notebook = json.loads(pages[chapter.name].notebook)
        for cell in notebook["cells"]:
            for output in cell.get("outputs", []):
                if svg := output.get("data", {}).pop(_SVG, None):
                    output["data"]["image/png"] = _half_size(pictures.png(svg.encode()))
        text = json.dumps(notebook, ensure_ascii=False, indent=1)
        files[f"{NOTEBOOKS}/{chapter.page}.ipynb"] = text + "\n"
    return files


def write_notebooks(files: Mapping[str, str], site: Path) -> None:
    """Put what `notebook_files` gave in a site's folder."""
    (site / NOTEBOOKS).mkdir(parents=True, exist_ok=True)
    for path, text in files.items():
        (site / path).write_text(text, encoding="utf-8")


def _half_size(png: Path) -> str:
    """A picture at half its width and height, which suits a screen, in base 64."""
    buffer = io.BytesIO()
    with Image.open(png) as picture:
        in_palette(picture.convert("RGB").reduce(2)).save(buffer, format="png")
    return base64.b64encode(buffer.getvalue()).decode()
