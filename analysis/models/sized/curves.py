"""Every gear's selectivity by cell, from the parameters, and its adjoint."""

import math
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, Integers, Matrix
from analysis.biology.selectivity import dome, logistic
from analysis.compiled import kernel
from analysis.models.sized.gear import SLOTS
from analysis.models.sized.parameters import selectivity_parameters
from analysis.models.sized.schedules import cells
from analysis.models.sized.settings import SizedSettings

FLAT, LOGISTIC, DOME, BY_WIDTH, BY_RATIO = range(5)


class Curves(NamedTuple):
    """A curve is one gear and sex; `slots` holds its four positions in the parameter vector."""

    sizes: Array
    sexes: int
    forms: Integers
    slots: Integers
    scaling: Matrix


def lay_out_curves(settings: SizedSettings, first_parameter: int) -> Curves:
    sizes, sexes = settings.sizes.in_unit(settings.sizes.midpoints), settings.biology.sexes
    names = [p.name for p in selectivity_parameters(settings)]
    curves = [gear.curve(sex) for gear in settings.gears.values() for sex in sexes]
    slots = np.zeros((len(curves), 4), dtype=np.int64)
    for row, curve in zip(slots, curves, strict=True):
        places = [first_parameter + names.index(name) for name in curve.parameters.values()]
        row[: len(places)] = places
    scaling = np.array([curve.by_size or np.ones(sizes.size) for curve in curves], dtype=float)
    scaling = scaling.reshape(len(settings.gears), -1)
    scaling /= np.maximum(scaling.max(axis=1, keepdims=True), 1e-300)
    forms = np.array([list(SLOTS).index(curve.form) for curve in curves], dtype=np.int64)
    return Curves(
        sizes, len(sexes), forms, slots.ravel(), cells(scaling.reshape(-1, len(sexes), sizes.size))
    )


@kernel
def _curve(curves: Curves, theta: Array, curve: int) -> Matrix:
    (a, b, c, d), form = curves.slots[4 * curve : 4 * curve + 4], curves.forms[curve]
    if form == FLAT:
        return np.ones((1, curves.sizes.size))
    if form == DOME:
        return dome(curves.sizes, theta[a], theta[b], theta[c], theta[d])
    if form == LOGISTIC:
        return logistic(curves.sizes, theta[a], theta[b])
    width = theta[b] if form == BY_WIDTH else theta[a] * (theta[b] - 1)
    values = logistic(curves.sizes, theta[a], math.log(19) / width)
    for i in range(curves.sizes.size):
        values[2, i] *= -math.log(19) / width**2
        if form == BY_RATIO:
            values[1, i] += values[2, i] * (theta[b] - 1)
            values[2, i] *= theta[a]
    return values


@kernel
def select(curves: Curves, theta: Array) -> Matrix:
    selectivity, classes = curves.scaling.copy(), curves.sizes.size
    for curve in range(curves.forms.size):
        (gear, sex), values = divmod(curve, curves.sexes), _curve(curves, theta, curve)
        for i in range(classes):
            selectivity[gear, sex * classes + i] *= values[0, i]
    return selectivity


@kernel
def select_adjoint(curves: Curves, theta: Array, d_selectivity: Matrix, gradient: Array) -> None:
    for curve in range(curves.forms.size):
        (gear, sex), values = divmod(curve, curves.sexes), _curve(curves, theta, curve)
        for i in range(curves.sizes.size):
            j = sex * curves.sizes.size + i
            for slot in range(len(values) - 1):
                slope = curves.scaling[gear, j] * values[slot + 1, i]
                gradient[curves.slots[4 * curve + slot]] += d_selectivity[gear, j] * slope
