"""An executed notebook as a MyST page, so that headings and labels in its outputs are real ones."""

import base64
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from urllib.parse import quote

from markdown_it import MarkdownIt
from mdit_py_plugins.colon_fence import colon_fence_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.myst_blocks import myst_block_plugin
from nbformat import NotebookNode
from rich.text import Text

from analysis.core import cache
from analysis.report.show import ATTACHMENTS, MIME

_PARSER = MarkdownIt().use(colon_fence_plugin).use(dollarmath_plugin).use(myst_block_plugin)
_IMAGES = {"image/svg+xml": "svg", "image/png": "png", "image/jpeg": "jpg"}
_UNSEEN = {"myst_target", "myst_line_comment"}
# The level of labels that end a cell and belong to whatever comes next: deeper than any heading.
_LABELS = 7
# The tag of a Markdown cell whose text is shown only if something else under its heading is.
EXPLANATION = "explanation"
FOLD = '<details class="chapter-code"><summary>Show code</summary>\n\n{}\n\n</details>'


@dataclass(frozen=True)
class Page:
    """A page's MyST, and the files it refers to by their paths relative to it.

    `notebook` is the JSON of the executed notebook that the page offers.
    """

    myst: str
    files: dict[str, bytes]
    is_empty: bool
    notebook: str = ""


@dataclass(frozen=True)
class _Piece:
    """A heading with the labels above it, or, at level 0, what lies between headings."""

    myst: str
    level: int = 0
    is_explanation: bool = False

    @property
    def is_heading(self) -> bool:
        return 0 < self.level < _LABELS

    @property
    def is_content(self) -> bool:
        """Whether this alone is a reason to keep its section."""
        return self.level == 0 and not self.is_explanation


def to_page(notebook: NotebookNode) -> Page:
    """Lay out a notebook's prose and outputs, with each cell's code folded away beneath them."""
    files: dict[str, bytes] = {}
    pieces: list[_Piece] = []
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            explains = EXPLANATION in cell.metadata.get("tags", [])
            text = _markdown(cell, files)
            pieces += [replace(piece, is_explanation=explains) for piece in _split(text)]
        elif cell.cell_type == "code":
            shown = list(_split("\n\n".join(_output(output, files) for output in cell.outputs)))
            bodies = [index for index, piece in enumerate(shown) if not piece.level]
            if bodies:
                shown.insert(bodies[-1] + 1, _Piece(_folded(cell.source)))
            pieces += shown
    kept = [piece.myst for index, piece in enumerate(pieces) if _is_needed(pieces, index)]
    is_empty = not any(piece.is_content for piece in pieces)
    return Page(myst="\n\n".join(kept) + "\n", files=files, is_empty=is_empty)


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
    if path := _attach_image(data, files):
        return f"![Output of the code below]({path})"
    return data.get("text/markdown") or _fenced(data.get("text/plain", ""), "text")


def _markdown(cell: NotebookNode, files: dict[str, bytes]) -> str:
    """The MyST of a Markdown cell. Pictures that were pasted into it are added to `files`."""
    text = cell.source
    for name, data in cell.get("attachments", {}).items():
        if path := _attach_image(data, files):
            for written in (name, quote(name)):
                text = text.replace(f"(attachment:{written})", f"({path})")
    return text


def _attach_image(data: NotebookNode, files: dict[str, bytes]) -> str:
    """Add the image in a bundle of outputs to `files`, and give its path, or "" if it has none."""
    for mime, suffix in _IMAGES.items():
        if mime in data:
            is_text = data[mime].lstrip().startswith("<")
            image = data[mime].encode("utf-8") if is_text else base64.b64decode(data[mime])
            path = f"{ATTACHMENTS}/output-{cache.digest([image])[:12]}.{suffix}"
            files[path] = image
            return path
    return ""


def _fenced(text: str, language: str) -> str:
    """Text as a code block, in a fence longer than any run of backticks within it."""
    text = Text.from_ansi(text).plain.rstrip()
    fence = "```" + max(re.findall("`+", text), key=len, default="")
    return f"{fence}{language}\n{text}\n{fence}" if text else ""


def _folded(code: str) -> str:
    """A cell's code, hidden until the reader asks for it."""
    listing = _fenced(code, "python")
    return FOLD.format(listing)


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


def _is_needed(pieces: list[_Piece], index: int) -> bool:
    """Whether the piece at `index` is the title, is content, or leads to or explains content."""
    piece = pieces[index]
    following = pieces[index + 1 :]
    if piece.is_content or piece.level == 1:
        return True
    if piece.level == _LABELS:
        return bool(following) and _is_needed(pieces, index + 1)
    if piece.is_heading:
        return _reaches_content(following, stop_level=piece.level)
    # An explanation belongs to what lies between the same two headings, before it or after it.
    preceding = pieces[:index][::-1]
    return _reaches_content(preceding) or _reaches_content(following)


def _reaches_content(pieces: list[_Piece], stop_level: int = _LABELS) -> bool:
    """Whether content comes before the first heading of `stop_level` or above: by default, any."""
    for piece in pieces:
        if piece.is_content:
            return True
        if piece.is_heading and piece.level <= stop_level:
            return False
    return False
