"""Coordinates for the process errors in which the posterior is easy to sample.

With standardised errors z, every parameter moves every later biomass, so a precise index confines
the posterior to a thin curved sheet. With the biomasses themselves as coordinates, it narrows to a
funnel wherever process error is small. The sampler instead moves in u, which lies between the two:

    z = pull * (fitted - expected) + scale * u,
    scale = 1 / sqrt(1 + precision * sigma^2),   pull = precision * sigma * scale^2.

Here `expected` is the log depletion that a year ends at with no error, and `fitted` is that of the
estimate. u would be standard normal if `fitted` were an observation with this `precision`. The
Jacobian is the product of the scales and is included, so the posterior is unchanged.

A `point` is a parameter vector with u in the place of z. A name `d_x` holds d(objective)/dx.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import carray

from analysis.core.arrays import Array
from analysis.core.compiled import Objective, Pointer, evaluate, kernel, objective_function, unpack
from analysis.models.surplus_production import layout as at
from analysis.models.surplus_production.dynamics import run, shape_of, step, step_adjoint
from analysis.models.surplus_production.layout import Data


class _Wrapped(NamedTuple):
    """An objective of the parameters, and what is needed to make it one of a point."""

    function: int  # the two addresses of that objective
    function_data: int
    data: int  # the address of the model's packed `Data`
    jacobian: float  # 1 if the objective is a negative log density, and otherwise 0
    fitted: Array  # (years,) log depletion at the end of each year
    precision: Array  # (years,)


@kernel
def _pull_and_scale(precision: float, sigma: float) -> tuple[float, float]:
    scale = 1 / math.sqrt(1 + precision * sigma**2)
    return precision * sigma * scale**2, scale


@kernel
def _to_parameters(data: Data, fitted: Array, precision: Array, point: Array) -> Array:
    """The parameter vector at a point. Each year's z needs the biomass that earlier ones leave."""
    theta = point.copy()
    sigma = point[at.SIGMA_PROCESS]
    shape, _ = shape_of(data, point)
    state = math.log(point[at.FIRST_DEPLETION])
    for year in range(data.catch.size):
        state = step(data, point, shape, year, state).log_depletion
        if year >= data.first_error:
            effect = at.SIGMA_INDEX + data.series_count + year - data.first_error
            pull, scale = _pull_and_scale(precision[year], sigma)
            theta[effect] = pull * (fitted[year] - state) + scale * point[effect]
            state += sigma * theta[effect]
    return theta


@kernel
def _to_parameters_adjoint(
    data: Data, fitted: Array, precision: Array, point: Array, theta: Array, gradient: Array
) -> None:
    """Reverse `_to_parameters`, turning a `gradient` for `theta` into one for `point` in place."""
    sigma = point[at.SIGMA_PROCESS]
    history = run(data, theta)
    d_state = 0.0
    for year in range(data.catch.size - 1, -1, -1):
        if year >= data.first_error:
            effect = at.SIGMA_INDEX + data.series_count + year - data.first_error
            pull, scale = _pull_and_scale(precision[year], sigma)
            pull_slope = precision[year] * scale**2 - 2 * pull**2
            scale_slope = -pull * scale
            gap = fitted[year] - (history.log_depletion[year + 1] - history.errors[year])

            d_effect = gradient[effect] + sigma * d_state
            gradient[effect] = d_effect * scale
            gradient[at.SIGMA_PROCESS] += d_state * theta[effect]
            gradient[at.SIGMA_PROCESS] += d_effect * (
                pull_slope * gap + scale_slope * point[effect]
            )
            d_state -= d_effect * pull
        d_state = step_adjoint(theta, history, year, d_state, 0.0, gradient)
    gradient[at.FIRST_DEPLETION] += d_state / point[at.FIRST_DEPLETION]


@objective_function
def _at_point(address: int, values: Pointer, n: int, slopes: Pointer, n_slopes: int) -> float:
    """The objective that a packed `_Wrapped` holds, at a point."""
    wrapped = unpack(address, _Wrapped)
    data = unpack(wrapped.data, Data)
    point = carray(values, n)
    gradient = carray(slopes, n_slopes)
    theta = _to_parameters(data, wrapped.fitted, wrapped.precision, point)
    total = evaluate((wrapped.function, wrapped.function_data), theta, gradient)
    if n_slopes > 0:
        _to_parameters_adjoint(data, wrapped.fitted, wrapped.precision, point, theta, gradient)
    if wrapped.jacobian:
        for year in range(data.first_error, data.catch.size):
            pull, scale = _pull_and_scale(wrapped.precision[year], point[at.SIGMA_PROCESS])
            total -= math.log(scale)
            if n_slopes > 0:
                gradient[at.SIGMA_PROCESS] += pull
    return total


class PartlyCentred:
    """The coordinates u about one estimate. See `protocol.Coordinates`."""

    def __init__(self, data: Data, likelihood: Objective, theta: Array, variance: Array) -> None:
        """`variance` is that of the log of each observation, at the estimate `theta`."""
        self._data = data
        self._likelihood = likelihood
        self._fitted = run(data, theta).log_depletion[1:]

        # Later observations bear on a year too, each blurred by the process errors in between.
        precision = np.zeros(data.catch.size + 1)
        np.add.at(precision, data.year, 1 / variance)
        for year in range(data.catch.size - 1, 0, -1):
            later = precision[year + 1]
            precision[year] += later / (1 + later * theta[at.SIGMA_PROCESS] ** 2)
        self._precision = precision[1:]

    def wrap(self, objective: Objective, *, is_density: bool) -> Objective:
        """An objective of the parameters, as one of a point."""
        function, function_data = objective.addresses
        wrapped = _Wrapped(
            function=function,
            function_data=function_data,
            data=self._likelihood.addresses[1],
            jacobian=float(is_density),
            fitted=self._fitted,
            precision=self._precision,
        )
        return Objective(_at_point, wrapped, uses=(objective, self._likelihood))

    def parameters(self, point: Array) -> Array:
        """The parameter vector at a point."""
        return _to_parameters(self._data, self._fitted, self._precision, point)

    def point(self, theta: Array) -> Array:
        """The point that stands for a parameter vector."""
        history = run(self._data, theta)
        gaps = self._fitted - (history.log_depletion[1:] - history.errors)
        point = theta.copy()
        first_effect = at.SIGMA_INDEX + self._data.series_count
        for effect, year in enumerate(range(self._data.first_error, gaps.size), start=first_effect):
            pull, scale = _pull_and_scale(self._precision[year], theta[at.SIGMA_PROCESS])
            point[effect] = (theta[effect] - pull * gaps[year]) / scale
        return point
