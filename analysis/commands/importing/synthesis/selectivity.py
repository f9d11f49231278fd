"""Restates each fleet's selectivity as one of our forms, or else as a table of its values."""

import math
from typing import Any

import numpy as np
from scipy.special import expit

from analysis.commands.importing.draft import Draft
from analysis.commands.importing.synthesis import patterns
from analysis.commands.importing.synthesis.contents import Data
from analysis.commands.importing.synthesis.curves import Curve
from analysis.commands.importing.synthesis.named import add_parameter
from analysis.commands.importing.synthesis.parameters import Line
from analysis.core.arrays import Array, Matrix

Form = dict[str, str]
"""A form of curve, with the name of the parameter in each of its slots."""

_LOGISTICS = (patterns.LOGISTIC, patterns.LOGISTIC_BY_AGE)
_DOUBLE_NORMALS = (
    patterns.OLD_DOUBLE_NORMAL,
    patterns.DOUBLE_NORMAL,
    patterns.DOUBLE_NORMAL_BY_AGE,
)
_CLOSE_ENOUGH = 0.01
"""The most that our double normal may differ from the source's at any size or age."""


def forms_of(curves: list[Curve], data: Data, draft: Draft) -> list[Form | None]:
    """Return each fleet's form along one axis, adding its parameters. None means a table."""
    forms: list[Form | None] = []
    for fleet, curve in enumerate(curves):
        name = f"the {'age' if curve.axis.is_age else 'size'} selectivity of {data.names[fleet]}"
        form = None
        if curve.is_mirror:
            is_whole = np.array_equal(curve.values, curves[curve.special - 1].values)
            form = forms[curve.special - 1] if is_whole else None
            if forms[curve.special - 1] and not is_whole:
                draft.leave(f"The mirroring in {name}", "it is fixed at the other fleet's values")
        elif not (curve.male_option or curve.youngest):
            form = _own_form(curve, fleet, name, data, draft)
        if form is None:
            for line in curve.lines + curve.male_lines:
                line.note_held(name, draft)
                draft.alter(
                    f"The deviations and environmental links of {name}", when=line.irregular
                )
        forms.append(form)
    return forms


def _own_form(curve: Curve, fleet: int, name: str, data: Data, draft: Draft) -> Form | None:
    """Return the form that matches a curve which both sexes share, if we have one."""
    suffix = f"age_{fleet + 1}" if curve.axis.is_age else str(fleet + 1)
    if curve.pattern in _LOGISTICS:
        form = {"form": "logistic" if curve.axis.is_age else "logistic-width"}
        halfway = "a50" if curve.axis.is_age else "l50"
        lines = dict(zip((halfway, "width"), curve.lines, strict=True))
        if any(line.in_year(year).value <= 0 for line in curve.lines for year in data.years):
            return None
        for slot, line in lines.items():
            called = f"the {'width' if slot == 'width' else 'inflection'} of {name}"
            key = f"a50_{fleet + 1}" if slot == "a50" else f"{slot}_{suffix}"
            form[slot] = add_parameter(key, above_zero(line), called, data.years, draft)
        return form
    if curve.pattern in _DOUBLE_NORMALS and _suits_our_double_normal(curve, data):
        return _double_normal(curve, suffix, name, data, draft)
    return None


def above_zero(line: Line) -> Line:
    """Return a line whose bounds, and those of its replacements, admit no value below zero."""
    raised = {id(own): above_zero(own) for own in (line.replaced or {}).values()}
    replaced = {year: raised[id(own)] for year, own in (line.replaced or {}).items()}
    return line._replace(lower=max(line.lower, min(1e-3, line.value / 2)), replaced=replaced)


def _sd(log_twice_variance: float) -> float:
    """Convert the width of a double normal's limb to its standard deviation."""
    return math.sqrt(math.exp(min(log_twice_variance, 100)) / 2)


