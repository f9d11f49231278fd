"""The steps of a build, in order."""

import tempfile
from pathlib import Path

from analysis import progress
from analysis.errors import InputError, Problem
from analysis.publish.book import Book
from analysis.publish.contents import read_contents
from analysis.publish.destination import PDF, SITE, check_destination, install


def publish(book: Book, out: Path, only: str | None = None) -> None:
    """Write the site, the PDF and the book's extra files to `out`, or fail and leave it as it was.

    With `only`, that chapter runs again and the others are reused if nothing they depend on has
    changed.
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
    with tempfile.TemporaryDirectory(prefix="stockbook-") as folder:
        scratch = Path(folder).resolve()
        progress.say("Building the site")
        site = build_site(book, contents, pages, scratch)
        progress.say("Setting the PDF")
        pdf = build_pdf(book, contents, site, scratch)
        install({SITE: site, PDF: pdf, **book.files}, out)
