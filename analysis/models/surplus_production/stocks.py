"""Equilibrium and projection of a surplus-production stock, for many parameter vectors at once.

Fishing mortality `f` is the year's catch over the biomass at its start.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.special import exprel

from analysis.core.arrays import Array
from analysis.models.protocol import HIGHEST_STEP_F, Outcome, StocksDefaults, Takings
from analysis.models.surplus_production.collapse import LEAST_LEFT


class Batch(NamedTuple):
    """What stays the same from year to year. Each array has shape (rows,)."""

    r: Array  # the intrinsic rate of growth, per year
    k_t: Array  # unfished biomass
    shape: Array  # n


@dataclass(frozen=True)
class ProductionStocks(StocksDefaults):
    """The stock after the last catch under many parameter vectors. See `protocol.Stocks`."""

    fleet_shares: dict[str, float]  # each fleet's share of a future catch
    batch: Batch
    log_depletion: Array  # (rows,) at the start of the coming year
    recruitment_sd: Array  # (rows,) the standard deviation of the process error

    @property
    def highest_f(self) -> float:
        """The cap on fishing mortality, which is far above any that a stock can sustain."""
        return HIGHEST_STEP_F

    def equilibrium(self, f: Array) -> Outcome:
        """The steady catch and depletion, at which surplus production equals the catch."""
        f = np.minimum(f, self.highest_f)
        pressure = f / self.batch.r
        bend = self.batch.shape - 1

        # Depletion is (1 - bend * pressure) ** (1 / bend), and Fox's is exp(-pressure).
        with np.errstate(divide="ignore", invalid="ignore"):
            log_depletion = np.log1p(-np.minimum(bend * pressure, 1)) / bend
        depletion = np.exp(np.where(bend == 0, -pressure, log_depletion))
        return Outcome(catch_t=f * depletion * self.batch.k_t, depletion=depletion)

    def advance(self, f: Array, deviation: Array) -> tuple[Outcome, "ProductionStocks"]:
        """Fish for one year, with this process error on the log scale.

        The outcome's depletion is that at the start of the year, so the year's own catch and
        process error show in the next outcome.
        """
        state = self.log_depletion
        production = -self.batch.r * state * exprel((self.batch.shape - 1) * state)
        spare = np.maximum(1 + production - LEAST_LEFT, 0)
        harvest = np.minimum(np.minimum(f, self.highest_f), spare)
        left = LEAST_LEFT + spare - harvest

        depletion = np.exp(state)
        year = Outcome(catch_t=harvest * depletion * self.batch.k_t, depletion=depletion)
        return year, replace(self, log_depletion=state + np.log(left) + deviation)

    def takings(self, f: Array, deviation: Array | None, grades_kg: Sequence[float]) -> Takings:
        """The coming year by fleet, or the equilibrium year if `deviation` is None.

        The model has no sizes, so the whole catch is of one grade.
        """
        year = self.equilibrium(f) if deviation is None else self.advance(f, deviation)[0]
        shares = np.array(list(self.fleet_shares.values()))
        return annual_takings(
            fleets=list(self.fleet_shares),
            catch_t=np.outer(year.catch_t, shares),
            depletion=year.depletion,
            k_t=self.batch.k_t,
        )


def annual_takings(fleets: Sequence[str], catch_t: Array, depletion: Array, k_t: Array) -> Takings:
    """Takings of one step and one grade, from `catch_t` by row and fleet, and depletion by row."""
    biomass_t = depletion * k_t
    return Takings(
        fleets=fleets,
        catch_t=catch_t[:, None, :, None],
        available_t=np.repeat(biomass_t[:, None, None], len(fleets), axis=2),
        spawning=depletion,
    )
