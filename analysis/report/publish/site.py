"""Building the website with Jupyter Book."""

import json
import os
import re
from pathlib import Path
from typing import Any

from rich.text import Text
from ruamel.yaml import YAML

from analysis.core.errors import BuildError
from analysis.inputs.screening.allowed import IMAGE_SUFFIXES
from analysis.report.publish.book import Book
from analysis.report.publish.contents import Contents
from analysis.report.publish.pages import Page
from analysis.report.publish.sphinx_process import SphinxProcess


def build_site(
    book: Book,
    contents: Contents,
    pages: dict[str, Page],
    scratch: Path,
    sphinx: SphinxProcess | None = None,
) -> Path:
    """Build the chapters' pages under `scratch`, and return the folder that holds the site.

    Raises BuildError if Sphinx warns of anything.
    """
    source = scratch / "source"
    write_source(book, contents, pages, source)
    _write_yaml(source / "_config.yml", _config(book, contents))
    log = (sphinx or SphinxProcess()).build(source)
    if log is not None:
        log = Text.from_ansi(log).plain.replace(f"{source}{os.sep}", "")
        raise BuildError(_explain(log, source))
    return source / "_build" / "html"


def write_source(book: Book, contents: Contents, pages: dict[str, Page], source: Path) -> None:
    """Fill the folder that Sphinx reads: pages, images, bibliographies and `_toc.yml`."""
    if book.text_folder:
        for image in book.text_folder.rglob("*"):
            if image.suffix.lower() in IMAGE_SUFFIXES and image.is_file():
                _write(source / image.relative_to(book.text_folder), image.read_bytes())
    for chapter in contents.chapters:
        page = pages[chapter.name]
        _write(source / f"{chapter.page}.md", page.myst.encode("utf-8"))
        for path, data in page.files.items():
            _write(source / path, data)
    for name, file in _bibliographies(book).items():
        _write(source / name, file.read_bytes())
    _write_yaml(source / "_toc.yml", contents.as_toc())


def sphinx_settings(book: Book, contents: Contents, *, has_pdf: bool) -> dict[str, Any]:
    """What Sphinx must be told of one report, besides the `_config.yml` that all reports share."""
    return {
        "bibtex_bibfiles": list(_bibliographies(book)),
        "html_context": {"report": book.front_matter(), "has_pdf": has_pdf, "default_mode": "auto"},
        "stockbook_appendices": [chapter.page for chapter in contents.appendices],
        "stockbook_trust": book.trusted is not None,
    }


def _write(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)


def _write_yaml(path: Path, settings: dict[str, Any]) -> None:
    """Write settings as JSON, which is YAML that leaves no doubt that a title of "No" is text."""
    _write(path, json.dumps(settings, ensure_ascii=False).encode("utf-8"))


def _bibliographies(book: Book) -> dict[str, Path]:
    """The book's and the user's `.bib` files, by the path of each one's copy.

    That path names the file's origin, because Sphinx's warnings quote it.
    """
    folders = {"book": book.root / "book"}
    if book.text_folder:
        folders["text"] = book.text_folder
    return {
        f"{origin}/{file.name}": file
        for origin, folder in folders.items()
        for file in sorted(folder.glob("[!.]*.bib"))
    }


def _config(book: Book, contents: Contents) -> dict[str, Any]:
    """The shared `_config.yml`, completed for a report whose pages have been made."""
    config = YAML(typ="safe").load((book.root / "_config.yml").read_text(encoding="utf-8"))
    config["title"] = book.front_matter()["title"]
    config["sphinx"]["config"].pop("stockbook_assessment", None)
    config["sphinx"]["config"] |= sphinx_settings(book, contents, has_pdf=True)
    return config


def _explain(log: str, source: Path) -> str:
    """Sphinx's warnings, each with the line at fault: the user never sees the generated pages."""
    # Jupyter Book follows warnings with a traceback that says only that there were some.
    warnings = log.partition("Traceback (most recent call last)")[0].strip()
    report = []
    for message in (warnings or log).splitlines():
        report.append(message)
        place = re.match(r"([\w.-]+\.md):(\d+):", message)
        if place and (source / place[1]).is_file():
            lines = (source / place[1]).read_text(encoding="utf-8").split("\n")
            report.append(f"    > {_line_at_fault(lines, int(place[2]), message)}")
    return (
        "The site could not be built:\n\n" + "\n".join(report) + "\n\nThe fault may be in your "
        "own text/*.md or text/*.bib. Search those files for the words quoted above."
    )


def _line_at_fault(lines: list[str], number: int, message: str) -> str:
    """The line of a page that a warning is about.

    Sphinx gives the `number` of a block's first line, so this looks below it for the name that
    ends the `message`.
    """
    onward = [line.strip() for line in lines[max(number - 1, 0) :] if line.strip()]
    complaint = re.sub(r" \[[\w.]+\]$", "", message)
    name = complaint.split()[-1].strip("'\".")
    return next((line for line in onward[:30] if name in line), "".join(onward[:1]))
