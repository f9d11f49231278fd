"""Baranov's catch equation for one step, solved for each fleet's F, and its adjoint.

With total mortality z, a share g = (1 - exp(-z)) / z of a cell is alive on average, and 1 - z g
survives. `taken` and `unit` are by fleet and cell: the animals, and the catch, for each unit of F.
"""

from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, Matrix
from analysis.compiled import add_scaled, dot, kernel, triple_dot, vector_kernel
from analysis.models.protocol import HIGHEST_STEP_F

TOLERANCE = 1e-11


class Work(NamedTuple):
    """By cell, `z` and the slope of the numbers alive against it. By fleet, the rest."""

    z: Array
    bend: Array
    jacobian: Matrix
    change: Array
    free: Array


@kernel
def workspace(cells: int, fleets: int) -> Work:
    by_fleet = np.empty((2, fleets))
    return Work(
        np.empty(cells), np.empty(cells), np.empty((fleets, fleets)), by_fleet[0], by_fleet[1]
    )


@vector_kernel
def total_mortality(natural: Array, f: Array, taken: Matrix, z: Array) -> None:
    for c in range(z.size):
        z[c] = natural[c] + f[0] * taken[0, c]
    for fleet in range(1, f.size):
        add_scaled(z, f[fleet], taken[fleet])


@vector_kernel
def mean_alive(z: Array, most: float, g: Array) -> None:
    """g to rounding error, for z up to `most`, with no call to exp, so that it vectorises.

    It sums the series at a fraction of z, then uses g(2x) = g(x) (1 - x g(x) / 2).
    """
    scale = 1.0
    while most * scale > 0.25 and scale > 1e-6:
        scale *= 0.5
    for c in range(z.size):
        x = -scale * z[c]
        tail = 1 / 5040 + x * (1 / 40320 + x * (1 / 362880 + x * (1 / 3628800 + x / 39916800)))
        g[c] = 1 + x * (
            1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120 + x * (1 / 720 + x * tail))))
        )
    while scale < 1:
        for c in range(z.size):
            g[c] *= 1 - 0.5 * scale * z[c] * g[c]
        scale *= 2


@vector_kernel
def _linearise(numbers: Array, g: Array, f: Array, taken: Matrix, unit: Matrix, work: Work) -> None:
    """Fill in `bend`, and the slope of each fleet's catch against each F."""
    z, bend = work.z, work.bend
    for c in range(z.size):
        bend[c] = numbers[c] * ((1 - g[c]) / z[c] - g[c])
    for i in range(f.size):
        for j in range(f.size):
            work.jacobian[i, j] = f[i] * triple_dot(bend, unit[i], taken[j])
        work.jacobian[i, i] += triple_dot(numbers, g, unit[i])


@vector_kernel
def _solve(work: Work) -> None:
    """Divide `change` by the Jacobian among the `free` fleets. Its diagonal dominates."""
    a, x, free = work.jacobian, work.change, work.free
    for i in range(x.size):
        for row in range(i + 1, x.size):
            if free[i] and free[row]:
                factor = a[row, i] / a[i, i]
                add_scaled(a[row], -factor, a[i])
                x[row] -= factor * x[i]
    for i in range(x.size - 1, -1, -1):
        for j in range(i + 1, x.size):
            x[i] -= a[i, j] * x[j]
        x[i] = x[i] / a[i, i] if free[i] else 0.0


@vector_kernel
def fish(
    numbers: Array,
    natural: Array,
    most_natural: float,
    wanted: Array,
    taken: Matrix,
    unit: Matrix,
    work: Work,
    f: Array,
    landed: Array,
    g: Array,
) -> None:
    """Fill in the last three, and `work.z`. A fleet at the highest F may land less than it wanted.

    Newton's method is applied to 1 / catch against 1 / F, which is close to a straight line.
    """
    for i in range(f.size):
        f[i] = min(wanted[i] / dot(numbers, unit[i]), HIGHEST_STEP_F) if wanted[i] else 0.0
    for _ in range(50):
        most, settled = most_natural, True
        for i in range(f.size):
            most += f[i]
        total_mortality(natural, f, taken, work.z)
        mean_alive(work.z, most, g)
        for i in range(f.size):
            landed[i] = f[i] * triple_dot(numbers, g, unit[i])
            work.free[i] = wanted[i] > 0 and (f[i] < HIGHEST_STEP_F or landed[i] > wanted[i])
            work.change[i] = landed[i] * (1 - landed[i] / wanted[i]) if work.free[i] else 0.0
            settled &= not abs(work.change[i]) > TOLERANCE * landed[i]
        if settled:
            return
        _linearise(numbers, g, f, taken, unit, work)
        _solve(work)
        for i in range(f.size):
            if work.free[i]:
                f[i] = min(f[i] / max(1 - work.change[i] / f[i], 1e-9), HIGHEST_STEP_F)


@vector_kernel
def catch_slopes(
    numbers: Array,
    g: Array,
    f: Array,
    taken: Matrix,
    unit: Matrix,
    work: Work,
    d_alive: Array,
    d_survivors: Array,
    d_f: Array,
    d_landed: Array,
    d_z: Array,
) -> None:
    """Fill in `d_z`, and add to `d_alive`, the part that comes through each F's answer to its
    catch.

    `d_landed` comes with the slopes of the fleets at the highest F, and gets those of the others:
    the values that leave the objective flat against their F. `work.z` must be that of the step.
    """
    z, bend, jacobian = work.z, work.bend, work.jacobian
    _linearise(numbers, g, f, taken, unit, work)
    for c in range(z.size):
        d_z[c] = bend[c] * d_alive[c] - numbers[c] * (1 - z[c] * g[c]) * d_survivors[c]
    for j in range(f.size):
        work.free[j] = 0 < f[j] < HIGHEST_STEP_F
        work.change[j] = -d_f[j] - dot(d_z, taken[j])
        for i in range(f.size):
            work.change[j] -= d_landed[i] * jacobian[i, j]
    for i in range(f.size):
        for j in range(i):
            jacobian[i, j], jacobian[j, i] = jacobian[j, i], jacobian[i, j]
    _solve(work)
    for i in range(f.size):
        d_landed[i] += work.change[i]
        factor, own = d_landed[i] * f[i], unit[i]
        for c in range(z.size):
            d_alive[c] += factor * own[c]
            d_z[c] += factor * own[c] * bend[c]
