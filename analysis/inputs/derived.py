"""Tables that were derived from logbooks, as the reader of an assessment is handed them."""

from pathlib import Path
from typing import NamedTuple

from analysis.results.logbooks import LogbookSummary


class Derived(NamedTuple):
    """The tables that logbooks gave, with a summary of how they were made.

    `tables` has the `catch` or `index` file, or both, and `hashes` has those of their sources.
    """

    tables: dict[str, Path]
    hashes: dict[str, str]
    summary: LogbookSummary
