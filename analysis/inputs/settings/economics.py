"""The keys under `economics` and `evaluation`: prices, costs, and the strategies to compare."""

import itertools
from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from analysis.inputs.settings.document import Section
from analysis.inputs.settings.sizes import Lengths, Sex, SizeLimit
from analysis.inputs.settings.values import ByMonth, Name, NotNegative, Number, Positive, Share

MOST_STRATEGIES = 1000
Rate = Annotated[Number, Field(ge=0, lt=1)]


def _twelve(value: Any) -> Any:
    """Repeat a single price for each month, and leave a list as it is."""
    return value if isinstance(value, list | tuple) else [value] * 12


class Price(Section):
    """The price of one grade: animals under a weight, or all the rest.

    `per_kg` is given as one price, or as those of January to December.
    """

    under_kg: Positive | None = None
    per_kg: Annotated[ByMonth, BeforeValidator(_twelve)]


class Effort(Section):
    """The conversion from catch over catch rate to a year's effort, in `unit`.

    Effort is `intercept` + `slope` * (kg over catch rate) ** `power`, and at least `least`.
    """

    unit: Name = "units of effort"
    intercept: NotNegative = 0.0
    slope: Positive = 1.0
    power: Positive = 1.0
    least: NotNegative = 0.0

    @property
    def is_plain(self) -> bool:
        """Whether effort is simply the catch in kg over the catch rate."""
        return (self.intercept, self.slope, self.power) == (0, 1, 1)


class Boat(Section):
    """The fixed costs of a fleet whose boats come and go with effort (Sumpton et al. 2015)."""

    cost_per_year: NotNegative = 0.0
    investment: NotNegative = 0.0
    opportunity_rate: Rate = 0.0
    depreciation_rate: Rate = 0.0
    share: Share = 1.0
    effort_per_year: Positive


class Costs(Section):
    """The costs of one fleet. `catch_rate` names its index series, which must be of weight."""

    catch_rate: Name
    effort: Effort = Effort()
    per_effort: dict[Name, NotNegative] = Field(default_factory=dict)
    crew_share: Rate = 0.0
    boat: Boat | None = None
    fixed_per_year: NotNegative = 0.0

    @property
    def fixed_per_effort(self) -> float:
        """A boat's yearly fixed costs, spread over each unit of its effort."""
        boat = self.boat
        if boat is None:
            return 0.0
        capital = (boat.opportunity_rate + boat.depreciation_rate) * boat.investment
        return boat.share * (boat.cost_per_year + capital) / boat.effort_per_year


class Economics(Lengths):
    """The prices, costs and discounting of the fishery.

    A fleet that is not under `fleets`, such as a recreational one, earns and costs nothing.
    """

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
        """The weights that divide one price grade from the next, from lightest to heaviest."""
        return [price.under_kg for price in self.prices if price.under_kg]


class Rules(Section):
    """Changes to the last year's retention, for every fleet."""

    legal_sizes: tuple[SizeLimit, ...] = ()
    no_maximum: bool = False
    shares: dict[Sex, Share] = Field(default_factory=dict)

    @property
    def changes_anything(self) -> bool:
        """Whether any rule differs from the last year's."""
        return bool(self.legal_sizes or self.no_maximum or self.shares)


class Option(Rules):
    """A strategy to evaluate: a constant catch limit, with any change of rules."""

    catch_t: NotNegative


class Grid(Lengths):
    """A set of strategies that has every combination of these catch limits and minimum sizes."""

    catch_t: tuple[NotNegative, ...] = Field(min_length=1, max_length=6)
    female_mm: tuple[Positive, ...] = Field(min_length=2)
    male_mm: tuple[Positive, ...] = Field(min_length=2)

    def options(self) -> Iterator[Option]:
        """Yield each strategy of the grid, with the male size varying fastest."""
        for catch, female, male in itertools.product(self.catch_t, self.female_mm, self.male_mm):
            limits = SizeLimit(sex="female", min_mm=female), SizeLimit(sex="male", min_mm=male)
            yield Option(catch_t=catch, legal_sizes=limits)


class RecentRecruitment(Section):
    """The recent `years` whose recruitment the future repeats.

    They end before the `omit_last` latest, whose recruits the data have hardly seen.
    """

    years: int = Field(ge=2)
    omit_last: int = Field(0, ge=0)

    def among(self, fitted: range) -> range:
        """Those years, of the ones that have a `fitted` deviation. There may be fewer."""
        seen = range(fitted.start, fitted.stop - self.omit_last)
        return seen[-self.years :]


class Evaluation(Section):
    """The strategies to project, and how to project them.

    `cost_factors` and `discount_rates` are alternatives at which to value the named strategies.
    """

    strategies: dict[Name, Option] = Field(min_length=1, max_length=12)
    grid: Grid | None = None
    replicates: int = Field(1000, ge=10, le=20_000)
    recruitment: Literal["fitted", "lognormal"] = "fitted"
    cost_factors: tuple[Positive, ...] = Field((), max_length=4)
    discount_rates: tuple[Rate, ...] = Field((), max_length=4)
    recent_recruitment: RecentRecruitment | None = None

    @model_validator(mode="after")
    def _not_too_many(self) -> Self:
        grid = self.grid
        if grid and len(grid.catch_t) * len(grid.female_mm) * len(grid.male_mm) > MOST_STRATEGIES:
            raise ValueError(f"the grid has over {MOST_STRATEGIES:,} strategies. Use fewer values")
        return self

    @model_validator(mode="after")
    def _one_source_of_recruits(self) -> Self:
        if self.recent_recruitment and self.recruitment == "lognormal":
            raise ValueError(
                "recent_recruitment chooses among the fitted deviations, which lognormal "
                "recruitment does not use. Remove one of the two"
            )
        return self

    def changes(self) -> Iterator[tuple[str, Rules]]:
        """Yield the changes of rules that a model must support, each after its settings key."""
        for strategy in self.strategies.values():
            if strategy.changes_anything:
                yield "strategies", strategy
        if self.grid:
            yield "grid", next(self.grid.options())
