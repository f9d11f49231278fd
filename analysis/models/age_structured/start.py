"""The stock under steady fishing, as it is at a fished start, and the adjoint.

`layout` explains cells and views. A name `d_x` holds d(objective)/dx.
"""

import math
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Matrix
from analysis.core.compiled import add_scaled, dot, kernel, triple_dot, vector_kernel
from analysis.models.age_structured.catch import mean_alive, total_mortality
from analysis.models.age_structured.layout import NOT_FISHING, Data
from analysis.models.age_structured.parameters import KAPPA, LOG_R0, MU, XI, M
from analysis.models.biology.stock_recruit import (
    equilibrium_recruitment_slopes,
    starting_recruitment,
)
from analysis.models.likelihood import LOG_ROOT_TWO_PI


class Start(NamedTuple):
    """The annual cycle under each fleet's initial F."""

    f: Matrix  # (steps, fleets) fishing mortality per step
    z: Matrix  # (steps, cells) total mortality
    g: Matrix  # (steps, cells) the mean share alive
    numbers: Matrix  # (steps, cells) the animals that one recruit a year sustains
    landed: Array  # (fleets,) their catch a year, in each fleet's own unit
    per_recruit: float  # their spawning biomass, as a share of that of an unfished recruit
    recruits: float  # a year
    catch_term: float  # the negative log likelihood of the initial catches
    penalty: float  # if the stock could not replace itself


@vector_kernel
def steady_numbers(ages: int, z: Matrix, g: Matrix, numbers: Matrix) -> None:
    """Fill in the older ages of `numbers` from its recruits, when every year is the same.

    Every array has shape (steps, cells). The share that survives a step is 1 - z g (eq-survival).
    """
    steps, cells = numbers.shape
    for youngest in range(0, cells, ages):  # once for each sex
        oldest = youngest + ages - 1

        # 1. The survivors of each age are the next age in the next step.
        for c in range(youngest, oldest):
            for k in range(steps):
                later = k + 1 if k + 1 < steps else 0
                numbers[later, c + 1] = numbers[k, c] * (1 - z[k, c] * g[k, c])

        # 2. The oldest age has only its newcomers so far. Find how many of one year's newcomers
        # are left at its end, and sum all earlier years as a geometric series.
        stayed = 0.0
        annual_survival = 1.0
        for k in range(steps):
            survival = 1 - z[k, oldest] * g[k, oldest]
            stayed = (stayed + numbers[k, oldest]) * survival
            annual_survival *= survival
        stayed /= 1 - annual_survival

        # 3. Carry those that stayed through the year.
        for k in range(steps):
            numbers[k, oldest] += stayed
            stayed = numbers[k, oldest] * (1 - z[k, oldest] * g[k, oldest])


@vector_kernel
def _steady_numbers_adjoint(ages: int, start: Start, d_numbers: Matrix, d_z: Matrix) -> None:
    """Reverse `steady_numbers`, adding to `d_z`. Both derivatives have shape (steps, cells).

    `d_numbers` arrives with each cell's own derivative, and leaves with that of its survivors too.
    """
    z = start.z
    g = start.g
    steps, cells = d_numbers.shape
    for youngest in range(0, cells, ages):
        oldest = youngest + ages - 1

        # Reverse steps 3 and 2. The oldest age's derivatives form a geometric series as well.
        d_later = 0.0
        annual_survival = 1.0
        for k in range(steps - 1, -1, -1):
            survival = 1 - z[k, oldest] * g[k, oldest]
            d_later = d_numbers[k, oldest] + survival * d_later
            annual_survival *= survival
        d_later /= 1 - annual_survival
        for k in range(steps - 1, -1, -1):
            d_survivors = (1 - z[k, oldest] * g[k, oldest]) * d_later
            d_z[k, oldest] -= d_survivors * start.numbers[k, oldest]
            d_numbers[k, oldest] += d_survivors
            d_later = d_numbers[k, oldest]

        # Reverse step 1, from the oldest age to the youngest.
        for c in range(oldest - 1, youngest - 1, -1):
            for k in range(steps):
                later = k + 1 if k + 1 < steps else 0
                d_survivors = (1 - z[k, c] * g[k, c]) * d_numbers[later, c + 1]
                d_z[k, c] -= d_survivors * start.numbers[k, c]
                d_numbers[k, c] += d_survivors


