"""Follows one procedure through simulated futures. It is a pure job, which any worker can run."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from pydantic import BaseModel

from analysis.advice.procedures import (
    annual_index,
    constrained,
    control_rule,
    index_ratio_catch,
    index_target_catch,
)
from analysis.advice.reference_points import f_at_depletion, hockey_stick
from analysis.core.arrays import Array
from analysis.inference.update import Fit
from analysis.inputs.settings.closed_loop import Procedure
from analysis.models.protocol import Setup
from analysis.workflow.closed_loop.assessor import Assessor
from analysis.workflow.closed_loop.ledger import known_through
from analysis.workflow.closed_loop.luck import Luck
from analysis.workflow.closed_loop.truth import OperatingModel, TrueStock


@dataclass(frozen=True)
class Fishery:
    """The real assessment, from which every replicate's management starts.

    `setup` is ready for more data, and `fit` is its estimate. `catch_t` is by year. `f_factor` is
    what the advice multiplies the target F by.
    """

    setup: Setup
    fit: Fit
    catch_t: dict[int, float]
    f_factor: float


class Future(NamedTuple):
    """What makes one replicate: a truth, its parameters, and its random numbers."""

    truth: OperatingModel
    theta: Array
    luck: Luck


class History(BaseModel):
    """One replicate, by year. `limit_t` is the catch that was set, and `catch_t` that taken.

    `depletion_ratios` has each usable refit's estimate of depletion, over the truth.
    """

    limit_t: list[float]
    catch_t: list[float]
    depletion: list[float]
    profit: list[float]
    depletion_ratios: list[float]
    failed_fits: int


class Histories(BaseModel):
    replicates: list[History]


class Manager:
    """Sets one true stock's catch limits by a procedure whose every setting is filled in."""

    def __init__(self, fishery: Fishery, procedure: Procedure, stock: TrueStock) -> None:
        real = fishery.setup.assessment
        self._fishery = fishery
        self._procedure = procedure
        self._stock = stock
        self._rule = control_rule(procedure, real.settings.advice)
        buffered = self._rule.model_copy(update={"buffer": self._rule.buffer * fishery.f_factor})
        self._assessor = Assessor(fishery.setup, fishery.fit, buffered)
        self._reported_t = dict(fishery.catch_t)
        self._limit_t = fishery.catch_t[real.years[-1]]
        self._index = annual_index(real.index, procedure.series) if procedure.series else {}
        self._depletion_ratios: list[float] = []
        self._failed_fits = 0

    def manage(self, years: int) -> History:
        """Set a limit and fish, year after year. A limit stands until a new one is set."""
        stock = self._stock
        simulated = range(stock.year, stock.year + years)
        limits_t = []
        for count, year in enumerate(simulated):
            if count % self._procedure.interval_years == 0:
                catch_t = self._advice(data_year=year - self._procedure.data_age_years)
                if catch_t is None:
                    catch_t = self._limit_t
                self._limit_t = constrained(self._procedure, catch_t, self._limit_t)
            limits_t.append(self._limit_t)
            self._reported_t[year] = stock.fish(self._limit_t)
        return History(
            limit_t=limits_t,
            catch_t=list(stock.catch_t.values()),
            depletion=[stock.depletion[year] for year in simulated],
            profit=list(stock.profit.values()),
            depletion_ratios=self._depletion_ratios,
            failed_fits=self._failed_fits,
        )

    def _advice(self, data_year: int) -> float | None:
        """The procedure's catch from what is known up to a year, or None if it can give none."""
        procedure = self._procedure
        if procedure.kind == "model":
            return self._by_refit(data_year)
        if procedure.kind == "perfect-information":
            return self._by_true_stock(data_year)
        if procedure.kind == "index-target":
            return index_target_catch(procedure, self._index_through(data_year))
        if procedure.kind == "index-ratio":
            last_t = self._limit_t or self._last_catch_when_open_t()
            return index_ratio_catch(procedure, self._index_through(data_year), last_t)
        return procedure.catch_t

    def _last_catch_when_open_t(self) -> float:
        """The latest reported catch that was not zero, from which a closed fishery can reopen."""
        return [catch_t for catch_t in self._reported_t.values() if catch_t > 0][-1]

    def _by_refit(self, data_year: int) -> float | None:
        """The control rule's catch from the assessment, refitted to the data up to a year."""
        stock = self._stock
        known = known_through(self._fishery.setup.assessment, stock.data, data_year)
        since_t = [self._reported_t[year] for year in range(data_year + 1, stock.year)]
        advised = self._assessor.advise(known, since_t)
        if advised is None:
            self._failed_fits += 1
            return None
        self._depletion_ratios.append(advised.depletion / max(stock.depletion[data_year], 1e-9))
        return advised.catch_t

    def _by_true_stock(self, data_year: int) -> float:
        """What the control rule's F takes from the true stock, given its depletion in a year."""
        stock = self._stock
        f_target = f_at_depletion(stock.stocks, self._rule.target_depletion)[0]
        share = hockey_stick(np.array(stock.depletion[data_year]), self._rule)
        return stock.catch_at(self._rule.buffer * stock.truth.baseline.f_factor * f_target * share)

    def _index_through(self, data_year: int) -> Array:
        """The procedure's series, as a mean for each year that has it, up to this year."""
        for item in self._stock.data:
            values = [
                row.value
                for row in item.observations
                if row.kind == "index" and row.name == self._procedure.series
            ]
            if values:
                self._index[item.year] = sum(values) / len(values)
        return np.array([value for year, value in self._index.items() if year <= data_year])


def follow(
    fishery: Fishery, procedure: Procedure, futures: Sequence[Future], years: int
) -> Histories:
    """Manage each future by the procedure, for so many years."""
    setups = {future.truth.name: future.truth.setup for future in futures}
    built = {name: setup.build() for name, setup in setups.items()}
    histories = []
    for truth, theta, luck in futures:
        stock = TrueStock(truth, built[truth.name], theta, luck, is_monitored=procedure.needs_data)
        histories.append(Manager(fishery, procedure, stock).manage(years))
    return Histories(replicates=histories)
