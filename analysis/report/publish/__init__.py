"""From chapters to a report: run the notebooks, build the site, and set it as PDF and Word."""

from analysis.report.publish.book import Book, Notice
from analysis.report.publish.contents import chapter_names
from analysis.report.publish.destination import check_destination
from analysis.report.publish.pipeline import publish

__all__ = ["Book", "Notice", "chapter_names", "check_destination", "publish"]
