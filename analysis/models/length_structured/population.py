"""From parameters to the history of the stock, and from its derivatives back to theirs."""

import math
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, Matrix
from analysis.biology.deviations import add_barycentric_adjoint, barycentric_deviations
from analysis.biology.selectivity import dome, logistic
from analysis.compiled import add_scaled, dot, kernel
from analysis.models.length_structured import layout as at
from analysis.models.length_structured.dynamics import History, Rates, Slopes, run, run_adjoint
from analysis.models.length_structured.equilibrium import per_recruit, unfished_adjoint
from analysis.models.length_structured.harvest import Exposure, exposure, exposure_adjoint
from analysis.models.length_structured.layout import Data
from analysis.models.length_structured.parameters import R0_UNIT


class Population(NamedTuple):
    """The stock under one parameter vector.

    `unfished` is the cycle of one recruit a year. `timing` has the recruitment shares and their
    slopes, and `half_survival` is natural survival to the middle of a step.
    """

    rates: Rates
    timing: Matrix
    half_survival: Array
    selectivity: Matrix
    exposed: Exposure
    unfished: Matrix
    deviations: Array
    history: History
    penalty: float


@kernel
def _timing(data: Data, mu: float, kappa: float) -> Matrix:
    """phi by step (Equation 10), with its slopes in mu and kappa."""
    shares, totals = np.zeros((3, data.spawning.size)), np.zeros(3)
    for month in range(12):
        angle = math.pi * (month + 1 - mu) / 6
        mass = data.recruit_months[month] * math.exp(kappa * math.cos(angle))
        for row, factor in enumerate((1.0, kappa * math.sin(angle) * math.pi / 6, math.cos(angle))):
            shares[row, month * data.spawning.size // 12] += mass * factor
            totals[row] += mass * factor
    for k in range(data.spawning.size):
        shares[0, k] /= totals[0]
        for row in range(1, 3):
            shares[row, k] = (shares[row, k] - shares[0, k] * totals[row]) / totals[0]
    return shares


@kernel
def _curve(data: Data, theta: Array, curve: int) -> Matrix:
    a, b, c, d = data.slots[4 * curve : 4 * curve + 4]
    if data.forms[curve] == at.LOGISTIC:
        return logistic(data.sizes, theta[a], theta[b])
    if data.forms[curve] == at.DOME:
        return dome(data.sizes, theta[a], theta[b], theta[c], theta[d])
    return np.ones((1, data.sizes.size))


@kernel
def populate(data: Data, theta: Array) -> Population:
    steps, cells, classes = data.spawning.size, data.weight.size, data.sizes.size
    selectivity = data.scaling.copy()
    for curve in range(data.forms.size):
        (gear, sex), values = divmod(curve, data.sexes), _curve(data, theta, curve)
        for i in range(classes):
            selectivity[gear, sex * classes + i] *= values[0, i]
    half_survival, natural = np.empty(cells), np.empty((steps, cells))
    for j in range(cells):
        half_survival[j] = math.exp(-0.5 * theta[at.M] * data.mortality[j])
        for k in range(steps):
            natural[k, j] = half_survival[j] ** 2

    timing, r0 = _timing(data, theta[at.MU], theta[at.KAPPA]), R0_UNIT * math.exp(theta[at.GAMMA])
    unfished, spawners, start = per_recruit(data, timing[0], natural), 0.0, np.zeros(cells)
    for k in range(steps):
        spawners += data.spawning[k] * dot(unfished[k], data.fecundity)
    add_scaled(start, r0, unfished[0])
    add_scaled(start, -r0 * timing[0, 0], data.recruit_sizes)
    deviations = np.zeros(len(data.catch) // steps)
    if theta.size > data.first_coordinate:
        effects = barycentric_deviations(theta[data.first_coordinate :])
        add_scaled(deviations[data.first_deviation :], 1.0, effects)

    rates = Rates(r0, math.exp(theta[at.XI]), r0 * spawners, natural[0], timing[0])
    exposed = exposure(data, selectivity, half_survival)
    history, penalty = run(data, rates, exposed, start, deviations)
    return Population(
        rates, timing, half_survival, selectivity, exposed, unfished, deviations, history, penalty
    )


@kernel
def no_slopes(data: Data) -> Slopes:
    cells, steps = data.weight.size, data.spawning.size
    return Slopes(
        np.zeros((len(data.catch), cells)),
        np.zeros((len(data.catch), cells)),
        np.zeros(data.catch.shape),
        np.zeros(cells),
        np.zeros(cells),
        np.zeros(steps),
        np.zeros(len(data.catch) // steps),
    )


@kernel
def populate_adjoint(
    data: Data,
    theta: Array,
    population: Population,
    d: Slopes,
    d_selectivity: Matrix,
    gradient: Array,
) -> None:
    """Add to `gradient`. The catch penalty is included."""
    rates, timing, half_survival, selectivity, exposed, unfished = population[:6]
    d_exposed = Exposure(np.zeros(exposed.overlap.shape), np.zeros(exposed.landing.shape))
    d_log_r0, d_xi, d_log_unfished = run_adjoint(
        data, rates, exposed, population.history, d, d_exposed
    )
    exposure_adjoint(
        data, selectivity, half_survival, exposed, d_exposed, d_selectivity, d.log_natural
    )

    d_unfished, d_spawners = np.zeros(unfished.shape), d_log_unfished / rates.unfished_spawners
    for k in range(data.spawning.size):
        add_scaled(d_unfished[k], rates.r0 * d_spawners * data.spawning[k], data.fecundity)
    add_scaled(d_unfished[0], rates.r0, d.state)
    d_first_share = -rates.r0 * dot(d.state, data.recruit_sizes)
    d.shares[0] += d_first_share
    unfished_adjoint(
        data, rates.shares, rates.natural, unfished, d_unfished, d.shares, d.log_natural
    )

    d_start = rates.r0 * dot(d.state, unfished[0]) + d_first_share * rates.shares[0]
    gradient[at.GAMMA] += d_log_r0 + d_log_unfished + d_start
    gradient[at.XI] += d_xi
    gradient[at.M] -= dot(d.log_natural, data.mortality)
    gradient[at.MU] += dot(d.shares, timing[1])
    gradient[at.KAPPA] += dot(d.shares, timing[2])
    add_barycentric_adjoint(d.deviations[data.first_deviation :], gradient[data.first_coordinate :])
    for curve in range(data.forms.size):
        (gear, sex), values = divmod(curve, data.sexes), _curve(data, theta, curve)
        for i in range(data.sizes.size):
            j = sex * data.sizes.size + i
            for slot in range(len(values) - 1):
                slope = data.scaling[gear, j] * values[slot + 1, i]
                gradient[data.slots[4 * curve + slot]] += d_selectivity[gear, j] * slope
