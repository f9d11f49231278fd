"""Reads Excel's xlsx workbooks, with calamine.

Calamine gives a blank for an error and for a formula with no saved value, and drops the zeros of an
identifier that is shown as 0101. It is therefore given a copy in which those cells are text.
"""

import io
import re
import zipfile
from collections import Counter
from collections.abc import Iterator, Mapping
from xml.etree import ElementTree

from analysis.inputs.reading.error_cells import UNSAVED, as_error
from analysis.inputs.reading.formats.sheet import ZERO_PADDED, Sheet, check_cells, too_much_text
from analysis.inputs.validation.limits import Limits

WORKBOOK = "xl/workbook.xml"
_STYLES = "xl/styles.xml"
_STRINGS = "xl/sharedStrings.xml"

# Any tag may have a prefix, as in <x:c>.
_CELL = re.compile(
    rb"<(?P<prefix>(?:\w+:)?)c(?P<attributes>\s[^<>]*+)?(?<!/)>"
    rb"(?P<body>(?:[^<]++|<(?!/?(?:\w+:)?c[\s/>]))*+)</(?P=prefix)c\s*>"
)
_TEXT_CELL = (
    b'<%(x)bc%(attributes)b t="inlineStr"><%(x)bis><%(x)bt>%(text)b</%(x)bt></%(x)bis></%(x)bc>'
)
_VALUE = re.compile(rb"<(?:\w+:)?v(?:\s[^<>]*+)?/?>([^<]*)")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s/>]")
_TYPE = re.compile(rb"""\st\s*=\s*["'](\w*)["']""")
_ERROR_TYPE = re.compile(rb"""t\s*=\s*["']e["']""")
_STYLE = re.compile(rb"""\ss\s*=\s*["'](\d{1,9})["']""")
_REFERENCE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)(\d+)""")
_ROW = re.compile(rb"<(?:\w+:)?row\b")
_UNPLACED = re.compile(rb"<(?:\w+:)?(c|row)(?=[\s/>])(?![^<>]*?\sr\s*=)")
_NEVER_CALCULATED = re.compile(rb"""fullCalcOnLoad\s*=\s*["'](1|true)""")


