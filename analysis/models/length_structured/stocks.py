"""Equilibrium and projection of the length-structured stock, for many parameter vectors at once."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, Cube, Matrix
from analysis.biology.stock_recruit import equilibrium_recruitment, relative_recruitment
from analysis.compiled import add_scaled, dot, kernel, vector_kernel
from analysis.models.length_structured.equilibrium import per_recruit
from analysis.models.length_structured.layout import Data
from analysis.models.length_structured.movement import move
from analysis.models.protocol import HIGHEST_STEP_F, Outcome


class Batch(NamedTuple):
    """One row for each parameter vector, under the last year's rules.

    `taken` is selectivity times retention, by fleet and cell; `status` is what an animal adds to
    exploitable biomass; `pattern` is the share of fishing mortality by step and fleet.
    """

    r0: Array
    compensation: Array
    unfished_spawners: Array
    unfished_biomass: Array
    half_survival: Matrix
    shares: Matrix
    taken: Cube
    status: Matrix
    pattern: Cube


@vector_kernel
def _fish(
    f: float, pattern: Array, taken: Matrix, half: Array, survival: Array, landed: Array
) -> float:
    """Fill in the shares of each cell that survive a step and that are landed in it.

    Returns the factor of Equation 14.
    """
    survival.fill(1.0)
    total = 0.0
    for fleet in range(pattern.size):
        fishing = min(f * pattern[fleet], HIGHEST_STEP_F)
        rate, total = -math.expm1(-fishing), total + fishing
        for j in range(survival.size):
            survival[j] *= 1 - rate * taken[fleet, j]
    for j in range(survival.size):
        landed[j] = half[j] * (1 - survival[j])
        survival[j] *= half[j] ** 2
    return math.exp(-total / 2)


@kernel
def _cycle(data: Data, batch: Batch, i: int, f: float) -> tuple[Matrix, Matrix, Matrix, Array]:
    """Numbers per recruit, and the results of `_fish`, by step."""
    shape = (data.spawning.size, data.weight.size)
    survival, landed, factors = np.empty(shape), np.empty(shape), np.empty(shape[0])
    for k in range(shape[0]):
        factors[k] = _fish(
            f, batch.pattern[i, k], batch.taken[i], batch.half_survival[i], survival[k], landed[k]
        )
    return per_recruit(data, batch.shares[i], survival), survival, landed, factors


@vector_kernel
def _weigh(numbers: Array, shares: Array, weight: Array) -> float:
    total = 0.0
    for j in range(numbers.size):
        total += numbers[j] * shares[j] * weight[j]
    return total


@kernel
def _equilibrium(data: Data, batch: Batch, f: Array) -> Matrix:
    outcome, steps = np.empty((2, f.size)), data.spawning.size
    for i in range(f.size):
        numbers, _, landed, factors = _cycle(data, batch, i, f[i])
        spawners = catch = biomass = 0.0
        for k in range(steps):
            spawners += data.spawning[k] * dot(numbers[k], data.fecundity)
            catch += _weigh(numbers[k], landed[k], data.weight)
            biomass += factors[k] * dot(numbers[k], batch.status[i]) / steps
        relative = batch.r0[i] * spawners / batch.unfished_spawners[i]
        recruits = batch.r0[i] * max(equilibrium_recruitment(relative, batch.compensation[i]), 0.0)
        outcome[0, i] = recruits * catch / 1000
        outcome[1, i] = recruits * biomass / batch.unfished_biomass[i]
    return outcome


@kernel
def _advance(
    data: Data, batch: Batch, numbers: Matrix, spawners: Array, f: Array, deviation: Array
) -> Matrix:
    """Moves `numbers` and `spawners` on by a year, in place."""
    outcome, steps, cells = np.zeros((2, f.size)), data.spawning.size, data.weight.size
    survival, landed, scratch = np.empty(cells), np.empty(cells), np.zeros(data.growth.shape[2])
    for i in range(f.size):
        now, parents, spawners[i] = numbers[i], spawners[i] / batch.unfished_spawners[i], 0.0
        recruits = batch.r0[i] * relative_recruitment(parents, batch.compensation[i])
        recruits *= math.exp(deviation[i])
        for k in range(steps):
            add_scaled(now, recruits * batch.shares[i, k], data.recruit_sizes)
            factor = _fish(
                f[i], batch.pattern[i, k], batch.taken[i], batch.half_survival[i], survival, landed
            )
            spawners[i] += data.spawning[k] * dot(now, data.fecundity)
            outcome[0, i] += _weigh(now, landed, data.weight) / 1000
            outcome[1, i] += (
                factor * dot(now, batch.status[i]) / (steps * batch.unfished_biomass[i])
            )
            move(data.growth[k], data.grows_first, survival, now, scratch, now)
    return outcome


@dataclass(frozen=True)
class LengthStocks:
    data: Data
    batch: Batch
    numbers: Matrix
    spawners: Array
    recruitment_sd: Array

    @property
    def highest_f(self) -> float:
        return HIGHEST_STEP_F * self.batch.pattern[0].astype(bool).sum()

    def equilibrium(self, f: Array) -> Outcome:
        return Outcome(*_equilibrium(self.data, self.batch, f))

    def advance(self, f: Array, deviation: Array) -> tuple[Outcome, "LengthStocks"]:
        numbers, spawners = self.numbers.copy(), self.spawners.copy()
        outcome = Outcome(*_advance(self.data, self.batch, numbers, spawners, f, deviation))
        return outcome, replace(self, numbers=numbers, spawners=spawners)

    def deaths_per_landing(self, f: float) -> float:
        """For the first stock in equilibrium: the animals that fishing removes, over those
        landed."""
        numbers, survival, landed, _ = _cycle(self.data, self.batch, 0, f)
        half, deaths = self.batch.half_survival[0], 0.0
        for bands, now, left in zip(self.data.growth, numbers, survival, strict=True):
            # Counting the missing survivors in mid-step, as the landings are.
            missing, scratch = np.empty(now.size), np.zeros(bands.shape[1])
            move(bands, self.data.grows_first, half - left / half, now, scratch, missing)
            deaths += missing.sum()
        return float(deaths / (numbers * landed).sum())
