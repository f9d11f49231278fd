"""MyST as the site's own parser reads it, down through the body of every directive."""

import csv
from collections.abc import Iterator
from functools import cache
from typing import Any

from docutils.parsers.rst import Directive
from docutils.parsers.rst.directives.tables import CSVTable
from docutils.parsers.rst.states import MarkupError
from markdown_it import MarkdownIt
from markdown_it.renderer import RendererHTML
from markdown_it.token import Token
from myst_parser.config.main import MdParserConfig
from myst_parser.parsers.directives import parse_directive_text
from myst_parser.parsers.mdit import create_md_parser

from analysis.inputs.screening.allowed import DIRECTIVES, Form

# These must agree with `_config.yml`, which a test checks.
SYNTAX = MdParserConfig(
    enable_extensions={"colon_fence", "deflist", "dollarmath", "linkify", "smartquotes"},
    linkify_fuzzy_links=False,
    dmath_allow_digits=False,
)
DEEPEST = 10
_UNLISTED = Form("verbatim", "markup", ())

Located = tuple[int, Token]


@cache
def parser(*, html: bool) -> MarkdownIt:
    """Return the site's parser. Without `html`, it reads tags and HTML comments as plain text."""
    made = create_md_parser(SYNTAX, RendererHTML)
    made.options["html"] = html
    # It would pass over a javascript: or file: link in silence, and those are to be named.
    made.validateLink = lambda url: True  # type: ignore[method-assign]
    return made


def tokens(myst: str, *, html: bool = True) -> Iterator[Located]:
    """Yield every token of some MyST at any depth, with the number of its line.

    Five types are added to the parser's own:

    - `directive`, whose content is its name, with its `argument` and `options` in `meta`;
    - `division`, whose content is the class of a plain `:::` fence;
    - `verbatim`, for the body of a directive that holds code;
    - `definition`, whose content is the address in `[name]: address`;
    - `unreadable`, whose `info` says why its content could not be parsed.
    """
    return _Reader(parser(html=html)).blocks(myst, line=1, depth=0)


def unclosed_line(myst: str) -> int | None:
    """Return the line of a fence or an equation that would take in any text put after this MyST."""
    found = parser(html=False).parse(f"{myst}\n\n$$\nx\n$$\n")
    last_line = myst.count("\n") + 1
    for token in found:
        if token.level == 0 and token.map and token.map[0] < last_line < token.map[1] - 1:
            return token.map[0] + 1
    return None


def _token(kind: str, content: str, **fields: Any) -> Token:
    return Token(kind, "", 0, content=content, **fields)


class _AnyOption(dict[str, Any]):
    """An option specification that takes every option as text, so that each can be judged."""

    def __missing__(self, name: str) -> Any:
        return lambda value: value or ""


class _WithoutArgument(Directive):
    has_content = True
    option_spec = _AnyOption(unused=str)  # one that is empty would turn options off


class _WithArgument(_WithoutArgument):
    optional_arguments = 1
    final_argument_whitespace = True


