"""Reads the styles of the Word document that `word_styles` names, and nothing else of it."""

import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path

from lxml import etree

from analysis.core.errors import InputError, Problem
from analysis.inputs.screening.paths import leaves, named_outside
from analysis.inputs.settings import SETTINGS_FILE
from analysis.inputs.settings.document import read_document
from analysis.inputs.validation.findings import Findings
from analysis.inputs.validation.limits import MB

SETTING = "word_styles"
W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
LARGEST_PART_BYTES = 20 * MB
_DRAWING = "{http://schemas.openxmlformats.org/drawingml/2006/main}"
# List numbers would double those of the report, and the others hide words.
_DROPPED = {f"{W}{name}" for name in ("numPr", "vanish", "specVanish", "webHidden")}
_MARGINS = ("top", "right", "bottom", "left")
_LEAST_TEXT_TWIPS = 4000


@dataclass(frozen=True)
class WordStyles:
    """A document's `w:styles` element, with no reference to any other part or file.

    `page` has its `width`, `height`, and `top`, `right`, `bottom` and `left` margins, in twentieths
    of a point. It is empty if the document does not give a usable page.
    """

    styles: etree._Element
    page: dict[str, int]


def word_styles_file(folder: Path, findings: Findings, *, trust: bool) -> Path | None:
    """The document that a folder's settings name, if any. Faults are recorded in `findings`."""
    settings = read_document(folder, SETTINGS_FILE, Findings())
    name = settings.content.get(SETTING) if settings else None
    if settings is None or not name or not isinstance(name, str):  # loading reports a wrong type
        return None
    where = settings.where(SETTING)
    if not trust and leaves(folder, name):
        findings.problems.append(named_outside(where, name))
        return None
    try:
        read_word_styles(folder / name)
    except InputError as error:
        for problem in error.problems:
            findings.problem(where, f"'{name}': {problem.fault}", problem.remedy)
        return None
    return folder / name


def read_word_styles(path: Path) -> WordStyles:
    """Read a `.docx` or `.dotx` file's styles and page size. Raises `InputError`."""
    try:
        if not path.is_file():
            remedy = "Give the name of a .docx or .dotx file in the folder"
            raise InputError(Problem(path.name, "there is no such file", remedy))
        with zipfile.ZipFile(path) as package:
            styles = _part(package, "word/styles.xml")
            document = _part(package, "word/document.xml")
            fonts = _theme_fonts(package)
        if styles.tag != f"{W}styles":
            raise ValueError("its styles are in another format")
    except (
        OSError,
        KeyError,
        ValueError,
        EOFError,
        RuntimeError,
        zipfile.BadZipFile,
        zlib.error,
        etree.XMLSyntaxError,
    ) as error:
        fault = "it is not a Word document whose styles can be read"
        remedy = "Save it from Word as an ordinary .docx or .dotx file, with no password"
        raise InputError(Problem(path.name, fault, remedy)) from error
    _keep_only_formatting(styles, fonts)
    return WordStyles(styles=styles, page=_page(document))


def _part(package: zipfile.ZipFile, name: str) -> etree._Element:
    """Parse one part. Raises ValueError if it is huge, or has a DTD, which Word never writes."""
    with package.open(name) as part:
        content = part.read(LARGEST_PART_BYTES + 1)
    if len(content) > LARGEST_PART_BYTES:
        raise ValueError(f"{name} is too large")
    parser = etree.XMLParser(resolve_entities=False, remove_comments=True, remove_pis=True)
    root = etree.fromstring(content, parser)
    if root.getroottree().docinfo.doctype:
        raise ValueError(f"{name} has a DTD")
    return root


def _theme_fonts(package: zipfile.ZipFile) -> dict[str, str]:
    """The theme's typefaces: `major` for headings, and `minor` for the rest."""
    if "word/theme/theme1.xml" not in package.namelist():
        return {}
    theme = _part(package, "word/theme/theme1.xml")
    fonts = {}
    for role in ("major", "minor"):
        latin = theme.find(f".//{_DRAWING}{role}Font/{_DRAWING}latin")
        if latin is not None:
            fonts[role] = latin.get("typeface", "")
    return fonts


def _keep_only_formatting(styles: etree._Element, fonts: dict[str, str]) -> None:
    """Remove whatever is not plain formatting, and name each font that the theme supplied."""
    for element in list(styles.iterdescendants()):
        if not element.tag.startswith(W) or element.tag in _DROPPED:
            element.getparent().remove(element)
            continue
        for key, value in element.items():
            if not key.startswith(W) or "theme" in key.lower():  # a colour's own value stays
                del element.attrib[key]
            if key in (f"{W}asciiTheme", f"{W}hAnsiTheme") and (font := fonts.get(value[:5])):
                element.set(key.removesuffix("Theme"), font)


def _page(document: etree._Element) -> dict[str, int]:
    """The size and margins of the document's last section, if they leave room for the report."""
    size = document.find(f"{W}body/{W}sectPr/{W}pgSz")
    margins = document.find(f"{W}body/{W}sectPr/{W}pgMar")
    if size is None or margins is None:
        return {}
    written = {"width": size.get(f"{W}w", ""), "height": size.get(f"{W}h", "")}
    written |= {side: margins.get(f"{W}{side}", "") for side in _MARGINS}
    if not all(value.isdecimal() and len(value) <= 5 for value in written.values()):
        return {}
    page = {name: int(value) for name, value in written.items()}
    across = page["width"] - page["left"] - page["right"]
    down = page["height"] - page["top"] - page["bottom"]
    return page if min(across, down) >= _LEAST_TEXT_TWIPS else {}