def _suits_our_double_normal(curve: Curve, data: Data) -> bool:
    """Return whether a double normal is worth estimating, and ours has the same values.

    Ours has a plateau of its own width, so it cannot follow a peak or extent that changes.
    """
    if not any(line.estimated for line in curve.lines) or np.ptp(curve.values, axis=0).any():
        return False
    peak, extent, log_rise, log_fall, first, last = (
        line.in_year(data.years[0]).value for line in curve.lines
    )
    points = curve.axis.points
    end = patterns.plateau_end(curve.axis, peak, extent)
    if not points[0] < peak < end < points[-1] or any(line.varies for line in curve.lines):
        return False
    rising = np.exp(-0.5 * (np.minimum(points - peak, 0) / _sd(log_rise)) ** 2)
    falling = np.exp(-0.5 * (np.maximum(points - end, 0) / _sd(log_fall)) ** 2)
    if first > patterns.UNSET:
        rising = 1 - expit(-first) * (1 - rising) / (1 - rising[0])
    if last > patterns.UNSET:
        falling = 1 - expit(-last) * (1 - falling) / (1 - falling[-1])
    return np.abs(rising * falling - curve.values[0, 0]).max() < _CLOSE_ENOUGH


def _double_normal(curve: Curve, suffix: str, name: str, data: Data, draft: Draft) -> Form:
    """Add the parameters of a double normal in our units, and return its form."""
    peak, extent, rise, fall, first, last = curve.lines
    slots = {
        "peak": (above_zero(peak), None),
        "plateau": (extent, lambda x: patterns.plateau_end(curve.axis, peak.value, x) - peak.value),
        "rise": (rise, _sd),
        "fall": (fall, _sd),
        "first": (first, expit),
        "last": (last, expit),
    }
    form = {"form": "double-normal"}
    for slot, (line, ours) in slots.items():
        if line.value > patterns.UNSET:
            called = f"the {slot} parameter of {name}"
            form[slot] = add_parameter(f"{slot}_{suffix}", line, called, data.years, draft, ours)
    return form


def gear_setting(
    by_size: Curve, by_age: Curve, size_form: Form | None, age_form: Form | None, data: Data
) -> tuple[dict[str, Any], float]:
    """Return a fleet's selectivity settings, and the multiple of them that the source has.

    Our tables have a peak of 1, and the source's need not. The multiple is that of the first year.
    """
    sizes = np.ones_like(by_size.values) if size_form else by_size.values
    ages = np.ones_like(by_age.values) if age_form else by_age.values
    height = float(sizes[0].max() * ages[0].max())
    sizes = data.by_class(sizes / sizes.max())
    ages = ages / ages.max()

    gear: dict[str, Any] = {}
    caught = np.flatnonzero(ages[0, 0])
    is_range = caught.size > 0 and (ages[..., caught[0] : caught[-1] + 1] == 1).all()
    if is_range and ages.sum() == ages[..., caught].size:
        if caught.size <= data.oldest_age:
            gear["ages_years"] = [caught[0], caught[-1]]
        ages = np.ones_like(ages)
    gear |= _by_sex("selectivity", size_form, "by_size", sizes, data.years)
    if age_form or (ages != 1).any():
        gear |= _by_sex("age_selectivity", age_form, "by_age", ages, data.years)
    return gear, height


def _by_sex(
    key: str, form: Form | None, table_key: str, values: Array, years: range
) -> dict[str, Any]:
    """Return the first sex's curve under `key`, and the males' beside it if theirs differs.

    `values` has shape (years, sexes, points), and multiplies the `form`.
    """
    curves = [
        (form or {"form": "flat"}) | _lists(table_key, values[:, sex], years)
        for sex in range(values.shape[1])
    ]
    if np.array_equal(values[:, 0], values[:, -1]):
        return {key: curves[0]}
    return {key: curves[0], f"male_{key}": curves[1]}


def _lists(key: str, by_year: Matrix, years: range) -> dict[str, Any]:
    """Return the first year's list under `key`, and beside it each list that replaces another."""
    by_year = by_year.round(8)
    changes = 1 + np.flatnonzero(np.diff(by_year, axis=0).any(axis=1))
    return {
        key: by_year[0] if (by_year[0] != 1).any() else None,
        f"{key}_from": {years[place]: by_year[place] for place in changes} or None,
    }
