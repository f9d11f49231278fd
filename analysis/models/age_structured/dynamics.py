"""The stock by sex and age through the years, and the adjoint.

Labels such as eq-survival are those of the equations in `description`, which every report prints.
`layout` explains cells and views. A name `d_x` holds d(objective)/dx.
"""

import math
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Matrix
from analysis.core.compiled import add_product, add_scaled, dot, kernel, vector_kernel
from analysis.models.age_structured.catch import catch_slopes, fish, total_mortality, workspace
from analysis.models.age_structured.layout import Data
from analysis.models.age_structured.parameters import KAPPA, LOG_R0, MU, SIGMA_R, XI, M
from analysis.models.age_structured.start import fished_start, fished_start_adjoint
from analysis.models.biology.stock_recruit import recruitment_elasticities, relative_recruitment


class History(NamedTuple):
    """The stock in every step and year of the catch."""

    numbers: Matrix  # (years * steps + 1, cells) animals at the start; last, of the coming year
    g: Matrix  # (years * steps, cells) the mean share of them that is alive during the step
    alive: Matrix  # (years * steps, cells) the mean number alive, numbers * g
    f: Matrix  # (years * steps, fleets) fishing mortality per step
    landed: Matrix  # (years * steps, fleets) the catch, in the fleet's own unit
    shares: Matrix  # (3, steps) the share of recruits by step, and its slopes against mu and kappa
    spawners: Array  # (years + 1,) spawning biomass in kg: unfished, then at each year's start
    recruits: Array  # (years,) animals of age 0
    deviations: Array  # (early years + years,) in log recruitment, with any bias adjustment
    initial_term: float  # the negative log likelihood of the catch of a fished start
    initial_penalty: float  # if the stock could not replace itself at that start


@kernel
def recruitment_shares(data: Data, theta: Array) -> Matrix:
    """The share of a year's recruits that arrives in each step.

    Month m's given weight is multiplied by exp(kappa cos(2 pi (m - mu) / 12)). The result has
    shape (3, steps): the shares, then their slopes against mu and against kappa.
    """
    steps = data.waves.shape[1]
    shares = np.zeros((3, steps))

    # 1. Sum the weight and its slopes over the months of each step.
    for month in range(12):
        k = month * steps // 12
        angle = data.month_angles[month] - math.pi / 6 * theta[MU]
        weight = data.month_shares[month] * math.exp(theta[KAPPA] * math.cos(angle))
        shares[0, k] += weight
        shares[1, k] += weight * theta[KAPPA] * math.sin(angle) * math.pi / 6
        shares[2, k] += weight * math.cos(angle)

    # 2. Scale the shares to sum to one. Their slopes follow the quotient rule.
    total = shares[0].sum()
    total_by_mu = shares[1].sum()
    total_by_kappa = shares[2].sum()
    for k in range(steps):
        shares[0, k] /= total
        shares[1, k] = (shares[1, k] - shares[0, k] * total_by_mu) / total
        shares[2, k] = (shares[2, k] - shares[0, k] * total_by_kappa) / total
    return shares


@kernel
def unfished(data: Data, m: float, shares: Matrix) -> Matrix:
    """The animals that one recruit a year leaves at the start of a year, with no fishing.

    `m` is natural mortality per year, and `shares` comes from `recruitment_shares`. The result has
    shape (4, cells): the animals, then their slopes against mu, kappa and M.
    """
    steps = shares.shape[1]
    result = np.zeros((4, data.mortality.size))
    for c in range(data.mortality.size):
        sex, age = divmod(c, data.ages)
        if age == 0:
            continue  # the first step's recruits have not yet arrived

        # A cell holds one step's brood, but the oldest holds a brood from every step of the year.
        is_oldest = age == data.ages - 1
        broods = steps if is_oldest else 1
        for older in range(broods):
            birth_step = -(age + older) % steps
            exposure = data.exposure[c] + older * data.mortality[c]
            alive = data.sex_shares[sex] * math.exp(-m * exposure)
            if is_oldest:
                # Those born in this step of every earlier year sum as a geometric series.
                yearly_exposure = steps * data.mortality[c]
                alive /= -math.expm1(-m * yearly_exposure)
                exposure += yearly_exposure / math.expm1(m * yearly_exposure)
            for row in range(3):
                result[row, c] += alive * shares[row, birth_step]
            result[3, c] -= alive * shares[0, birth_step] * exposure
    return result