class _Reader:
    """One reading of a document. Its parts share their link definitions, as they do in Sphinx."""

    def __init__(self, markdown: MarkdownIt) -> None:
        self.markdown = markdown
        self.references: dict[str, dict[str, Any]] = {}

    def blocks(self, myst: str, line: int, depth: int) -> Iterator[Located]:
        """Yield the tokens of text that starts on `line`, inside `depth` directives."""
        if depth > DEEPEST:
            yield line, _token("unreadable", myst, info=f"it is nested over {DEEPEST} deep")
            return
        known = len(self.references)
        state: dict[str, Any] = {"references": self.references}
        try:
            found = self.markdown.parse(myst + "\n", state)
        except (IndexError, ValueError, RecursionError):
            yield line, _token("unreadable", myst, info="the Markdown parser fails on it")
            return
        defined = [*list(self.references.values())[known:], *state.get("duplicate_refs", [])]
        for definition in defined:
            yield line + definition["map"][0], _token("definition", definition["href"])

        at = line
        for token in found:
            if token.map:
                at = line + token.map[0]
            if token.type in ("fence", "colon_fence"):
                yield from self._fence(token, at, depth)
            else:
                yield from _with_children([token], at)

    def _fence(self, token: Token, line: int, depth: int) -> Iterator[Located]:
        """Yield the tokens of a fence, which holds a directive, a plain division or code."""
        name, argument = [*token.info.strip().split(maxsplit=1), "", ""][:2]
        if name.startswith("{") and name.endswith("}"):
            yield from self._directive(name[1:-1], argument, token, line, depth + 1)
        elif token.type == "colon_fence":
            yield line, _token("division", name)
            yield from self.blocks(token.content, line + 1, depth + 1)
        else:
            yield line, token

    def _directive(
        self, name: str, argument: str, fence: Token, line: int, depth: int
    ) -> Iterator[Located]:
        """Yield a directive's token, and then those of its title, options and body."""
        content = fence.content
        if fence.type == "colon_fence" and content.startswith(":::"):
            content = "\n" + content  # as MyST does, so that an inner fence is not an option
        form = DIRECTIVES.get(name, _UNLISTED)
        shape = _WithoutArgument if form.argument == "none" else _WithArgument
        try:
            parsed = parse_directive_text(shape, argument, content)
        except (MarkupError, IndexError, ValueError, OverflowError):
            yield line, _token("unreadable", content, info="its options are malformed")
            return
        options = parsed.options
        yield line, _token("directive", name, meta={"argument": argument, "options": options})
        for warning in parsed.warnings:
            yield line, _token("unreadable", content, info=warning.msg)

        if form.argument == "title":
            yield from self._title(argument, line)
        if "caption" in options:
            yield from self.blocks(options["caption"], line, depth)
        if "header" in options:
            yield from self._cells(options["header"].split("\n"), line, depth)
        if name == "math":
            yield line, _token("math_block", argument)
        # The body is what follows the options, so its first line is counted back from its last.
        last_line = line + 1 + _line_breaks(fence.content)
        first_line = last_line - _line_breaks("\n".join(parsed.body))
        body = list(self._body(form, parsed.body, first_line if content else line, depth))
        if name == "figure" and parsed.body and all(t.type == "definition" for _, t in body):
            # docutils fails on this, with no word of where.
            yield line, _token("unreadable", content, info="the figure's caption is blank lines")
        yield from body

    def _title(self, text: str, line: int) -> Iterator[Located]:
        """Yield the tokens of a directive's title, which is parsed as one line."""
        try:
            found = self.markdown.parseInline(text, {"references": self.references})
        except (IndexError, ValueError, RecursionError):
            found = [_token("unreadable", text, info="the Markdown parser fails on it")]
        return _with_children(found, line)

    def _body(self, form: Form, lines: list[str], line: int, depth: int) -> Iterator[Located]:
        """Yield the tokens of a directive's body, read as that directive would read it."""
        body = "\n".join(lines)
        if form.body == "markup":
            yield from self.blocks(body, line, depth)
        elif form.body == "csv":
            yield from self._cells(lines, line, depth)
        else:
            yield line, _token("math_block" if form.body == "maths" else "verbatim", body)

    def _cells(self, lines: list[str], line: int, depth: int) -> Iterator[Located]:
        """Yield the tokens of each cell of a `csv-table`, since a cell may hold any markup."""
        rows = csv.reader((text + "\n" for text in lines), dialect=CSVTable.DocutilsDialect({}))
        at = line
        try:
            for row in rows:
                for cell in row:
                    yield from self.blocks("\n".join(cell.splitlines()), at, depth)
                at = line + rows.line_num
        except csv.Error as error:
            yield at, _token("unreadable", "\n".join(lines), info=f"it is not CSV ({error})")


def _line_breaks(text: str) -> int:
    """Count the line breaks of some text, but for those at its end."""
    return text.rstrip("\n").count("\n")


def _with_children(found: list[Token], line: int) -> Iterator[Located]:
    """Yield tokens, each followed by those within it."""
    for token in found:
        yield line, token
        if token.type in ("softbreak", "hardbreak"):
            line += 1
        yield from _with_children(token.children or [], line)
