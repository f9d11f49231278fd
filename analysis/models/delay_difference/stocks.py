"""Equilibrium and projection of the delay-difference stock, for many parameter vectors at once.

Equation numbers are those of Wickens et al. (2023).
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Matrix
from analysis.core.compiled import kernel
from analysis.models.biology.stock_recruit import equilibrium_recruitment, relative_recruitment
from analysis.models.delay_difference.equilibrium import per_recruit
from analysis.models.delay_difference.layout import Data
from analysis.models.protocol import HIGHEST_STEP_F, Outcome, StocksDefaults, Takings

_CATCH_T, _DEPLETION, _SPAWNING = range(3)
"""The rows of a year's outcome. Depletion and spawning are shares of their unfished levels."""
_NUMBERS, _BIOMASS, _SPAWNERS = range(3)
"""The columns of `states`. From `_SPAWNERS` on, they are the last `lag` years, oldest first."""


class Batch(NamedTuple):
    """What stays the same from year to year, with one row for each parameter vector."""

    r0: Array  # (rows,) unfished recruits a year
    compensation: Array  # (rows,) exp(xi), which sets steepness
    unfished_spawners: Array  # (rows,) unfished spawning output, in females
    natural: Array  # (rows,) natural mortality per step
    shares: Matrix  # (rows, steps) the share of a year's recruits in each step
    unfished_biomass: Array  # (rows,) the unfished year's mean, in kg
    pattern: Matrix  # (rows, steps) the share of a year's fishing mortality in each step


@kernel
def _equilibrium(data: Data, batch: Batch, f: Array, record: Matrix) -> Matrix:
    """The steady catch in tonnes, depletion and spawning, as a matrix of shape (3, rows).

    `f` is each row's fishing mortality per year. `record` has shape (rows, steps), and is filled
    with the biomass at the start of each step, in kg.
    """
    steps = data.spawning.size
    outcome = np.empty((3, f.size))
    fishing = np.empty(steps)
    for i in range(f.size):
        # 1. The cycle that one recruit a year sustains under this fishing.
        for k in range(steps):
            fishing[k] = min(f[i] * batch.pattern[i, k], HIGHEST_STEP_F)
        cycle = per_recruit(data, batch.shares[i], batch.natural[i], fishing)

        # 2. The recruitment that replaces itself, or none if the stock collapses.
        relative = batch.r0[i] * cycle.spawners / batch.unfished_spawners[i]
        recruits = batch.r0[i] * max(equilibrium_recruitment(relative, batch.compensation[i]), 0.0)

        # 3. Scale the cycle by those recruits.
        outcome[_CATCH_T, i] = recruits * cycle.catch / 1000
        outcome[_DEPLETION, i] = recruits * cycle.biomass.mean() / batch.unfished_biomass[i]
        outcome[_SPAWNING, i] = recruits * cycle.spawners / batch.unfished_spawners[i]
        for k in range(steps):
            record[i, k] = recruits * cycle.biomass[k]
    return outcome


@kernel
def _advance(
    data: Data, batch: Batch, states: Matrix, f: Array, deviation: Array, record: Matrix
) -> Matrix:
    """The coming year's catch in tonnes, depletion and spawning, as a matrix of shape (3, rows).

    `f` is each row's fishing mortality per year, and `deviation` its log deviation in recruitment.
    `states` has shape (rows, 2 + lag), and is moved on by a year in place. `record` has shape
    (rows, steps), and is filled with the biomass at the start of each step, in kg.
    """
    steps = data.spawning.size
    outcome = np.zeros((3, f.size))
    for i in range(f.size):
        alive = states[i, _NUMBERS]
        weight = states[i, _BIOMASS]
        natural = batch.natural[i]
        half_survival = math.exp(-natural / 2)

        # 1. Spawning a lag ago sets this year's recruits (E.3 and E.4).
        parents = states[i, _SPAWNERS] / batch.unfished_spawners[i]
        recruits = batch.r0[i] * relative_recruitment(parents, batch.compensation[i])
        recruits *= math.exp(deviation[i])

        spawners = 0.0
        for k in range(steps):
            # 2. The step's recruits arrive (the last terms of E.1 and E.2).
            arriving = recruits * batch.shares[i, k]
            alive += arriving
            weight += arriving * data.recruit_weight
            record[i, k] = weight
            outcome[_DEPLETION, i] += weight / (steps * batch.unfished_biomass[i])

            # 3. The catch is taken after half a step of natural mortality.
            fishing = min(f[i] * batch.pattern[i, k], HIGHEST_STEP_F)
            harvest = -math.expm1(-fishing)
            outcome[_CATCH_T, i] += harvest * weight * half_survival / 1000

            # 4. Survival to the end of the step (E.9).
            survival = half_survival**2 * (1 - harvest)

            # 5. Females spawn (E.8).
            spawners += data.spawning[k] * alive * (1 - survival) / (natural + fishing)

            # 6. The survivors grow, and pass to the next step (the rest of E.1 and E.2).
            weight = survival * (data.gain * alive + data.rho * weight)
            alive *= survival

        states[i, _NUMBERS] = alive
        states[i, _BIOMASS] = weight
        for column in range(_SPAWNERS, _SPAWNERS + data.lag - 1):
            states[i, column] = states[i, column + 1]
        states[i, -1] = spawners
        outcome[_SPAWNING, i] = spawners / batch.unfished_spawners[i]
    return outcome


