"""The exact Hessian of the objective among the random recruitment effects.

A year depends on the past only through three *inputs*: the numbers and the biomass that survive
into it, and the log of its recruits. It passes on three *outputs*: its own survivors' numbers and
biomass, and its spawning output. So the work has two parts.

1. One pass over the steps gives each year's slopes and curvature against its inputs. The curvature
   of an output counts by the objective's derivative for it, which the adjoint has found.
2. Two passes over the years, forward and back, chain those together for all effects at once.

That costs about as much as two gradients, where differences would take two for each effect. The
method is the second-order adjoint of Griewank and Walther (2008, Evaluating Derivatives, 5.4).
"""

import math
from typing import NamedTuple

import numpy as np
from numba import carray

from analysis.core.arrays import Array, Cube, Matrix
from analysis.core.compiled import (
    Pointer,
    add_scaled,
    kernel,
    objective_function,
    unpack,
    vector_kernel,
)
from analysis.models import likelihood
from analysis.models.biology.stock_recruit import recruitment_elasticities
from analysis.models.delay_difference import layout as at
from analysis.models.delay_difference.dynamics import History, Rates, Sweep, reverse
from analysis.models.delay_difference.layout import Data
from analysis.models.delay_difference.objective import Evaluation, evaluate, observation_adjoint
from analysis.models.delay_difference.population import no_seeds, populate
from analysis.models.delay_difference.recruitment_penalty import (
    recruitment_curvature,
    recruitment_penalty,
)
from analysis.models.protocol import HARVEST_CAP

NUMBERS, BIOMASS, LOG_RECRUITS = range(3)
"""The places of a year's inputs. Its outputs are in the same order, but for the last."""
SPAWNERS = 2


class _Years(NamedTuple):
    """Each year by itself. The last axis of each array runs over the year's inputs."""

    slopes: Cube  # (years, 3, 3) of each output
    curvature: Cube  # (years, 3, 3) of the objective
    mid_biomass: Matrix  # (years * steps, 3) the slopes of mid-step biomass
    catchability: Cube  # (series, years, 3) the slopes of the weighted sum behind each log q


@objective_function
def effect_hessian(address: int, values: Pointer, n: int, cells: Pointer, n_cells: int) -> float:
    """Write the Hessian of `objective` among the random effects to `cells`, row after row.

    `address` is that of a packed `Data`, and `values` points to the `n` parameters. It returns the
    objective.
    """
    data = unpack(address, Data)
    theta = carray(values, n)
    effects = n - at.DEVIATIONS
    hessian = carray(cells, (effects, effects))

    # 1. The objective, and its derivatives for the stock in every step.
    population = populate(data, theta)
    rates = population.rates
    history = population.history
    fit = evaluate(data, theta, population)
    d_mid_biomass = observation_adjoint(data, theta, fit, np.zeros(n))
    _, _, d = reverse(data, rates, history, d_mid_biomass, no_seeds(), fit.d_log_recruits)

    # 2. Each year by itself.
    count = history.recruits.size
    years = _Years(
        slopes=np.zeros((count, 3, 3)),
        curvature=np.zeros((count, 3, 3)),
        mid_biomass=np.empty((data.catch.size, 3)),
        catchability=np.zeros((data.series_count, count, 3)),
    )
    for year in range(count):
        _follow_year(data, rates, history, d, d_mid_biomass, year, years)
    d_ratio, _, _ = likelihood.abundance_adjoint(
        fit.log_ratio, fit.variance, data.series, fit.log_q, fit.precision, fit.residuals
    )
    _add_observations(data, fit, d_ratio, years)
    response = _add_recruitment(data, rates, history, d, years)

    # 3. The years together.
    inputs = _input_slopes(data, years.slopes, response, theta[at.SIGMA_R], effects)
    _fill_lower_half(data, years, response, inputs, theta[at.SIGMA_R], hessian)
    _subtract_catchabilities(years.catchability, fit.precision, inputs, hessian)

    # 4. The effects' own standard normal density, and the upper half.
    for i in range(effects):
        hessian[i, i] += 1.0
        for j in range(i):
            hessian[j, i] = hessian[i, j]
    return sum(fit.terms)


