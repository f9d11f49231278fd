"""From parameters to the history of the stock, and from its derivatives back to theirs."""

import math
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Matrix
from analysis.core.compiled import add_scaled, dot, kernel
from analysis.models.length_structured import layout as at
from analysis.models.length_structured.dynamics import History, Rates, Slopes, run, run_adjoint
from analysis.models.length_structured.equilibrium import per_recruit, unfished_adjoint
from analysis.models.length_structured.exposure import Exposure, exposure, exposure_adjoint
from analysis.models.length_structured.layout import NOT_DRIVEN, Data
from analysis.models.length_structured.parameters import R0_UNIT
from analysis.models.length_structured.recruitment import log_deviations, log_deviations_adjoint
from analysis.models.length_structured.seasons import Pattern, recruitment_shares
from analysis.models.protocol import HARVEST_CAP
from analysis.models.sized.curves import Curves, select, select_adjoint
from analysis.models.sized.fates import Fates, Periods, fates, fates_adjoint


class Population(NamedTuple):
    """The stock under one parameter vector."""

    rates: Rates
    timing: Pattern
    """Each step's share of the year's recruits."""
    half_survival: Array
    """By cell: natural survival to the middle of a step."""
    selectivity: Matrix
    """(rows, cells): the result of `select`."""
    exposed: Exposure
    unfished: Matrix
    """(steps of a year, cells): the animals that one recruit a year sustains."""
    deviations: Array
    """By year, from the start of the warm-up: the log deviation in recruitment."""
    history: History
    given: Matrix
    """(steps, fleets): the harvest rates that effort sets, and zero for the other fleets."""
    penalty: float
    """For catch that the stock cannot supply."""
    shares: Fates
    """What each fleet lands, releases and kills in each period."""


@kernel
def _curves(data: Data) -> Curves:
    return Curves(
        sizes=data.sizes, sexes=data.sexes, forms=data.forms, slots=data.slots, scaling=data.scaling
    )


@kernel
def _periods(data: Data) -> Periods:
    return Periods(data.retention, data.discard_mortality, data.rows, data.curve_rows)


@kernel
def _given_rates(data: Data, theta: Array) -> Matrix:
    """By step and fleet: the harvest rate 1 - exp(-q E) of a fleet that effort E drives."""
    given = np.zeros(data.catch.shape)
    for f, place in enumerate(data.driven):
        if place != NOT_DRIVEN:
            catchability = math.exp(theta[place])
            for t in range(len(given)):
                given[t, f] = min(-math.expm1(-catchability * data.catch[t, f]), HARVEST_CAP)
    return given


@kernel
def _given_rates_adjoint(data: Data, given: Matrix, d_log_rates: Matrix, gradient: Array) -> None:
    """Reverse `_given_rates`: add to the `gradient` of each log catchability."""
    for f, place in enumerate(data.driven):
        if place != NOT_DRIVEN:
            for t in range(len(given)):
                rate = given[t, f]
                if 0 < rate < HARVEST_CAP:
                    gradient[place] -= d_log_rates[t, f] * (1 - rate) * math.log1p(-rate) / rate


