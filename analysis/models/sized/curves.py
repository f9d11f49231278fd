"""Every gear's selectivity by cell, from the parameters, and its adjoint."""

import math
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Integers, Matrix
from analysis.core.compiled import kernel
from analysis.models.biology.selectivity import dome, logistic
from analysis.models.sized.gear import SLOTS
from analysis.models.sized.parameters import selectivity_parameters
from analysis.models.sized.schedules import cells
from analysis.models.sized.settings import SizedSettings

FLAT, LOGISTIC, DOME, BY_WIDTH, BY_RATIO = range(5)
MOST_SLOTS = 4


class Curves(NamedTuple):
    """The selectivities of an assessment. A curve is one gear and sex, with the sexes innermost."""

    sizes: Array
    """The midpoint of each class, in the unit of the selectivity parameters."""
    sexes: int
    forms: Integers
    """By curve: `FLAT`, `LOGISTIC` and so on."""
    slots: Integers
    """`MOST_SLOTS` for each curve in turn: the places of its parameters in the vector."""
    scaling: Matrix
    """(gears, cells): the fixed multiplier `by_size`, with a peak of 1 for each gear."""


def lay_out_curves(settings: SizedSettings, first_parameter: int) -> Curves:
    """The curves of a model whose selectivity parameters start at place `first_parameter`."""
    sizes = settings.sizes.in_unit(settings.sizes.midpoints)
    sexes = settings.biology.sexes
    names = [p.name for p in selectivity_parameters(settings)]
    curves = [gear.curve(sex) for gear in settings.gears.values() for sex in sexes]

    slots = np.zeros((len(curves), MOST_SLOTS), dtype=np.int64)
    for row, curve in zip(slots, curves, strict=True):
        places = [first_parameter + names.index(name) for name in curve.parameters.values()]
        row[: len(places)] = places

    scaling = np.array([curve.by_size or np.ones(sizes.size) for curve in curves], dtype=float)
    scaling = scaling.reshape(len(settings.gears), len(sexes), sizes.size)
    scaling /= np.maximum(scaling.max(axis=(1, 2), keepdims=True), 1e-300)
    return Curves(
        sizes=sizes,
        sexes=len(sexes),
        forms=np.array([list(SLOTS).index(curve.form) for curve in curves], dtype=np.int64),
        slots=slots.ravel(),
        scaling=cells(scaling),
    )


@kernel
def _curve(curves: Curves, theta: Array, curve: int) -> Matrix:
    """Row 0 is one curve by class, and each later row its slope in one of its parameters."""
    a, b, c, d = curves.slots[MOST_SLOTS * curve : MOST_SLOTS * (curve + 1)]
    form = curves.forms[curve]
    if form == FLAT:
        return np.ones((1, curves.sizes.size))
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
    """Selectivity from 0 to 1, by gear and cell (Lovett et al. 2020, Equations 17 and 18)."""
    classes = curves.sizes.size
    selectivity = curves.scaling.copy()
    for curve in range(curves.forms.size):
        gear, sex = divmod(curve, curves.sexes)
        values = _curve(curves, theta, curve)
        for i in range(classes):
            selectivity[gear, sex * classes + i] *= values[0, i]
    return selectivity


@kernel
def select_adjoint(curves: Curves, theta: Array, d_selectivity: Matrix, gradient: Array) -> None:
    """Reverse `select`: add to the `gradient` of each curve's parameters."""
    classes = curves.sizes.size
    for curve in range(curves.forms.size):
        gear, sex = divmod(curve, curves.sexes)
        values = _curve(curves, theta, curve)
        for i in range(classes):
            j = sex * classes + i
            for slot in range(len(values) - 1):
                slope = curves.scaling[gear, j] * values[slot + 1, i]
                gradient[curves.slots[MOST_SLOTS * curve + slot]] += d_selectivity[gear, j] * slope
