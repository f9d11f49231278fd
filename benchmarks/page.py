"""The Markdown that sections are made of."""

import textwrap
from collections.abc import Iterable, Sequence


def paragraph(text: str) -> str:
    """Wrap text to 100 columns."""
    return textwrap.fill(text, 100, break_long_words=False, break_on_hyphens=False)


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Lay a header and rows out as a Markdown table."""
    rule = ["---" for _ in header]
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, rule, *rows))
