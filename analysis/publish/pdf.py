"""Setting the built site as a PDF, with pandoc and Typst."""

import json
import shutil
import subprocess
from pathlib import Path

import pypandoc
import typst

from analysis import fonts
from analysis.errors import BuildError
from analysis.progress import say
from analysis.publish.book import Book
from analysis.publish.contents import Contents
from analysis.publish.manuscript import manuscript

TYPESET = Path(__file__).parent / "typeset"
_PREAMBLE = """#import "typeset/elements.typ": *
#import "typeset/tables.typ": data-table
#import "typeset/report.typ": report
#show: report.with(..json("front-matter.json"))

"""
_HINT = "The fault may be in the maths or the images of your own text/*.md."


def build_pdf(book: Book, contents: Contents, site: Path, scratch: Path) -> Path:
    """Make the PDF in `scratch`, which must hold `site`, and return its path."""
    shutil.copytree(TYPESET, scratch / "typeset", copy_function=shutil.copyfile)
    (scratch / "front-matter.json").write_text(json.dumps(book.front_matter()), encoding="utf-8")
    source = scratch / "report.typ"
    body = _to_typst(manuscript(contents, site, scratch))
    source.write_text(_PREAMBLE + body, encoding="utf-8")
    spare = _spare_fonts(body + str(book.front_matter()), scratch / "fonts")
    try:
        made = typst.compile(source, root=scratch, font_paths=[spare], ignore_system_fonts=True)
    except typst.TypstError as error:
        detail = error.diagnostic.replace(str(scratch), "")
        raise BuildError(f"The PDF could not be set:\n\n{detail}\n{_HINT}") from error
    pdf = scratch / "report.pdf"
    pdf.write_bytes(made)
    return pdf


def _spare_fonts(text: str, folder: Path) -> Path:
    """Fill `folder` with the fonts that `text` needs, and return it.

    Typst sees only these besides its own, so that the PDF is the same on every machine.
    """
    folder.mkdir()
    for path in (fonts.OWN, *fonts.fallbacks(text)):
        shutil.copyfile(path, folder / path.name)
    if letters := fonts.unprintable(text):
        say(f"Warning: no installed font has {letters}, so the PDF and figures show boxes for them")
    return folder


def _to_typst(html: str) -> str:
    """The manuscript as Typst source.

    A warning raises BuildError, because pandoc would print maths that it cannot read as raw TeX.
    """
    command = [
        _pandoc(),
        "--from=html-auto_identifiers",
        "--to=typst-smart",
        "--wrap=none",
        "--fail-if-warnings",
        "--lua-filter=filter.lua",
    ]
    run = subprocess.run(
        command,
        cwd=TYPESET,
        input=html,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    if run.returncode:
        raise BuildError(f"The PDF could not be set:\n\n{run.stderr}\n{_HINT}")
    return run.stdout


def _pandoc() -> str:
    """The wheel's pandoc. pypandoc would prefer a newer one on the PATH, whose Typst may differ."""
    bundled = shutil.which("pandoc", path=Path(pypandoc.__file__).parent / "files")
    return bundled or pypandoc.get_pandoc_path()
