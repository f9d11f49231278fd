"""Installed fonts for the characters that the report's own fonts lack, such as Chinese."""

from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path

from matplotlib import font_manager

OWN = Path(font_manager.findfont("DejaVu Sans"))
"""It comes with matplotlib, and has Latin, Greek, Cyrillic, Arabic and Hebrew."""


@cache
def _characters(path: Path) -> frozenset[str]:
    """Return the characters that a font has, which are none if it cannot be read."""
    with suppress(OSError, RuntimeError):
        return frozenset(map(chr, font_manager.get_font(path).get_charmap()))
    return frozenset()


def _lacking(text: str, paths: Iterable[Path]) -> set[str]:
    """Return the printable characters of `text` that none of these fonts has."""
    printable = {character for character in text if character.isprintable()}
    return printable.difference(*map(_characters, paths))


def fallbacks(text: str) -> list[Path]:
    """The fonts that `text` needs besides our own. Most text needs none, and none is opened."""
    wanted = _lacking(text, [OWN])
    if not wanted:
        return []
    chosen = []
    installed = map(Path, font_manager.findSystemFonts())
    for path in sorted(installed, key=lambda p: ("bold" in p.name.lower(), p)):
        if wanted & _characters(path):
            chosen.append(path)
            wanted -= _characters(path)
        if not wanted:
            break
    return chosen


def unprintable(text: str) -> str:
    """The letters that no installed font has."""
    return "".join(sorted(c for c in _lacking(text, [OWN, *fallbacks(text)]) if c.isalpha()))


def families(text: str) -> list[str]:
    """Make the fallback fonts for `text` known to matplotlib, and return their family names."""
    paths = fallbacks(text)
    for path in paths:
        font_manager.fontManager.addfont(path)
    return [font_manager.get_font(path).family_name for path in paths]
