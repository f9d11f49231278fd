"""A stock's own prose, in `text/*.md`, and the placeholders that bring results into it."""

import os
import re
from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from analysis.inputs.reading.encoding import read_text
from analysis.inputs.reading.table import read_table
from analysis.inputs.validation.findings import Findings, suggest

TEXT_FOLDER = "text"
HISTORY_FILE = f"{TEXT_FOLDER}/history.csv"
# Each of these has its own heading in the discussion.
FOR_REVIEWERS = ("responses", "unresolved", "research")
SECTIONS = (
    "summary", "introduction", "data", "methods", "results", "projections", "discussion",
    *FOR_REVIEWERS,
)  # fmt: skip
PLACEHOLDERS = (
    "title", "status", "first_year", "last_year", "next_year",
    "last_catch", "recent_catch", "peak_catch", "peak_catch_year",
    "depletion", "depletion_interval", "stock_position", "lowest_depletion", "lowest_year",
    "target", "limit", "msy", "depletion_at_msy", "yield_at_target", "advised_catch",
)  # fmt: skip
# It names the one folder whose text a chapter shows unscreened. A build sets it for its kernels.
TRUST_VARIABLE = "STOCKBOOK_TRUST"
_PLACEHOLDER = re.compile(r"(?<!\\)\{\{\s*+([^{}\n]*+)\s*+\}\}")


def read_sections(folder: Path, findings: Findings) -> dict[str, str]:
    """Return the Markdown of each section that the folder provides, and check its placeholders."""
    sections = {}
    for path in sorted((folder / TEXT_FOLDER).glob("[!.]*.md")):
        name = f"{TEXT_FOLDER}/{path.name}"
        if path.stem not in SECTIONS:
            remedy = suggest(path.name, (f"{section}.md" for section in SECTIONS))
            findings.problem(name, "no chapter takes a file of this name", remedy)
        text = read_text(folder, name, findings) or ""
        for number, line in enumerate(text.split("\n"), 1):
            for word in map(str.strip, _PLACEHOLDER.findall(line)):
                if word not in PLACEHOLDERS:
                    fault = f"unknown placeholder '{word}'"
                    findings.problem(f"{name}, line {number}", fault, suggest(word, PLACEHOLDERS))
        sections[path.stem] = text
    return sections


def read_history(folder: Path, findings: Findings) -> pd.DataFrame | None:
    """Return the stock's management history, if the folder has one: `year` and `event`, as text."""
    if not (folder / HISTORY_FILE).exists():
        return None
    table = read_table(folder, HISTORY_FILE, findings, key="year")
    if table is None or table.one_of(["event"]) is None:
        return None
    table.note_unused(["year", "event"])
    return pd.DataFrame({column: table.columns[column] for column in ("year", "event")})


def fill(text: str, values: Mapping[str, str]) -> str:
    """Replace each placeholder by plain look-up, so that text can never run code.

    One that is unknown is left as it is: `read_sections` reports it.
    """
    return _PLACEHOLDER.sub(lambda match: values.get(match[1].strip(), match[0]), text)


def is_trusted(folder: Path) -> bool:
    """Return whether the user has named this folder as their own, for the chapters now running."""
    named = os.environ.get(TRUST_VARIABLE)
    return bool(named and Path(named).expanduser().resolve() == folder.resolve())
