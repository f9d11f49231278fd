"""Finds everything in some MyST that a folder which is not trusted may not use."""

import posixpath
import re
from collections.abc import Collection, Iterator
from typing import NamedTuple
from urllib.parse import unquote

from markdown_it.token import Token

from analysis.inputs.screening.allowed import CLASSES, DIRECTIVES, ROLES, TEX_COMMANDS, WEB_LINKS
from analysis.inputs.screening.parsing import tokens
from analysis.inputs.validation.findings import suggest

# The tokens that can only show their words. A `_open` or `_close` at the end is left off.
_HARMLESS = {
    "inline", "text", "text_special", "softbreak", "hardbreak", "em", "strong", "paragraph",
    "heading", "hr", "blockquote", "bullet_list", "ordered_list", "list_item", "dl", "dt", "dd",
    "table", "thead", "tbody", "tr", "th", "td", "code_inline", "code_block", "fence", "verbatim",
    "footnote_ref", "footnote_reference", "myst_target", "myst_line_comment", "myst_block_break",
    "link",
}  # fmt: skip
_MATHS = ("math_inline", "math_block", "math_block_label")
# A place in the report: a label, a chapter, or either before "#" and a heading.
_WITHIN_THE_REPORT = re.compile(r"([^\W_][\w-]*(\.md)?)?(#[^/\\]*)?")
_LONGEST_QUOTATION = 60


class Refusal(NamedTuple):
    """One thing that is not allowed: its `words` as they were written, the fault and a remedy."""

    words: str
    fault: str
    remedy: str


def faults(myst: str, files: Collection[str]) -> Iterator[tuple[int, Refusal]]:
    """Yield what is not allowed, with its line. The text may show or link to `files` only."""
    for line, token in tokens(myst):
        for refusal in _judge(token, files):
            yield line, refusal


def _judge(token: Token, files: Collection[str]) -> Iterator[Refusal]:
    """Yield what is not allowed in one token."""
    if token.type == "directive":
        yield from _directive(token, files)
    elif token.type == "myst_role":
        yield from _role(token.meta["name"], token.content, files)
    elif token.type == "division":
        yield from _classes(token.content)
    elif token.type == "link_open":
        address = str(token.attrs["href"])
        if not (token.info == "auto" and address.startswith("ftp://")):
            yield from _link(address, files)
    elif token.type == "definition":
        yield from _link(token.content, files)
    elif token.type == "image":
        yield from _file(str(token.attrs["src"]), files)
    elif token.type in _MATHS:
        yield from _maths(token.content)
    elif token.type.removesuffix("_open").removesuffix("_close") not in _HARMLESS:
        yield _unlisted(token)


def _unlisted(token: Token) -> Refusal:
    """Return the refusal of a kind of token that is never allowed."""
    words = token.content.strip()
    if token.type == "front_matter":
        return Refusal(
            f"---\n{words}", "front matter, between '---' lines, is not read", "Remove it"
        )
    if token.type == "unreadable":
        return Refusal(words, f"this cannot be read: {token.info}", "Correct it")
    return Refusal(words, f"the markup {_quoted(words)} is not allowed", "Write it in Markdown")


def _directive(token: Token, files: Collection[str]) -> Iterator[Refusal]:
    """Yield the faults of a directive's name, options and argument."""
    name = token.content
    form = DIRECTIVES.get(name)
    if form is None:
        fault = f"the directive {{{name}}} is not allowed"
        yield Refusal(f"{{{name}}}", fault, f"Use one of: {', '.join(DIRECTIVES)}")
        return
    for option, value in token.meta["options"].items():
        if option not in form.options:
            fault = f"the option :{option}: of {{{name}}} is not allowed"
            yield Refusal(f":{option}:", fault, f"Use one of: {', '.join(form.options)}")
        elif option in ("class", "figclass"):
            yield from _classes(value)
    if form.argument == "classes":
        yield from _classes(token.meta["argument"])
    elif form.argument == "image":
        yield from _file("".join(token.meta["argument"].split()), files)  # docutils joins it so


def _role(name: str, content: str, files: Collection[str]) -> Iterator[Refusal]:
    """Yield the faults of a role, such as {cite:p}`key`."""
    if name not in ROLES:
        yield Refusal(f"{{{name}}}", f"the role {{{name}}} is not allowed", suggest(name, ROLES))
    elif name == "math":
        yield from _maths(content)
    elif name == "download":
        titled = re.fullmatch(r"[^<]+<(.*)>", content, re.DOTALL)
        yield from _file(titled[1] if titled else content, files)


def _classes(names: str) -> Iterator[Refusal]:
    for name in names.split():
        if name not in CLASSES:
            yield Refusal(name, f"the class {_quoted(name)} is not allowed", suggest(name, CLASSES))


def _link(address: str, files: Collection[str]) -> Iterator[Refusal]:
    """Yield a fault unless a link leads to the web, a place in the report or one of `files`."""
    if address.startswith(WEB_LINKS) or _is_among(address, files):
        return
    if not _WITHIN_THE_REPORT.fullmatch(unquote(address)):
        fault = f"the link to {_quoted(unquote(address))} is not allowed"
        remedy = "Link to an https:// address, a label of the report or an image in text/"
        yield Refusal(address, fault, remedy)


def _file(address: str, files: Collection[str]) -> Iterator[Refusal]:
    """Yield a fault unless an image or a download is one of `files`."""
    if not _is_among(address, files):
        fault = f"{_quoted(unquote(address))} is not an image in text/"
        yield Refusal(address, fault, "Save the image there, and give its name within that folder")


def _is_among(address: str, files: Collection[str]) -> bool:
    """Return whether an address is one of `files`, and could not be taken for anything else."""
    path = unquote(address)
    if re.search(r"\.\.\s*/|//|[:\\<>]|^!", path):
        return False
    return posixpath.normpath(path.removeprefix("/")) in files


def _maths(tex: str) -> Iterator[Refusal]:
    """Yield the faults of a formula. TeX has commands that link, load and define other commands."""
    for command in dict.fromkeys(re.findall(r"\\(?:([A-Za-z]+)|.)", tex, re.DOTALL)):
        if command and command not in TEX_COMMANDS:
            fault = f"the TeX command \\{command} is not allowed"
            yield Refusal(f"\\{command}", fault, "Keep to symbols, functions and layout")
    if '"' in tex or "#" in tex:  # these open a string and code in Typst, which sets the PDF
        yield Refusal(tex, 'maths may not hold " or #', "Put that sign outside the maths")


def _quoted(words: str) -> str:
    """Return words in quotes, on one line, and cut short if they are long."""
    line = " ".join(words.split())
    if len(line) > _LONGEST_QUOTATION:
        line = line[:_LONGEST_QUOTATION] + "…"
    return f"'{line}'"
