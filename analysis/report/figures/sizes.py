"""Figures of curves against size or age: the fixed biology, selectivity and retention."""

from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array
from analysis.core.estimates import Band
from analysis.core.formatting import listing
from analysis.core.markup import Figure
from analysis.report.context import Report
from analysis.report.figures import style


class _Axis(NamedTuple):
    """What curves are drawn against: its points, its label, and a word for it."""

    points: Array
    label: str
    word: str


@style.styled
def biology(report: Report) -> Figure | None:
    """The model's fixed schedules against size, by sex. None for a model without sizes."""
    sizes = report.model.sizes
    if sizes is None:
        return None
    drawing, grid = style.panels(len(sizes.schedules), columns=2, height=2.0, sharex=True)
    for axes, (label, curves) in zip(grid, sizes.schedules.items(), strict=True):
        for sex, values in curves.items():
            axes.plot(sizes.midpoints, values, label=sex.capitalize(), **style.BY_SEX[sex])
        style.amount_axis(axes, label)
    for axes in grid[-2:]:
        axes.set_xlabel(style.plain(sizes.label))
    style.legend(drawing)
    caption = "The fixed biology, by size. Growth is the mean for an animal of that size."
    alt = f"Curves against size of {listing(label.lower() for label in sizes.schedules)}."
    return style.finish(report, "biology", drawing, caption, alt, fitted=False)


@style.styled
def selectivity(report: Report) -> Figure | None:
    """Selectivity against size, with a panel for each gear. None for a model without it."""
    sizes = report.model.sizes
    if sizes is None or not report.results.selectivity:
        return None
    caption = (
        "Selectivity of each gear by maximum likelihood, with 95% confidence intervals. A fleet "
        "keeps only the part of this that the rules allow."
    )
    axis = _Axis(sizes.midpoints, sizes.label, "size")
    return _curves(report, "selectivity", report.results.selectivity, axis, "Selectivity", caption)


@style.styled
def age_selectivity(report: Report) -> Figure | None:
    """Selectivity against age, with a panel for each gear. None if no gear has one."""
    curves = report.results.age_selectivity
    if not curves:
        return None
    caption = "Selectivity by age, by maximum likelihood, with 95% confidence intervals."
    ages = np.arange(len(next(iter(curves.values())).estimate), dtype=float)
    axis = _Axis(ages, "Age (years)", "age")
    return _curves(report, "age-selectivity", curves, axis, "Selectivity", caption)


@style.styled
def retention(report: Report) -> Figure | None:
    """Each retention curve against size, with a panel for each fleet. None if no fleet has one."""
    sizes = report.model.sizes
    if sizes is None or not report.results.retention:
        return None
    caption = (
        "The share of legal animals that each fleet keeps, by maximum likelihood, with 95% "
        "confidence intervals."
    )
    axis = _Axis(sizes.midpoints, sizes.label, "size")
    return _curves(report, "retention", report.results.retention, axis, "Share kept", caption)


def _curves(
    report: Report, label: str, by_name: dict[str, Band], axis: _Axis, quantity: str, caption: str
) -> Figure:
    """A figure of curves from 0 to 1, with a panel for each gear and for each earlier block."""
    gears = _by_gear_and_sex(by_name)
    height = 2.5 if len(gears) < 4 else 2.0
    drawing, grid = style.panels(len(gears), columns=3, height=height, sharey=True)
    for axes, (gear, curves) in zip(grid, gears.items(), strict=True):
        for sex, curve in _combined_if_alike(curves).items():
            look = style.BY_SEX[sex]
            style.band(
                axes, axis.points, curve, label=sex.capitalize(), shade=None, ink=look["color"]
            )
            axes.lines[-1].set_linestyle(look["linestyle"])
        axes.set(title=style.plain(gear), ylim=(0, 1.03))
    for axes in grid[::3]:
        axes.set_ylabel(quantity)
    style.bottom_of_three(grid).set_xlabel(style.plain(axis.label))
    style.legend(drawing)
    if gears.keys() - report.assessment.settings.gears.keys():
        caption += " A panel with years is an earlier block, and one without is the latest."
    alt = f"{quantity} against {axis.word} for {listing(gears)}."
    return style.finish(report, label, drawing, caption, alt)


def _by_gear_and_sex(curves: dict[str, Band]) -> dict[str, dict[str, Band]]:
    """Curves that are saved under keys such as 'pot:female', by gear and then by sex."""
    gears: dict[str, dict[str, Band]] = {}
    for key, curve in curves.items():
        gear, _, sex = key.rpartition(":")
        gears.setdefault(gear, {})[sex] = curve
    return gears


def _combined_if_alike(by_sex: dict[str, Band]) -> dict[str, Band]:
    """One curve called 'combined' if the sexes have the same one, and otherwise each sex's own."""
    first, *others = by_sex.values()
    if others and all(curve == first for curve in others):
        return {"combined": first}
    return by_sex
