"""Equilibrium and projection of the delay-difference stock, for many parameter vectors at once."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, Matrix
from analysis.biology.stock_recruit import equilibrium_recruitment, relative_recruitment
from analysis.compiled import kernel
from analysis.models.delay_difference.equilibrium import per_recruit
from analysis.models.delay_difference.layout import Data
from analysis.models.protocol import HIGHEST_STEP_F, Outcome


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
def _equilibrium(data: Data, batch: Batch, f: Array) -> Matrix:
    outcome, fishing = np.empty((2, f.size)), np.empty(data.spawning.size)
    for i in range(f.size):
        for k in range(fishing.size):
            fishing[k] = min(f[i] * batch.pattern[i, k], HIGHEST_STEP_F)
        cycle = per_recruit(data, batch.shares[i], batch.natural[i], fishing)
        relative = batch.r0[i] * cycle.spawners / batch.unfished_spawners[i]
        recruits = batch.r0[i] * max(equilibrium_recruitment(relative, batch.compensation[i]), 0.0)
        outcome[0, i] = recruits * cycle.catch / 1000
        outcome[1, i] = recruits * cycle.biomass.mean() / batch.unfished_biomass[i]
    return outcome


@kernel
def _advance(data: Data, batch: Batch, states: Matrix, f: Array, deviation: Array) -> Matrix:
    """Moves `states` on by a year, in place."""
    outcome, steps = np.zeros((2, f.size)), data.spawning.size
    for i in range(f.size):
        alive, weight, natural = states[i, 0], states[i, 1], batch.natural[i]
        parents = states[i, 2] / batch.unfished_spawners[i]
        recruits = batch.r0[i] * relative_recruitment(parents, batch.compensation[i])
        recruits *= math.exp(deviation[i])
        half_survival, spawners = math.exp(-natural / 2), 0.0
        for k in range(steps):
            alive += recruits * batch.shares[i, k]
            weight += recruits * batch.shares[i, k] * data.recruit_weight
            fishing = min(f[i] * batch.pattern[i, k], HIGHEST_STEP_F)
            harvest = -math.expm1(-fishing)
            survival = half_survival**2 * (1 - harvest)
            outcome[0, i] += harvest * weight * half_survival / 1000
            outcome[1, i] += weight / (steps * batch.unfished_biomass[i])
            spawners += data.spawning[k] * alive * (1 - survival) / (natural + fishing)
            weight = survival * (data.gain * alive + data.rho * weight)
            alive *= survival
        states[i, 0], states[i, 1], states[i, 2] = alive, weight, spawners
    return outcome


@dataclass(frozen=True)
class DelayDifferenceStocks:
    data: Data
    batch: Batch
    states: Matrix
    recruitment_sd: Array

    @property
    def highest_f(self) -> float:
        return HIGHEST_STEP_F * self.data.spawning.size

    def equilibrium(self, f: Array) -> Outcome:
        return Outcome(*_equilibrium(self.data, self.batch, f))

    def advance(self, f: Array, deviation: Array) -> tuple[Outcome, "DelayDifferenceStocks"]:
        states = self.states.copy()
        outcome = Outcome(*_advance(self.data, self.batch, states, f, deviation))
        return outcome, replace(self, states=states)
