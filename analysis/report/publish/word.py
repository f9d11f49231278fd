"""Writing the manuscript as a Word document. Pandoc writes the body, and python-docx the rest."""

import html
import re
from pathlib import Path
from typing import Any
from urllib.parse import quote

import docx
from bs4 import BeautifulSoup
from docx.document import Document
from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import OxmlElement, parse_xml
from docx.shared import Twips
from docx.styles.style import ParagraphStyle
from lxml import etree
from PIL import Image

from analysis.core.errors import BuildError
from analysis.core.formatting import listing
from analysis.inputs.word_styles import W, read_word_styles
from analysis.report.publish.book import Book
from analysis.report.publish.pandoc import HINT, convert
from analysis.report.publish.pictures import Pictures
from analysis.report.publish.typography import title_html
from analysis.report.publish.word_styles import ids_by_name, style_sheet

# Lengths on the page are in twips, which are twentieths of a point.
TWIPS_PER_INCH = 1440
A4 = {"width": 11906, "height": 16838, "top": 1474, "right": 1247, "bottom": 1361, "left": 1247}
_CAPTION_ROOM = 2600
_SCREEN_DPI = 96
_MOST_ROWS_UNBROKEN = 10
_FAILURE = "The Word document could not be written"
_IMAGE = re.compile(r'<span [^>]*data-form="image"[^>]*>')


def build_word(book: Book, manuscript: str, scratch: Path, pictures: Pictures) -> Path:
    """Make the document in `scratch`, where the manuscript's images are, and return its path."""
    agency = read_word_styles(book.word_styles) if book.word_styles else None
    page = agency.page if agency and agency.page else A4
    front = book.front_matter()
    body = _IMAGE.sub(lambda tag: _sized_image(tag[0], scratch, pictures, page), manuscript)
    path = scratch / "report.docx"
    convert(
        _cover(front) + body,
        "--to=docx",
        "--lua-filter=word.lua",
        "--syntax-highlighting=none",
        f"--resource-path={scratch}",
        f"--output={path}",
        failure=_FAILURE,
    )

    document = docx.Document(str(path))
    _use_styles(document, style_sheet(agency.styles if agency else None))
    _set_page(document, page)
    _add_header_and_footer(document, front, _text_width(page))
    _break_pages(document)
    _finish_tables(document, _text_width(page))
    document.core_properties.title = _printable(front["title"])[:255]
    document.core_properties.author = _printable("; ".join(front["authors"]))[:255]
    document.save(str(path))
    return path


def _text_width(page: dict[str, int]) -> int:
    return page["width"] - page["left"] - page["right"]


def _printable(text: str) -> str:
    """Text without the control characters that XML cannot hold."""
    return re.sub(r"[\x00-\x1f]", " ", text)


def _cover(front: dict[str, Any]) -> str:
    """The cover and the place for the contents, in the forms of the manuscript."""
    lines = [
        ("Title", str(title_html(front["title_parts"]))),
        ("Subtitle", html.escape(front["subtitle"])),
    ]
    if authors := front["authors"]:
        lines.append(("Author", html.escape(listing(authors, most=len(authors)))))
    for notice in front["notices"]:
        words = f"<b>{html.escape(notice['heading'])}.</b> {html.escape(notice['text'])}"
        lines.append((f"Notice {notice['kind'].title()}", words))
    lines.append(("Imprint", "Made with Stockbook"))
    cover = [
        f'<div data-form="style" data-look="{look}"><p>{text}</p></div>' for look, text in lines
    ]
    return "\n".join(cover) + '\n<div data-form="contents"></div>\n'


def _sized_image(tag: str, scratch: Path, pictures: Pictures, page: dict[str, int]) -> str:
    """An image's tag in the manuscript, with a file that Word can show and a width that fits."""
    span = BeautifulSoup(tag, "html.parser").select("span")[0]
    file = scratch / str(span["data-path"]).lstrip("/")
    if file.suffix.lower() not in (".png", ".jpg", ".jpeg"):
        file = pictures.png(file.read_bytes(), file.suffix.lower())
    try:
        with Image.open(file) as image:
            across, down = image.size
            dpi = float(image.info.get("dpi", [0])[0]) or _SCREEN_DPI
    except (OSError, Image.DecompressionBombError) as error:
        raise BuildError(f"{_FAILURE}: {file.name} cannot be read as an image.\n{HINT}") from error

    widest = _text_width(page) / TWIPS_PER_INCH
    tallest = (page["height"] - page["top"] - page["bottom"] - _CAPTION_ROOM) / TWIPS_PER_INCH
    percent = str(span["data-percent"])
    wanted = widest * float(percent) / 100 if percent else across / dpi
    span["data-inches"] = f"{min(wanted, widest, tallest * across / down):.3f}"
    span["data-path"] = quote(file.relative_to(scratch).as_posix())  # pandoc records this name
    return str(span).removesuffix("</span>")


