"""Turns a user's file into text, whichever editor or spreadsheet saved it."""

import codecs
import unicodedata
from pathlib import Path

from analysis.core.errors import InputError, Problem
from analysis.inputs.validation.findings import Findings
from analysis.inputs.validation.limits import TEXT_BYTES, read_bytes

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def as_utf8(raw: bytes, name: str, findings: Findings, encoding: str | None = None) -> bytes:
    """Return a text file's content as UTF-8, with plain line ends. Raises `InputError`.

    `encoding` is used for a file that neither marks its own nor is UTF-8.
    """
    marked = _evident_encoding(raw)
    try:
        if marked or not raw.isascii():
            raw = raw.decode(marked or "utf-8").encode()
    except UnicodeError:
        try:
            raw = raw.decode(marked or encoding or "cp1252").encode()
        except UnicodeError:
            fault = f"this is not {marked or encoding or 'UTF-8 or Windows-1252'} text"
            raise InputError(
                Problem(name, fault, "Save it as UTF-8 text (CSV for a table)")
            ) from None
        if not encoding:
            findings.note(
                f"{name} is not UTF-8 and was read as Windows-1252. If names look wrong, save it "
                "as UTF-8."
            )
    raw = raw.rstrip(b"\0\x1a")  # the padding and the end mark of old programs
    if b"\0" in raw:
        raise InputError(
            Problem(name, "this is not a text file", "Save it as UTF-8 text (CSV for a table)")
        )
    return raw.replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def _evident_encoding(raw: bytes) -> str | None:
    """Return the encoding that a file shows by its first mark, or by the zero bytes of UTF-16."""
    for mark, codec in _MARKS:
        if raw.startswith(mark):
            return codec
    head = raw[:200]
    for high_bytes, codec in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if high_bytes.count(0) > 0.6 * len(high_bytes):
            return codec
    return None


def read_text(folder: Path, name: str, findings: Findings, most: int = TEXT_BYTES) -> str | None:
    """Return the text of a file of up to `most` bytes, or None once a problem is recorded."""
    try:
        raw = as_utf8(read_bytes(folder / name, name, most), name, findings)
    except InputError as error:
        findings.problems += error.problems
        return None
    return unicodedata.normalize("NFC", raw.decode())