@kernel
def populate(data: Data, theta: Array) -> Population:
    """Run the model from its unfished state to the end of the catch, at the parameters `theta`."""
    steps = data.spawning.size
    cells = data.weight.size

    # Step 1: what the parameters say of selectivity, natural survival, recruitment and effort.
    selectivity = select(_curves(data), theta)
    half_survival = np.empty(cells)
    natural = np.empty((steps, cells))
    for j in range(cells):
        half_survival[j] = math.exp(-0.5 * theta[at.M] * data.mortality[j])
        for k in range(steps):
            natural[k, j] = half_survival[j] ** 2
    timing = recruitment_shares(data, theta)
    r0 = R0_UNIT * math.exp(theta[at.GAMMA])
    deviations = log_deviations(data, theta)
    given = _given_rates(data, theta)

    # Step 2: the unfished cycle of one recruit a year.
    unfished = per_recruit(data, timing.values, natural)

    # Step 3: its spawning output (Equation 9), and the stock before the first recruits arrive.
    spawning_per_recruit = 0.0
    for k in range(steps):
        spawning_per_recruit += data.spawning[k] * dot(unfished[k], data.fecundity)
    start = np.zeros(cells)
    add_scaled(start, r0, unfished[0])
    add_scaled(start, -r0 * timing.values[0], data.recruit_sizes)

    # Step 4: what the fleets can take under each period's rules.
    shares = fates(_periods(data), selectivity)
    exposed = exposure(data, shares, half_survival)

    # Step 5: the warm-up and the years of catch.
    rates = Rates(
        r0=r0,
        compensation=math.exp(theta[at.XI]),
        unfished_spawners=r0 * spawning_per_recruit,
        natural=natural[0],
        shares=timing.values,
    )
    history, penalty = run(data, rates, exposed, given, start, deviations)
    return Population(
        rates=rates,
        timing=timing,
        half_survival=half_survival,
        selectivity=selectivity,
        exposed=exposed,
        unfished=unfished,
        deviations=deviations,
        history=history,
        given=given,
        penalty=penalty,
        shares=shares,
    )


@kernel
def no_slopes(data: Data) -> Slopes:
    """Derivatives that are all zero, for the adjoints to add to."""
    steps = len(data.catch)
    cells = data.weight.size
    return Slopes(
        numbers=np.zeros((steps, cells)),
        log_left=np.zeros((steps, cells)),
        log_rates=np.zeros(data.catch.shape),
        landed=np.zeros(data.catch.shape),
        state=np.zeros(cells),
        log_natural=np.zeros(cells),
        shares=np.zeros(data.spawning.size),
        deviations=np.zeros(steps // data.spawning.size),
        overlap=np.zeros((len(data.retention), data.partition.size, cells)),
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
    """Reverse `populate`: add to `gradient`, with the derivative of the catch penalty included.

    `d` and `d_selectivity` arrive with the derivatives of the fit to the data, and are added to.
    """
    rates = population.rates
    exposed = population.exposed
    unfished = population.unfished

    # Reverse step 5, the years of fishing.
    d_exposed = Exposure(overlap=d.overlap, landing=np.zeros(exposed.landing.shape))
    d_rates = run_adjoint(data, rates, exposed, population.history, d, d_exposed)

    # Reverse step 4, what the fleets can take.
    d_landed, d_dead = exposure_adjoint(
        data, population.shares, population.half_survival, exposed, d_exposed, d.log_natural
    )
    fates_adjoint(_periods(data), population.selectivity, d_landed, d_dead, d_selectivity)

    # Reverse step 3, unfished spawning output and the starting stock. Both scale with R0.
    d_unfished = np.zeros(unfished.shape)
    d_spawners = d_rates.log_unfished_spawners / rates.unfished_spawners
    for k in range(data.spawning.size):
        add_scaled(d_unfished[k], rates.r0 * d_spawners * data.spawning[k], data.fecundity)
    add_scaled(d_unfished[0], rates.r0, d.state)
    d_first_share = -rates.r0 * dot(d.state, data.recruit_sizes)
    d.shares[0] += d_first_share
    d_log_start = rates.r0 * dot(d.state, unfished[0]) + d_first_share * rates.shares[0]

    # Reverse step 2, the unfished cycle.
    unfished_adjoint(
        data,
        rates.shares,
        rates.natural,
        unfished,
        d_numbers=d_unfished,
        d_shares=d.shares,
        d_log_natural=d.log_natural,
    )

    # Reverse step 1, from the parameters.
    gradient[at.GAMMA] += d_rates.log_r0 + d_rates.log_unfished_spawners + d_log_start
    gradient[at.XI] += d_rates.xi
    gradient[at.M] -= dot(d.log_natural, data.mortality)
    for row, place in enumerate(at.TIMING):
        gradient[place] += dot(d.shares, population.timing.slopes[row])
    log_deviations_adjoint(data, theta, d.deviations, gradient)
    select_adjoint(_curves(data), theta, d_selectivity, gradient)
    _given_rates_adjoint(data, population.given, d.log_rates, gradient)
