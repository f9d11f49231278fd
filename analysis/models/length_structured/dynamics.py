"""The stock through the warm-up and the years of catch, and the adjoint of that run.

`run` and `run_adjoint` allocate the arrays, because the loops that they call cannot. A name `d_x`
holds d(objective)/dx.
"""

import math
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Cube, Matrix
from analysis.core.compiled import add_scaled, dot, kernel, vector_kernel
from analysis.models.biology.stock_recruit import recruitment_elasticities, relative_recruitment
from analysis.models.length_structured import harvest
from analysis.models.length_structured.exposure import Exposure
from analysis.models.length_structured.harvest import Fleets, Harvest, HarvestSlopes
from analysis.models.length_structured.layout import Data
from analysis.models.length_structured.movement import step_on, step_on_adjoint


class Rates(NamedTuple):
    """What one parameter vector makes of recruitment and natural death."""

    r0: float
    """Unfished recruits a year."""
    compensation: float
    """exp(xi), of the stock-recruit curve."""
    unfished_spawners: float
    """Unfished spawning output, in kg."""
    natural: Array
    """By cell: natural survival over one step."""
    shares: Array
    """By step of the year: its share of the year's recruits."""


class History(NamedTuple):
    """The stock from the start of the warm-up. Row t of the first four belongs to step t."""

    numbers: Matrix
    """(steps + 1, cells): animals once the step's recruits have arrived. The last row holds the
    survivors of the last step."""
    sums: Matrix
    """Each step's `Harvest.sums`."""
    products: Matrix
    """Each step's `Harvest.products`."""
    available: Matrix
    """Each step's `Harvest.available`."""
    recruits: Array
    """By year, in animals."""
    spawners: Array
    """Spawning output in kg by year, starting with the year before the first."""
    left: Matrix
    """(steps, cells): the share that the fleets leave."""


class Slopes(NamedTuple):
    """Derivatives of the objective. `run_adjoint` is given the first four, and adds to the rest."""

    numbers: Matrix
    """(steps, cells): for `History.numbers`."""
    log_left: Matrix
    """(steps, cells): for the log of the share that the fleets leave."""
    log_rates: Matrix
    """(steps, fleets): each step's `HarvestSlopes.log_rates`."""
    landed: Matrix
    """(steps, fleets): each step's `HarvestSlopes.landed`."""
    state: Array
    """By cell: for the survivors before the first step."""
    log_natural: Array
    """By cell: for the log of `Rates.natural`."""
    shares: Array
    """For `Rates.shares`."""
    deviations: Array
    """By year: for the log deviation in recruitment."""
    overlap: Cube
    """For `Exposure.overlap`. The fit to the discards is the first to add to it."""


class RateSlopes(NamedTuple):
    """Derivatives for the single numbers in `Rates`, through the stock-recruit curve."""

    log_r0: float
    xi: float
    log_unfished_spawners: float


class _Work(NamedTuple):
    """Room for one step of the adjoint. All but the last two are by cell."""

    survival: Array
    d_left: Array
    scratch: Array
    d_available: Array
    d_sums: Array


@vector_kernel
def _fleets(data: Data) -> Fleets:
    return Fleets(
        kind=data.kind, driven=data.driven, partition=data.partition, catch_sd=data.catch_sd
    )


@kernel
def run(
    data: Data, rates: Rates, exposed: Exposure, given: Matrix, start: Array, deviations: Array
) -> tuple[History, float]:
    """The history of the stock, and the penalty for any catch that it cannot supply.

    `given` is (steps, fleets), the harvest rates that effort sets. `start` is the animals in each
    cell before the first recruits arrive, and `deviations` each year's log deviation.
    """
    steps, fleets = data.catch.shape
    cells = start.size
    subsets = data.partition.size
    history = History(
        numbers=np.empty((steps + 1, cells)),
        sums=np.zeros((steps, exposed.landing.shape[1])),
        products=np.zeros((steps, subsets)),
        available=np.zeros((steps, fleets)),
        recruits=np.empty(deviations.size),
        spawners=np.zeros(deviations.size + 1),
        left=np.empty((steps, cells)),
    )
    for j in range(cells):
        history.numbers[0, j] = start[j]
    history.spawners[0] = rates.unfished_spawners
    survival = np.empty(cells)
    penalty = _forward(data, rates, exposed, given, deviations, history, survival)
    return history, penalty / data.catch_sd**2


@vector_kernel
def _forward(
    data: Data,
    rates: Rates,
    exposed: Exposure,
    given: Matrix,
    deviations: Array,
    history: History,
    survival: Array,
) -> float:
    """Fill in `history` from its first row, and return the catch penalty before it is scaled."""
    steps = rates.shares.size
    fleets = _fleets(data)
    penalty = 0.0
    for year in range(deviations.size):
        # Step 1: last year's spawning sets this year's recruits, by the Beverton-Holt curve.
        parents = history.spawners[year] / rates.unfished_spawners
        recruits = rates.r0 * relative_recruitment(parents, rates.compensation)
        recruits *= math.exp(deviations[year])
        history.recruits[year] = recruits

        for k in range(steps):
            t = year * steps + k
            now = history.numbers[t]
            period = data.period[t]

            # Step 2: the step's recruits arrive (Equation 8), and the stock spawns (Equation 9).
            add_scaled(now, recruits * rates.shares[k], data.recruit_sizes)
            if data.spawning[k] > 0:
                history.spawners[year + 1] += data.spawning[k] * dot(now, data.fecundity)

            # Step 3: the harvest rates that land the catch (Equations 15 and 16).
            step = Harvest(
                catch=data.catch[t],
                sums=history.sums[t],
                products=history.products[t],
                available=history.available[t],
            )
            penalty += harvest.solve(fleets, given[t], exposed.landing[period], now, step)

            # Step 4: survival from fishing and from natural death.
            left = history.left[t]
            harvest.escapement(data.partition, exposed.overlap[period], step.products, left)
            for j in range(survival.size):
                survival[j] = left[j] * rates.natural[j]

            # Step 5: the survivors grow, or the grown survive (Equation 8).
            step_on(data, k, survival, now, history.numbers[t + 1])
    return penalty


