"""Equilibrium and projection of the moulting stock, for many parameter vectors at once."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, Cube, Matrix
from analysis.compiled import add_scaled, kernel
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
        numbers, data = self._steady(f) if deviation is None else self.numbers, self.data
        spawning = numbers @ data.eggs / (self.batch.recruits * (data.unfished @ data.eggs).sum())
        caught, seen = (
            (numbers * share)[:, None, None] for share in (self._caught(f), self.batch.taken)
        )
        return graded(self.fleets, data.weight, grades_kg, caught, seen, spawning)

    def _caught(self, f: Array) -> Matrix:
        return np.minimum(-np.expm1(-f), HARVEST_CAP)[:, None] * self.batch.taken

    def _steady(self, f: Array) -> Matrix:
        return _steady_numbers(self.data, self.batch.recruits, 1 - self._caught(f))

    def _outcome(self, f: Array, numbers: Matrix) -> Outcome:
        catch = (numbers * self._caught(f)) @ self.data.weight / 1000
        return Outcome(catch, np.einsum("ic,ic->i", numbers, self.batch.status))
