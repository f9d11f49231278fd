"""What a report's samples measure, so that sizes and ages share their figures and words."""

from analysis.models.protocol import SizeClasses
from analysis.report.context import Report


def measure(report: Report, *, ages: bool) -> tuple[str, SizeClasses | None]:
    """The word "size" or "age", and the classes that such samples are fitted in, if any."""
    if ages:
        return "age", report.model.sample_ages
    return "size", report.model.sample_sizes
