"""Equilibrium and projection of the length-structured stock, for many parameter vectors at once."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, Cube, Matrix
from analysis.biology.stock_recruit import equilibrium_recruitment, relative_recruitment
from analysis.compiled import add_scaled, dot, kernel, triple_dot, vector_kernel
from analysis.models.length_structured.equilibrium import per_recruit
from analysis.models.length_structured.layout import Data
from analysis.models.length_structured.movement import move
from analysis.models.protocol import HIGHEST_STEP_F, Outcome, Takings
from analysis.models.sized.base import graded

_NO_RECORD = np.empty((0, 0, 0))


class Batch(NamedTuple):
    """One row for each parameter vector, under the last year's rules.

    `taken` is selectivity times retention, by fleet and cell; `status` is what an animal adds to
    exploitable biomass; `pattern` is each step and fleet's -ln(1 - u) for each unit of F.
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
def _fish(f: float, pattern: Array, taken: Matrix, half: Array, shares: Matrix) -> None:
    """Fill in the shares of each cell that survive a step, are landed, and are uncaught halfway."""
    survival, landed, halfway = shares[0], shares[1], shares[2]
    survival.fill(1.0)
    for fleet in range(pattern.size):
        rate = -math.expm1(-min(f * pattern[fleet], HIGHEST_STEP_F))
        for j in range(survival.size):
            survival[j] *= 1 - rate * taken[fleet, j]
    for j in range(survival.size):
        landed[j], halfway[j] = half[j] * (1 - survival[j]), math.sqrt(survival[j])
        survival[j] *= half[j] ** 2


@kernel
def _cycle(data: Data, batch: Batch, i: int, f: float) -> tuple[Matrix, Cube]:
    """Numbers per recruit, and the shares of `_fish`, by step."""
    shares = np.empty((data.spawning.size, 3, data.weight.size))
    for k in range(len(shares)):
        _fish(f, batch.pattern[i, k], batch.taken[i], batch.half_survival[i], shares[k])
    return per_recruit(data, batch.shares[i], shares[:, 0].copy()), shares


@kernel
def _equilibrium(data: Data, batch: Batch, f: Array, record: Cube) -> Matrix:
    """Catch, depletion and spawning. Unless it is empty, `record` gets the numbers by step."""
    outcome, steps = np.empty((3, f.size)), data.spawning.size
    for i in range(f.size):
        numbers, shares = _cycle(data, batch, i, f[i])
        spawners = catch = biomass = 0.0
        for k in range(steps):
            spawners += data.spawning[k] * dot(numbers[k], data.fecundity)
            catch += triple_dot(numbers[k], shares[k, 1], data.weight)
            biomass += triple_dot(numbers[k], shares[k, 2], batch.status[i]) / steps
        relative = batch.r0[i] * spawners / batch.unfished_spawners[i]
        recruits = batch.r0[i] * max(equilibrium_recruitment(relative, batch.compensation[i]), 0.0)
        outcome[0, i] = recruits * catch / 1000
        outcome[1, i] = recruits * biomass / batch.unfished_biomass[i]
        outcome[2, i] = recruits * spawners / batch.unfished_spawners[i]
        for k in range(steps * (len(record) > 0)):
            add_scaled(record[i, k], recruits, numbers[k])
    return outcome


@kernel
def _advance(
    data: Data,
    batch: Batch,
    numbers: Matrix,
    spawners: Array,
    f: Array,
    deviation: Array,
    record: Cube,
) -> Matrix:
    """Moves `numbers` and `spawners` on by a year, in place."""
    outcome, steps, cells = np.zeros((3, f.size)), data.spawning.size, data.weight.size
    shares, scratch = np.empty((3, cells)), np.zeros(data.growth.shape[2])
    for i in range(f.size):
        now, parents, spawners[i] = numbers[i], spawners[i] / batch.unfished_spawners[i], 0.0
        recruits = batch.r0[i] * relative_recruitment(parents, batch.compensation[i])
        recruits *= math.exp(deviation[i])
        for k in range(steps):
            add_scaled(now, recruits * batch.shares[i, k], data.recruit_sizes)
            if len(record):
                add_scaled(record[i, k], 1.0, now)
            _fish(f[i], batch.pattern[i, k], batch.taken[i], batch.half_survival[i], shares)
            spawners[i] += data.spawning[k] * dot(now, data.fecundity)
            outcome[0, i] += triple_dot(now, shares[1], data.weight) / 1000
            biomass = triple_dot(now, shares[2], batch.status[i])
            outcome[1, i] += biomass / (steps * batch.unfished_biomass[i])
            move(data.growth[k], data.grows_first, shares[0], now, scratch, now)
        outcome[2, i] = spawners[i] / batch.unfished_spawners[i]
    return outcome


def shared_out(numbers: Array, taken: Array, rates: Array) -> tuple[Array, Array]:
    """The animals that each fleet catches and sees, of those alive in mid-step. Where fleets
    compete, the loss is divided in proportion to what each would take alone.
    """
    alone = rates[..., None] * taken
    left = (1 - alone).prod(axis=-2)
    each = numbers * (1 - left) / np.maximum(alone.sum(axis=-2), 1e-300)
    return alone * each[..., None, :], taken * (numbers * np.sqrt(left))[..., None, :]


@dataclass(frozen=True)
class LengthStocks:
    data: Data
    fleets: list[str]
    batch: Batch
    numbers: Matrix
    spawners: Array
    recruitment_sd: Array

    @property
    def highest_f(self) -> float:
        return HIGHEST_STEP_F * self.batch.pattern[0].astype(bool).sum()

    def equilibrium(self, f: Array) -> Outcome:
        return Outcome(*_equilibrium(self.data, self.batch, f, _NO_RECORD)[:2])

    def advance(self, f: Array, deviation: Array) -> tuple[Outcome, "LengthStocks"]:
        numbers, spawners = self.numbers.copy(), self.spawners.copy()
        outcome = Outcome(
            *_advance(self.data, self.batch, numbers, spawners, f, deviation, _NO_RECORD)[:2]
        )
        return outcome, replace(self, numbers=numbers, spawners=spawners)

    def takings(self, f: Array, deviation: Array | None, grades_kg: Sequence[float]) -> Takings:
        data, batch = self.data, self.batch
        record = np.zeros((f.size, data.spawning.size, data.weight.size))
        if deviation is None:
            outcome = _equilibrium(data, batch, f, record)
        else:
            outcome = _advance(
                data, batch, self.numbers.copy(), self.spawners.copy(), f, deviation, record
            )
        rates = -np.expm1(-np.minimum(f[:, None, None] * batch.pattern, HIGHEST_STEP_F))
        shares = shared_out(record * batch.half_survival[:, None], batch.taken[:, None], rates)
        return graded(self.fleets, data.weight, grades_kg, *shares, outcome[2])

    def deaths_per_landing(self, f: float) -> float:
        """For the first stock in equilibrium: the animals that fishing removes, over those
        landed."""
        numbers, shares = _cycle(self.data, self.batch, 0, f)
        survival, landed = shares[:, 0], shares[:, 1]
        half, deaths = self.batch.half_survival[0], 0.0
        for bands, now, left in zip(self.data.growth, numbers, survival, strict=True):
            # Counting the missing survivors in mid-step, as the landings are.
            missing, scratch = np.empty(now.size), np.zeros(bands.shape[1])
            move(bands, self.data.grows_first, half - left / half, now, scratch, missing)
            deaths += missing.sum()
        return float(deaths / (numbers * landed).sum())
