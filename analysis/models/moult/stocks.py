"""Equilibrium and projection of the moulting stock, for many parameter vectors at once."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Cube, Matrix
from analysis.core.compiled import add_scaled, kernel, triple_dot
from analysis.models.moult.dynamics import Data, by_cell, steady_state, step
from analysis.models.protocol import HARVEST_CAP, HIGHEST_STEP_F, Outcome, StocksDefaults, Takings
from analysis.models.sized.base import graded
from analysis.models.sized.census import Census


class Batch(NamedTuple):
    """The stock and its fishery under the last year's rules, with one row for each vector."""

    recruits: Array
    """Geometric mean recruits a year."""
    taken: Matrix
    """By cell: selectivity times retention."""
    status: Matrix
    """By cell: what one animal adds to depletion."""
    released: Matrix
    """By cell: the share that is selected and not kept."""
    dead: Matrix
    """By cell: `taken`, and the part of `released` that dies."""


@kernel
def _steady_numbers(data: Data, recruits: Array, left: Matrix) -> Matrix:
    """The animals in equilibrium by vector and cell, if fishing leaves the share `left` of each."""
    numbers = np.zeros(left.shape)
    per_recruit = np.empty(left.shape[1])
    for i in range(recruits.size):
        by_cell(steady_state(data, left[i]), per_recruit)
        add_scaled(numbers[i], recruits[i], per_recruit)
    return numbers


@kernel
def _advance(data: Data, states: Cube, left: Matrix, recruits: Array, later: Cube) -> Matrix:
    """Fill `later` with each vector's state a year on, and return its animals by cell.

    `left` is by vector and cell, the share that fishing leaves.
    """
    numbers = np.empty(left.shape)
    scratch = np.empty(left.shape[1])
    for i in range(recruits.size):
        step(data, states[i], left[i], recruits[i], scratch, later[i])
        by_cell(later[i], numbers[i])
    return numbers


@kernel
def _under_catch(
    data: Data, start: Matrix, taken: Array, dead: Array, catch_kg: float, recruits: Matrix
) -> tuple[Matrix, Array]:
    """Follow the state `start` under a constant catch, with `recruits` by replicate and year.

    Returns the animals by cell, and the harvest rate, with a row for each year of each replicate
    in turn. Two states take turns to hold the stock, so that they stay in the processor's cache.
    """
    replicates, years = recruits.shape
    rows, cells = start.shape
    numbers = np.empty((replicates * years, cells))
    rates = np.empty(replicates * years)
    states = np.empty((2, rows, cells))
    left = np.empty(cells)
    scratch = np.empty(cells)
    for i in range(replicates):
        for year in range(years):
            row = i * years + year
            state = start if year == 0 else states[year % 2]

            # Step 1: the harvest rate that takes the catch, or as much of it as the cap allows.
            by_cell(state, numbers[row])
            available = max(triple_dot(numbers[row], taken, data.weight), 1e-300)
            rates[row] = min(catch_kg / available, HARVEST_CAP)

            # Step 2: on to the next mid-year, if there is one.
            if year < years - 1:
                left.fill(1.0)
                add_scaled(left, -rates[row], dead)
                step(data, state, left, recruits[i, year], scratch, states[(year + 1) % 2])
    return numbers, rates


def _harvest_rate(f: Array) -> Array:
    """The harvest rate of a fishing mortality, held at the cap."""
    return np.minimum(-np.expm1(-f), HARVEST_CAP)


@dataclass(frozen=True)
class MoultStocks(StocksDefaults):
    """The protocol's `Stocks` and `Quota`. For each parameter vector, `states` has the state of
    the coming year, and `numbers` its animals by cell.
    """

    data: Data
    fleets: list[str]
    batch: Batch
    states: Cube
    numbers: Matrix
    recruitment_sd: Array

    @property
    def highest_f(self) -> float:
        return HIGHEST_STEP_F

    def equilibrium(self, f: Array) -> Outcome:
        return self._outcome(f, self._steady(f))

    def advance(self, f: Array, deviation: Array) -> tuple[Outcome, "MoultStocks"]:
        states = np.empty_like(self.states)
        recruits = self.batch.recruits * np.exp(deviation)
        numbers = _advance(self.data, self.states, self._left(f), recruits, states)
        return self._outcome(f, self.numbers), replace(self, states=states, numbers=numbers)

    def f_for_catch(self, catch_t: float) -> Array:
        available_kg = (self.numbers * self.batch.taken) @ self.data.weight
        demand = 1000 * catch_t / np.maximum(available_kg, math.ulp(1))
        return -np.log1p(-np.minimum(demand, HARVEST_CAP))

    def takings(self, f: Array, deviation: Array | None, grades_kg: Sequence[float]) -> Takings:
        numbers = self._steady(f) if deviation is None else self.numbers
        return self._takings(numbers, _harvest_rate(f), grades_kg)

    def takings_under_catch(
        self, catch_t: float, deviations: Matrix, grades_kg: Sequence[float]
    ) -> Takings:
        (taken,) = self.batch.taken  # there must be only one stock
        (dead,) = self.batch.dead
        recruits = self.batch.recruits * np.exp(deviations)
        numbers, rates = _under_catch(
            self.data, self.states[0], taken, dead, 1000.0 * catch_t, recruits
        )
        return self._takings(numbers, rates, grades_kg)

    def census(self, f: float, deviation: float) -> Census:
        """The first stock's coming year, as its gears meet it. See `sized.census.Countable`."""
        numbers = self.numbers[:1, None]  # a year has one step, and every gear meets all of them
        caught = numbers * self._caught(np.array([f]))[0]
        released = numbers * _harvest_rate(np.array([f])) * self.batch.released[0]
        return Census(indexed=numbers, sampled=numbers, caught=caught, effort={}, released=released)

    def _takings(self, numbers: Matrix, rates: Array, grades_kg: Sequence[float]) -> Takings:
        """The takings from these animals by row and cell, at each row's harvest rate."""
        data = self.data
        seen = (numbers * self.batch.taken)[:, None, None]  # a year has one step and one fleet
        unfished_eggs = self.batch.recruits * (data.unfished @ data.eggs).sum()
        spawning = numbers @ data.eggs / unfished_eggs
        # Grading all that is seen, and scaling afterwards, saves an array of every cell.
        whole = graded(
            self.fleets, data.weight, grades_kg, caught=seen, seen=seen, spawning=spawning
        )
        return whole._replace(catch_t=whole.catch_t * rates[:, None, None, None])

    def _caught(self, f: Array) -> Matrix:
        """The share of each cell that is landed, for each vector."""
        return _harvest_rate(f)[:, None] * self.batch.taken

    def _left(self, f: Array) -> Matrix:
        """The share of each cell that survives fishing, for each vector."""
        return 1 - _harvest_rate(f)[:, None] * self.batch.dead

    def _steady(self, f: Array) -> Matrix:
        """The animals in each cell in equilibrium, for each vector."""
        return _steady_numbers(self.data, self.batch.recruits, self._left(f))

    def _outcome(self, f: Array, numbers: Matrix) -> Outcome:
        return Outcome(
            catch_t=(numbers * self._caught(f)) @ self.data.weight / 1000,
            depletion=np.einsum("ic,ic->i", numbers, self.batch.status),
        )