@vector_kernel
def _follow_year(
    data: Data,
    rates: Rates,
    history: History,
    d: Sweep,
    d_mid_biomass: Array,
    year: int,
    years: _Years,
) -> None:
    """Fill in one year's `slopes` and `mid_biomass`, and the `curvature` that its steps give."""
    steps = rates.shares.size
    curvature = years.curvature[year]
    of_alive = years.slopes[year, NUMBERS]
    of_weight = years.slopes[year, BIOMASS]
    of_spawners = years.slopes[year, SPAWNERS]
    of_alive[NUMBERS] = 1.0
    of_weight[BIOMASS] = 1.0
    for k in range(steps):
        t = year * steps + k
        alive = history.numbers[t]
        weight = history.biomass[t]
        midpoint = history.midpoint[t]
        survival = d.survival[t]
        grown = data.gain * alive + data.rho * weight

        # 1. The step's recruits arrive.
        arriving = history.recruits[year] * rates.shares[k]
        of_alive[LOG_RECRUITS] += arriving
        of_weight[LOG_RECRUITS] += data.recruit_weight * arriving

        # 2. How survival and the mean share alive change with biomass, through the harvest rate.
        mortality_slope = d.mortality_by_weight[t]
        mortality_bend = mortality_slope * (mortality_slope - 2 / weight)
        survival_slope = -survival * mortality_slope
        survival_bend = -2 * survival_slope / weight
        by_mortality = d.midpoint_by_mortality[t]
        by_mortality_twice = -(survival + 2 * by_mortality) / history.mortality[t]
        midpoint_slope = by_mortality * mortality_slope
        midpoint_bend = by_mortality_twice * mortality_slope**2 + by_mortality * mortality_bend

        # 3. The objective's curvature in numbers and biomass. It has none in numbers alone.
        d_spawning = d.spawners[data.lag + year] * data.spawning[k]
        across = (d.numbers[t] + d.biomass[t] * data.gain) * survival_slope
        across += d_spawning * midpoint_slope
        in_weight = (d.numbers[t] * alive + d.biomass[t] * grown) * survival_bend
        in_weight += 2 * d.biomass[t] * data.rho * survival_slope
        in_weight += (d_spawning * alive + d_mid_biomass[t] * weight) * midpoint_bend
        in_weight += 2 * d_mid_biomass[t] * midpoint_slope
        if history.demand[t] > HARVEST_CAP:
            excess = math.log(history.demand[t] / HARVEST_CAP)
            in_weight += (1 + excess) / (data.catch_sd * weight) ** 2
        for i in range(3):
            with_weight = across * of_alive[i] + in_weight * of_weight[i]
            with_alive = across * of_weight[i]
            for j in range(3):
                curvature[i, j] += with_weight * of_weight[j] + with_alive * of_alive[j]

        # 4. Carry the slopes through spawning, survival and growth.
        for i in range(3):
            before = of_alive[i]
            heavier = of_weight[i]
            years.mid_biomass[t, i] = (midpoint + weight * midpoint_slope) * heavier
            spawning = midpoint * before + alive * midpoint_slope * heavier
            of_spawners[i] += data.spawning[k] * spawning
            of_alive[i] = survival * before + alive * survival_slope * heavier
            of_weight[i] = survival * (data.gain * before + data.rho * heavier)
            of_weight[i] += grown * survival_slope * heavier


@kernel
def _add_observations(data: Data, fit: Evaluation, d_ratio: Array, years: _Years) -> None:
    """Add each observation's own curvature to its year, and fill in `catchability`.

    `d_ratio` is the objective's derivative for each `log_ratio`. No observation spans two years.
    """
    steps = data.spawning.size
    of_log = np.empty(3)  # the slopes of the log of the biomass that it sees
    for i in range(data.series.size):
        first = data.first_step[i]
        year = first // steps
        precision = 1 / fit.variance[i]
        for a in range(3):
            total = 0.0
            for t in range(first, first + data.step_count[i]):
                total += years.mid_biomass[t, a]
            of_log[a] = total / fit.mid_biomass[i]
        for a in range(3):
            if data.series[i] != likelihood.ABSOLUTE:
                years.catchability[data.series[i], year, a] += precision * of_log[a]
            for b in range(3):
                years.curvature[year, a, b] += (precision + d_ratio[i]) * of_log[a] * of_log[b]