@kernel
def fished_start(
    data: Data, theta: Array, natural: Array, shares: Matrix, seen: Matrix, unfished_spawners: float
) -> Start:
    """The equilibrium before the first year, under that year's rules and curves (eq-initial).

    `natural` is natural mortality per step by cell, `shares` comes from `recruitment_shares`, and
    `unfished_spawners` is in kg.
    """
    steps, fleets = data.initial_seasons.shape
    view = data.first_view[0]
    f = np.zeros((steps, fleets))
    z = np.empty((steps, natural.size))
    g = np.empty((steps, natural.size))
    numbers = np.empty((steps, natural.size))
    landed = np.zeros(fleets)

    # 1. Each step's mortality, and the stock that one recruit a year sustains under it.
    for k in range(steps):
        most = natural.max()
        for i in range(fleets):
            if data.initial_places[i] != NOT_FISHING:
                f[k, i] = theta[data.initial_places[i]] * data.initial_seasons[k, i]
                most += f[k, i]
        total_mortality(natural, f[k], seen[view : view + fleets], z[k])
        mean_alive(z[k], most, g[k])
        for sex in range(data.sex_shares.size):
            numbers[k, sex * data.ages] = shares[0, k] * data.sex_shares[sex]
    steady_numbers(data.ages, z, g, numbers)

    # 2. The recruits that replace themselves.
    recruits = math.exp(theta[LOG_R0])
    per_recruit = recruits * dot(numbers[0], data.fecundity) / unfished_spawners
    penalty = 0.0
    if data.initial_follows_curve:
        relative, _, penalty, _ = starting_recruitment(per_recruit, math.exp(theta[XI]))
        recruits *= relative

    # 3. Each fleet's catch, and its lognormal fit.
    catch_term = 0.0
    for i in range(fleets):
        for k in range(steps):
            landed[i] += f[k, i] * triple_dot(numbers[k], g[k], seen[view + fleets + i])
        if data.initial_catch[i] > 0:
            sd = data.initial_sd[i]
            residual = math.log(data.initial_catch[i] / (recruits * landed[i]))
            catch_term += 0.5 * (residual / sd) ** 2 + math.log(sd) + LOG_ROOT_TWO_PI
    return Start(f, z, g, numbers, landed, per_recruit, recruits, catch_term, penalty)


@vector_kernel
def _catch_adjoint(
    data: Data,
    seen: Matrix,
    start: Start,
    weight: float,
    d_numbers: Matrix,
    d_z: Matrix,
    d_seen: Matrix,
    gradient: Array,
) -> float:
    """Reverse step 3 of `fished_start`, and return the derivative for the log of its recruits."""
    steps, fleets = start.f.shape
    d_log_recruits = 0.0
    for i in range(fleets):
        if data.initial_catch[i] == 0:
            continue
        v = data.first_view[0] + fleets + i
        residual = math.log(data.initial_catch[i] / (start.recruits * start.landed[i]))
        d_log_catch = -weight * residual / data.initial_sd[i] ** 2
        d_log_recruits += d_log_catch
        for k in range(steps):
            d_available = d_log_catch / start.landed[i]
            d_f = d_available * triple_dot(start.numbers[k], start.g[k], seen[v])
            gradient[data.initial_places[i]] += d_f * data.initial_seasons[k, i]
            d_available *= start.f[k, i]
            for c in range(seen.shape[1]):
                g = start.g[k, c]
                bend = start.numbers[k, c] * ((1 - g) / start.z[k, c] - g)
                d_numbers[k, c] += d_available * g * seen[v, c]
                d_z[k, c] += d_available * bend * seen[v, c]
                d_seen[v, c] += d_available * start.numbers[k, c] * g
    return d_log_recruits


@kernel
def fished_start_adjoint(
    data: Data,
    theta: Array,
    shares: Matrix,
    seen: Matrix,
    start: Start,
    d_stock: Array,
    weight: float,
    d_seen: Matrix,
    gradient: Array,
) -> float:
    """Reverse `fished_start`, and return the derivative for the log of unfished spawning biomass.

    `d_stock` is that for the animals by cell at the start of the first year, and `weight` that for
    the start's own `catch_term` and `penalty`. It adds to `d_seen` and `gradient`.
    """
    steps, fleets = start.f.shape
    d_numbers = np.zeros(start.z.shape)
    d_z = np.zeros(start.z.shape)
    add_scaled(d_numbers[0], start.recruits, d_stock)
    d_log_recruits = start.recruits * dot(d_stock, start.numbers[0])
    d_log_recruits += _catch_adjoint(data, seen, start, weight, d_numbers, d_z, d_seen, gradient)

    # Reverse step 2, the recruits.
    d_log_per_recruit = 0.0
    if data.initial_follows_curve:
        compensation = math.exp(theta[XI])
        relative, slope, _, penalty_slope = starting_recruitment(start.per_recruit, compensation)
        by_per_recruit, by_xi = equilibrium_recruitment_slopes(start.per_recruit, compensation)
        d_relative = d_log_recruits * slope / relative + weight * penalty_slope
        d_log_per_recruit = d_relative * by_per_recruit * start.per_recruit
        gradient[XI] += d_relative * by_xi
    gradient[LOG_R0] += d_log_recruits + d_log_per_recruit
    spawners = dot(start.numbers[0], data.fecundity)
    add_scaled(d_numbers[0], d_log_per_recruit / spawners, data.fecundity)

    # Reverse step 1, the stock and then its mortality.
    _steady_numbers_adjoint(data.ages, start, d_numbers, d_z)
    view = data.first_view[0]
    for k in range(steps):
        for sex in range(data.sex_shares.size):
            d_share = d_numbers[k, sex * data.ages] * data.sex_shares[sex]
            gradient[MU] += d_share * shares[1, k]
            gradient[KAPPA] += d_share * shares[2, k]
        gradient[M] += dot(d_z[k], data.mortality)
        for i in range(fleets):
            if data.initial_places[i] != NOT_FISHING:
                d_f = dot(d_z[k], seen[view + i])
                gradient[data.initial_places[i]] += d_f * data.initial_seasons[k, i]
                add_scaled(d_seen[view + i], start.f[k, i], d_z[k])
    return -d_log_per_recruit
