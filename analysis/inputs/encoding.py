"""Turns a user's file into text, whichever editor or spreadsheet saved it."""

import codecs
import unicodedata
from pathlib import Path

from analysis.inputs.findings import Findings

NOT_UTF8 = "{} is not UTF-8 and was read as Windows-1252. If names look wrong, save it as UTF-8."
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def marked_encoding(start: bytes) -> str:
    """The encoding that a file's first bytes declare, or else UTF-8."""
    return next((codec for mark, codec in _MARKS if start.startswith(mark)), "utf-8-sig")


def read_text(folder: Path, name: str, findings: Findings) -> str | None:
    """The text of a file with plain line ends, or None once the problem has been recorded."""
    try:
        raw = (folder / name).read_bytes()
    except FileNotFoundError:
        findings.problem(name, f"there is no such file in {folder}", "Add it, or correct its name")
        return None
    except OSError as error:
        findings.problem(name, f"cannot be read ({error.strerror})", "Make it a readable file")
        return None
    try:
        text = raw.decode(marked_encoding(raw))
    except UnicodeDecodeError:
        text = raw.decode("cp1252", errors="replace")
        findings.note(NOT_UTF8.format(name))
    if "\0" in text:
        findings.problem(name, "this is not a text file", "Save it as UTF-8 text (CSV for a table)")
        return None
    return unicodedata.normalize("NFC", text).replace("\r\n", "\n").replace("\r", "\n")
