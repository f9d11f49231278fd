"""Equilibrium and projection of the age-structured stock, for many parameter vectors at once.

Labels such as eq-survival are those of the equations in `description`, which every report prints.
`layout` explains cells and sizes.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Cube, Matrix
from analysis.core.compiled import add_product, add_scaled, dot, kernel, triple_dot, vector_kernel
from analysis.models.age_structured.catch import mean_alive, total_mortality
from analysis.models.age_structured.dynamics import grow_older, recruit
from analysis.models.age_structured.layout import Data
from analysis.models.age_structured.start import steady_numbers
from analysis.models.biology.stock_recruit import equilibrium_recruitment, relative_recruitment
from analysis.models.protocol import HIGHEST_STEP_F, Outcome, StocksDefaults, Takings
from analysis.models.sized.base import graded
from analysis.models.sized.census import Census

_CATCH_T, _DEPLETION = range(2)
"""The rows of a year's outcome. Depletion is spawning biomass as a share of unfished."""


class Batch(NamedTuple):
    """What stays the same from year to year, with one row for each parameter vector."""

    r0: Array  # (rows,) unfished recruits a year
    compensation: Array  # (rows,) exp(xi), which sets steepness
    unfished_spawners: Array  # (rows,) unfished spawning biomass, in kg
    natural: Matrix  # (rows, cells) natural mortality per step
    shares: Matrix  # (rows, steps) the share of a year's recruits in each step
    taken: Cube  # (rows, fleets, cells) the animals that a unit of F kills of one animal
    weight: Cube  # (rows, fleets, cells) the kg that it lands
    kept: Cube  # (rows, fleets, sizes) the share that is selected and kept
    pattern: Cube  # (rows, steps, fleets) the share of a year's F
    released: Cube  # (rows, fleets, sizes) the share that is selected and released
    by_age: Cube  # (rows, gears, cells) selectivity by age


@vector_kernel
def _fish(batch: Batch, i: int, k: int, f: float, rates: Array, z: Array, g: Array) -> None:
    """Work out the mortality of row `i` in step `k`, under a fishing mortality of `f` a year.

    It fills `rates`, of shape (fleets,), with each fleet's F in the step. It fills `z` and `g`, of
    shape (cells,), with total mortality (eq-survival) and the mean share alive.
    """
    most = 0.0
    for natural in batch.natural[i]:
        most = max(most, natural)
    for fleet in range(rates.size):
        rates[fleet] = min(f * batch.pattern[i, k, fleet], HIGHEST_STEP_F)
        most += rates[fleet]
    total_mortality(batch.natural[i], rates, batch.taken[i], z)
    mean_alive(z, most, g)


@kernel
def _equilibrium(data: Data, batch: Batch, f: Array, alive: Cube) -> Matrix:
    """The steady catch in tonnes and depletion, as a matrix of shape (2, rows).

    `f` is each row's fishing mortality per year. Unless it is empty, `alive` has shape
    (rows, steps, cells), and the mean numbers alive are added to it.
    """
    _, steps, fleets = batch.pattern.shape
    cells = len(data.key)
    outcome = np.empty((2, f.size))
    rates = np.empty((steps, fleets))
    z = np.empty((steps, cells))
    g = np.empty((steps, cells))
    numbers = np.empty((steps, cells))
    for i in range(f.size):
        # 1. The stock that one recruit a year sustains under this fishing.
        for k in range(steps):
            _fish(batch, i, k, f[i], rates[k], z[k], g[k])
            recruit(data, batch.shares[i, k], numbers[k])
        steady_numbers(data.ages, z, g, numbers)

        # 2. Its catch in kg (eq-catch).
        catch = 0.0
        for k in range(steps):
            for fleet in range(fleets):
                catch += rates[k, fleet] * triple_dot(numbers[k], g[k], batch.weight[i, fleet])

        # 3. The recruitment that replaces itself (eq-recruitment), or none if the stock collapses.
        per_recruit = batch.r0[i] * dot(numbers[0], data.fecundity) / batch.unfished_spawners[i]
        relative = max(equilibrium_recruitment(per_recruit, batch.compensation[i]), 0.0)
        recruits = relative * batch.r0[i]

        # 4. Scale the stock by those recruits.
        outcome[_CATCH_T, i] = recruits * catch / 1000
        outcome[_DEPLETION, i] = relative * per_recruit
        if len(alive) > 0:
            for k in range(steps):
                add_product(alive[i, k], recruits, numbers[k], g[k])
    return outcome


