"""Equilibrium and projection of the delay-difference stock, for many parameter vectors at once."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, Matrix
from analysis.biology.stock_recruit import equilibrium_recruitment, relative_recruitment
from analysis.compiled import kernel
from analysis.models.delay_difference.equilibrium import per_recruit
from analysis.models.delay_difference.layout import Data
from analysis.models.protocol import HIGHEST_STEP_F, Outcome, Takings


class Batch(NamedTuple):
    """One row for each parameter vector. `pattern` is the share of fishing mortality by step."""

    r0: Array
    compensation: Array
    unfished_spawners: Array
    natural: Array
    shares: Matrix
    unfished_biomass: Array
    pattern: Matrix


@kernel
def _equilibrium(data: Data, batch: Batch, f: Array, record: Matrix) -> Matrix:
    """Catch, depletion and spawning. `record` gets the biomass by step."""
    outcome, fishing = np.empty((3, f.size)), np.empty(data.spawning.size)
    for i in range(f.size):
        for k in range(fishing.size):
            fishing[k] = min(f[i] * batch.pattern[i, k], HIGHEST_STEP_F)
        cycle = per_recruit(data, batch.shares[i], batch.natural[i], fishing)
        relative = batch.r0[i] * cycle.spawners / batch.unfished_spawners[i]
        recruits = batch.r0[i] * max(equilibrium_recruitment(relative, batch.compensation[i]), 0.0)
        outcome[0, i] = recruits * cycle.catch / 1000
        outcome[1, i] = recruits * cycle.biomass.mean() / batch.unfished_biomass[i]
        outcome[2, i] = recruits * cycle.spawners / batch.unfished_spawners[i]
        for k in range(fishing.size):
            record[i, k] = recruits * cycle.biomass[k]
    return outcome


@kernel
def _advance(
    data: Data, batch: Batch, states: Matrix, f: Array, deviation: Array, record: Matrix
) -> Matrix:
    """Moves `states` on by a year, in place."""
    outcome, steps = np.zeros((3, f.size)), data.spawning.size
    for i in range(f.size):
        alive, weight, natural = states[i, 0], states[i, 1], batch.natural[i]
        parents = states[i, 2] / batch.unfished_spawners[i]
        recruits = batch.r0[i] * relative_recruitment(parents, batch.compensation[i])
        recruits *= math.exp(deviation[i])
        half_survival, spawners = math.exp(-natural / 2), 0.0
        for k in range(steps):
            alive += recruits * batch.shares[i, k]
            weight += recruits * batch.shares[i, k] * data.recruit_weight
            fishing, record[i, k] = min(f[i] * batch.pattern[i, k], HIGHEST_STEP_F), weight
            harvest = -math.expm1(-fishing)
            survival = half_survival**2 * (1 - harvest)
            outcome[0, i] += harvest * weight * half_survival / 1000
            outcome[1, i] += weight / (steps * batch.unfished_biomass[i])
            spawners += data.spawning[k] * alive * (1 - survival) / (natural + fishing)
            weight = survival * (data.gain * alive + data.rho * weight)
            alive *= survival
        states[i, 0], states[i, 1], states[i, 2] = alive, weight, spawners
        outcome[2, i] = spawners / batch.unfished_spawners[i]
    return outcome


def catch_and_stock(biomass: Matrix, natural: Array, fishing: Matrix) -> tuple[Matrix, Matrix]:
    """In tonnes: each step's catch, and the mean biomass that a catch rate follows."""
    catch, total = -np.expm1(-fishing) * np.exp(-natural / 2), natural + fishing
    return biomass * catch / 1000, biomass * -np.expm1(-total) / (1000 * total)


@dataclass(frozen=True)
class DelayDifferenceStocks:
    """`fleet_shares` divide future catches."""

    data: Data
    fleet_shares: dict[str, float]
    batch: Batch
    states: Matrix
    recruitment_sd: Array

    @property
    def highest_f(self) -> float:
        return HIGHEST_STEP_F * self.data.spawning.size

    def equilibrium(self, f: Array) -> Outcome:
        return Outcome(
            *_equilibrium(self.data, self.batch, f, np.empty(self.batch.pattern.shape))[:2]
        )

    def advance(self, f: Array, deviation: Array) -> tuple[Outcome, "DelayDifferenceStocks"]:
        states = self.states.copy()
        outcome = Outcome(
            *_advance(
                self.data, self.batch, states, f, deviation, np.empty(self.batch.pattern.shape)
            )[:2]
        )
        return outcome, replace(self, states=states)

    def takings(self, f: Array, deviation: Array | None, grades_kg: Sequence[float]) -> Takings:
        batch, biomass = self.batch, np.empty(self.batch.pattern.shape)
        if deviation is None:
            outcome = _equilibrium(self.data, batch, f, biomass)
        else:
            outcome = _advance(self.data, batch, self.states.copy(), f, deviation, biomass)
        fishing = np.minimum(f[:, None] * batch.pattern, HIGHEST_STEP_F)
        catch, stock = catch_and_stock(biomass, batch.natural[:, None], fishing)
        shares = np.array(list(self.fleet_shares.values()))
        return Takings(
            list(self.fleet_shares),
            np.multiply.outer(catch, shares[:, None]),
            np.multiply.outer(stock, shares**0),
            outcome[2],
        )
