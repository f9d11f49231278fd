"""Placing the PDF's figures, so that none leaves a third of the page before it blank.

Typst can float every figure or none, and a float may land above its own heading. So figures stay in
their place, and the pages are laid out on trial until each large gap has been mended. The marks
that `typeset/elements.typ` leaves say where everything fell. Lengths are in millimetres.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import takewhile
from typing import Any, Literal

TOP = 26.0  # where the text begins and ends on a page of typeset/report.typ
BOTTOM = 297.0 - 24.0
LARGEST_GAP = 72.0  # with the bottom margin, just under a third of the page
SLIGHT_SHRINK = 0.8
MOST_SHRINK = 0.6
MOST_FLOATING = 4
_HEADINGS_ROOM = 45.0  # the most that the headings above a figure take
_SPACING = 9.0  # above a figure or a heading, which is not counted at the top of a page

Plan = dict[str, dict[str, Any]]
"""By a figure's number in the document: the `scale` of its picture, and whether it `floats`."""


@dataclass(frozen=True)
class Mark:
    """A heading or a figure: where the text before it ended, and where it was set.

    A figure also has its `number`, the `end` of its caption and the `height` of its picture, and
    says whether it `floats`.
    """

    kind: Literal["heading", "figure"]
    page_before: int
    y_before: float
    page: int
    y: float
    number: str = ""
    end: float = 0.0
    height: float = 0.0
    floats: bool = False


def place_figures(lay_out: Callable[[Plan], list[Mark]]) -> Plan:
    """Mend the gaps in page order. `lay_out` gives the marks that result from a plan."""
    plan: Plan = {}
    marks = lay_out(plan)
    for position in range(len(marks)):
        if marks[position].kind != "figure" or gap_before(marks, position) <= LARGEST_GAP:
            continue
        for remedy in _remedies(marks, position, plan):
            trial = lay_out(plan | remedy)
            jumps_back = any(mark.floats and mark.page == mark.page_before for mark in trial)
            if gap_before(trial, position) <= LARGEST_GAP and not jumps_back:
                plan |= remedy
                marks = trial
                break
    return plan


def gap_before(marks: list[Mark], position: int) -> float:
    """The blank space on the page before a figure that opens its own page, or else zero."""
    figure = marks[position]
    earlier = [mark for mark in marks[:position] if mark.kind == "figure"]
    if figure.y > TOP + _HEADINGS_ROOM or (earlier and earlier[-1].page == figure.page):
        return 0.0
    waiting = [
        mark for mark in marks if mark.page_before < figure.page <= mark.page and not mark.floats
    ]
    if not waiting:  # text runs on to the foot of that page
        return 0.0
    if waiting[0].page_before == figure.page - 1:
        return BOTTOM - waiting[0].y_before
    floated_there = [mark.end for mark in earlier if mark.page == figure.page - 1]
    return BOTTOM - max(floated_there, default=BOTTOM)


def _remedies(marks: list[Mark], position: int, plan: Plan) -> Iterator[Plan]:
    """Ways to fill the gap before a figure, the least noticeable first."""
    figure = marks[position]
    excess = figure.end - TOP + _SPACING - gap_before(marks, position)
    above = [
        mark for mark in marks[:position] if mark.kind == "figure" and mark.page == figure.page - 1
    ]
    alone = _shrunk([figure], excess, plan)
    together = _shrunk([*above, figure], excess, plan)
    for remedy in (alone, together):
        if _smallest(remedy) >= SLIGHT_SHRINK:
            yield remedy
    if not _is_alone_under_heading(marks, position):
        # If figures follow at once, they must float too before any text can fill the gap.
        floating: Plan = {}
        for mark in takewhile(lambda mark: mark.kind == "figure", marks[position:][:MOST_FLOATING]):
            floating = floating | {mark.number: {"scale": 1.0, "floats": True}}
            yield floating
    if _smallest(together) >= MOST_SHRINK:
        yield together


def _shrunk(figures: list[Mark], excess: float, plan: Plan) -> Plan:
    """The figures, all made smaller by the one factor that saves the height `excess`."""
    factor = 1 - excess / max(sum(figure.height for figure in figures), 1.0)
    remedy = {}
    for figure in figures:
        before = plan.get(figure.number, {"scale": 1.0, "floats": False})
        remedy[figure.number] = before | {"scale": before["scale"] * factor}
    return remedy


def _smallest(remedy: Plan) -> float:
    """The least scale that a remedy gives to any figure."""
    return min(float(change["scale"]) for change in remedy.values())


def _is_alone_under_heading(marks: list[Mark], position: int) -> bool:
    """Whether floating a figure would leave its heading with nothing under it."""
    figure = marks[position]
    if figure.page_before < figure.page:  # no heading came with it to its page
        return False
    after = marks[position + 1 : position + 2]
    return not after or (after[0].page_before == figure.page and after[0].y_before < figure.end + 5)