@kernel
def _deviations(data: Data, theta: Array, years: int) -> Array:
    """Each year's log deviation in recruitment, less its bias adjustment. Any early years lead."""
    sigma = theta[SIGMA_R]
    deviations = np.zeros(data.early_years + years)
    for i, bias_share in enumerate(data.bias_shares):
        effect = theta[data.first_effect + i]
        if data.standardised:
            effect *= sigma
        deviations[data.effect_years[i]] = effect - 0.5 * bias_share * sigma**2
    return deviations


@vector_kernel
def _deviations_adjoint(data: Data, theta: Array, d_deviations: Array, gradient: Array) -> None:
    """Reverse `_deviations`, adding to `gradient`."""
    sigma = theta[SIGMA_R]
    for i, bias_share in enumerate(data.bias_shares):
        d_deviation = d_deviations[data.effect_years[i]]
        place = data.first_effect + i
        gradient[SIGMA_R] -= d_deviation * bias_share * sigma
        if data.standardised:
            gradient[place] += d_deviation * sigma
            gradient[SIGMA_R] += d_deviation * theta[place]
        else:
            gradient[place] += d_deviation


@vector_kernel
def recruit(data: Data, recruits: float, numbers: Array) -> None:
    """Divide `recruits` between the sexes, at age 0 of `numbers`, which has shape (cells,)."""
    for sex in range(data.sex_shares.size):
        numbers[sex * data.ages] = recruits * data.sex_shares[sex]


@vector_kernel
def grow_older(ages: int, numbers: Array, z: Array, g: Array, later: Array) -> None:
    """Fill `later` with the survivors of `numbers`, one step older (eq-survival).

    Every array has shape (cells,). `z` is total mortality in the step and `g` is the mean share
    alive, so the share that survives is 1 - z g.
    """
    # Every cell moves up by one.
    survivors = later[1:]
    for c in range(survivors.size):
        survivors[c] = numbers[c] * (1 - z[c] * g[c])

    # In each sex, the oldest stay where they are, and age 0 is left empty.
    for oldest in range(ages - 1, numbers.size, ages):
        later[oldest] += numbers[oldest] * (1 - z[oldest] * g[oldest])
        later[oldest + 1 - ages] = 0.0


@vector_kernel
def _grow_older_adjoint(ages: int, d_later: Array, d_survivors: Array) -> None:
    """Reverse the move in `grow_older`, filling in the derivative for each cell's survivors.

    Both arrays have shape (cells,).
    """
    for c in range(d_later.size - 1):
        d_survivors[c] = d_later[c + 1]
    for oldest in range(ages - 1, d_later.size, ages):
        d_survivors[oldest] = d_later[oldest]


@vector_kernel
def _early_brood(data: Data, cell: int) -> int:
    """The place among the deviations of the brood in a cell at the start, or less than zero."""
    age = cell % data.ages
    if age == 0:
        return -1
    return data.early_years - 1 - (age - 1) // data.waves.shape[1]


@vector_kernel
def _early_broods(data: Data, deviations: Array, numbers: Array) -> None:
    """Scale the starting `numbers`, of shape (cells,), by the deviation of each early brood."""
    for c in range(numbers.size):
        brood = _early_brood(data, c)
        if brood >= 0:
            numbers[c] *= math.exp(deviations[brood])


@vector_kernel
def _early_broods_adjoint(
    data: Data, history: History, d_numbers: Array, d_deviations: Array
) -> None:
    """Reverse `_early_broods`, changing `d_numbers` in place and adding to `d_deviations`."""
    for c in range(d_numbers.size):
        brood = _early_brood(data, c)
        if brood >= 0:
            d_deviations[brood] += d_numbers[c] * history.numbers[0, c]
            d_numbers[c] *= math.exp(history.deviations[brood])


