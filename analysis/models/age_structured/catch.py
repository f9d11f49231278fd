"""Baranov's catch equation for one step, solved for each fleet's F, and its adjoint.

With total mortality z, a share g = (1 - exp(-z)) / z of a cell is alive on average, and 1 - z g
survives. The equations, which a report prints as eq-survival and eq-catch, are

    z = natural + the sum over fleets of f * taken
    landed = f * the sum over cells of numbers * g * unit

`numbers`, `natural`, `z` and `g` have shape (cells,), and `f` and `landed` have shape (fleets,).
`taken` and `unit` have shape (fleets, cells). They are what a unit of F takes from one animal: in
animals, and in the unit of the fleet's catch (kg or animals). Mortalities are per step. A name
`d_x` holds d(objective)/dx.
"""

from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, Matrix
from analysis.compiled import add_scaled, dot, kernel, triple_dot, vector_kernel
from analysis.models.protocol import HIGHEST_STEP_F

TOLERANCE = 1e-11
"""The relative error in a fleet's catch at which its F counts as solved."""


class Work(NamedTuple):
    """Arrays that every step reuses, because the inner loops cannot allocate."""

    z: Array  # (cells,) total mortality
    bend: Array  # (cells,) the slope of the mean number alive against z
    jacobian: Matrix  # (fleets, fleets) the slope of each row's catch against each column's F
    change: Array  # (fleets,) the right-hand side for `_solve`, and then its solution
    free: Array  # (fleets,) 1 if the fleet's F can move, and 0 if it is held at a limit


@kernel
def workspace(cells: int, fleets: int) -> Work:
    """Empty working arrays for this many cells and fleets."""
    return Work(
        z=np.empty(cells),
        bend=np.empty(cells),
        jacobian=np.empty((fleets, fleets)),
        change=np.empty(fleets),
        free=np.empty(fleets),
    )


@vector_kernel
def total_mortality(natural: Array, f: Array, taken: Matrix, z: Array) -> None:
    """Fill `z`, of shape (cells,), with natural plus fishing mortality per step (eq-survival)."""
    for c in range(z.size):
        z[c] = natural[c] + f[0] * taken[0, c]
    for fleet in range(1, f.size):
        add_scaled(z, f[fleet], taken[fleet])


@vector_kernel
def mean_alive(z: Array, most: float, g: Array) -> None:
    """Fill `g` with (1 - exp(-z)) / z, the mean share alive during a step.

    Both arrays have shape (cells,), and no z may exceed `most`. The result is exact to rounding
    error. It makes no call to exp, so that it can use vector instructions.
    """
    # 1. Halve z until its power series converges quickly.
    scale = 1.0
    while most * scale > 0.25 and scale > 1e-6:
        scale *= 0.5

    # 2. Sum the series 1 + x / 2! + x^2 / 3! + ... at x = -scale * z.
    for c in range(z.size):
        x = -scale * z[c]
        tail = 1 / 5040 + x * (1 / 40320 + x * (1 / 362880 + x * (1 / 3628800 + x / 39916800)))
        g[c] = 1 + x * (
            1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120 + x * (1 / 720 + x * tail))))
        )

    # 3. Undo each halving, by g(2z) = g(z) (1 - z g(z) / 2).
    while scale < 1:
        for c in range(z.size):
            g[c] *= 1 - 0.5 * scale * z[c] * g[c]
        scale *= 2


@vector_kernel
def _linearise(numbers: Array, g: Array, f: Array, taken: Matrix, unit: Matrix, work: Work) -> None:
    """Fill in `work.bend` and `work.jacobian`, the slopes of eq-catch at `f` and `work.z`."""
    z = work.z
    bend = work.bend
    for c in range(z.size):
        bend[c] = numbers[c] * ((1 - g[c]) / z[c] - g[c])
    for i in range(f.size):
        # Every fleet's F thins the stock that fleet i fishes, and its own F also takes more of it.
        for j in range(f.size):
            work.jacobian[i, j] = f[i] * triple_dot(bend, unit[i], taken[j])
        work.jacobian[i, i] += triple_dot(numbers, g, unit[i])


