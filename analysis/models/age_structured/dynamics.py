"""The stock by sex and age through the years, and the adjoint."""

import math
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, Matrix
from analysis.biology.stock_recruit import recruitment_elasticities, relative_recruitment
from analysis.compiled import add_product, add_scaled, dot, kernel, vector_kernel
from analysis.models.age_structured.catch import catch_slopes, fish, total_mortality, workspace
from analysis.models.age_structured.layout import Data
from analysis.models.age_structured.parameters import KAPPA, LOG_R0, MU, SIGMA_R, XI, M


class History(NamedTuple):
    """By step: `numbers` at its start, with one more row for the coming year; the share `g` and the
    numbers `alive` on average; and each fleet's `f` and what it `landed`. The rest is by year, and
    `spawners` starts with the unfished level.
    """

    numbers: Matrix
    g: Matrix
    alive: Matrix
    f: Matrix
    landed: Matrix
    shares: Matrix
    spawners: Array
    recruits: Array
    deviations: Array


@kernel
def recruitment_shares(data: Data, theta: Array) -> Matrix:
    """The share of a year's recruits in each step, then its slopes against mu and kappa."""
    steps = data.waves.shape[1]
    shares = np.zeros((3, steps))
    for month in range(12):
        angle, k = data.month_angles[month] - math.pi / 6 * theta[MU], month * steps // 12
        weight = data.month_shares[month] * math.exp(theta[KAPPA] * math.cos(angle))
        shares[0, k] += weight
        shares[1, k] += weight * theta[KAPPA] * math.sin(angle) * math.pi / 6
        shares[2, k] += weight * math.cos(angle)
    total, by_mu, by_kappa = shares[0].sum(), shares[1].sum(), shares[2].sum()
    for k in range(steps):
        shares[0, k] /= total
        shares[1, k] = (shares[1, k] - shares[0, k] * by_mu) / total
        shares[2, k] = (shares[2, k] - shares[0, k] * by_kappa) / total
    return shares


@kernel
def unfished(data: Data, m: float, shares: Matrix) -> Matrix:
    """What one recruit a year leaves at the start of a year, then its slopes: mu, kappa and M."""
    steps, result = shares.shape[1], np.zeros((4, data.mortality.size))
    for c in range(data.mortality.size):
        sex, age = divmod(c, data.ages)
        last, year = age == data.ages - 1, steps * data.mortality[c]
        for older in range(steps if last else min(age, 1)):
            exposure, k = data.exposure[c] + older * data.mortality[c], -(age + older) % steps
            alive = data.sex_shares[sex] * math.exp(-m * exposure)
            if last:  # it also holds those born in this step of every earlier year
                alive /= -math.expm1(-m * year)
                exposure += year / math.expm1(m * year)
            for row in range(3):
                result[row, c] += alive * shares[row, k]
            result[3, c] -= alive * shares[0, k] * exposure
    return result


@vector_kernel
def recruit(data: Data, recruits: float, numbers: Array) -> None:
    for sex in range(data.sex_shares.size):
        numbers[sex * data.ages] = recruits * data.sex_shares[sex]


@vector_kernel
def grow_older(ages: int, numbers: Array, z: Array, g: Array, later: Array) -> None:
    survivors = later[1:]
    for c in range(survivors.size):
        survivors[c] = numbers[c] * (1 - z[c] * g[c])
    for last in range(ages - 1, numbers.size, ages):
        later[last] += numbers[last] * (1 - z[last] * g[last])
        later[last + 1 - ages] = 0.0