def catch_and_stock(biomass: Matrix, natural: Array, fishing: Matrix) -> tuple[Matrix, Matrix]:
    """Each step's catch, and the mean biomass that a catch rate follows, both in tonnes.

    `biomass` is in kg at the start of the step, and the mortalities are per step. `biomass`,
    `fishing` and both results have shape (rows, steps), and `natural` broadcasts to it.
    """
    share_caught = -np.expm1(-fishing) * np.exp(-natural / 2)
    total = natural + fishing
    catch_t = biomass * share_caught / 1000
    mean_biomass_t = biomass * -np.expm1(-total) / (1000 * total)
    return catch_t, mean_biomass_t


@dataclass(frozen=True)
class DelayDifferenceStocks(StocksDefaults):
    """The stock at the end of the data under many parameter vectors. See `protocol.Stocks`."""

    data: Data
    fleet_shares: dict[str, float]  # each fleet's share of a future catch
    batch: Batch
    states: Matrix  # (rows, 2 + lag) animals, their weight in kg, and recent spawning outputs
    recruitment_sd: Array  # (rows,) the standard deviation of log recruitment

    @property
    def highest_f(self) -> float:
        """The annual fishing mortality of a year in which every step is at the harvest cap."""
        return HIGHEST_STEP_F * self.data.spawning.size

    def equilibrium(self, f: Array) -> Outcome:
        """The steady catch and depletion under each row's annual fishing mortality."""
        biomass = np.empty(self.batch.pattern.shape)
        outcome = _equilibrium(self.data, self.batch, f, biomass)
        return Outcome(catch_t=outcome[_CATCH_T], depletion=outcome[_DEPLETION])

    def advance(self, f: Array, deviation: Array) -> tuple[Outcome, "DelayDifferenceStocks"]:
        """Fish for one year, and return its outcome and the stock that it leaves."""
        states = self.states.copy()
        biomass = np.empty(self.batch.pattern.shape)
        outcome = _advance(self.data, self.batch, states, f, deviation, biomass)
        year = Outcome(catch_t=outcome[_CATCH_T], depletion=outcome[_DEPLETION])
        return year, replace(self, states=states)

    def takings(self, f: Array, deviation: Array | None, grades_kg: Sequence[float]) -> Takings:
        """The coming year by step and fleet, or the equilibrium year if `deviation` is None.

        The model has no sizes, so the whole catch is of one grade.
        """
        batch = self.batch
        biomass = np.empty(batch.pattern.shape)
        if deviation is None:
            outcome = _equilibrium(self.data, batch, f, biomass)
        else:
            outcome = _advance(self.data, batch, self.states.copy(), f, deviation, biomass)
        fishing = np.minimum(f[:, None] * batch.pattern, HIGHEST_STEP_F)
        catch, stock = catch_and_stock(biomass, batch.natural[:, None], fishing)
        shares = np.array(list(self.fleet_shares.values()))
        return Takings(
            fleets=list(self.fleet_shares),
            catch_t=np.multiply.outer(catch, shares[:, None]),
            available_t=np.repeat(stock[..., None], shares.size, axis=-1),
            spawning=outcome[_SPAWNING],
        )
