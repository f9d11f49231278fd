"""What has changed since an earlier report, and what each change did."""

from itertools import pairwise

from analysis.blocks import literal, sentences
from analysis.formatting import UNDEFINED, counted, percent, tonnes
from analysis.report import Report
from analysis.review_results import BridgeStep


def _state(report: Report, step: BridgeStep) -> str:
    year = report.assessment.calendar.label(step.year)
    if step.depletion is None:
        return f"left the status in {year} {UNDEFINED}"
    return (
        f"put biomass in {year} at {percent(step.depletion.estimate[-1])} of unfished, with a "
        f"catch of {tonnes(step.reference_points.get('advised_catch_t'))} under the control rule"
        + ", from an **unreliable** fit"
        * (step.status == "unreliable")
    )


def headline(report: Report) -> str:
    if (bridge := report.results.bridge) is None:
        return ""
    first, last = bridge.steps[0], bridge.steps[-1]
    moves = [
        (abs(after - before), step.name, before, after)
        for earlier, step in pairwise(bridge.steps)
        if (before := earlier.final_depletion) and (after := step.final_depletion)
    ]
    size, name, before, after = max(moves, default=(0, "", 0, 0))
    return sentences(
        f"The earlier report {_state(report, first)}. This one has {_state(report, last)}.",
        size >= 0.005
        and f"The largest step in status is “{literal(name)}”, from {percent(before)} to "
        f"{percent(after)}.",
    )


def inputs(report: Report) -> str:
    if (bridge := report.results.bridge) is None:
        return ""
    revised, added, removed = (
        sum(getattr(change, key) for change in bridge.data)
        for key in ("revised", "added", "removed")
    )
    return sentences(
        f"The data have {counted(added, 'new value')}, with {revised:,} revised and {removed:,} "
        "removed ({numref}`tab-data-changes`)."
        if bridge.data
        else "The data are the same.",
        revised
        and report.results.logbooks
        and "An index from logbooks is standardised afresh, so new records revise its past too.",
        "{numref}`tab-setting-changes` lists the settings that differ."
        if bridge.settings
        else "No setting differs.",
    )


def steps(report: Report) -> str:
    if report.results.bridge is None:
        return ""
    return sentences(
        "Each row of {numref}`tab-bridge` keeps the changes above it, adds one, and fits the model "
        "again. Changes interact, so another order would share out the total differently. A change "
        "that makes sense only with the next is applied with it.",
        report.results.logbooks
        and "A change to the logbook settings acts through the catch and indices that it revises.",
    )
