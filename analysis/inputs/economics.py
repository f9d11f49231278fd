"""The keys under `economics` and `evaluation`: prices, costs, and the strategies to compare."""

import itertools
from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from analysis.inputs.document import Section
from analysis.inputs.sizes import Lengths, Sex, SizeLimit
from analysis.inputs.values import ByMonth, Name, NotNegative, Number, Positive, Share

MOST_STRATEGIES = 1000
Rate = Annotated[Number, Field(ge=0, lt=1)]


def _twelve(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value] * 12


class Price(Section):
    """For animals under a weight, or for the rest. One price, or January's to December's."""

    under_kg: Positive | None = None
    per_kg: Annotated[ByMonth, BeforeValidator(_twelve)]


class Effort(Section):
    """A year's effort in `unit`: `intercept` + `slope` * (kg over catch rate) ** `power`."""

    unit: Name = "units of effort"
    intercept: NotNegative = 0.0
    slope: Positive = 1.0
    power: Positive = 1.0
    least: NotNegative = 0.0

    @property
    def is_plain(self) -> bool:
        """Whether the catch rate is in kg for each unit."""
        return (self.intercept, self.slope, self.power) == (0, 1, 1)


class Boat(Section):
    """Fixed costs, of a fleet whose boats come and go with its effort (Sumpton et al. 2015)."""

    cost_per_year: NotNegative = 0.0
    investment: NotNegative = 0.0
    opportunity_rate: Rate = 0.0
    depreciation_rate: Rate = 0.0
    share: Share = 1.0
    effort_per_year: Positive


class Costs(Section):
    """Of one fleet. `catch_rate` names its index series, which is of weight."""

    catch_rate: Name
    effort: Effort = Effort()
    per_effort: dict[Name, NotNegative] = Field(default_factory=dict)
    crew_share: Rate = 0.0
    boat: Boat | None = None
    fixed_per_year: NotNegative = 0.0

    @property
    def fixed_per_effort(self) -> float:
        if (boat := self.boat) is None:
            return 0.0
        capital = (boat.opportunity_rate + boat.depreciation_rate) * boat.investment
        return boat.share * (boat.cost_per_year + capital) / boat.effort_per_year


class Economics(Lengths):
    """A fleet that is not under `fleets`, such as a recreational one, earns and costs nothing."""

    currency: Name = "$"
    prices: tuple[Price, ...] = Field(min_length=1, max_length=8)
    catch_by_month: ByMonth | None = None
    fleets: dict[Name, Costs] = Field(min_length=1)
    discount_rate: Rate = 0.05
    terminal_value: bool = False
    cost_cv: NotNegative = Field(0.0, le=1)
    legal_sizes_mm: tuple[Positive, ...] = Field((), max_length=30)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        edges = self.grades_kg
        if (
            self.prices[-1].under_kg
            or len(edges) < len(self.prices) - 1
            or edges != sorted(set(edges))
        ):
            raise ValueError("the grades are not clear. Give each but the last an under_kg, rising")
        if self.terminal_value and not self.discount_rate:
            raise ValueError("a terminal value would be infinite. Raise discount_rate")
        return self

    @property
    def grades_kg(self) -> list[float]:
        return [price.under_kg for price in self.prices if price.under_kg]


class Rules(Section):
    """Changes to the last year's retention, for every fleet."""

    legal_sizes: tuple[SizeLimit, ...] = ()
    no_maximum: bool = False
    shares: dict[Sex, Share] = Field(default_factory=dict)

    @property
    def changes_anything(self) -> bool:
        return bool(self.legal_sizes or self.no_maximum or self.shares)


class Option(Rules):
    catch_t: NotNegative


class Grid(Lengths):
    """Every combination of these catch limits and minimum sizes."""

    catch_t: tuple[NotNegative, ...] = Field(min_length=1, max_length=6)
    female_mm: tuple[Positive, ...] = Field(min_length=2)
    male_mm: tuple[Positive, ...] = Field(min_length=2)

    def options(self) -> Iterator[Option]:
        for catch, female, male in itertools.product(self.catch_t, self.female_mm, self.male_mm):
            limits = SizeLimit(sex="female", min_mm=female), SizeLimit(sex="male", min_mm=male)
            yield Option(catch_t=catch, legal_sizes=limits)


class Evaluation(Section):
    """`cost_factors` and `discount_rates` are the alternatives to try."""

    strategies: dict[Name, Option] = Field(min_length=1, max_length=12)
    grid: Grid | None = None
    replicates: int = Field(1000, ge=10, le=20_000)
    recruitment: Literal["fitted", "lognormal"] = "fitted"
    cost_factors: tuple[Positive, ...] = Field((), max_length=4)
    discount_rates: tuple[Rate, ...] = Field((), max_length=4)

    @model_validator(mode="after")
    def _not_too_many(self) -> Self:
        if (g := self.grid) and len(g.catch_t) * len(g.female_mm) * len(
            g.male_mm
        ) > MOST_STRATEGIES:
            raise ValueError(f"the grid has over {MOST_STRATEGIES:,} strategies. Use fewer values")
        return self

    def changes(self) -> Iterator[tuple[str, Rules]]:
        """The key of each change of rules, and the change."""
        yield from (("strategies", s) for s in self.strategies.values() if s.changes_anything)
        if self.grid:
            yield "grid", next(self.grid.options())
