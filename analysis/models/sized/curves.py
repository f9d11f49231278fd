"""Every gear's selectivity and retention curve by cell, from the parameters, and the adjoint."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Integers, Matrix
from analysis.core.compiled import kernel
from analysis.models.biology.selectivity import dome, double_normal, logistic, retention
from analysis.models.sized.blocks import Rows
from analysis.models.sized.gear import SLOTS, list_in_year
from analysis.models.sized.parameters import selectivity_parameters
from analysis.models.sized.schedules import cells
from analysis.models.sized.settings import SizedSettings

FLAT, LOGISTIC, DOME, BY_WIDTH, BY_RATIO, DOUBLE_NORMAL, RETENTION = range(7)
MOST_SLOTS = 6
LEFT_OUT = -1
"""The place of the parameter in a slot that has none."""


class Curves(NamedTuple):
    """The curves of an assessment. A curve is one row and sex, with the sexes innermost.

    `blocks.Rows` explains the rows. Without blocks or retention curves, there is one for each gear.
    """

    sizes: Array
    """The midpoint of each class, in the unit of the selectivity parameters."""
    sexes: int
    forms: Integers
    """By curve: `FLAT`, `LOGISTIC` and so on."""
    slots: Integers
    """`MOST_SLOTS` for each curve in turn: the places of its parameters in the vector."""
    scaling: Matrix
    """(rows, cells): the fixed multiplier `by_size`, with a peak of 1 for each row."""


def lay_out_curves(
    settings: SizedSettings, first_parameter: int, years: range = range(1)
) -> Curves:
    """The curves of a model whose selectivity parameters start at place `first_parameter`.

    `years` are those assessed, which decide the blocks that are in use.
    """
    sizes = settings.sizes.in_unit(settings.sizes.midpoints)
    sexes = settings.biology.sexes
    rows = Rows(settings, years)
    forms = []
    named = []
    scaling = []
    for gear, year in rows.selecting:
        for sex in sexes:
            curve = settings.gears[gear].curve(sex)
            forms.append(list(SLOTS).index(curve.form))
            named.append((curve.slots, year))
            by_size = list_in_year(curve.by_size, curve.by_size_from, year)
            scaling.append(by_size or np.ones(sizes.size))
    for fleet, year in rows.keeping:
        for sex in sexes:
            slots = settings.curves(fleet, sex)[-1].slots
            forms.append(RETENTION)
            named.append((slots if sex == "male" else slots | {"kept_male_offset": None}, year))
            scaling.append(np.ones(sizes.size))

    by_row = np.array(scaling, dtype=float).reshape(-1, len(sexes), sizes.size)
    by_row /= np.maximum(by_row.max(axis=(1, 2), keepdims=True), 1e-300)
    return Curves(
        sizes=sizes,
        sexes=len(sexes),
        forms=np.array(forms, dtype=np.int64),
        slots=slot_places(settings, first_parameter, named),
        scaling=cells(by_row),
    )


def slot_places(
    settings: SizedSettings,
    first_parameter: int,
    curves: Sequence[tuple[Mapping[str, str | None], int]],
) -> Integers:
    """`Curves.slots`, from the slots of each curve and a year in which it is in force."""
    names = [p.name for p in selectivity_parameters(settings)]
    places = np.full((len(curves), MOST_SLOTS), LEFT_OUT, dtype=np.int64)
    for row, (slots, year) in zip(places, curves, strict=True):
        for slot, name in enumerate(slots.values()):
            if name:
                row[slot] = first_parameter + names.index(settings.in_year(name, year))
    return places.ravel()


@kernel
def _optional(theta: Array, place: int, default: float) -> float:
    """The parameter of a slot that may be left out."""
    return default if place == LEFT_OUT else theta[place]


@kernel
def _curve(curves: Curves, theta: Array, curve: int) -> Matrix:
    """Row 0 is one curve by class, and each later row its slope in one of its parameters.

    The curve is not flat.
    """
    a, b, c, d, e, f = curves.slots[MOST_SLOTS * curve : MOST_SLOTS * (curve + 1)]
    form = curves.forms[curve]
    if form == RETENTION:
        l50 = theta[a] + _optional(theta, d, 0.0)
        return retention(curves.sizes, l50, width=theta[b], asymptote=_optional(theta, c, 1.0))
    if form == DOUBLE_NORMAL:
        first = _optional(theta, e, math.nan)
        last = _optional(theta, f, math.nan)
        return double_normal(curves.sizes, theta[a], theta[b], theta[c], theta[d], first, last)
    if form == DOME:
        return dome(
            curves.sizes, rising=theta[a], falling=theta[b], width=theta[c], asymptote=theta[d]
        )
    if form == LOGISTIC:
        return logistic(curves.sizes, l50=theta[a], slope=theta[b])

    # The other forms give the width from 50% to 95%, directly or by the ratio of those two sizes.
    l50 = theta[a]
    width = theta[b] if form == BY_WIDTH else l50 * (theta[b] - 1)
    values = logistic(curves.sizes, l50=l50, slope=math.log(19) / width)
    for i in range(curves.sizes.size):
        by_width = values[2, i] * -math.log(19) / width**2
        if form == BY_WIDTH:
            values[2, i] = by_width
        else:
            values[1, i] += by_width * (theta[b] - 1)
            values[2, i] = by_width * l50
    return values


@kernel
def select(curves: Curves, theta: Array) -> Matrix:
    """Each curve from 0 to 1, by row and cell (Lovett et al. 2020, Equations 17 and 18)."""
    classes = curves.sizes.size
    selectivity = curves.scaling.copy()
    for curve in range(curves.forms.size):
        if curves.forms[curve] == FLAT:
            continue
        row, sex = divmod(curve, curves.sexes)
        values = _curve(curves, theta, curve)
        for i in range(classes):
            selectivity[row, sex * classes + i] *= values[0, i]
    return selectivity


@kernel
def select_adjoint(curves: Curves, theta: Array, d_selectivity: Matrix, gradient: Array) -> None:
    """Reverse `select`: add to the `gradient` of each curve's parameters."""
    classes = curves.sizes.size
    for curve in range(curves.forms.size):
        if curves.forms[curve] == FLAT:
            continue
        row, sex = divmod(curve, curves.sexes)
        values = _curve(curves, theta, curve)
        for slot in range(len(values) - 1):
            place = curves.slots[MOST_SLOTS * curve + slot]
            if place == LEFT_OUT:
                continue
            total = gradient[place]
            for i in range(classes):
                j = sex * classes + i
                total += d_selectivity[row, j] * (curves.scaling[row, j] * values[slot + 1, i])
            gradient[place] = total
