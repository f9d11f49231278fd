"""How a chapter shows its blocks.

Each block becomes one display with two readers. JupyterLab takes the Markdown or the SVG. The
publisher takes the `MIME` entry, which holds the block's MyST source and the files it refers to,
so that showing a block writes nothing to disk.
"""

from __future__ import annotations

import csv
import io
import json
import re
from typing import Any

import pandas as pd
from IPython.display import publish_display_data
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.myst_role import myst_role_plugin

from analysis.core.markup import CHART_SUFFIX, Block, Figure, Table

MIME = "application/vnd.stockbook.block+json"
ATTACHMENTS = "_attachments"

_INLINE = MarkdownIt().use(dollarmath_plugin, allow_digits=False).use(myst_role_plugin)
_NUMBER = r"[-+−]?\d[\d,]*(?:\.\d+)?(?:[eE][-+−]?\d+)?"
# A figure, perhaps with a short unit or an interval: "1,204 t", "< 0.01", "38% (31 to 45%)".
_QUANTITY = re.compile(
    rf"[<>≤≥≈~±( ]*(?:−?[A-Z]*[$€£])?{_NUMBER}(?:[-+−–/×±%(),.:†\d ]|to?|e(?=[-+\d]))*"
    r"(?: [a-z]{1,2}| [mb]illion)?\)?"
)
_NO_VALUE = {"", "-", "–", "—", "n/a", "NA", "fixed"}


def show(*blocks: Block) -> None:
    """Display text, figures and tables in order. `None` and blank text show nothing."""
    for block in blocks:
        if isinstance(block, Figure):
            publish_display_data(_figure(block))
        elif isinstance(block, Table):
            publish_display_data(_table(block))
        elif isinstance(block, str):
            if block.strip():
                publish_display_data(_bundle(block, {}, _soften(block)))
        elif block is not None:
            raise TypeError(f"show() takes text, a Figure or a Table, not {type(block).__name__}")


def _bundle(myst: str, files: dict[str, str], markdown: str) -> dict[str, Any]:
    """One display: MyST and its files for the publisher, and plain Markdown for JupyterLab."""
    return {MIME: {"myst": myst, "files": files}, "text/markdown": markdown}


def _figure(figure: Figure) -> dict[str, Any]:
    """The display of a figure, as an SVG that is the same on every run, and any chart's data."""
    import matplotlib  # slow to import, and the publisher needs this module only for its names

    buffer = io.StringIO()
    with matplotlib.rc_context({"svg.hashsalt": "stockbook", "svg.fonttype": "path"}):
        figure.drawing.savefig(
            buffer, format="svg", dpi=200, metadata={"Date": None, "Creator": None}
        )
    svg = buffer.getvalue()
    path = f"{ATTACHMENTS}/{figure.label}.svg"
    alt = json.dumps(_one_line(figure.alt), ensure_ascii=False)
    myst = (
        f":::{{figure}} {path}\n:name: {figure.label}\n:alt: {alt}\n:figclass: drawing\n\n"
        f"{_one_line(figure.caption)}\n:::"
    )
    files = {path: svg}
    if figure.chart:
        files[f"{ATTACHMENTS}/{figure.label}{CHART_SUFFIX}"] = json.dumps(figure.chart)
    # JupyterLab shows one entry of a bundle, and would choose Markdown over the drawing.
    return {
        MIME: {"myst": myst, "files": files},
        "image/svg+xml": svg,
        "text/plain": _plain(figure.caption),
    }


def _table(table: Table) -> dict[str, Any]:
    """The display of a table, with the CSV file that its page offers."""
    header = [_one_line(name) for name in table.cells.columns]
    rows = [[_one_line(cell) for cell in row] for row in table.cells.itertuples(index=False)]
    plain = [[_plain(cell) for cell in row] for row in rows]
    rule = []
    for column in range(len(header)):
        numeric = _is_numeric([row[column] for row in plain])
        rule.append("--:" if numeric else ":--")
    grid = "\n".join(_grid_line(row) for row in [header, rule, *rows])
    if table.values is None:
        records = [[_plain(name) for name in header], *plain]
    else:
        records = list(csv.reader(io.StringIO(table.values.to_csv(index=False), newline="")))
    caption = _one_line(table.caption)
    path = f"{ATTACHMENTS}/{table.label}.csv"
    myst = (
        f":::{{table}} {caption}\n:name: {table.label}\n\n{grid}\n:::\n\n"
        f":::{{container}} table-download\n{{download}}`Download CSV <{path}>`\n:::"
    )
    return _bundle(myst, {path: _csv(records)}, _soften(f"**Table.** {caption}\n\n{grid}"))


def _grid_line(cells: list[str]) -> str:
    """One row of a Markdown table."""
    escaped = [cell.replace("|", r"\|") for cell in cells]
    return "| " + " | ".join(escaped) + " |"


def _one_line(value: object) -> str:
    """A value as text with single spaces, keeping no-break spaces. A missing value is blank."""
    if pd.isna(value):
        return ""
    return re.sub(r"[^\S\xa0]+", " ", str(value)).strip()


def _plain(myst: str) -> str:
    """A line of MyST without its markup. Maths stays as TeX."""
    return "".join(token.content for token in _INLINE.parseInline(myst)[0].children or [])


def _is_numeric(cells: list[str]) -> bool:
    """Whether a column is mostly figures, which are easier to compare when aligned right."""
    values = [cell for cell in cells if cell not in _NO_VALUE]
    figures = sum(
        len(cell) < 40 and bool(_QUANTITY.fullmatch(cell.replace("\xa0", " "))) for cell in values
    )
    return figures > len(values) / 2


def _csv(records: list[list[str]]) -> str:
    """Rows of cells as CSV text that is safe to open in a spreadsheet."""
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(map(_inert, row) for row in records)
    return buffer.getvalue()


def _inert(cell: str) -> str:
    """A cell that a spreadsheet reads as a number if it is one, and never as a formula."""
    if re.fullmatch(rf"{_NUMBER}%?|-inf", cell):
        return cell.replace("−", "-")
    if cell.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + cell
    return cell


def _soften(myst: str) -> str:
    """MyST as the nearest plain Markdown, since JupyterLab knows no roles or directives."""

    def quotation(directive: re.Match[str]) -> str:
        title = directive["title"].strip() or directive["name"].capitalize()
        lines = re.sub(r"(?m)^:[\w-]+:.*\n", "", directive["body"]).splitlines()
        return "\n".join(f"> {line}" for line in [f"**{title}**", "", *lines])

    # A directive becomes a quotation under its title.
    text = re.sub(
        r"(?ms)^(?P<fence>`{3,}|:{3,})\{(?P<name>[\w-]+)\}(?P<title>[^\n]*)\n"
        r"(?P<body>.*?)^(?P=fence)$",
        quotation,
        myst,
    )
    # Labels above headings, and after equations, are dropped.
    text = re.sub(r"(?m)^\([\w-]+\)=\n", "", text)
    text = re.sub(r"(?m)\$\$ *\([\w-]+\)$", "$$", text)
    # A role, such as a citation, becomes its words in italics.
    text = re.sub(r"\{[a-z:]+\}`([^`<]+?)(?: *<[^`]*>)?`", r"*\1*", text)
    # A definition joins its term on one line.
    return re.sub(r"(?m)\n^: +", ": ", text)
