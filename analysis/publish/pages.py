"""An executed notebook as a MyST page, so that headings and labels in its outputs are real ones."""

import base64
import re
from collections.abc import Iterator
from dataclasses import dataclass

from markdown_it import MarkdownIt
from mdit_py_plugins.colon_fence import colon_fence_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.myst_blocks import myst_block_plugin
from nbformat import NotebookNode
from rich.text import Text

from analysis import cache
from analysis.show import ATTACHMENTS, MIME

_PARSER = MarkdownIt().use(colon_fence_plugin).use(dollarmath_plugin).use(myst_block_plugin)
_IMAGES = {"image/svg+xml": "svg", "image/png": "png", "image/jpeg": "jpg"}
_UNSEEN = {"myst_target", "myst_line_comment"}
# The level of labels that end a cell and belong to whatever comes next: deeper than any heading.
_LABELS = 7


@dataclass(frozen=True)
class Page:
    """A page's MyST, and the files it refers to by their paths relative to it."""

    myst: str
    files: dict[str, bytes]
    is_empty: bool


@dataclass(frozen=True)
class _Piece:
    """A heading with the labels above it, or, at level 0, what lies between headings."""

    myst: str
    level: int = 0


def to_page(notebook: NotebookNode) -> Page:
    """Lay out a notebook's prose and outputs, with each cell's code folded away beneath them."""
    files: dict[str, bytes] = {}
    pieces: list[_Piece] = []
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            pieces += _split(cell.source)
        elif cell.cell_type == "code":
            shown = list(_split("\n\n".join(_output(output, files) for output in cell.outputs)))
            bodies = [index for index, piece in enumerate(shown) if not piece.level]
            if bodies:
                shown.insert(bodies[-1] + 1, _Piece(_folded(cell.source)))
            pieces += shown
    kept = [
        piece.myst for index, piece in enumerate(pieces) if _is_needed(piece, pieces[index + 1 :])
    ]
    only_headings = all(piece.level for piece in pieces)
    return Page(myst="\n\n".join(kept) + "\n", files=files, is_empty=only_headings)


def _output(output: NotebookNode, files: dict[str, bytes]) -> str:
    """The MyST for one output. Whatever it attaches is added to `files`."""
    if output.output_type == "stream":
        return _fenced(output.text, "text") if output.name == "stdout" else ""
    data = output.get("data", {})
    if MIME in data:
        for path, text in data[MIME]["files"].items():
            # Excel reads a CSV as UTF-8 only if it starts with a byte order mark.
            files[path] = text.encode("utf-8-sig" if path.endswith(".csv") else "utf-8")
        return data[MIME]["myst"]
    for mime, suffix in _IMAGES.items():
        if mime in data:
            image = data[mime].encode("utf-8") if suffix == "svg" else base64.b64decode(data[mime])
            path = f"{ATTACHMENTS}/output-{cache.digest([image])[:12]}.{suffix}"
            files[path] = image
            return f"![Output of the code below]({path})"
    return data.get("text/markdown") or _fenced(data.get("text/plain", ""), "text")


def _fenced(text: str, language: str) -> str:
    """Text as a code block, in a fence longer than any run of backticks within it."""
    text = Text.from_ansi(text).plain.rstrip()
    fence = "```" + max(re.findall("`+", text), key=len, default="")
    return f"{fence}{language}\n{text}\n{fence}" if text else ""


def _folded(code: str) -> str:
    """A cell's code, hidden until the reader asks for it."""
    listing = _fenced(code, "python")
    return f'<details class="chapter-code"><summary>Show code</summary>\n\n{listing}\n\n</details>'


def _split(myst: str) -> Iterator[_Piece]:
    """Cut MyST at its headings. It is parsed, because a `#` may be a comment in fenced code."""
    lines = re.split(r"\r\n?|\n", myst)
    start = 0  # the first line that is not yet in a piece
    body_end = 0  # the line after the last block that a reader would see
    for token in _PARSER.parse(myst):
        if token.level > 0 or not token.map:
            continue
        end = token.map[1]
        if token.type == "heading_open":
            if body_end > start:
                yield _Piece("\n".join(lines[start:body_end]))
            level = int(token.tag.removeprefix("h"))
            yield _Piece("\n".join(lines[max(start, body_end) : end]), level)
            start = end
        elif token.type not in _UNSEEN:
            body_end = end
    if body_end > start:
        yield _Piece("\n".join(lines[start:]))
    elif labels := "\n".join(lines[start:]).strip():
        yield _Piece(labels, _LABELS)


def _is_needed(piece: _Piece, following: list[_Piece]) -> bool:
    """Whether a piece is the title, is content, or leads to content."""
    if piece.level <= 1:
        return True
    if piece.level == _LABELS:
        return bool(following) and _is_needed(following[0], following[1:])
    stop = next((later for later in following if later.level <= piece.level), None)
    return stop is not None and not stop.level
