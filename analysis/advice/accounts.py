"""From catch to revenue, effort, cost and profit, for any model."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array, Cube, Matrix
from analysis.inputs.assessment import Assessment
from analysis.inputs.economics import Economics
from analysis.models.protocol import Takings


class Accounts(NamedTuple):
    """By row and then fleet, of those that have costs. Revenue is by grade too."""

    catch_t: Matrix
    revenue_by_grade: Cube
    catch_rate: Matrix
    effort: Matrix
    cost: Matrix

    @property
    def revenue(self) -> Matrix:
        return self.revenue_by_grade.sum(axis=2)

    @property
    def profit(self) -> Matrix:
        return self.revenue - self.cost


@dataclass(frozen=True)
class Market:
    """`catchability` is each fleet's catch rate for a tonne of stock, by row, step and fleet.

    `cost_factors` scale the variable and the fixed costs of each row.
    """

    assessment: Assessment[Any]
    catchability: Cube
    cost_factors: tuple[Any, Any] = (1.0, 1.0)

    @classmethod
    def at(cls, assessment: Assessment[Any], outputs: Mapping[str, Array]) -> "Market":
        """From trajectories, by `group/name` and with one row for each parameter vector."""
        settings, columns = assessment.settings, []
        season = outputs.get("seasonal/catchability", np.ones((1, assessment.steps_per_year)))
        for costs in settings.economics.fleets.values():
            name = settings.series_of(costs.catch_rate)[-1]
            follows = name not in settings.series or settings.series[name].seasonal
            columns.append(outputs[f"quantities/catchability:{name}"][:, None] * season**follows)
        return cls(assessment, np.stack(columns, axis=2))

    @property
    def settings(self) -> Economics:
        return self.assessment.settings.economics

    @cached_property
    def prices(self) -> Matrix:
        """For a tonne, by step and grade. The months of a step count by their catch."""
        assessment, shift = self.assessment, 1 - self.assessment.calendar.start_month
        weights = assessment.catch.amounts[:, -len(assessment.recent_years) :].sum(axis=(0, 1))
        if self.settings.catch_by_month:
            weights = np.roll(self.settings.catch_by_month, shift)
        by_step = weights.reshape(assessment.steps_per_year, -1) + 1e-12
        by_month = np.roll([price.per_kg for price in self.settings.prices], shift, axis=1)
        return (
            1000
            * ((by_month.reshape(-1, *by_step.shape) * by_step).sum(axis=2) / by_step.sum(axis=1)).T
        )

    def with_uncertain_costs(self, rng: np.random.Generator) -> "Market":
        sd = np.sqrt(np.log1p(self.settings.cost_cv**2))
        variable, fixed = rng.lognormal(-(sd**2) / 2, sd, (2, len(self.catchability)))
        return replace(self, cost_factors=(variable, fixed))

    def accounts(self, takings: Takings) -> Accounts:
        """Gardner et al. (2009), Equations 2 and 3, with the costs of Sumpton et al. (2015)."""
        places = [list(takings.fleets).index(name) for name in self.settings.fleets]
        catch, rates = (
            takings.catch_t[:, :, places],
            takings.available_t[:, :, places] * self.catchability,
        )
        revenue, landed = np.einsum("isfg,sg->ifg", catch, self.prices), catch.sum(axis=3)
        effort = (1000 * landed / np.maximum(rates, 1e-300)).sum(axis=1)
        cost = np.empty(effort.shape)
        for f, costs in enumerate(self.settings.fleets.values()):
            line = costs.effort
            converted = np.maximum(
                line.intercept + line.slope * effort[:, f] ** line.power, line.least
            )
            effort[:, f] = converted * (effort[:, f] > 0)
            variable = (
                costs.crew_share * revenue[:, f].sum(axis=1)
                + sum(costs.per_effort.values()) * effort[:, f]
            )
            fixed = costs.fixed_per_year + costs.fixed_per_effort * effort[:, f]
            cost[:, f] = self.cost_factors[0] * variable + self.cost_factors[1] * fixed
        return Accounts(landed.sum(axis=1), revenue, rates.mean(axis=1), effort, cost)

    def ledger(self, takings: Takings) -> dict[str, Array]:
        """Totals by row. The catch rate and the stock are those of the first fleet with costs."""
        books, first = (
            self.accounts(takings),
            list(takings.fleets).index(next(iter(self.settings.fleets))),
        )
        return {
            "catch_t": takings.catch_t.sum(axis=(1, 2, 3)),
            "catch_rate": books.catch_rate[:, 0],
            **{
                key: getattr(books, key).sum(axis=1)
                for key in ("effort", "cost", "revenue", "profit")
            },
            "biomass_t": takings.available_t[:, :, first].mean(axis=1),
            "spawning": takings.spawning,
            **{f"revenue:{n}": own for n, own in enumerate(books.revenue_by_grade.sum(axis=1).T)},
        }


def present_value(profits: Matrix, rate: float, *, terminal: bool = False) -> Array:
    """Of each row of years, the first a year away. A `terminal` value repeats the last for ever."""
    weights = (1 + rate) ** -np.arange(1.0, profits.shape[-1] + 1)
    if terminal:
        weights[-1] *= (1 + rate) / rate
    return profits @ weights
