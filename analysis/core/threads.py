"""Shares the rows of one compiled call among the cores, which changes no result."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from typing import TypeVar

from analysis.core.resources import cores

Result = TypeVar("Result")
FEWEST_ROWS = 100
"""A thread is not worth starting for fewer rows than this."""


def in_parts(rows: int, work: Callable[[slice], Result]) -> list[Result]:
    """What `work` gives for each of a few slices that cover so many `rows`, in order."""
    parts = min(cores(), rows // FEWEST_ROWS) if rows >= 2 * FEWEST_ROWS else 1
    if parts == 1:
        return [work(slice(0, rows))]
    edges = [rows * part // parts for part in range(parts + 1)]
    with ThreadPoolExecutor(parts) as threads:
        return list(threads.map(work, [slice(start, end) for start, end in pairwise(edges)]))
