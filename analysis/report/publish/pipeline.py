"""The steps of a build, in order."""

from __future__ import annotations

import shutil
import tempfile
import zipfile
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from importlib import metadata
from pathlib import Path
from typing import TYPE_CHECKING

from analysis.core import cache, progress
from analysis.core.cached_steps import Stage
from analysis.core.errors import InputError, Problem
from analysis.report.publish.book import Book
from analysis.report.publish.contents import Contents, chapter_names, read_contents
from analysis.report.publish.crew import Crew
from analysis.report.publish.destination import PDF, SITE, WORD, check_destination, install
from analysis.report.publish.private import page_without, shorten_printed_paths

if TYPE_CHECKING:
    from analysis.report.publish.pages import Page

REPORTS_KEPT = 10
_TOOLS = ("jupyter-book", "sphinx", "typst", "pypandoc-binary", "python-docx")


def publish(book: Book, out: Path, only: str | None = None, crew: Crew | None = None) -> None:
    """Write the report and the book's extra files to `out`, or fail and leave it as it was.

    A chapter is reused if nothing that it depends on has changed, unless it is `only`. A `crew` may
    have been started beforehand.
    """
    if crew is None:
        with Crew(book.trusted) as own:
            publish(book, out, only, own)
        return

    names = chapter_names(book.root, book.own_chapters)
    if only is not None and only not in names:
        fault = f"there is no chapter called {only!r}"
        raise InputError(Problem("--only", fault, f"Choose one of {', '.join(names)}"))
    check_destination(out, book.files)

    contents, pages = make_pages(book, only, crew)
    progress.begin(progress.Phase.PUBLISHING)
    stage = Stage(
        kind="reports",
        label="the site, PDF and Word document",
        owner=book.owner,
        parts=_ingredients(book, contents, pages),
        kept=REPORTS_KEPT,
    )
    archive = stage.directory / "report.zip"
    with tempfile.TemporaryDirectory(prefix="stockbook-") as folder:
        scratch = Path(folder).resolve()
        made = scratch / "made"
        reused = _unpacked(archive, made)
        stage.announce(reused=reused)
        if not reused:
            _make_report(book, contents, pages, scratch, made, crew)
            _pack(made, archive)
        install({name: made / name for name in (SITE, PDF, WORD)} | book.files, out)


def make_pages(
    book: Book, only: str | None = None, crew: Crew | None = None
) -> tuple[Contents, dict[str, Page]]:
    """Run the chapters. Gives the contents without the empty ones, and each chapter's page."""
    # These take a second to import, which Sphinx and the commands that only check need not pay.
    from analysis.report.publish.counterparts import with_counterparts
    from analysis.report.publish.downloads import for_download
    from analysis.report.publish.guard import check_pages
    from analysis.report.publish.notebooks import run_chapters
    from analysis.report.publish.pages import to_page

    contents = read_contents(book.root).with_own(book.own_chapters)
    notebooks = run_chapters(book, contents.chapters, only, crew)
    executed = dict(zip((chapter.name for chapter in contents.chapters), notebooks, strict=True))
    pages = {}
    for name, notebook in executed.items():
        shorten_printed_paths(book.private, notebook)
        page = page_without(book.private, to_page(notebook))
        pages[name] = replace(page, notebook=for_download(book, notebook))
    pages = with_counterparts(pages)
    if book.trusted is None:
        check_pages(pages, executed, book.text_folder)
    shown = [name for name, page in pages.items() if not page.is_empty]
    return contents.keeping(shown), pages


def _make_report(
    book: Book, contents: Contents, pages: dict[str, Page], scratch: Path, made: Path, crew: Crew
) -> None:
    """Build the site, the PDF and the Word document in `scratch`, and leave them in `made`."""
    # These are slow to import.
    from analysis.report.publish.downloads import notebook_files, write_notebooks
    from analysis.report.publish.manuscript import manuscript
    from analysis.report.publish.pdf import build_pdf
    from analysis.report.publish.pictures import Pictures
    from analysis.report.publish.site import build_site
    from analysis.report.publish.word import build_word

    pictures = Pictures(scratch / "pictures")
    # A thread is enough, because Sphinx, pandoc and Typst all work outside this interpreter.
    with ThreadPoolExecutor(max_workers=1) as beside:
        notebooks = beside.submit(notebook_files, contents, pages, pictures)  # draws every figure
        site = build_site(book, contents, pages, scratch, crew.sphinx)
        html = manuscript(contents, site, scratch)
        word = beside.submit(build_word, book, html, scratch, pictures)
        pdf = build_pdf(book, contents, site, scratch, html)
    write_notebooks(notebooks.result(), site)

    shutil.rmtree(made, ignore_errors=True)  # a damaged archive may have been partly unpacked
    made.mkdir()
    word.result().rename(made / WORD)
    site.rename(made / SITE)
    pdf.rename(made / PDF)


def _ingredients(book: Book, contents: Contents, pages: Mapping[str, Page]) -> dict[str, str]:
    """A hash of each thing that the report depends on, by the name that explains a rerun."""
    shown: list[str | bytes] = []
    for name, page in pages.items():
        shown += [name, page.myst, page.notebook, *page.files, *page.files.values()]
    shown += [str(contents.as_toc()), str(book.front_matter())]

    templates = [Path(__file__).parent, book.root / "_config.yml"]
    templates += (book.root / "book").glob("*.bib")
    versions = [metadata.version(name) for name in _TOOLS]
    return {
        "a chapter": cache.digest(shown),
        "the templates": _hash_files(templates) + str(versions),
        "an image or bibliography": _hash_files([book.text_folder]) if book.text_folder else "",
        "the Word styles": cache.file_hash(book.word_styles) if book.word_styles else "",
        "--trust": str(book.trusted is not None),
    }


def _hash_files(places: list[Path]) -> str:
    """A hash of these files and folders. Markdown is left out, since the pages hold it."""
    files = [place for place in places if place.is_file()]
    for place in places:
        files += (path for path in place.rglob("*") if path.is_file())
    parts: list[str | bytes] = []
    for file in sorted(files):
        if file.suffix not in (".pyc", ".md"):
            parts += [file.name, file.read_bytes()]
    return cache.digest(parts)


def _pack(folder: Path, archive: Path) -> None:
    """Save a report in the cache."""
    with cache.replacing(archive) as partial, zipfile.ZipFile(partial, "w") as packed:
        for path in folder.rglob("*"):
            packed.write(path, path.relative_to(folder))


def _unpacked(archive: Path, folder: Path) -> bool:
    """Unpack a saved report into `folder`, and say whether it was there and whole."""
    try:
        with zipfile.ZipFile(archive) as packed:
            packed.extractall(folder)
    except (OSError, zipfile.BadZipFile):
        return False
    return True
