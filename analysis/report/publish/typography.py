"""Plain words as HTML: species in italics, and years that stay on one line."""

import re
from collections.abc import Iterable

from markupsafe import Markup

# Such as 2018–19, 2018/19 or 2018–2019. typeset/report.typ has the same pattern.
SPLIT_YEAR = re.compile(r"\b(\d{4}[–/-](?:\d{4}|\d{2}))\b")
# A class of the site's theme. A joining character instead would spoil searching and copying.
UNBROKEN = "text-nowrap"


def words_html(text: str) -> Markup:
    """Escape plain text, and keep each year such as 2018–19 on one line."""
    pieces = []
    for position, run in enumerate(SPLIT_YEAR.split(text)):
        is_year = position % 2 == 1
        pieces.append(
            Markup('<span class="{}">{}</span>').format(UNBROKEN, run) if is_year else run
        )
    return Markup().join(pieces)


def title_html(parts: Iterable[tuple[str, bool]]) -> Markup:
    """A title, from its runs of text and whether each is italic."""
    pieces = []
    for run, is_italic in parts:
        pieces.append(Markup("<i>{}</i>" if is_italic else "{}").format(words_html(run)))
    return Markup().join(pieces)
