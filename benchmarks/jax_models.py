"""The delay-difference and length-structured objectives in JAX, as baselines for speed.

Each takes the arrays that the kernel reads, and uses the same closed forms, so that the comparison
is between the compilers. Only the options of the benchmarked assessments are written out;
`benchmarks.kernels` checks that the values and gradients agree.
"""

from collections.abc import Callable
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array, lax
from jax.ops import segment_sum
from jax.scipy.stats import norm

from analysis.models.delay_difference import layout as dd
from analysis.models.length_structured import layout as ls
from analysis.models.length_structured.parameters import R0_UNIT
from analysis.models.protocol import HARVEST_CAP
from analysis.models.sized.curves import DOME, FLAT
from analysis.models.sized.design import NOT_SEASONAL, Design
from tests.models.reference import barycentric_basis

jax.config.update("jax_enable_x64", True)

HARVEST_ITERATIONS = 3
"""A scan cannot stop early. This is the fewest that agree with the kernel to the tolerance."""


def _recruits(parents: Array, compensation: Array) -> Array:
    """Return Beverton-Holt recruitment. It and `parents` are shares of the unfished level."""
    return (1 + compensation) * parents / (1 + compensation * parents)


def _cycle(survival: Array, inflow: Array) -> Array:
    """The periodic solution of x[k + 1] = survival[k] x[k] + inflow[k + 1]."""
    identity = jnp.eye(inflow.size)
    return jnp.linalg.solve(identity - jnp.roll(identity * survival, 1, axis=0), inflow)


def delay_difference(data: dd.Data) -> Callable[[Array], Array]:
    """Make the delay-difference objective.

    It is monthly, from an unfished stock, with random recruitment and seasonal indices.
    """
    nodes, weights = np.polynomial.legendre.leggauss(12)
    angles = -np.pi + (np.arange(12)[:, None] + (nodes + 1) / 2) * np.pi / 6
    months = np.arange(1, 13) * np.pi / 6
    catch = data.catch.reshape(-1, 12)

    def objective(theta: Array) -> Array:
        # 1. Find the unfished stock.
        r0 = jnp.exp(theta[dd.LOG_R0])
        compensation = jnp.exp(theta[dd.XI])
        m = theta[dd.M] / 12
        shares = jnp.exp(jnp.abs(theta[dd.KAPPA]) * jnp.cos(angles - theta[dd.MU])) @ weights
        shares = shares / shares.sum()
        natural = jnp.exp(-m)
        numbers = _cycle(natural, r0 * shares)
        inflow = data.gain * natural * jnp.roll(numbers, 1) + data.recruit_weight * r0 * shares
        biomass = _cycle(data.rho * natural, inflow)
        unfished = data.spawning @ numbers * (1 - natural) / m

        # 2. Run it through the catch.
        effects = theta[dd.DEVIATIONS :]
        deviations = jnp.zeros(len(catch)).at[data.first_deviation + np.arange(effects.size)]

        def month(state: Any, now: Any) -> Any:
            arriving, landed = now
            alive = state[0] + arriving
            weight = state[1] + data.recruit_weight * arriving
            demand = landed * jnp.exp(m / 2) / weight
            survival = natural * (1 - jnp.minimum(demand, HARVEST_CAP))
            after = survival * alive, survival * (data.gain * alive + data.rho * weight)
            return after, (alive, weight, demand, (survival - 1) / jnp.log(survival))

        def year(state: Any, now: Any) -> Any:
            recruits = r0 * _recruits(state[1] / unfished, compensation) * jnp.exp(now[0])
            stock, (alive, weight, demand, mid) = lax.scan(
                month, state[0], (recruits * shares, now[1])
            )
            return (stock, data.spawning @ (alive * mid)), (weight * mid, demand)

        first = r0 * shares[0]
        start = (numbers[0] - first, biomass[0] - data.recruit_weight * first), unfished
        mid, demand = lax.scan(year, start, (deviations.set(theta[dd.SIGMA_R] * effects), catch))[1]

        # 3. Compare it with the indices.
        ratio = jnp.log(data.observed / mid.ravel()[data.first_step])
        season = theta[dd.Q1] * np.cos(months) + theta[dd.Q2] * np.sin(months)
        log_q = segment_sum(ratio, data.series, data.series_count) / np.bincount(data.series)
        residuals = ratio - log_q[data.series] - season[data.season]
        excess = jnp.log(jnp.maximum(demand / HARVEST_CAP, 1)) / data.catch_sd
        return (
            0.5 * jnp.sum(excess**2)
            - norm.logpdf(residuals, 0, theta[dd.SIGMA_INDEX]).sum()
            - norm.logpdf(effects).sum()
        )

    return objective


