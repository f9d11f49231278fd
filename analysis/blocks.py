"""What a chapter shows: MyST text, figures and tables."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import matplotlib.figure
    import pandas as pd


@dataclass(frozen=True)
class Figure:
    """A numbered figure. `label` starts with `fig-`; `caption` is MyST and `alt` plain text."""

    label: str
    caption: str
    alt: str
    drawing: matplotlib.figure.Figure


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


def paragraphs(*parts: object) -> str:
    """Join the parts that are text, so that `condition and "text"` drops out when it is false."""
    return "\n\n".join(part.strip() for part in parts if isinstance(part, str) and part.strip())


def sentences(*parts: object) -> str:
    """As `paragraphs`, within one paragraph."""
    return " ".join(part for part in parts if isinstance(part, str) and part)