@kernel
def _advance(
    data: Data, batch: Batch, numbers: Matrix, f: Array, deviation: Array, alive: Cube
) -> Matrix:
    """The coming year's catch in tonnes and depletion, as a matrix of shape (2, rows).

    `f` is each row's fishing mortality per year, and `deviation` its log deviation in recruitment.
    `numbers` has shape (rows, cells), and is moved on by a year in place. Unless it is empty,
    `alive` has shape (rows, steps, cells), and the mean numbers alive are added to it.
    """
    _, steps, fleets = batch.pattern.shape
    cells = len(data.key)
    outcome = np.zeros((2, f.size))
    rates = np.empty(fleets)
    z = np.empty(cells)
    g = np.empty(cells)
    now = np.empty(cells)
    for i in range(f.size):
        # 1. Spawning biomass at the start of the year sets its recruits (eq-recruitment).
        depletion = dot(numbers[i], data.fecundity) / batch.unfished_spawners[i]
        outcome[_DEPLETION, i] = depletion
        recruits = batch.r0[i] * relative_recruitment(depletion, batch.compensation[i])
        recruits *= math.exp(deviation[i])

        for k in range(steps):
            # 2. The step's recruits join a copy of the stock.
            now.fill(0.0)
            add_scaled(now, 1.0, numbers[i])
            recruit(data, recruits * batch.shares[i, k], now)

            # 3. The fleets take their catch (eq-catch).
            _fish(batch, i, k, f[i], rates, z, g)
            for fleet in range(fleets):
                catch_kg = rates[fleet] * triple_dot(now, g, batch.weight[i, fleet])
                outcome[_CATCH_T, i] += catch_kg / 1000
            if len(alive) > 0:
                add_product(alive[i, k], 1.0, now, g)

            # 4. The survivors grow a step older (eq-survival).
            grow_older(data.ages, now, z, g, later=numbers[i])
    return outcome


def by_size(data: Data, alive: Cube, kept: Array, by_age: Array) -> Array:
    """The animals that each fleet could catch and keep, of shape (rows, steps, fleets, sizes).

    `alive` is the mean number of animals, of shape (rows, steps, cells). `kept` is the share that
    is selected and may be kept. Apart from any padding, it broadcasts to the shape of the result.
    `by_age` is selectivity by age, and broadcasts to (rows, steps, fleets, cells).
    """
    rows, steps, _ = alive.shape
    fleets = kept.shape[-2]
    sexes = data.sex_shares.size
    within_ages = alive[:, :, None] * by_age

    # With sex as the first axis, the length key is one matrix product for each sex.
    by_sex_and_age = within_ages.reshape(-1, sexes, data.ages).transpose(1, 0, 2)
    by_sex_and_size = by_sex_and_age @ data.key.reshape(sexes, data.ages, -1)
    numbers = by_sex_and_size.transpose(1, 0, 2).reshape(rows, steps, fleets, -1)
    return numbers * kept[..., : numbers.shape[-1]]