@vector_kernel
def _solve(work: Work) -> None:
    """Solve jacobian @ x = change among the free fleets, and leave x in `work.change`.

    Every other fleet gets zero, and `work.jacobian` is overwritten. Its diagonal dominates, so
    Gaussian elimination needs no pivoting.
    """
    matrix = work.jacobian
    x = work.change
    free = work.free

    # 1. Eliminate below the diagonal.
    for i in range(x.size):
        for row in range(i + 1, x.size):
            if free[i] and free[row]:
                factor = matrix[row, i] / matrix[i, i]
                add_scaled(matrix[row], -factor, matrix[i])
                x[row] -= factor * x[i]

    # 2. Substitute backwards.
    for i in range(x.size - 1, -1, -1):
        for j in range(i + 1, x.size):
            x[i] -= matrix[i, j] * x[j]
        x[i] = x[i] / matrix[i, i] if free[i] else 0.0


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
    """Find the F at which each fleet lands the catch that it `wanted` (eq-catch).

    It fills in `f` and `landed`, of shape (fleets,), and `g` and `work.z`, of shape (cells,).
    `wanted` and `landed` are in each fleet's own unit, and a fleet at the highest F may land less
    than it wanted. `most_natural` is the largest value in `natural`.
    """
    # 1. Start from the F that would take the catch if no animal died during the step.
    for i in range(f.size):
        f[i] = min(wanted[i] / dot(numbers, unit[i]), HIGHEST_STEP_F) if wanted[i] else 0.0

    for _ in range(50):
        # 2. The mortality at these F.
        most = most_natural
        for i in range(f.size):
            most += f[i]
        total_mortality(natural, f, taken, work.z)
        mean_alive(work.z, most, g)

        # 3. What each fleet lands, and how far that is from its catch.
        settled = True
        for i in range(f.size):
            landed[i] = f[i] * triple_dot(numbers, g, unit[i])
            work.free[i] = wanted[i] > 0 and (f[i] < HIGHEST_STEP_F or landed[i] > wanted[i])
            work.change[i] = landed[i] * (1 - landed[i] / wanted[i]) if work.free[i] else 0.0
            if abs(work.change[i]) > TOLERANCE * landed[i]:
                settled = False
        if settled:
            return

        # 4. A step of Newton's method on 1 / catch against 1 / F, which is nearly a straight line.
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
    """Reverse `fish`, by differentiating the equation that it solved and not its iterations.

    It reads the derivatives for each cell's mean number alive and its survivors, and for each
    fleet's F. `work.z` must be that of the step. It fills in `d_z`, of shape (cells,), and adds to
    `d_alive` the part that comes from each F moving to keep its catch.

    `d_landed` has shape (fleets,), and arrives with the derivatives of the fleets at the highest
    F. It leaves with those of the others too: the values that make the objective flat against
    their F, which are Lagrange multipliers.
    """
    z = work.z
    bend = work.bend
    jacobian = work.jacobian

    # Reverse step 2, mortality, with every F held still.
    _linearise(numbers, g, f, taken, unit, work)
    for c in range(z.size):
        d_z[c] = bend[c] * d_alive[c] - numbers[c] * (1 - z[c] * g[c]) * d_survivors[c]

    # Reverse the solution that step 4 reaches. The multipliers solve the transposed system.
    for j in range(f.size):
        work.free[j] = 0 < f[j] < HIGHEST_STEP_F
        work.change[j] = -d_f[j] - dot(d_z, taken[j])
        for i in range(f.size):
            work.change[j] -= d_landed[i] * jacobian[i, j]
    for i in range(f.size):
        for j in range(i):
            jacobian[i, j], jacobian[j, i] = jacobian[j, i], jacobian[i, j]
    _solve(work)

    # Reverse step 3, what each fleet lands.
    for i in range(f.size):
        d_landed[i] += work.change[i]
        factor = d_landed[i] * f[i]
        own_unit = unit[i]
        for c in range(z.size):
            d_alive[c] += factor * own_unit[c]
            d_z[c] += factor * own_unit[c] * bend[c]
