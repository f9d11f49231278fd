"""Equilibrium and projection of the moulting stock, for many parameter vectors at once."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, Cube, Matrix
from analysis.compiled import add_scaled, kernel, triple_dot
from analysis.models.moult.dynamics import Data, by_cell, steady_state, step
from analysis.models.protocol import HARVEST_CAP, HIGHEST_STEP_F, Outcome, Takings
from analysis.models.sized.base import graded


class Batch(NamedTuple):
    """One row for each parameter vector. `taken` is selectivity times retention, and `status` is
    what an animal adds to depletion.
    """

    recruits: Array
    taken: Matrix
    status: Matrix


@kernel
def _steady_numbers(data: Data, recruits: Array, left: Matrix) -> Matrix:
    numbers, total = np.zeros(left.shape), np.empty(left.shape[1])
    for i in range(recruits.size):
        by_cell(steady_state(data, left[i]), total)
        add_scaled(numbers[i], recruits[i], total)
    return numbers


@kernel
def _advance(data: Data, states: Cube, left: Matrix, recruits: Array, later: Cube) -> Matrix:
    """Fills in the `later` states, and returns their numbers by cell."""
    numbers, scratch = np.empty(left.shape), np.empty(left.shape[1])
    for i in range(recruits.size):
        step(data, states[i], left[i], recruits[i], scratch, later[i])
        by_cell(later[i], numbers[i])
    return numbers


@kernel
def _under_catch(
    data: Data, start: Matrix, taken: Array, catch_kg: float, recruits: Matrix
) -> tuple[Matrix, Array]:
    """Numbers and harvest rate, for each year of each replicate. One state stays in the cache."""
    (count, years), cells = recruits.shape, taken.size
    numbers, rates = np.empty((count * years, cells)), np.empty(count * years)
    states, left, scratch = np.empty((2, *start.shape)), np.empty(cells), np.empty(cells)
    for row in range(count * years):
        i, year = divmod(row, years)
        state = states[year % 2] if year else start
        by_cell(state, numbers[row])
        available = max(triple_dot(numbers[row], taken, data.weight), 1e-300)
        rates[row] = min(catch_kg / available, HARVEST_CAP)
        if year < years - 1:
            left.fill(1.0)
            add_scaled(left, -rates[row], taken)
            step(data, state, left, recruits[i, year], scratch, states[1 - year % 2])
    return numbers, rates


def _harvest_rate(f: Array) -> Array:
    return np.minimum(-np.expm1(-f), HARVEST_CAP)


@dataclass(frozen=True)
class MoultStocks:
    """`states` are those of the coming year, and `numbers` their sums by cell."""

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
        states, recruits = np.empty_like(self.states), self.batch.recruits * np.exp(deviation)
        numbers = _advance(self.data, self.states, 1 - self._caught(f), recruits, states)
        return self._outcome(f, self.numbers), replace(self, states=states, numbers=numbers)

    def f_for_catch(self, catch_t: float) -> Array:
        available = (self.numbers * self.batch.taken) @ self.data.weight
        return -np.log1p(
            -np.minimum(1000 * catch_t / np.maximum(available, math.ulp(1)), HARVEST_CAP)
        )

    def takings(self, f: Array, deviation: Array | None, grades_kg: Sequence[float]) -> Takings:
        numbers = self._steady(f) if deviation is None else self.numbers
        return self._takings(numbers, _harvest_rate(f), grades_kg)

    def takings_under_catch(
        self, catch_t: float, deviations: Matrix, grades_kg: Sequence[float]
    ) -> Takings:
        (taken,), recruits = self.batch.taken, self.batch.recruits * np.exp(deviations)
        paths = _under_catch(self.data, self.states[0], taken, 1000.0 * catch_t, recruits)
        return self._takings(*paths, grades_kg)

    def _takings(self, numbers: Matrix, rates: Array, grades_kg: Sequence[float]) -> Takings:
        data, seen = self.data, (numbers * self.batch.taken)[:, None, None]
        spawning = numbers @ data.eggs / (self.batch.recruits * (data.unfished @ data.eggs).sum())
        whole = graded(self.fleets, data.weight, grades_kg, seen, seen, spawning)
        return whole._replace(catch_t=whole.catch_t * rates[:, None, None, None])

    def _caught(self, f: Array) -> Matrix:
        return _harvest_rate(f)[:, None] * self.batch.taken

    def _steady(self, f: Array) -> Matrix:
        return _steady_numbers(self.data, self.batch.recruits, 1 - self._caught(f))

    def _outcome(self, f: Array, numbers: Matrix) -> Outcome:
        catch = (numbers * self._caught(f)) @ self.data.weight / 1000
        return Outcome(catch, np.einsum("ic,ic->i", numbers, self.batch.status))
