"""Equilibrium and projection of the age-structured stock, for many parameter vectors at once."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, Cube, Matrix
from analysis.biology.stock_recruit import equilibrium_recruitment, relative_recruitment
from analysis.compiled import add_product, add_scaled, dot, kernel, triple_dot, vector_kernel
from analysis.models.age_structured.catch import mean_alive, total_mortality
from analysis.models.age_structured.dynamics import grow_older, recruit
from analysis.models.age_structured.layout import Data
from analysis.models.protocol import HIGHEST_STEP_F, Outcome, Takings
from analysis.models.sized.base import graded


class Batch(NamedTuple):
    """One row for each parameter vector, under the last year's rules.

    By fleet, `taken` and `weight` are the animals and the kg that a unit of F takes from one animal
    in each cell, and `kept` is that share by size. `pattern` divides F among steps and fleets.
    """

    r0: Array
    compensation: Array
    unfished_spawners: Array
    natural: Matrix
    shares: Matrix
    taken: Cube
    weight: Cube
    kept: Cube
    pattern: Cube


@vector_kernel
def _fish(batch: Batch, i: int, k: int, f: float, rates: Array, z: Array, g: Array) -> None:
    """Fill in each fleet's F in step k, and the mortality that follows."""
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
    """Catch and depletion. Unless it is empty, `alive` gets the mean numbers by step."""
    (_, steps, fleets), cells, outcome = batch.pattern.shape, len(data.key), np.empty((2, f.size))
    rates, z, g = np.empty((steps, fleets)), np.empty((steps, cells)), np.empty((steps, cells))
    numbers = np.empty((steps, cells))
    for i in range(f.size):
        for k in range(steps):
            _fish(batch, i, k, f[i], rates[k], z[k], g[k])
            recruit(data, batch.shares[i, k], numbers[k])
        for first in range(0, cells, data.ages):
            last = first + data.ages - 1
            for c in range(first, last):
                for k in range(steps):
                    later = k + 1 if k + 1 < steps else 0
                    numbers[later, c + 1] = numbers[k, c] * (1 - z[k, c] * g[k, c])
            # The oldest class has only its newcomers so far. Those that stay form a cycle.
            stayed, survival = 0.0, 1.0
            for k in range(steps):
                stayed = (stayed + numbers[k, last]) * (1 - z[k, last] * g[k, last])
                survival *= 1 - z[k, last] * g[k, last]
            stayed /= 1 - survival
            for k in range(steps):
                numbers[k, last] += stayed
                stayed = numbers[k, last] * (1 - z[k, last] * g[k, last])
        per_recruit = batch.r0[i] * dot(numbers[0], data.fecundity) / batch.unfished_spawners[i]
        relative, catch = max(equilibrium_recruitment(per_recruit, batch.compensation[i]), 0.0), 0.0
        for k in range(steps):
            for fleet in range(fleets):
                catch += rates[k, fleet] * triple_dot(numbers[k], g[k], batch.weight[i, fleet])
            if len(alive):
                add_product(alive[i, k], relative * batch.r0[i], numbers[k], g[k])
        outcome[0, i], outcome[1, i] = relative * batch.r0[i] * catch / 1000, relative * per_recruit
    return outcome


@kernel
def _advance(
    data: Data, batch: Batch, numbers: Matrix, f: Array, deviation: Array, alive: Cube
) -> Matrix:
    """The same for the coming year. Moves `numbers` on, in place."""
    (_, steps, fleets), cells, outcome = batch.pattern.shape, len(data.key), np.zeros((2, f.size))
    rates, z, g, now = np.empty(fleets), np.empty(cells), np.empty(cells), np.empty(cells)
    for i in range(f.size):
        outcome[1, i] = dot(numbers[i], data.fecundity) / batch.unfished_spawners[i]
        recruits = batch.r0[i] * relative_recruitment(outcome[1, i], batch.compensation[i])
        for k in range(steps):
            now.fill(0.0)
            add_scaled(now, 1.0, numbers[i])
            recruit(data, recruits * math.exp(deviation[i]) * batch.shares[i, k], now)
            _fish(batch, i, k, f[i], rates, z, g)
            for fleet in range(fleets):
                outcome[0, i] += rates[fleet] * triple_dot(now, g, batch.weight[i, fleet]) / 1000
            if len(alive):
                add_product(alive[i, k], 1.0, now, g)
            grow_older(data.ages, now, z, g, numbers[i])
    return outcome


def by_size(data: Data, alive: Cube, kept: Array) -> Array:
    """The animals that each fleet sees, by row, step, fleet and the cells of sex and size."""
    fleets, sexes = kept.shape[-2], data.sex_shares.size
    by_age = (alive[:, :, None] * data.gear_ages[:fleets]).reshape(-1, sexes, data.ages)
    sized = by_age.transpose(1, 0, 2) @ data.key.reshape(sexes, data.ages, -1)
    numbers = sized.transpose(1, 0, 2).reshape(*alive.shape[:2], fleets, -1)
    return numbers * kept[..., : numbers.shape[-1]]


@dataclass(frozen=True)
class AgeStocks:
    """`numbers` are at the start of the coming year, and `kg` is the weight by sex and size."""

    data: Data
    fleets: list[str]
    kg: Sequence[float]
    batch: Batch
    numbers: Matrix
    recruitment_sd: Array
    recruitment_bias: Array

    @property
    def highest_f(self) -> float:
        return HIGHEST_STEP_F * self.batch.pattern[0].astype(bool).sum()

    def equilibrium(self, f: Array) -> Outcome:
        return Outcome(*_equilibrium(self.data, self.batch, f, np.empty((0, 0, 0))))

    def advance(self, f: Array, deviation: Array) -> tuple[Outcome, "AgeStocks"]:
        numbers, deviation = self.numbers.copy(), np.ascontiguousarray(deviation)
        outcome = _advance(self.data, self.batch, numbers, f, deviation, np.empty((0, 0, 0)))
        return Outcome(*outcome), replace(self, numbers=numbers)

    def takings(self, f: Array, deviation: Array | None, grades_kg: Sequence[float]) -> Takings:
        data, batch = self.data, self.batch
        alive = np.zeros((*batch.shares.shape, len(data.key)))
        if deviation is None:
            outcome = _equilibrium(data, batch, f, alive)
        else:
            outcome = _advance(data, batch, self.numbers.copy(), f, deviation.copy(), alive)
        seen = by_size(data, alive, batch.kept[:, None])
        caught = seen * np.minimum(f[:, None, None] * batch.pattern, HIGHEST_STEP_F)[..., None]
        return graded(self.fleets, np.array(self.kg), grades_kg, caught, seen, outcome[1])
