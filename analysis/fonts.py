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
    with suppress(OSError, RuntimeError):
        return frozenset(map(chr, font_manager.get_font(path).get_charmap()))
    return frozenset()


def _lacking(text: str, paths: Iterable[Path]) -> set[str]:
    return {c for c in set(text) if c.isprintable()}.difference(*map(_characters, paths))


def fallbacks(text: str) -> list[Path]:
    """The fonts that `text` needs besides our own. Most text needs none, and none is opened."""
    chosen: list[Path] = []
    if wanted := _lacking(text, [OWN]):
        installed = map(Path, font_manager.findSystemFonts())
        for path in sorted(installed, key=lambda p: ("bold" in p.name.lower(), p)):
            if wanted & _characters(path):
                chosen.append(path)
                if not (wanted := wanted - _characters(path)):
                    break
    return chosen


def unprintable(text: str) -> str:
    """The letters that no installed font has."""
    return "".join(sorted(c for c in _lacking(text, [OWN, *fallbacks(text)]) if c.isalpha()))


def families(text: str) -> list[str]:
    """The fallbacks, made known to matplotlib and named as it needs them."""
    paths = fallbacks(text)
    for path in paths:
        font_manager.fontManager.addfont(path)
    return [font_manager.get_font(path).family_name for path in paths]
