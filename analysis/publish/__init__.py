"""From chapters to a report: run the notebooks, build the site, and set the site as a PDF."""

from analysis.publish.book import Book, Notice
from analysis.publish.contents import chapter_names
from analysis.publish.destination import check_destination
from analysis.publish.pipeline import publish

__all__ = ["Book", "Notice", "chapter_names", "check_destination", "publish"]