@kernel
def _add_recruitment(data: Data, rates: Rates, history: History, d: Sweep, years: _Years) -> Array:
    """Add the curvature of recruits against their log, their penalty and their parents.

    It returns the slope of each year's log recruits against its parents' spawning output.
    """
    _, d_penalty = recruitment_penalty(data, history.recruits)
    penalty_bend = recruitment_curvature(data, history.recruits)
    response = np.empty(history.recruits.size)
    for year in range(response.size):
        through_the_stock = d.deviations[year] - d_penalty[year]
        years.curvature[year, LOG_RECRUITS, LOG_RECRUITS] += through_the_stock + penalty_bend[year]

        spawners = history.spawners[year]
        parents = spawners / rates.unfished_spawners
        elasticity, _ = recruitment_elasticities(parents, rates.compensation)
        response[year] = elasticity / spawners
        born = year - data.lag
        if born >= 0:
            bend = d.deviations[year] * elasticity * (elasticity - 2) / spawners**2
            of_spawners = years.slopes[born, SPAWNERS]
            for a in range(3):
                for b in range(3):
                    years.curvature[born, a, b] += bend * of_spawners[a] * of_spawners[b]
    return response


@vector_kernel
def _reach(data: Data, year: int, effects: int) -> int:
    """How many effects can move this year: its own, and those before it."""
    return min(max(year - data.first_deviation + 1, 0), effects)


@vector_kernel
def _add_mixture(total: Array, weights: Array, rows: Matrix) -> None:
    """Add the three `rows` to `total`, each with its weight. The rows may be the longer."""
    first = rows[0]
    second = rows[1]
    third = rows[2]
    for i in range(total.size):
        total[i] += weights[0] * first[i] + weights[1] * second[i] + weights[2] * third[i]


@kernel
def _input_slopes(data: Data, slopes: Cube, response: Array, sd: float, effects: int) -> Cube:
    """By year, input and effect: the slope of that input against that effect."""
    count = response.size
    inputs = np.zeros((count, 3, effects))
    for year in range(data.first_deviation, count):
        own = year - data.first_deviation
        if own < effects:
            inputs[year, LOG_RECRUITS, own] = sd
        reach = _reach(data, year, effects)
        if year + 1 < count:
            _add_mixture(inputs[year + 1, NUMBERS, :reach], slopes[year, NUMBERS], inputs[year])
            _add_mixture(inputs[year + 1, BIOMASS, :reach], slopes[year, BIOMASS], inputs[year])
        offspring = year + data.lag
        if offspring < count:
            weights = response[offspring] * slopes[year, SPAWNERS]
            _add_mixture(inputs[offspring, LOG_RECRUITS, :reach], weights, inputs[year])
    return inputs


@kernel
def _fill_lower_half(
    data: Data, years: _Years, response: Array, inputs: Cube, sd: float, hessian: Matrix
) -> None:
    """Go back through the years, with the slope of each input's derivative against each effect."""
    count, _, effects = inputs.shape
    hessian[:] = 0.0
    later = np.zeros((3, effects))  # for the outputs of the year that has been reached
    now = np.empty((3, effects))  # for its inputs
    recruits = np.zeros((count, effects))  # for the log recruits of each year that has been passed
    for year in range(count - 1, data.first_deviation - 1, -1):
        reach = _reach(data, year, effects)
        later[SPAWNERS, :reach] = 0.0
        offspring = year + data.lag
        if offspring < count:
            add_scaled(later[SPAWNERS], response[offspring], recruits[offspring, :reach])
        for a in range(3):
            now[a, :reach] = 0.0
            _add_mixture(now[a, :reach], years.curvature[year, a], inputs[year])
            _add_mixture(now[a, :reach], years.slopes[year, :, a], later)
        add_scaled(recruits[year], 1.0, now[LOG_RECRUITS, :reach])
        own = year - data.first_deviation
        if own < effects:
            add_scaled(hessian[own], sd, now[LOG_RECRUITS, :reach])
        later, now = now, later


@kernel
def _subtract_catchabilities(sums: Cube, precision: Array, inputs: Cube, hessian: Matrix) -> None:
    """Take from the lower half what each series' catchability absorbs, by following the stock."""
    count, _, effects = inputs.shape
    for series in range(precision.size):
        slopes = np.zeros(effects)
        for year in range(count):
            _add_mixture(slopes, sums[series, year], inputs[year])
        for i in range(effects):
            add_scaled(hessian[i], -slopes[i] / precision[series], slopes[: i + 1])
