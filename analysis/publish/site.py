"""Building the website with Jupyter Book."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from rich.text import Text
from ruamel.yaml import YAML

from analysis.errors import BuildError
from analysis.publish.book import Book
from analysis.publish.contents import Contents
from analysis.publish.pages import Page

IMAGE_SUFFIXES = {".gif", ".jpeg", ".jpg", ".png", ".svg", ".webp"}


def build_site(book: Book, contents: Contents, pages: dict[str, Page], scratch: Path) -> Path:
    """Build the chapters' pages under `scratch`, and return the folder that holds the site."""
    source = scratch / "source"
    source.mkdir()
    if book.text_folder:
        for image in book.text_folder.rglob("*"):
            if image.suffix.lower() in IMAGE_SUFFIXES and image.is_file():
                _write(source / image.relative_to(book.text_folder), image.read_bytes())
    for chapter in contents.chapters:
        page = pages[chapter.name]
        _write(source / f"{chapter.page}.md", page.myst.encode("utf-8"))
        for path, data in page.files.items():
            _write(source / path, data)
    config = _config(book, contents, _copy_bibliographies(book, source))
    # JSON is YAML, and leaves no doubt that a title such as "No" is text.
    for name, settings in {"_config.yml": config, "_toc.yml": contents.as_toc()}.items():
        _write(source / name, json.dumps(settings, ensure_ascii=False).encode("utf-8"))
    _run_jupyter_book(source)
    return source / "_build" / "html"


def _write(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)


def _copy_bibliographies(book: Book, source: Path) -> list[str]:
    """Copy them to paths that name their origin, because warnings quote those paths."""
    names = []
    for origin, folder in {"book": book.root / "book", "text": book.text_folder}.items():
        for file in sorted(folder.glob("[!.]*.bib")) if folder else []:
            (source / origin).mkdir(exist_ok=True)
            shutil.copyfile(file, source / origin / file.name)
            names.append(f"{origin}/{file.name}")
    return names


def _config(book: Book, contents: Contents, bibliographies: list[str]) -> dict[str, Any]:
    config = YAML(typ="safe").load((book.root / "_config.yml").read_text(encoding="utf-8"))
    front_matter = book.front_matter()
    config["title"] = front_matter["title"]
    config["sphinx"]["config"] |= {
        "bibtex_bibfiles": bibliographies,
        "html_context": {"report": front_matter, "default_mode": "auto"},
        "stockbook_appendices": [chapter.page for chapter in contents.appendices],
    }
    return config


def _run_jupyter_book(source: Path) -> None:
    """Sphinx patches docutils and logging for the whole process, so it gets one of its own."""
    program = "from jupyter_book.cli.main import main; main()"
    run = subprocess.run(
        [sys.executable, "-P", "-c", program, "build", str(source), "-W", "--keep-going", "-q"],
        env=os.environ | {"PYTHONUTF8": "1", "PYTHONWARNINGS": "ignore"},
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        check=False,
    )
    if run.returncode:
        log = Text.from_ansi(run.stderr).plain.replace(f"{source}{os.sep}", "")
        raise BuildError(_explain(log, source))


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
    """Sphinx gives the first line of a block, so look below it for the name it complains of."""
    onward = [line.strip() for line in lines[max(number - 1, 0) :] if line.strip()]
    complaint = re.sub(r" \[[\w.]+\]$", "", message)
    name = complaint.split()[-1].strip("'\".")
    return next((line for line in onward[:30] if name in line), "".join(onward[:1]))
