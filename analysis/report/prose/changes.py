"""What has changed since an earlier report, and what each change did."""

from itertools import pairwise

from analysis.core.formatting import UNDEFINED, counted, ordinal, percent, tonnes
from analysis.core.markup import literal, sentences
from analysis.report.context import Report
from analysis.report.prose import passages
from analysis.results import Results
from analysis.results.refits import BridgeStep

NOTABLE_STEP = 0.005
_SOURCES = {"posterior": "from the posterior", "likelihood": "by maximum likelihood"}


def headline(report: Report, *, in_plain_words: bool = False) -> str:
    """The earlier report's status and advice beside this report's.

    `in_plain_words` leaves the estimators unnamed.
    """
    if report.earlier is None:
        return ""
    said = [
        f"The earlier report {_state(report, report.earlier)}.",
        f"This one has {_state(report, report.results)}.",
    ]
    if report.earlier.has_stock_size and report.determined:
        before = report.earlier.headline.estimator if report.earlier.headline else "likelihood"
        if before != report.headline.estimator and in_plain_words:
            said.append("The two were estimated by different methods.")
        elif before != report.headline.estimator:
            said.append(
                f"The earlier figures were {_SOURCES[before]}, and these are "
                f"{_SOURCES[report.headline.estimator]}."
            )
    return sentences(*said)


def _state(report: Report, results: Results) -> str:
    """What a report led with. Results that were saved with no headline led with the likelihood."""
    year = report.assessment.calendar.label(results.depletion.year[-1])
    if not results.has_stock_size:
        return f"left the status in {year} {UNDEFINED}"
    catch = results.reference_points.get("advised_catch_t")
    percentile = ""
    if results.headline:
        catch = results.headline.advised_catch_t
        percentile = f" ({ordinal(results.headline.advice_percentile)} percentile)"
    advised = "no catch" if catch is None else f"{tonnes(catch)}{percentile}"
    depletion = percent(results.lead.depletion.estimate[-1])
    state = f"put biomass in {year} at {depletion} of unfished, and advised {advised}"
    if results.status == "unreliable":
        state += ", from an **unreliable** fit"
    if results.rests_on:
        state += f" (a result that {literal(results.reliance)})"
    return state


def step_effects(report: Report) -> str:
    """Which estimator the steps are by, and the step that moved the status most."""
    bridge = report.results.bridge
    if bridge is None:
        return ""
    return sentences(
        "Every step is fitted by maximum likelihood, and its catch is the control rule's at that "
        "estimate. The first and last rows can therefore differ from the two reports' headlines.",
        _largest_step(bridge.steps),
    )


def _largest_step(steps: list[BridgeStep]) -> str:
    moves = []
    for earlier, step in pairwise(steps):
        before = earlier.final_depletion
        after = step.final_depletion
        if before and after:
            moves.append((abs(after - before), step.name, before, after))
    if not moves:
        return ""
    size, name, before, after = max(moves)
    if size < NOTABLE_STEP:
        return ""
    return (
        f"The largest step in status is “{literal(name)}”, from {percent(before)} to "
        f"{percent(after)}."
    )


def inputs(report: Report) -> str:
    """How the data and the settings differ from the earlier report's."""
    bridge = report.results.bridge
    if bridge is None:
        return ""
    added = sum(change.added for change in bridge.data)
    revised = sum(change.revised for change in bridge.data)
    removed = sum(change.removed for change in bridge.data)
    said = []
    if bridge.data:
        said.append(
            f"The data have {counted(added, 'new value')}, with {revised:,} revised and "
            f"{removed:,} removed ({{numref}}`tab-data-changes`)."
        )
    else:
        said.append("The data are the same.")
    if revised and report.results.logbooks:
        said.append(
            "An index from logbooks is standardised afresh, so new records revise its past too."
        )
    if bridge.settings:
        said.append("{numref}`tab-setting-changes` lists the settings that differ.")
    else:
        said.append("No setting differs.")
    return sentences(*said)


def logbook_steps(report: Report) -> str:
    """How logbook settings enter the bridge, for a stock that has both."""
    if report.results.bridge is None or not report.results.logbooks:
        return ""
    return "A change to the logbook settings acts through the catch and indices that it revises."


# Whole passages, for chapters without the explanation in their Markdown: see `passages`.


def steps(report: Report) -> str:
    """How to read the bridge from the earlier report to this one."""
    if report.results.bridge is None:
        return ""
    return sentences(passages.BRIDGE, step_effects(report), logbook_steps(report))
