"""From parameters to the history of the stock, and from its derivatives back to theirs."""

import math
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, Matrix
from analysis.compiled import add_scaled, dot, kernel
from analysis.models.length_structured import layout as at
from analysis.models.length_structured.dynamics import History, Rates, Slopes, run, run_adjoint
from analysis.models.length_structured.equilibrium import per_recruit, unfished_adjoint
from analysis.models.length_structured.harvest import Exposure, exposure, exposure_adjoint
from analysis.models.length_structured.layout import Data
from analysis.models.length_structured.parameters import R0_UNIT
from analysis.models.length_structured.recruitment import log_deviations, log_deviations_adjoint
from analysis.models.protocol import HARVEST_CAP
from analysis.models.sized.curves import Curves, select, select_adjoint


class Population(NamedTuple):
    """The stock under one parameter vector.

    `unfished` is the cycle of one recruit a year. `timing` has the recruitment shares and their
    slopes, and `half_survival` is natural survival to the middle of a step. `given` has the
    harvest rates that effort sets.
    """

    rates: Rates
    timing: Matrix
    half_survival: Array
    selectivity: Matrix
    exposed: Exposure
    unfished: Matrix
    deviations: Array
    history: History
    given: Matrix
    penalty: float


@kernel
def _timing(data: Data, theta: Array) -> Matrix:
    """phi by step (Equation 10, with a second peak), and its slopes in the `TIMING` parameters."""
    steps, kappa = data.spawning.size, theta[at.KAPPA]
    shares, totals = np.zeros((5, steps)), np.zeros(5)
    for month in range(12):
        first = math.pi * (month + 1 - theta[at.MU]) / 6
        second = math.pi * (month + 1 - theta[at.MU_2]) / 6
        one, two = math.exp(kappa * math.cos(first)), math.exp(kappa * math.cos(second))
        early, late = (1 - theta[at.MIX]) * one, theta[at.MIX] * two
        terms = (
            early + late,
            early * kappa * math.sin(first) * math.pi / 6,
            early * math.cos(first) + late * math.cos(second),
            late * kappa * math.sin(second) * math.pi / 6,
            two - one,
        )
        for row, term in enumerate(terms):
            shares[row, month * steps // 12] += data.recruit_months[month] * term
            totals[row] += data.recruit_months[month] * term
    for k in range(steps):
        shares[0, k] /= totals[0]
        for row in range(1, 5):
            shares[row, k] = (shares[row, k] - shares[0, k] * totals[row]) / totals[0]
    return shares


@kernel
def _curves(data: Data) -> Curves:
    return Curves(data.sizes, data.sexes, data.forms, data.slots, data.scaling)


@kernel
def _given_rates(data: Data, theta: Array) -> Matrix:
    given = np.zeros(data.catch.shape)
    for f, place in enumerate(data.driven):
        for t in range(len(given) * (place >= 0)):
            given[t, f] = min(-math.expm1(-math.exp(theta[place]) * data.catch[t, f]), HARVEST_CAP)
    return given


@kernel
def populate(data: Data, theta: Array) -> Population:
    steps, cells = data.spawning.size, data.weight.size
    selectivity = select(_curves(data), theta)
    half_survival, natural = np.empty(cells), np.empty((steps, cells))
    for j in range(cells):
        half_survival[j] = math.exp(-0.5 * theta[at.M] * data.mortality[j])
        for k in range(steps):
            natural[k, j] = half_survival[j] ** 2

    timing, r0 = _timing(data, theta), R0_UNIT * math.exp(theta[at.GAMMA])
    unfished, spawners, start = per_recruit(data, timing[0], natural), 0.0, np.zeros(cells)
    for k in range(steps):
        spawners += data.spawning[k] * dot(unfished[k], data.fecundity)
    add_scaled(start, r0, unfished[0])
    add_scaled(start, -r0 * timing[0, 0], data.recruit_sizes)
    deviations = log_deviations(data, theta)

    given = _given_rates(data, theta)
    rates = Rates(r0, math.exp(theta[at.XI]), r0 * spawners, natural[0], timing[0])
    exposed = exposure(data, selectivity, half_survival)
    history, penalty = run(data, rates, exposed, given, start, deviations)
    return Population(
        rates,
        timing,
        half_survival,
        selectivity,
        exposed,
        unfished,
        deviations,
        history,
        given,
        penalty,
    )


@kernel
def no_slopes(data: Data) -> Slopes:
    cells, steps = data.weight.size, data.spawning.size
    return Slopes(
        np.zeros((len(data.catch), cells)),
        np.zeros((len(data.catch), cells)),
        np.zeros(data.catch.shape),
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
    for row, place in enumerate(at.TIMING):
        gradient[place] += dot(d.shares, timing[row + 1])
    log_deviations_adjoint(data, theta, d.deviations, gradient)
    select_adjoint(_curves(data), theta, d_selectivity, gradient)
    for f, place in enumerate(data.driven):
        for t in range(len(data.catch) * (place >= 0)):
            rate = population.given[t, f]
            if 0 < rate < HARVEST_CAP:
                gradient[place] -= d.log_rates[t, f] * (1 - rate) * math.log1p(-rate) / rate