def _use_styles(document: Document, sheet: etree._Element) -> None:
    """Put a sheet in place of pandoc's, and point the text at the styles of the same names."""
    styles = document.styles.element
    new_ids = ids_by_name(sheet)
    renamed = {old: new_ids[name] for name, old in ids_by_name(styles).items() if name in new_ids}
    for use in document.element.iter(f"{W}pStyle", f"{W}rStyle"):
        use.set(f"{W}val", renamed.get(use.get(f"{W}val"), use.get(f"{W}val")))
    styles[:] = parse_xml(etree.tostring(sheet))


def _style(document: Document, style_id: str) -> ParagraphStyle:
    """The paragraph style with an id of `typeset/word-styles.xml`."""
    return next(style for style in document.styles if style.style_id == style_id)


def _set_page(document: Document, page: dict[str, int]) -> None:
    """Set the size and margins of the pages, and put the contents' page numbers at the margin."""
    section = document.sections[0]
    section.page_width = Twips(page["width"])
    section.page_height = Twips(page["height"])
    section.top_margin = Twips(page["top"])
    section.right_margin = Twips(page["right"])
    section.bottom_margin = Twips(page["bottom"])
    section.left_margin = Twips(page["left"])
    section.header_distance = section.footer_distance = Twips(680)
    section.gutter = Twips(0)
    for style_id in ("TOC1", "TOC2"):
        stops = _style(document, style_id).paragraph_format.tab_stops
        stops.clear_all()
        stops.add_tab_stop(Twips(_text_width(page)), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)


def _add_header_and_footer(document: Document, front: dict[str, Any], width: int) -> None:
    """Put the notices at the head of every page, and the title and page number at its foot."""
    section = document.sections[0]
    header = section.header.paragraphs[0]
    header.style = _style(document, "NoticeHeader")
    header.text = " · ".join(notice["heading"] for notice in front["notices"])

    footer = section.footer.paragraphs[0]
    footer.style = _style(document, "Footer")
    stops = footer.style.paragraph_format.tab_stops
    stops.clear_all()
    stops.add_tab_stop(Twips(width), WD_TAB_ALIGNMENT.RIGHT)
    for words, is_italic in front["title_parts"]:
        footer.add_run(_printable(words)).italic = is_italic or None
    footer.add_run("\t")
    page_number = OxmlElement("w:fldSimple", {f"{W}instr": "PAGE"})
    page_number.append(footer.add_run("1").element)
    footer._p.append(page_number)


def _break_pages(document: Document) -> None:
    """Begin a page with the contents, and with each of the first two chapters.

    The first is the summary, which then stands alone.
    """
    body = document.element.body
    openers = body.xpath("w:p[w:pPr/w:pStyle/@w:val='TOCHeading']")
    openers += body.xpath("w:p[w:pPr/w:pStyle/@w:val='Heading1']")[:2]
    for paragraph in openers:
        paragraph.pPr.pageBreakBefore_val = True


def _finish_tables(document: Document, width: int) -> None:
    """Fit each table to the page. No row splits, and none is left alone at either end."""
    for table in document.element.body.iter(f"{W}tbl"):
        columns = table.tblGrid.gridCol_lst
        whole = sum(column.w for column in columns)
        for column in columns:
            column.w = Twips(round(width * column.w / whole))
        rows = table.tr_lst
        for row in rows:
            row.get_or_add_trPr().insert(0, OxmlElement("w:cantSplit"))
        tied = rows[:-1] if len(rows) <= _MOST_ROWS_UNBROKEN else [*rows[:2], rows[-2]]
        for row in tied:
            for paragraph in row.iter(f"{W}p"):
                paragraph.get_or_add_pPr().keepNext_val = True