@kernel
def run(data: Data, theta: Array, seen: Matrix) -> History:
    """Follow the stock from its starting state through every step of the catch.

    `seen` has shape (views, cells), and holds what each view counts for one animal.
    """
    all_steps, fleets = data.catch.shape
    cells = seen.shape[1]
    steps = data.waves.shape[1]
    years = all_steps // steps
    r0 = math.exp(theta[LOG_R0])
    compensation = math.exp(theta[XI])
    natural = np.zeros(cells)
    add_scaled(natural, theta[M], data.mortality)
    most_natural = natural.max()

    numbers = np.empty((all_steps + 1, cells))
    g = np.empty((all_steps, cells))
    alive = np.empty((all_steps, cells))
    f = np.empty((all_steps, fleets))
    landed = np.empty((all_steps, fleets))
    spawners = np.empty(years + 1)
    recruits = np.empty(years)
    work = workspace(cells, fleets)

    # 1. The unfished stock.
    shares = recruitment_shares(data, theta)
    numbers[0].fill(0.0)
    add_scaled(numbers[0], r0, unfished(data, theta[M], shares)[0])
    spawners[0] = dot(numbers[0], data.fecundity)

    # A fished start takes its place.
    initial_term = initial_penalty = 0.0
    if data.fished:
        start = fished_start(data, theta, natural, shares, seen, spawners[0])
        numbers[0].fill(0.0)
        add_scaled(numbers[0], start.recruits, start.numbers[0])
        initial_term = start.catch_term
        initial_penalty = start.penalty

    # 2. The log deviations in recruitment, of which the early ones are already in the stock.
    deviations = _deviations(data, theta, years)
    if data.early_years:
        _early_broods(data, deviations, numbers[0])

    for year in range(years):
        # 3. Spawning biomass at the start of the year sets its recruits (eq-recruitment).
        spawners[year + 1] = dot(numbers[year * steps], data.fecundity)
        relative = relative_recruitment(spawners[year + 1] / spawners[0], compensation)
        recruits[year] = r0 * relative * math.exp(deviations[data.early_years + year])

        for k in range(steps):
            t = year * steps + k
            numbers_now = numbers[t]
            g_now = g[t]
            alive_now = alive[t]

            # 4. The step's recruits arrive.
            recruit(data, recruits[year] * shares[0, k], numbers_now)

            # 5. Each fleet's F is solved so that it lands its catch (eq-catch).
            view = data.first_view[t]
            fish(
                numbers_now,
                natural,
                most_natural,
                wanted=data.catch[t],
                taken=seen[view : view + fleets],
                unit=seen[view + fleets : view + 2 * fleets],
                work=work,
                f=f[t],
                landed=landed[t],
                g=g_now,
            )
            for c in range(cells):
                alive_now[c] = numbers_now[c] * g_now[c]

            # 6. The survivors grow a step older (eq-survival).
            grow_older(data.ages, numbers_now, work.z, g_now, later=numbers[t + 1])

    return History(
        numbers=numbers,
        g=g,
        alive=alive,
        f=f,
        landed=landed,
        shares=shares,
        spawners=spawners,
        recruits=recruits,
        deviations=deviations,
        initial_term=initial_term,
        initial_penalty=initial_penalty,
    )