def read_xlsx(archive: zipfile.ZipFile, name: str, limits: Limits) -> Iterator[Sheet]:
    """Yield each sheet of a workbook. Raises `InputError` if it is too large."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(_prepared(archive, name, limits))
    for place, sheet in enumerate(book.sheets_metadata):
        if sheet.typ == SheetTypeEnum.WorkSheet:
            rows = book.get_sheet_by_index(place).to_python(skip_empty_area=False)
            hidden = sheet.visible != SheetVisibleEnum.Visible
            yield Sheet(name=sheet.name, hidden=hidden, rows=rows)


def _prepared(archive: zipfile.ZipFile, name: str, limits: Limits) -> io.BytesIO:
    """Return a copy of the workbook for calamine, having checked that it will fit in memory.

    Calamine lays out the whole of a sheet's rectangle, so one far cell could fill memory. So could
    one long text that many cells share.
    """
    members = [x for x in dict.fromkeys(archive.namelist()) if x.endswith((".xml", ".rels"))]
    widths = _padded_styles(archive.read(_STYLES)) if _STYLES in members else {}
    lengths = _shared_lengths(archive.read(_STRINGS)) if _STRINGS in members else []
    awaits_calculation = bool(_NEVER_CALCULATED.search(archive.read(WORKBOOK)))
    copy = io.BytesIO()
    cells = 0
    with zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target:
        for member in members:
            content = archive.read(member)
            if member == _STRINGS:
                content = content.replace(b"uniqueCount", b"unusedCount", 1)  # it reserves memory
            if b"sheetData" in content and member != _STRINGS:
                cells += _area(content)
                check_cells(cells, name, limits)
                could_be_long = cells * max(lengths, default=0) > limits.size
                if could_be_long and _shared_text(content, lengths) > 5 * limits.size:
                    raise too_much_text(name, limits)
                content = _as_shown(content, widths, awaits_calculation=awaits_calculation)
            target.writestr(member, content)
    copy.seek(0)
    return copy


def _as_shown(content: bytes, widths: Mapping[int, int], *, awaits_calculation: bool) -> bytes:
    """Return a sheet with its errors, unsaved formulas and zero-padded numbers as text.

    Some programs that cannot calculate give every formula the value 0, and mark the workbook as one
    that `awaits_calculation`. Those zeros are not values.
    """
    if not (widths or _ERROR_TYPE.search(content) or _FORMULA.search(content)):
        return content
    placeholders = {b""}
    results = (_value(cell) for cell in _CELL.finditer(content) if _FORMULA.search(cell["body"]))
    if awaits_calculation and all(result in (None, b"", b"0") for result in results):
        placeholders.add(b"0")

    def rewritten(cell: re.Match[bytes]) -> bytes:
        text = _replacement(cell, widths, placeholders)
        if text is None:
            return cell[0]
        attributes = _TYPE.sub(b"", cell["attributes"] or b"")
        parts = {b"x": cell["prefix"], b"attributes": attributes, b"text": text.encode()}
        return _TEXT_CELL % parts

    return _CELL.sub(rewritten, content)


def _replacement(
    cell: re.Match[bytes], widths: Mapping[int, int], placeholders: set[bytes]
) -> str | None:
    """Return the text to put in a cell, or None if calamine reads it rightly."""
    kind = _attribute(_TYPE, cell) or b"n"
    value = _value(cell)
    if kind == b"e":
        return as_error((value or b"").decode(errors="replace"))
    if _FORMULA.search(cell["body"]):
        gave_empty_text = kind == b"inlineStr" or (kind == b"str" and value == b"")
        if (value is None or value in placeholders) and not gave_empty_text:
            return UNSAVED
    width = widths.get(int(_attribute(_STYLE, cell) or 0))
    if width and kind == b"n" and value and value.removesuffix(b".0").isdigit():
        return value.removesuffix(b".0").decode().zfill(width)
    return None


def _value(cell: re.Match[bytes]) -> bytes | None:
    """Return the value that is saved in a cell, or None if it has no place for one."""
    found = _VALUE.search(cell["body"])
    return found[1].strip() if found else None


def _attribute(pattern: re.Pattern[bytes], cell: re.Match[bytes]) -> bytes | None:
    """Return one of a cell's attributes, or None if it lacks that."""
    found = pattern.search(cell["attributes"] or b"")
    return found[1] if found else None


def _padded_styles(content: bytes) -> dict[int, int]:
    """Return the number of digits that each zero-padded style shows, by the style's number."""
    if not re.search(rb"""formatCode\s*=\s*["']00+["']""", content):
        return {}
    styles = ElementTree.fromstring(content)
    codes = {x.get("numFmtId"): x.get("formatCode", "") for x in styles.iterfind("{*}numFmts/*")}
    formats = [codes.get(x.get("numFmtId"), "") for x in styles.iterfind("{*}cellXfs/*")]
    return {style: len(code) for style, code in enumerate(formats) if ZERO_PADDED.fullmatch(code)}


def _shared_lengths(content: bytes) -> list[int]:
    """Return the bytes in each of the texts that cells share."""
    return [len(item) for item in re.split(rb"<(?:\w+:)?si\b", content)[1:]]


def _shared_text(content: bytes, lengths: list[int]) -> int:
    """Return the bytes of shared text that a sheet's cells hold in all."""
    uses = Counter(_value(x) for x in _CELL.finditer(content) if _attribute(_TYPE, x) == b"s")
    total = 0
    for value, count in uses.items():
        place = int(value) if value and value.isdigit() else 0
        total += count * lengths[min(place, len(lengths) - 1)]
    return total


def _area(content: bytes) -> int:
    """Return the cells from A1 to a sheet's last row and column, or a little more.

    A row or cell that does not give its place follows the one before it.
    """
    last_row = 0
    columns = set()
    for match in _REFERENCE.finditer(content):
        columns.add(match[1].upper())
        last_row = max(last_row, int(match[2]))
    last_column = max(map(_column_number, columns), default=0)
    if _UNPLACED.search(content):
        last_row += _UNPLACED.findall(content).count(b"row")
        last_column += max(_UNPLACED.findall(row).count(b"c") for row in _ROW.split(content))
    return last_row * last_column


def _column_number(letters: bytes) -> int:
    """Return the number of a spreadsheet's column, where A is 1 and AA is 27."""
    number = 0
    for letter in letters[:10]:  # ten letters are already past any limit
        number = 26 * number + letter - ord("A") + 1
    return number
