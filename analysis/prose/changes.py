"""What has changed since an earlier report, and what each change did."""

from itertools import pairwise

from analysis.blocks import literal, sentences
from analysis.formatting import UNDEFINED, counted, percent, tonnes
from analysis.prose import passages
from analysis.report import Report
from analysis.review_results import BridgeStep

NOTABLE_STEP = 0.005


def headline(report: Report) -> str:
    """The earlier status and advice beside this report's, and the change that mattered most."""
    bridge = report.results.bridge
    if bridge is None:
        return ""
    return sentences(
        f"The earlier report {_state(report, bridge.steps[0])}.",
        f"This one has {_state(report, bridge.steps[-1])}.",
        _largest_step(bridge.steps),
    )


def _state(report: Report, step: BridgeStep) -> str:
    year = report.assessment.calendar.label(step.year)
    if step.depletion is None:
        return f"left the status in {year} {UNDEFINED}"
    state = (
        f"put biomass in {year} at {percent(step.depletion.estimate[-1])} of unfished, with a "
        f"catch of {tonnes(step.reference_points.get('advised_catch_t'))} under the control rule"
    )
    if step.status == "unreliable":
        state += ", from an **unreliable** fit"
    return state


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
    return sentences(passages.BRIDGE, logbook_steps(report))