def _selectivity(data: ls.Data, theta: Array) -> Array:
    """Return the selectivity by gear and cell."""
    curves = []
    for form, slots in zip(data.forms, data.slots.reshape(len(data.forms), -1)[:, :4], strict=True):
        a, b, width, floor = theta[slots]
        if form == DOME:
            down = jax.nn.sigmoid(np.log(19) * (b - data.sizes) / width)
            curve = jax.nn.sigmoid(np.log(19) * (data.sizes - a) / width)
            curve *= floor + (1 - floor) * down
            curves.append(curve / curve.max())
        else:
            flat = jnp.ones(data.sizes.size)
            curves.append(flat if form == FLAT else jax.nn.sigmoid(b * (data.sizes - a)))
    cells = data.sexes * data.sizes.size
    return jnp.concatenate(curves).reshape(-1, cells) * data.scaling[:, :cells]


def _fit(design: Design, predicted: Array, counted: Array, classes: int) -> Array:
    """Return the negative log likelihood of the indices and size samples.

    `counted` is by term of the size samples, and cell.
    """
    series = design.series
    count = design.log_q.size
    precision = 1 / design.variance
    residuals = design.log_observed - jnp.log(predicted)
    log_q = segment_sum(residuals * precision, series, count) / np.bincount(series, precision)
    residuals -= log_q[series]
    sd = jnp.sqrt(segment_sum(residuals**2 * precision, series, count) / np.bincount(series))
    sd = jnp.clip(sd, design.least_sd, design.most_sd)[series] * np.sqrt(design.variance)

    observed = design.proportions
    terms = slice(design.index_terms, None)
    shares = counted * (design.term_weight[terms] / counted.sum(axis=1))[:, None]
    shares = segment_sum(shares, design.term_owner[terms], len(observed))
    shares = shares.reshape(len(observed), -1, classes).sum(axis=1)
    added = design.added_proportion
    gap = jnp.log(np.where(observed > 0, observed, 1) / (added + (1 - classes * added) * shares))
    divergence = (observed * gap).sum(axis=1)
    free = (observed > 0).sum(axis=1) - 1
    size = jnp.clip(free / (2 * divergence), design.least_size, design.most_size)
    sizes = jnp.sum(size * divergence - 0.5 * free * jnp.log(size))
    return design.composition_weight * sizes - norm.logpdf(residuals, 0, sd).sum()


