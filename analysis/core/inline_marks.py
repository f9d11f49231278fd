"""The two marks that plain text may carry: `*species*` in a title, and backticks in a remedy."""

import re

from analysis.core.markup import literal

# It starts with a letter and stands apart from its neighbours, so that "B* and F*" is not one.
_SPECIES = re.compile(r"(?<![\w*])\*([^\W\d_](?:[^*]*[^\s*])?)\*(?![\w*])")
_CODE = re.compile(r"`([^`]*[^`\s][^`]*)`")


def title_parts(title: str) -> list[tuple[str, bool]]:
    """Cut a title into runs of text, each with whether asterisks marked it as italic."""
    runs = _SPECIES.split(title)
    return [(run, position % 2 == 1) for position, run in enumerate(runs) if run]


def plain_title(title: str) -> str:
    """A title without the asterisks that mark its species."""
    return "".join(run for run, _ in title_parts(title))


def literal_with_code(text: str) -> str:
    """Escape words so that MyST shows them as typed, but for `code` between backticks."""
    pieces = []
    for position, run in enumerate(_CODE.split(" ".join(text.split()))):
        if position % 2 == 1:
            pieces.append(f"`{run}`")
        else:
            pieces.append(" ".join(map(literal, run.split(" "))))  # keeps the spaces at its ends
    return "".join(pieces)
