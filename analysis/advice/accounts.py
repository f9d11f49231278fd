"""From catch to revenue, effort, cost and profit, for any model."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from analysis.core.arrays import Array, Cube, Matrix
from analysis.inputs.assessment import Assessment
from analysis.inputs.settings.economics import Economics, Effort
from analysis.models.protocol import Takings


class Accounts(NamedTuple):
    """Years of fishing in money and effort, for the fleets that have costs.

    Each field is by row, which is a year of the takings, and then by fleet. `revenue_by_grade` is
    by grade too. Money is in the settings' currency, and effort in each fleet's own unit.
    """

    catch_t: Matrix
    revenue_by_grade: Cube
    catch_rate: Matrix
    effort: Matrix
    cost: Matrix

    @property
    def revenue(self) -> Matrix:
        """The revenue from all grades, by row and fleet."""
        return self.revenue_by_grade.sum(axis=2)

    @property
    def profit(self) -> Matrix:
        """Revenue less cost, by row and fleet."""
        return self.revenue - self.cost


@dataclass(frozen=True)
class Market:
    """The prices, costs and catch rates that turn a catch into money.

    `catchability` is each fleet's catch rate for a tonne of stock, by row, step and fleet.
    `cost_factors` scale the variable and the fixed costs of each row.
    """

    assessment: Assessment[Any]
    catchability: Cube
    cost_factors: tuple[Any, Any] = (1.0, 1.0)

    @classmethod
    def at(cls, assessment: Assessment[Any], outputs: Mapping[str, Array]) -> "Market":
        """Make the market from the catchabilities that a model estimates.

        `outputs` are trajectories by `group/name`, with one row for each parameter vector.
        """
        settings = assessment.settings
        season = outputs.get("seasonal/catchability", np.ones((1, assessment.steps_per_year)))
        by_fleet = []
        for costs in settings.economics.fleets.values():
            name = settings.series_of(costs.catch_rate)[-1]
            seasonal = name not in settings.series or settings.series[name].seasonal
            pattern = season if seasonal else np.ones_like(season)
            by_fleet.append(outputs[f"quantities/catchability:{name}"][:, None] * pattern)
        return cls(assessment=assessment, catchability=np.stack(by_fleet, axis=2))

    @property
    def settings(self) -> Economics:
        """The assessment's settings under `economics`."""
        return self.assessment.settings.economics

    @cached_property
    def prices(self) -> Matrix:
        """The price of a tonne, by step and grade. The months of a step count by their catch."""
        assessment = self.assessment
        to_fishing_year = 1 - assessment.calendar.start_month
        if self.settings.catch_by_month:
            catch = np.roll(self.settings.catch_by_month, to_fishing_year)
        else:
            catch = assessment.catch.amounts[:, -len(assessment.recent_years) :].sum(axis=(0, 1))
        weights = catch.reshape(assessment.steps_per_year, -1) + 1e-12  # by step and month in it
        per_kg = np.roll([price.per_kg for price in self.settings.prices], to_fishing_year, axis=1)
        per_kg = per_kg.reshape(len(per_kg), assessment.steps_per_year, -1)
        mean_per_kg = (per_kg * weights).sum(axis=2) / weights.sum(axis=1)
        return 1000 * mean_per_kg.T

    def with_uncertain_costs(self, rng: np.random.Generator) -> "Market":
        """Copy the market, scaling each row's two kinds of cost by lognormal draws of mean 1."""
        sd = np.sqrt(np.log1p(self.settings.cost_cv**2))
        variable, fixed = rng.lognormal(-(sd**2) / 2, sd, size=(2, len(self.catchability)))
        return replace(self, cost_factors=(variable, fixed))

    def accounts(self, takings: Takings) -> Accounts:
        """Work out the revenue, effort and cost of each row of takings, by fleet.

        These are Equations 2 and 3 of Gardner et al. (2009), with the costs of Sumpton et al.
        (2015).
        """
        # 1. Revenue is catch times price, summed over the steps of the year.
        places = [list(takings.fleets).index(name) for name in self.settings.fleets]
        catch_t = takings.catch_t[:, :, places]  # by row, step, fleet and grade
        revenue = np.einsum("isfg,sg->ifg", catch_t, self.prices)

        # 2. Effort is kg over catch rate, summed over the steps.
        landed_t = catch_t.sum(axis=3)
        rates = takings.available_t[:, :, places] * self.catchability
        effort = (1000 * landed_t / np.maximum(rates, 1e-300)).sum(axis=1)

        # 3. Cost is the crew's share of revenue, the running costs of effort, and the fixed costs.
        variable_factor, fixed_factor = self.cost_factors
        cost = np.empty(effort.shape)
        for fleet, costs in enumerate(self.settings.fleets.values()):
            effort[:, fleet] = _in_own_unit(effort[:, fleet], costs.effort)
            crew = costs.crew_share * revenue[:, fleet].sum(axis=1)
            running = sum(costs.per_effort.values()) * effort[:, fleet]
            fixed = costs.fixed_per_year + costs.fixed_per_effort * effort[:, fleet]
            cost[:, fleet] = variable_factor * (crew + running) + fixed_factor * fixed
        return Accounts(
            catch_t=landed_t.sum(axis=1),
            revenue_by_grade=revenue,
            catch_rate=rates.mean(axis=1),
            effort=effort,
            cost=cost,
        )

    def ledger(self, takings: Takings) -> dict[str, Array]:
        """Total the accounts of all fleets, for each row of takings.

        The catch rate and the stock are those of the first fleet with costs. The revenue of each
        grade is under `revenue:0`, `revenue:1` and so on.
        """
        books = self.accounts(takings)
        first_fleet = list(takings.fleets).index(next(iter(self.settings.fleets)))
        totals = {
            "catch_t": takings.catch_t.sum(axis=(1, 2, 3)),
            "catch_rate": books.catch_rate[:, 0],
            "effort": books.effort.sum(axis=1),
            "cost": books.cost.sum(axis=1),
            "revenue": books.revenue.sum(axis=1),
            "profit": books.profit.sum(axis=1),
            "biomass_t": takings.available_t[:, :, first_fleet].mean(axis=1),
            "spawning": takings.spawning,
        }
        for grade, revenue in enumerate(books.revenue_by_grade.sum(axis=1).T):
            totals[f"revenue:{grade}"] = revenue
        return totals


def _in_own_unit(effort: Array, line: Effort) -> Array:
    """Convert kg over catch rate to a fleet's own unit of effort. No fishing stays zero."""
    converted = np.maximum(line.intercept + line.slope * effort**line.power, line.least)
    return converted * (effort > 0)


def present_value(profits: Matrix, rate: float, *, terminal: bool = False) -> Array:
    """Discount each row of yearly profits at this `rate`, with the first a year away.

    With `terminal`, the last year's profit goes on for ever.
    """
    weights = (1 + rate) ** -np.arange(1.0, profits.shape[-1] + 1)
    if terminal:
        weights[-1] *= (1 + rate) / rate
    return profits @ weights