@kernel
def run_adjoint(
    data: Data, rates: Rates, exposed: Exposure, history: History, d: Slopes, d_exposed: Exposure
) -> RateSlopes:
    """Reverse `run`: add to `d` and `d_exposed`, and return the remaining derivatives.

    That of the catch penalty is included.
    """
    cells = d.state.size
    work = _Work(
        survival=np.empty(cells),
        d_left=np.empty(cells),
        scratch=np.empty(cells),
        d_available=np.empty(data.unit.size),
        d_sums=np.empty(history.sums.shape[1]),
    )
    return _backward(data, rates, exposed, history, d, d_exposed, work)


@vector_kernel
def _backward(
    data: Data,
    rates: Rates,
    exposed: Exposure,
    history: History,
    d: Slopes,
    d_exposed: Exposure,
    work: _Work,
) -> RateSlopes:
    """Reverse `_forward`, from the last step to the first."""
    steps = rates.shares.size
    fleets = _fleets(data)
    d_cells = d.state  # for the stock as it stands at the point reached
    d_log_r0 = 0.0
    d_xi = 0.0
    d_log_unfished = 0.0
    d_spawners = 0.0  # for this year's spawning output, through next year's recruits
    arrived = 0.0  # the recruits of the step after this one
    for year in range(history.recruits.size - 1, -1, -1):
        recruits = history.recruits[year]
        d_recruits = 0.0
        for k in range(steps - 1, -1, -1):
            t = year * steps + k
            now = history.numbers[t]
            after = history.numbers[t + 1]
            period = data.period[t]
            overlap = exposed.overlap[period]
            step = Harvest(
                catch=data.catch[t],
                sums=history.sums[t],
                products=history.products[t],
                available=history.available[t],
            )

            # Reverse step 5, growth.
            left = history.left[t]
            for j in range(d_cells.size):
                work.survival[j] = left[j] * rates.natural[j]
                work.d_left[j] = d_cells[j] * (after[j] - arrived * data.recruit_sizes[j])
            step_on_adjoint(data, k, work.survival, work.scratch, d_cells)

            # Reverse step 4, survival. It acted on the animals after growth, whose part is in
            # `d_left` for now, or else on those before it.
            d_log_left = d.log_left[t]
            for j in range(d_cells.size):
                d_log_survival = work.d_left[j] if data.grows_first else d_cells[j] * now[j]
                d.log_natural[j] += d_log_survival
                work.d_left[j] = (d_log_survival + d_log_left[j]) / left[j]
            d_step = HarvestSlopes(
                landed=d.landed[t],
                log_rates=d.log_rates[t],
                available=work.d_available,
                sums=work.d_sums,
            )
            harvest.escapement_adjoint(
                data.partition,
                overlap,
                step.products,
                d_result=work.d_left,
                d_overlap=d_exposed.overlap[period],
                d_log_rates=d_step.log_rates,
            )

            # Reverse step 3, the harvest rates and then the sums over the stock behind them.
            harvest.solve_adjoint(fleets, step, d_step)
            for row in range(d_step.sums.size):
                if d_step.sums[row] != 0:
                    add_scaled(d_cells, d_step.sums[row], exposed.landing[period, row])
                    add_scaled(d_exposed.landing[period, row], d_step.sums[row], now)

            # Reverse step 2, spawning and then the arrival of recruits. The observations of this
            # step saw the stock between the two.
            if data.spawning[k] > 0:
                add_scaled(d_cells, d_spawners * data.spawning[k], data.fecundity)
            add_scaled(d_cells, 1.0, d.numbers[t])
            arrived = recruits * rates.shares[k]
            d_arrived = dot(d_cells, data.recruit_sizes)
            d_recruits += d_arrived * rates.shares[k]
            d.shares[k] += d_arrived * recruits

        # Reverse step 1, the stock-recruit curve.
        d_log_recruits = d_recruits * recruits
        parents = history.spawners[year] / rates.unfished_spawners
        by_parents, by_xi = recruitment_elasticities(parents, rates.compensation)
        d.deviations[year] = d_log_recruits
        d_log_r0 += d_log_recruits
        d_xi += d_log_recruits * by_xi
        d_spawners = d_log_recruits * by_parents / history.spawners[year]
        if year > 0:  # the first year's parents are the unfished stock, so their ratio is always 1
            d_log_unfished -= d_log_recruits * by_parents
    return RateSlopes(log_r0=d_log_r0, xi=d_xi, log_unfished_spawners=d_log_unfished)