def length_structured(data: ls.Data, design: Design) -> Callable[[Array], Array]:
    """Make the length-structured objective.

    It is monthly, grows before fishing, and has two fleets whose catch is weighed.
    """
    classes = data.sizes.size
    cells = data.sexes * classes
    growth = np.zeros((12, cells, cells))
    for d in range(data.growth.shape[1]):
        growth[:, np.arange(d, cells), np.arange(cells - d)] = data.growth[:, d, d:cells]
    blocks = np.stack([growth[:, j : j + classes, j : j + classes] for j in (0, classes)], axis=1)
    weight = data.weight[:cells]
    fecundity = data.fecundity[:cells]
    sizes = data.recruit_sizes[:cells]
    mortality = data.mortality[:cells]
    catch = data.catch.reshape(-1, 12, 2)
    period = data.period.reshape(-1, 12)

    def grow(matrices: Array, numbers: Array) -> Array:
        return (matrices * numbers.reshape(-1, 1, classes)).sum(axis=2).ravel()

    def objective(theta: Array) -> Array:
        # 1. Turn the parameters into schedules.
        r0 = R0_UNIT * jnp.exp(theta[ls.GAMMA])
        compensation = jnp.exp(theta[ls.XI])
        half = jnp.exp(-0.5 * theta[ls.M] * mortality)
        selectivity = _selectivity(data, theta)
        angle = np.pi * (np.arange(1, 13) - theta[ls.MU]) / 6
        shares = data.recruit_months * jnp.exp(theta[ls.KAPPA] * jnp.cos(angle))
        shares = shares / shares.sum()
        taken = selectivity[:2] * data.retention[:, :, :cells]

        # 2. Find the unfished stock.
        def unfished_month(numbers: Array, now: Any) -> Any:
            numbers += r0 * now[0] * sizes
            return grow(now[1], numbers) * half**2, numbers @ fecundity

        moves = blocks * (half**2).reshape(-1, classes, 1)
        whole = jnp.eye(classes)
        for k in range(12):
            whole = moves[k] @ whole
        inflow = lax.scan(unfished_month, jnp.zeros(cells), (shares, blocks))[0]
        start = jnp.linalg.solve(jnp.eye(classes) - whole, inflow.reshape(-1, classes, 1)).ravel()
        unfished = data.spawning @ lax.scan(unfished_month, start, (shares, blocks))[1]

        # 3. Run it through the catch.
        def month(numbers: Array, now: Any) -> Any:
            arriving, matrices, landed, rules = now
            numbers = numbers + arriving * sizes
            own = taken[rules]
            stock = numbers * half * weight
            alone = own @ stock
            shared = 0.5 * (own[0] * own[1]) @ stock
            rates = [0.0, 0.0]
            for _ in range(HARVEST_ITERATIONS):
                for f in (0, 1):
                    demand = landed[f] / (alone[f] - shared * rates[1 - f])
                    rates[f] = jnp.minimum(demand, HARVEST_CAP)
            left = (1 - own[0] * rates[0]) * (1 - own[1] * rates[1])
            demand = landed / (alone - shared * jnp.array(rates[::-1]))
            return grow(matrices, numbers) * left * half**2, (numbers, left, demand)

        def year(state: Any, now: Any) -> Any:
            recruits = r0 * _recruits(state[1] / unfished, compensation) * jnp.exp(now[0])
            after, rows = lax.scan(month, state[0], (recruits * shares, blocks, *now[1:]))
            return (after, data.spawning @ rows[0] @ fecundity), rows

        coordinates = theta[data.first_coordinate :]
        effects = coordinates @ barycentric_basis(coordinates.size)
        deviations = jnp.zeros(len(catch)).at[data.first_deviation + np.arange(effects.size)]
        rows = lax.scan(year, (start, unfished), (deviations.set(effects), catch, period))[1]
        numbers, left, demand = (row.reshape(catch.size // 2, -1) for row in rows)

        # 4. Predict the observations.
        by_fleet = (design.view_gear < 2)[:, None]
        n = design.index_terms
        seen = design.view_cells[:, :cells] * selectivity[design.view_gear]
        counted = (
            numbers[design.term_step] * (seen * jnp.where(by_fleet, half, 1))[design.term_view]
        )
        halfway = jnp.where(by_fleet[design.term_view[:n]], jnp.sqrt(left[design.term_step[:n]]), 1)
        terms = design.term_weight[:n] * (counted[:n] * halfway).sum(axis=1)
        season = (theta[ls.HARMONICS : ls.SELECTIVITY] @ data.harmonics)[design.season]
        predicted = segment_sum(terms, design.term_owner[:n], design.series.size)
        predicted *= jnp.exp(jnp.where(design.season == NOT_SEASONAL, 0, season))

        # 5. Add up the likelihood and the penalties.
        limits = data.least_recruitment_sd, data.most_recruitment_sd
        sd = jnp.clip(jnp.sqrt(jnp.mean(effects**2)), *limits)
        excess = jnp.log(jnp.maximum(demand / HARVEST_CAP, 1)) / data.catch_sd
        return (
            _fit(design, predicted, counted[n:], classes)
            - norm.logpdf(effects, 0, sd).sum()
            + 0.5 * jnp.sum(excess**2)
        )

    return objective
