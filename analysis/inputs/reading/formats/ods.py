"""Reads OpenDocument spreadsheets, as LibreOffice saves them.

A row or cell can say that it is repeated a million times. The file is therefore read as a stream,
and counted against the limits before anything is repeated.
"""

import re
import zipfile
from dataclasses import dataclass, field
from xml.parsers import expat

from analysis.inputs.reading.error_cells import UNSAVED, as_error, is_error
from analysis.inputs.reading.formats.sheet import Sheet, cell_text, check_cells, too_much_text
from analysis.inputs.validation.limits import Limits

CONTENT = "content.xml"
_CELLS = ("table-cell", "covered-table-cell")
_NOT_DATA = ("annotation", "shapes", "frame", "custom-shape", "dde-links", "tracked-changes")
"""Comments, drawings and the like, whose text belongs to no cell."""
_DEEPEST = 100


def read_ods(archive: zipfile.ZipFile, name: str, limits: Limits) -> list[Sheet]:
    """Return each sheet of a spreadsheet. Raises `InputError` if it is too large."""
    reader = _Reader(name=name, limits=limits)
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = reader.start
    parser.EndElementHandler = reader.end
    parser.CharacterDataHandler = reader.text
    parser.StartDoctypeDeclHandler = _refuse_doctype
    parser.Parse(archive.read(CONTENT), True)
    if not reader.sheets:
        raise ValueError("it is some other kind of document")
    return reader.sheets


def _refuse_doctype(*_: object) -> None:
    """Refuse a document type, which no spreadsheet has and which could define text without end."""
    raise ValueError("it declares a document type")


@dataclass
class _Reader:
    """Gathers the sheets, as the parser reports each element.

    `open` has the name and attributes of each element that has begun but not ended. Blank cells and
    rows are only counted until something follows them, since most sheets end in a great many.
    """

    name: str
    limits: Limits
    sheets: list[Sheet] = field(default_factory=list)
    hidden_styles: set[str] = field(default_factory=set)
    open: list[tuple[str, dict[str, str]]] = field(default_factory=list)
    outside_data: int = 0
    rows: list[list[str]] = field(default_factory=list)
    row: list[str] = field(default_factory=list)
    words: list[str] = field(default_factory=list)
    blank_rows: int = 0
    blank_cells: int = 0
    width: int = 0
    earlier_cells: int = 0
    size: int = 0

    def start(self, tag: str, given: dict[str, str]) -> None:
        """Begin an element."""
        tag = _without_prefix(tag)
        attributes = {_without_prefix(key): value for key, value in given.items()}
        if any(key.endswith("value-type") and value == "error" for key, value in given.items()):
            attributes["value-type"] = "error"  # LibreOffice gives a cell two types
        if len(self.open) > _DEEPEST:
            raise ValueError("it is nested too deeply")
        if tag == "table-properties" and attributes.get("display") == "false":
            _, style = self.open[-1]
            self.hidden_styles.add(style["name"])
        self.open.append((tag, attributes))
        if tag in _NOT_DATA:
            self.outside_data += 1
        elif tag in ("p", "s", "tab", "line-break"):
            self.text(" ")
        elif tag in _CELLS and not self.outside_data:
            self.words = []

    def text(self, text: str) -> None:
        """Add to the text of the cell that is open."""
        if not self.outside_data:
            self.words.append(text)

    def end(self, _: str) -> None:
        """Finish an element."""
        tag, attributes = self.open.pop()
        if tag in _NOT_DATA:
            self.outside_data -= 1
        elif self.outside_data:
            return
        elif tag in _CELLS:
            value = _value(attributes, written="".join(self.words))
            self._add_cell(value, times=_repeats(attributes, "number-columns-repeated"))
        elif tag == "table-row":
            self._add_row(times=_repeats(attributes, "number-rows-repeated"))
        elif tag == "table":
            self._add_sheet(attributes)

    def _add_cell(self, value: str, times: int) -> None:
        if not value:
            self.blank_cells += times
            return
        check_cells(len(self.row) + self.blank_cells + times, self.name, self.limits)
        self.row += [""] * self.blank_cells + [value] * times
        self.blank_cells = 0

    def _add_row(self, times: int) -> None:
        if self.row:
            self.width = max(self.width, len(self.row))
            height = len(self.rows) + self.blank_rows + times
            check_cells(self.earlier_cells + height * self.width, self.name, self.limits)
            self.size += times * sum(map(len, self.row))
            if self.size > self.limits.size:
                raise too_much_text(self.name, self.limits)
            self.rows += [[]] * self.blank_rows + [self.row] * times
            self.blank_rows = 0
        else:
            self.blank_rows += times
        self.row = []
        self.blank_cells = 0

    def _add_sheet(self, attributes: dict[str, str]) -> None:
        hidden = attributes.get("style-name") in self.hidden_styles
        self.sheets.append(Sheet(name=attributes.get("name", ""), hidden=hidden, rows=self.rows))
        self.earlier_cells += len(self.rows) * self.width
        self.rows = []
        self.blank_rows = 0
        self.width = 0


def _without_prefix(name: str) -> str:
    """Return the name of an element or attribute, such as `table-row` for `table:table-row`."""
    return name.rpartition(":")[2]


def _repeats(attributes: dict[str, str], key: str) -> int:
    """Return how many times a row or cell stands."""
    times = int(attributes.get(key, 1))
    if times < 1:
        raise ValueError(f"a row or cell is repeated {times} times")
    return times


def _value(attributes: dict[str, str], written: str) -> str:
    """Return a cell's value as text, from its attributes and what is `written` inside it."""
    shown = written.strip()
    kind = attributes.get("value-type")
    if kind == "error" or is_error(shown):  # some programs save an error as the number 0
        return as_error(shown)
    if kind in ("float", "percentage", "currency") and attributes.get("value"):
        number = float(attributes["value"])
        is_padded = re.fullmatch("0[0-9]+", shown) and float(shown) == number
        return shown if is_padded else cell_text(number)
    if kind == "date" and attributes.get("date-value"):
        return attributes["date-value"][:10]
    if kind == "boolean":
        return str(attributes.get("boolean-value", "").lower() == "true")
    if "formula" in attributes and kind != "string" and not shown:
        # LibreOffice gives no type to a result of empty text, but does give it a paragraph.
        return "" if written and kind is None else UNSAVED
    return attributes.get("string-value") or shown