@dataclass(frozen=True)
class AgeStocks(StocksDefaults):
    """The stock at the end of the data under many parameter vectors. See `protocol.Stocks`."""

    data: Data
    fleets: list[str]
    kg: Sequence[float]  # (sizes,) the weight of one animal
    batch: Batch
    numbers: Matrix  # (rows, cells) animals at the start of the coming year
    recruitment_sd: Array  # (rows,) the standard deviation of log recruitment
    recruitment_bias: Array  # (rows,) the mean of a random log deviation
    is_aged: bool = False  # whether a census needs ages

    @property
    def highest_f(self) -> float:
        """The annual fishing mortality if every fleet is at the highest F whenever it fishes."""
        return HIGHEST_STEP_F * np.count_nonzero(self.batch.pattern[0])

    def equilibrium(self, f: Array) -> Outcome:
        """The steady catch and depletion under each row's annual fishing mortality."""
        outcome = _equilibrium(self.data, self.batch, f, alive=np.empty((0, 0, 0)))
        return Outcome(catch_t=outcome[_CATCH_T], depletion=outcome[_DEPLETION])

    def advance(self, f: Array, deviation: Array) -> tuple[Outcome, "AgeStocks"]:
        """Fish for one year, and return its outcome and the stock that it leaves."""
        numbers = self.numbers.copy()
        deviation = np.ascontiguousarray(deviation)
        outcome = _advance(self.data, self.batch, numbers, f, deviation, alive=np.empty((0, 0, 0)))
        year = Outcome(catch_t=outcome[_CATCH_T], depletion=outcome[_DEPLETION])
        return year, replace(self, numbers=numbers)

    def takings(self, f: Array, deviation: Array | None, grades_kg: Sequence[float]) -> Takings:
        """The coming year by step, fleet and grade, or the equilibrium year if `deviation` is None.

        `grades_kg` are the weights of an animal that divide one grade from the next.
        """
        data = self.data
        batch = self.batch
        rows, steps = batch.shares.shape
        alive = np.zeros((rows, steps, len(data.key)))
        if deviation is None:
            outcome = _equilibrium(data, batch, f, alive)
        else:
            outcome = _advance(data, batch, self.numbers.copy(), f, deviation.copy(), alive)
        seen = by_size(data, alive, batch.kept[:, None], batch.by_age[:, None, : len(self.fleets)])
        rates = np.minimum(f[:, None, None] * batch.pattern, HIGHEST_STEP_F)
        return graded(
            fleets=self.fleets,
            weight=np.array(self.kg),
            grades_kg=grades_kg,
            caught=seen * rates[..., None],
            seen=seen,
            spawning=outcome[_DEPLETION],
        )

    def census(self, f: float, deviation: float) -> Census:
        """The first stock's coming year, as its gears meet it. See `sized.census.Countable`."""
        data = self.data
        batch = self.batch
        alive = np.zeros((1, batch.shares.shape[1], len(data.key)))
        _advance(data, batch, self.numbers[:1].copy(), np.array([f]), np.array([deviation]), alive)
        by_age = batch.by_age[0]
        unselected = np.ones((len(by_age), len(self.kg)))
        met = by_size(data, alive, unselected, by_age)[0]  # by step, gear and size
        rates = np.minimum(f * batch.pattern[0], HIGHEST_STEP_F)
        fished = met[:, : len(self.fleets)] * rates[..., None]
        return Census(
            indexed=met,
            sampled=met,
            caught=fished * batch.kept[0],
            effort={},
            released=fished * batch.released[0],
            aged=_by_age_and_size(data, alive[0][:, None] * by_age) if self.is_aged else None,
        )


def _by_age_and_size(data: Data, met: Cube) -> Array:
    """From animals by step, gear and cell, those by step, gear, whole years of age and size."""
    steps, gears, _ = met.shape
    sexes = data.sex_shares.size
    # The axes are step, gear, sex, age and size class.
    spread = (met[..., None] * data.key).reshape(steps, gears, sexes, data.ages, -1)
    by_year = np.add.reduceat(spread, np.arange(0, data.ages, steps), axis=3)
    return by_year.transpose(0, 1, 3, 2, 4).reshape(steps, gears, by_year.shape[3], -1)
