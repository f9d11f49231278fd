"""From chapters to a report: run the notebooks, build the site, and set it as PDF and Word.

These names are imported on use, so that Sphinx can load its extension from here without them.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from analysis.report.publish.book import Book, Notice
    from analysis.report.publish.contents import chapter_names
    from analysis.report.publish.destination import check_destination
    from analysis.report.publish.pipeline import publish

__all__ = ["Book", "Notice", "chapter_names", "check_destination", "publish"]
_HOMES = {"chapter_names": "contents", "check_destination": "destination", "publish": "pipeline"}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES.get(name, 'book')}"), name)
