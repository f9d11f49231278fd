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
    return (1 + compensation) * parents / (1 + compensation * parents)


def _cycle(survival: Array, inflow: Array) -> Array:
    """The periodic solution of x[k + 1] = survival[k] x[k] + inflow[k + 1]."""
    identity = jnp.eye(inflow.size)
    return jnp.linalg.solve(identity - jnp.roll(identity * survival, 1, axis=0), inflow)


def delay_difference(data: dd.Data) -> Callable[[Array], Array]:
    """Monthly, from an unfished stock, with random recruitment and seasonal indices."""
    nodes, weights = np.polynomial.legendre.leggauss(12)
    angles = -np.pi + (np.arange(12)[:, None] + (nodes + 1) / 2) * np.pi / 6
    months, catch = np.arange(1, 13) * np.pi / 6, data.catch.reshape(-1, 12)

    def objective(theta: Array) -> Array:
        r0, compensation, m = jnp.exp(theta[dd.LOG_R0]), jnp.exp(theta[dd.XI]), theta[dd.M] / 12
        shares = jnp.exp(jnp.abs(theta[dd.KAPPA]) * jnp.cos(angles - theta[dd.MU])) @ weights
        shares, natural = shares / shares.sum(), jnp.exp(-m)
        numbers = _cycle(natural, r0 * shares)
        inflow = data.gain * natural * jnp.roll(numbers, 1) + data.recruit_weight * r0 * shares
        biomass = _cycle(data.rho * natural, inflow)
        unfished = data.spawning @ numbers * (1 - natural) / m
        effects = theta[dd.DEVIATIONS :]
        deviations = jnp.zeros(len(catch)).at[data.first_deviation + np.arange(effects.size)]

        def month(state: Any, now: Any) -> Any:
            alive, weight = state[0] + now[0], state[1] + data.recruit_weight * now[0]
            demand = now[1] * jnp.exp(m / 2) / weight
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
    curves = []
    for form, slots in zip(data.forms, data.slots.reshape(-1, 4), strict=True):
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
    """`counted` is by term of the size samples, and cell."""
    series, count, precision = design.series, design.log_q.size, 1 / design.variance
    residuals = design.log_observed - jnp.log(predicted)
    log_q = segment_sum(residuals * precision, series, count) / np.bincount(series, precision)
    residuals -= log_q[series]
    sd = jnp.sqrt(segment_sum(residuals**2 * precision, series, count) / np.bincount(series))
    sd = jnp.clip(sd, design.least_sd, design.most_sd)[series] * np.sqrt(design.variance)

    observed, terms = design.proportions, slice(design.index_terms, None)
    shares = counted * (design.term_weight[terms] / counted.sum(axis=1))[:, None]
    shares = segment_sum(shares, design.term_owner[terms], len(observed))
    shares = shares.reshape(len(observed), -1, classes).sum(axis=1)
    added = design.added_proportion
    gap = jnp.log(np.where(observed > 0, observed, 1) / (added + (1 - classes * added) * shares))
    divergence, free = (observed * gap).sum(axis=1), (observed > 0).sum(axis=1) - 1
    size = jnp.clip(free / (2 * divergence), design.least_size, design.most_size)
    sizes = jnp.sum(size * divergence - 0.5 * free * jnp.log(size))
    return design.composition_weight * sizes - norm.logpdf(residuals, 0, sd).sum()


def length_structured(data: ls.Data, design: Design) -> Callable[[Array], Array]:
    """Monthly, growing before fishing, with two fleets whose catch is weighed."""
    classes = data.sizes.size
    cells = data.sexes * classes
    growth = np.zeros((12, cells, cells))
    for d in range(data.growth.shape[1]):
        growth[:, np.arange(d, cells), np.arange(cells - d)] = data.growth[:, d, d:cells]
    blocks = np.stack([growth[:, j : j + classes, j : j + classes] for j in (0, classes)], axis=1)
    weight, fecundity, sizes, mortality = (
        row[:cells] for row in (data.weight, data.fecundity, data.recruit_sizes, data.mortality)
    )
    catch, period = data.catch.reshape(-1, 12, 2), data.period.reshape(-1, 12)

    def grow(matrices: Array, numbers: Array) -> Array:
        return (matrices * numbers.reshape(-1, 1, classes)).sum(axis=2).ravel()

    def objective(theta: Array) -> Array:
        r0, compensation = R0_UNIT * jnp.exp(theta[ls.GAMMA]), jnp.exp(theta[ls.XI])
        half, selectivity = jnp.exp(-0.5 * theta[ls.M] * mortality), _selectivity(data, theta)
        angle = np.pi * (np.arange(1, 13) - theta[ls.MU]) / 6
        shares = data.recruit_months * jnp.exp(theta[ls.KAPPA] * jnp.cos(angle))
        shares, taken = shares / shares.sum(), selectivity[:2] * data.retention[:, :, :cells]

        def unfished_month(numbers: Array, now: Any) -> Any:
            numbers += r0 * now[0] * sizes
            return grow(now[1], numbers) * half**2, numbers @ fecundity

        moves, whole = blocks * (half**2).reshape(-1, classes, 1), jnp.eye(classes)
        for k in range(12):
            whole = moves[k] @ whole
        inflow = lax.scan(unfished_month, jnp.zeros(cells), (shares, blocks))[0]
        start = jnp.linalg.solve(jnp.eye(classes) - whole, inflow.reshape(-1, classes, 1)).ravel()
        unfished = data.spawning @ lax.scan(unfished_month, start, (shares, blocks))[1]

        def month(numbers: Array, now: Any) -> Any:
            arriving, matrices, landed, rules = now
            numbers, own = numbers + arriving * sizes, taken[rules]
            stock = numbers * half * weight
            alone, shared, rates = own @ stock, 0.5 * (own[0] * own[1]) @ stock, [0.0, 0.0]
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

        by_fleet, n = (design.view_gear < 2)[:, None], design.index_terms
        seen = design.view_cells[:, :cells] * selectivity[design.view_gear]
        counted = (
            numbers[design.term_step] * (seen * jnp.where(by_fleet, half, 1))[design.term_view]
        )
        halfway = jnp.where(by_fleet[design.term_view[:n]], jnp.sqrt(left[design.term_step[:n]]), 1)
        terms = design.term_weight[:n] * (counted[:n] * halfway).sum(axis=1)
        season = (theta[ls.HARMONICS : ls.SELECTIVITY] @ data.harmonics)[design.season]
        predicted = segment_sum(terms, design.term_owner[:n], design.series.size)
        predicted *= jnp.exp(season * (design.season != NOT_SEASONAL))

        limits = data.least_recruitment_sd, data.most_recruitment_sd
        sd = jnp.clip(jnp.sqrt(jnp.mean(effects**2)), *limits)
        excess = jnp.log(jnp.maximum(demand / HARVEST_CAP, 1)) / data.catch_sd
        return (
            _fit(design, predicted, counted[n:], classes)
            - norm.logpdf(effects, 0, sd).sum()
            + 0.5 * jnp.sum(excess**2)
        )

    return objective