@kernel
def run_adjoint(
    data: Data,
    theta: Array,
    seen: Matrix,
    history: History,
    d_alive: Matrix,
    d_f: Matrix,
    d_landed: Matrix,
    d_log_spawners: Array,
    d_seen: Matrix,
    gradient: Array,
    d_initial: float,
) -> None:
    """Reverse `run`, adding to `d_seen` and to `gradient`.

    `d_alive`, `d_f` and `d_landed` are the derivatives for those fields of `history`, in the same
    shapes. `d_landed` must be zero except for fleets at the highest F. It and `d_alive` are used
    as working space. `d_log_spawners` is the derivative for the log of its `spawners`, and
    `d_initial` that for both its `initial_term` and its `initial_penalty`.
    """
    all_steps, fleets = data.catch.shape
    cells = seen.shape[1]
    shares = history.shares
    steps = shares.shape[1]
    years = all_steps // steps
    compensation = math.exp(theta[XI])
    unfished_spawners = history.spawners[0]
    natural = np.zeros(cells)
    add_scaled(natural, theta[M], data.mortality)

    d_numbers = np.zeros(cells)
    d_survivors = np.empty(cells)
    d_z = np.empty(cells)
    d_deviations = np.zeros(history.deviations.size)
    d_unfished_spawners = d_log_spawners[0] / unfished_spawners
    work = workspace(cells, fleets)

    for year in range(years - 1, -1, -1):
        d_log_recruits = 0.0
        for k in range(steps - 1, -1, -1):
            t = year * steps + k
            numbers = history.numbers[t]
            g = history.g[t]
            f = history.f[t]
            d_alive_now = d_alive[t]

            # Reverse step 6, growing older.
            _grow_older_adjoint(data.ages, d_later=d_numbers, d_survivors=d_survivors)

            # Reverse step 5, fishing: first to total mortality, with each F answering its catch,
            view = data.first_view[t]
            taken = seen[view : view + fleets]
            total_mortality(natural, f, taken, work.z)
            catch_slopes(
                numbers,
                g,
                f,
                taken,
                unit=seen[view + fleets : view + 2 * fleets],
                work=work,
                d_alive=d_alive_now,
                d_survivors=d_survivors,
                d_f=d_f[t],
                d_landed=d_landed[t],
                d_z=d_z,
            )
            # then to the fleets' views and to M,
            for i in range(fleets):
                add_scaled(d_seen[view + i], f[i], d_z)
                add_product(d_seen[view + fleets + i], d_landed[t, i] * f[i], numbers, g)
            gradient[M] += dot(d_z, data.mortality)
            # and last to the numbers at the start of the step.
            for c in range(cells):
                d_numbers[c] = (1 - work.z[c] * g[c]) * d_survivors[c]
            add_product(d_numbers, 1.0, g, d_alive_now)

            # Reverse step 4, the arrival of recruits.
            d_share = 0.0
            for sex, sex_share in enumerate(data.sex_shares):
                d_share += d_numbers[sex * data.ages] * sex_share * history.recruits[year]
            d_log_recruits += d_share * shares[0, k]
            gradient[MU] += d_share * shares[1, k]
            gradient[KAPPA] += d_share * shares[2, k]

        # Reverse step 3, the stock-recruit curve.
        spawners = history.spawners[year + 1]
        by_spawners, by_xi = recruitment_elasticities(spawners / unfished_spawners, compensation)
        d_spawners = (d_log_recruits * by_spawners + d_log_spawners[year + 1]) / spawners
        add_scaled(d_numbers, d_spawners, data.fecundity)
        d_unfished_spawners -= d_log_recruits * by_spawners / unfished_spawners
        d_deviations[data.early_years + year] = d_log_recruits
        gradient[LOG_R0] += d_log_recruits
        gradient[XI] += d_log_recruits * by_xi

    # Reverse step 2, the deviations.
    if data.early_years:
        _early_broods_adjoint(data, history, d_numbers, d_deviations)
    _deviations_adjoint(data, theta, d_deviations, gradient)

    # Reverse a fished start, which leaves the unfished stock to act only through its spawners.
    if data.fished:
        start = fished_start(data, theta, natural, shares, seen, unfished_spawners)
        recruit(data, 0.0, d_numbers)  # the first step's own recruits replaced those of age 0
        d_log_unfished = fished_start_adjoint(
            data, theta, shares, seen, start, d_numbers, d_initial, d_seen, gradient
        )
        d_unfished_spawners += d_log_unfished / unfished_spawners
        d_numbers.fill(0.0)

    # Reverse step 1, the unfished stock. It is proportional to R0, so it is its own slope there.
    add_scaled(d_numbers, d_unfished_spawners, data.fecundity)
    r0 = math.exp(theta[LOG_R0])
    per_recruit = unfished(data, theta[M], shares)
    for row, place in enumerate((LOG_R0, MU, KAPPA, M)):
        gradient[place] += r0 * dot(d_numbers, per_recruit[row])