@kernel
def run(data: Data, theta: Array, seen: Matrix) -> History:
    """`seen` has each view by age."""
    (count, fleets), cells, shares = (
        data.catch.shape,
        seen.shape[1],
        recruitment_shares(data, theta),
    )
    steps, r0, sigma = shares.shape[1], math.exp(theta[LOG_R0]), theta[SIGMA_R]
    years, work, natural = count // steps, workspace(cells, fleets), np.zeros(cells)
    numbers, g, alive = (
        np.empty((count + 1, cells)),
        np.empty((count, cells)),
        np.empty((count, cells)),
    )
    f, landed = np.empty((count, fleets)), np.empty((count, fleets))
    spawners, recruits, deviations = np.empty(years + 1), np.empty(years), np.zeros(years)
    for i, bias in enumerate(data.bias_shares):
        effect = theta[data.first_effect + i] * (sigma if data.standardised else 1.0)
        deviations[data.first_deviation + i] = effect - 0.5 * bias * sigma**2
    add_scaled(natural, theta[M], data.mortality)
    numbers[0].fill(0.0)
    add_scaled(numbers[0], r0, unfished(data, theta[M], shares)[0])
    spawners[0], most = dot(numbers[0], data.fecundity), natural.max()
    for year in range(years):
        spawners[year + 1] = dot(numbers[year * steps], data.fecundity)
        relative = relative_recruitment(spawners[year + 1] / spawners[0], math.exp(theta[XI]))
        recruits[year] = r0 * relative * math.exp(deviations[year])
        for k in range(steps):
            t = year * steps + k
            now, mean, own, v = numbers[t], g[t], alive[t], data.first_view[t]
            taken, unit = seen[v : v + fleets], seen[v + fleets : v + 2 * fleets]
            recruit(data, recruits[year] * shares[0, k], now)
            fish(now, natural, most, data.catch[t], taken, unit, work, f[t], landed[t], mean)
            for c in range(cells):
                own[c] = now[c] * mean[c]
            grow_older(data.ages, now, work.z, mean, numbers[t + 1])
    return History(numbers, g, alive, f, landed, shares, spawners, recruits, deviations)


@kernel
def run_adjoint(
    data: Data,
    theta: Array,
    seen: Matrix,
    history: History,
    d_alive: Matrix,
    d_f: Matrix,
    d_landed: Matrix,
    d_seen: Matrix,
    gradient: Array,
) -> None:
    """Add to the last two. `d_landed` is zero but for the fleets at the highest F."""
    (count, fleets), cells, shares = data.catch.shape, seen.shape[1], history.shares
    steps, work, d_unfished, sigma = shares.shape[1], workspace(cells, fleets), 0.0, theta[SIGMA_R]
    natural, d_numbers, d_survivors, d_z = (
        np.zeros(cells),
        np.zeros(cells),
        np.empty(cells),
        np.empty(cells),
    )
    add_scaled(natural, theta[M], data.mortality)
    for year in range(count // steps - 1, -1, -1):
        d_log_recruits = 0.0
        for k in range(steps - 1, -1, -1):
            t = year * steps + k
            v, g, f, d_now = data.first_view[t], history.g[t], history.f[t], d_alive[t]
            taken, unit = seen[v : v + fleets], seen[v + fleets : v + 2 * fleets]
            for c in range(cells - 1):
                d_survivors[c] = d_numbers[c + 1]
            for last in range(data.ages - 1, cells, data.ages):
                d_survivors[last] = d_numbers[last]
            total_mortality(natural, f, taken, work.z)
            catch_slopes(
                history.numbers[t],
                g,
                f,
                taken,
                unit,
                work,
                d_now,
                d_survivors,
                d_f[t],
                d_landed[t],
                d_z,
            )
            for i in range(fleets):
                add_scaled(d_seen[v + i], f[i], d_z)
                add_product(d_seen[v + fleets + i], d_landed[t, i] * f[i], history.numbers[t], g)
            gradient[M] += dot(d_z, data.mortality)
            for c in range(cells):
                d_numbers[c] = (1 - work.z[c] * g[c]) * d_survivors[c]
            add_product(d_numbers, 1.0, g, d_now)

            d_share = 0.0
            for sex, share in enumerate(data.sex_shares):
                d_share += d_numbers[sex * data.ages] * share * history.recruits[year]
            d_log_recruits += d_share * shares[0, k]
            gradient[MU] += d_share * shares[1, k]
            gradient[KAPPA] += d_share * shares[2, k]

        spawners = history.spawners[year + 1]
        by_spawners, by_xi = recruitment_elasticities(
            spawners / history.spawners[0], math.exp(theta[XI])
        )
        add_scaled(d_numbers, d_log_recruits * by_spawners / spawners, data.fecundity)
        d_unfished -= d_log_recruits * by_spawners / history.spawners[0]
        gradient[LOG_R0] += d_log_recruits
        gradient[XI] += d_log_recruits * by_xi
        i = year - data.first_deviation
        if 0 <= i < data.bias_shares.size:
            effect = data.first_effect + i
            gradient[effect] += d_log_recruits * (sigma if data.standardised else 1.0)
            by_sigma = data.standardised * theta[effect] - data.bias_shares[i] * sigma
            gradient[SIGMA_R] += d_log_recruits * by_sigma

    add_scaled(d_numbers, d_unfished, data.fecundity)
    start = unfished(data, theta[M], shares)
    for row, place in enumerate((LOG_R0, MU, KAPPA, M)):
        gradient[place] += math.exp(theta[LOG_R0]) * dot(d_numbers, start[row])
