"""What the other model structures that were tried would advise."""

from analysis.core.markup import literal, sentences
from analysis.report.context import Report


def brief(report: Report) -> str:
    """The range of advice over the structures that the data allow, for the summary."""
    found = report.results.assumptions
    if found is None or found.advice_range_t is None:
        return ""
    subject = "This model structure and the others"
    if found.trials[0].advised_catch_t is None:
        subject = "The other model structures"
    said = [
        f"{subject} that the data allow advise {found.describe_range()}, by maximum likelihood "
        "({numref}`tab-assumptions`)."
    ]
    if found.better_alone:
        said.append(f"The change that improves the fit most is {found.better_alone[0]}.")
    if any(trial.better and trial.advised_catch_t is None for trial in found.trials):
        said.append("One that fits better does not determine stock size.")
    return sentences(*said, literal(found.describe_wider()))


def outcome(report: Report) -> str:
    """Which of the structures that were tried fit clearly better than the one that was given."""
    found = report.results.assumptions
    if found is None:
        return ""
    if not found.better_alone:
        return "No other structure fits clearly better than the settings as given."
    return (
        f"The fit is clearly better with {' and with '.join(found.better_alone)}. "
        "{numref}`tab-checklist` has the settings to write."
    )
