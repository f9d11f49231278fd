"""What readers see: the figures, tables and prose of a report, and their publishing.

A chapter starts from `open_report`. That is imported on use, so that building the site does not
load the models.
"""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from analysis.report.context import Report, open_report

__all__ = ["Report", "open_report"]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from analysis.report import context

    return getattr(context, name)
