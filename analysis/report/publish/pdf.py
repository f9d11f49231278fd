"""Setting the built site as a PDF, with pandoc and Typst."""

import json
import shutil
from pathlib import Path

import typst

from analysis.core.errors import BuildError
from analysis.core.progress import say
from analysis.report import fonts
from analysis.report.publish.book import Book
from analysis.report.publish.contents import Contents
from analysis.report.publish.manuscript import manuscript
from analysis.report.publish.pandoc import HINT, TYPESET, convert
from analysis.report.publish.placement import Mark, Plan, place_figures

_PREAMBLE = """#import "typeset/elements.typ": *
#import "typeset/tables.typ": data-table
#import "typeset/report.typ": report
#let placement = json("placement.json")
#show: report.with(..json("front-matter.json"), trial: placement.trial)
#let illustration = illustration.with(placement.plan)

"""
_FAILURE = "The PDF could not be set"


def build_pdf(
    book: Book, contents: Contents, site: Path, scratch: Path, html: str | None = None
) -> Path:
    """Make the PDF in `scratch`, which must hold `site`, and return its path.

    `html` is the site's manuscript, if that has been made already.
    """
    shutil.copytree(TYPESET, scratch / "typeset", copy_function=shutil.copyfile)
    (scratch / "front-matter.json").write_text(json.dumps(book.front_matter()), encoding="utf-8")
    body = convert(
        html or manuscript(contents, site, scratch),
        "--to=typst-smart",
        "--wrap=none",
        "--lua-filter=filter.lua",
        failure=_FAILURE,
    )
    source = scratch / "report.typ"
    source.write_text(_PREAMBLE + body, encoding="utf-8")
    spare = _spare_fonts(body + str(book.front_matter()), scratch / "fonts")
    try:
        made = _compile(source, spare)
    except (typst.TypstError, RuntimeError) as error:
        detail = getattr(error, "diagnostic", str(error)).replace(str(scratch), "")
        raise BuildError(f"{_FAILURE}:\n\n{detail}\n{HINT}") from error
    pdf = scratch / "report.pdf"
    pdf.write_bytes(made)
    return pdf


def _compile(source: Path, font_folder: Path) -> bytes:
    """Place the figures by trial, and set the PDF. One compiler lays out only what has changed."""
    compiler = typst.Compiler(
        source, root=source.parent, font_paths=[font_folder], ignore_system_fonts=True
    )

    def use(plan: Plan, *, trial: bool) -> None:
        placement = json.dumps({"plan": plan, "trial": trial})
        source.with_name("placement.json").write_text(placement, encoding="utf-8")

    def lay_out(plan: Plan) -> list[Mark]:
        use(plan, trial=True)
        marks = json.loads(compiler.query("<marks>", field="value", one=True))
        return [Mark(**mark) for mark in marks]

    use(place_figures(lay_out), trial=False)
    made = compiler.compile()
    assert isinstance(made, bytes)
    return made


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
