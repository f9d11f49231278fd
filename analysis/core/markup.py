"""What a chapter shows: MyST text, figures and tables."""

from __future__ import annotations

import re
import warnings
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import matplotlib.figure
    import pandas as pd

CHART_SUFFIX = ".chart.json"
"""Ends the name of the file that holds a figure's `chart`, after its label."""


@dataclass(frozen=True)
class Figure:
    """A numbered figure. `label` starts with `fig-`; `caption` is MyST and `alt` plain text.

    `chart` is the data, as JSON values, of an interactive form that the site shows in its place.
    """

    label: str
    caption: str
    alt: str
    drawing: matplotlib.figure.Figure
    chart: dict[str, Any] | None = None


@dataclass(frozen=True)
class Table:
    """A numbered table. `label` starts with `tab-`; the caption, headers and cells are MyST.

    `values` is what the CSV download holds. Without it, the download is the cells as plain text.
    """

    label: str
    caption: str
    cells: pd.DataFrame
    values: pd.DataFrame | None = None


Block = str | Figure | Table | None


def literal(text: str) -> str:
    """Escape a user's words so that MyST shows them as typed."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(text.split()))


def paragraphs(*parts: str | None) -> str:
    """Join pieces of text as paragraphs. An empty string or None adds nothing."""
    return "\n\n".join(text.strip() for text in _texts(parts) if text.strip())


def sentences(*parts: str | None) -> str:
    """Join pieces of text as one paragraph. An empty string or None adds nothing."""
    return " ".join(_texts(parts))


def _texts(parts: tuple[object, ...]) -> list[str]:
    """The parts that have any text. A value of another kind is never dropped in silence.

    One that is false only draws a warning, since released chapters may pass `condition and "text"`.
    """
    texts = []
    for part in parts:
        if isinstance(part, str) and part:
            texts.append(part)
        elif part:
            raise TypeError(f"Expected text, not {part!r}. Format it as a string first.")
        elif part is not None and not isinstance(part, str):
            message = f"Left out {part!r}, which is not text. Pass an empty string instead."
            warnings.warn(message, DeprecationWarning, stacklevel=3)
    return texts
