"""Takes the comments out of a folder's text, and escapes its HTML so that it shows as typed.

The parser decides which is prose and which is code or maths, but does not say where in a line a
token lies. So each candidate is swapped for a numbered mark, and the parser shows where that lands.
Nothing here is relied on for safety: `markup.faults` refuses any HTML that is left.
"""

import re
from collections.abc import Collection
from dataclasses import dataclass

from markdown_it.common.html_re import close_tag, open_tag
from markdown_it.rules_inline.autolink import AUTOLINK_RE, EMAIL_RE

from analysis.inputs.screening.parsing import tokens

_HTML_COMMENT = re.compile(r"<!--(?:(?!<!--).)*?-->", re.DOTALL)
_PERCENT = re.compile("%")
# An escaped character comes first, so that it is not taken for the start of a tag.
_HTML = re.compile(
    r"\\."
    r"|<(script|style)\b(?:(?!\n\n|<\1).)*?</\1>"
    rf"|{open_tag}|{close_tag}"
    r"|<(?=[a-z/?!])",
    re.DOTALL | re.IGNORECASE,
)
_BRACKETED = re.compile(r"<([^<>\s]+)>")
_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
_MARK = "\N{OBJECT REPLACEMENT CHARACTER}"
_VERBATIM = (
    "code_inline", "code_block", "fence", "verbatim", "myst_role",
    "math_inline", "math_block", "math_block_label",
)  # fmt: skip


@dataclass(frozen=True)
class Cleaned:
    """Text without comments or HTML. `lines` has the original number of each of its lines.

    `html_lines` has the original number of each line on which HTML was escaped, and
    `open_comments` that of each comment that has no end, and so could not be dropped.
    """

    myst: str
    lines: list[int]
    html_lines: list[int]
    open_comments: list[int]

    def original_line(self, line: int) -> int:
        """Return the number that one of these lines has in the user's file."""
        return self.lines[min(max(line, 1), len(self.lines)) - 1]


def clean(myst: str) -> Cleaned:
    """Drop `<!-- -->` and `%` comments, and escape HTML. Code and maths are left as they are."""
    myst, lines = _without_html_comments(myst)
    myst = _without_percent_comments(myst)

    candidates = [found for found in _HTML.finditer(myst) if _could_be_html(found)]
    in_prose = _landing_in(myst, candidates, ["text"])
    tags = [found for found in candidates if found.start() in in_prose]
    escaped = [(tag.start(), tag.end(), _PUNCTUATION.sub(r"\\\g<0>", tag[0])) for tag in tags]
    line_of = {tag.start(): lines[myst.count("\n", 0, tag.start())] for tag in tags}
    return Cleaned(
        myst=_replaced(myst, escaped),
        lines=lines,
        html_lines=sorted(set(line_of.values())),
        open_comments=[line for start, line in line_of.items() if myst.startswith("<!--", start)],
    )


def _without_html_comments(myst: str) -> tuple[str, list[int]]:
    """Return text without its `<!-- -->` comments, and the original number of each line left."""
    candidates = list(_HTML_COMMENT.finditer(myst))
    quoted = _landing_in(myst, candidates, _VERBATIM)
    comments = [found for found in candidates if found.start() not in quoted]
    dropped: set[int] = set()
    for comment in comments:
        first = myst.count("\n", 0, comment.start()) + 1
        dropped.update(range(first + 1, first + 1 + comment[0].count("\n")))
    lines = [line for line in range(1, myst.count("\n") + 2) if line not in dropped]
    return _replaced(myst, [(found.start(), found.end(), "") for found in comments]), lines


def _without_percent_comments(myst: str) -> str:
    """Return text with a blank line in place of each `%` comment."""
    starts = _landing_in(myst, list(_PERCENT.finditer(myst)), ["myst_line_comment"])
    changes = []
    end = 0
    for start in sorted(starts):
        if start >= end:  # a later sign on the same line is within the comment
            end = (myst + "\n").index("\n", start)
            changes.append((start, end, ""))
    return _replaced(myst, changes)


def _could_be_html(found: re.Match[str]) -> bool:
    """Return whether a match is neither an escaped character nor a link such as <https://a.org>."""
    if found[0].startswith("\\"):
        return False
    inside = _BRACKETED.match(found.string, found.start())
    return not (inside and (AUTOLINK_RE.search(inside[1]) or EMAIL_RE.search(inside[1])))


def _landing_in(myst: str, candidates: list[re.Match[str]], kinds: Collection[str]) -> set[int]:
    """Return the position of each candidate that the parser reads as part of these tokens."""
    if not candidates:
        return set()
    marks = []
    for found in candidates:
        closing = ">" if found[0].endswith(">") else ""  # for ![a map](<the bay.png>)
        mark = f"{found[0][0]}{_MARK}{found.start()}{_MARK}{closing}"
        marks.append((found.start(), found.end(), mark))
    marked = _replaced(myst.replace(_MARK, "?"), marks)
    landed: set[int] = set()
    for _, token in tokens(marked, html=False):
        if token.type in kinds:
            landed.update(map(int, re.findall(f"{_MARK}([0-9]{{1,9}}){_MARK}", token.content)))
    return landed & {found.start() for found in candidates}


def _replaced(text: str, changes: list[tuple[int, int, str]]) -> str:
    """Return text with each change made: a start, an end, and what goes between. None overlap."""
    parts = []
    position = 0
    for start, end, replacement in changes:
        parts += [text[position:start], replacement]
        position = end
    return "".join(parts) + text[position:]
