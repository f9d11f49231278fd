"""The steps of a build, in order."""

from __future__ import annotations

import shutil
import tempfile
import zipfile
from collections.abc import Mapping
from importlib import metadata
from pathlib import Path
from typing import TYPE_CHECKING, Any

from analysis import cache
from analysis.errors import InputError, Problem
from analysis.publish.book import Book
from analysis.publish.contents import Contents, read_contents
from analysis.publish.destination import PDF, SITE, check_destination, install
from analysis.stages import Stage

if TYPE_CHECKING:
    from analysis.publish.pages import Page

REPORTS_KEPT = 10
_TOOLS = ("jupyter-book", "sphinx", "typst", "pypandoc-binary")


def publish(book: Book, out: Path, only: str | None = None) -> None:
    """Write the site, the PDF and the book's extra files to `out`, or fail and leave it as it was.

    A chapter is reused if nothing that it depends on has changed, unless it is `only`.
    """
    # These take a second to import, which Sphinx and the commands that only check need not pay.
    from analysis.publish.notebooks import run_chapters
    from analysis.publish.pages import to_page
    from analysis.publish.pdf import build_pdf
    from analysis.publish.site import build_site

    contents = read_contents(book.root)
    names = [chapter.name for chapter in contents.chapters]
    if only is not None and only not in names:
        fault = f"there is no chapter called {only!r}"
        raise InputError(Problem("--only", fault, f"Choose one of {', '.join(names)}"))
    check_destination(out, book.files)

    notebooks = run_chapters(book, contents.chapters, only)
    pages = dict(zip(names, map(to_page, notebooks), strict=True))
    contents = contents.keeping([name for name, page in pages.items() if not page.is_empty])
    stage = Stage(
        "reports", "the site and PDF", book.owner, _ingredients(book, contents, pages), REPORTS_KEPT
    )
    archive = stage.directory / "report.zip"
    with tempfile.TemporaryDirectory(prefix="stockbook-") as folder:
        scratch = Path(folder).resolve()
        made = scratch / "made"
        stage.announce(reused=(reused := _unpacked(archive, made)))
        if not reused:
            site = build_site(book, contents, pages, scratch)
            pdf = build_pdf(book, contents, site, scratch)
            shutil.rmtree(made, ignore_errors=True)
            made.mkdir()
            site.rename(made / SITE)
            pdf.rename(made / PDF)
            with cache.replacing(archive) as partial, zipfile.ZipFile(partial, "w") as packed:
                for path in made.rglob("*"):
                    packed.write(path, path.relative_to(made))
        install({SITE: made / SITE, PDF: made / PDF, **book.files}, out)


def _ingredients(book: Book, contents: Contents, pages: Mapping[str, Page]) -> dict[str, str]:
    def files(*paths: Path) -> str:
        found = sorted(
            p
            for path in paths
            for p in (path, *path.rglob("*"))
            if p.is_file() and p.suffix not in (".pyc", ".md")
        )
        return cache.digest(part for path in found for part in (path.name, path.read_bytes()))

    shown: list[Any] = [
        part
        for name, page in pages.items()
        for part in (name, page.myst, *page.files, *page.files.values())
    ]
    templates = files(
        Path(__file__).parent, book.root / "_config.yml", *(book.root / "book").glob("*.bib")
    )
    return {
        "a chapter": cache.digest([*shown, str(contents.as_toc()), str(book.front_matter())]),
        "the templates": templates + str([metadata.version(name) for name in _TOOLS]),
        "an image or bibliography": files(book.text_folder) if book.text_folder else "",
    }


def _unpacked(archive: Path, folder: Path) -> bool:
    """Whether a saved report was there, whole."""
    try:
        with zipfile.ZipFile(archive) as packed:
            packed.extractall(folder)
    except (OSError, zipfile.BadZipFile):
        return False
    return True
