"""The keys under `logbooks`: how daily records become the catch and index tables."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from analysis.inputs.settings.document import Section
from analysis.inputs.settings.table_options import Encoding
from analysis.inputs.settings.values import Fraction, Name, NotNegative, Number, Positive, Year

Names = Annotated[tuple[Name, ...], Field(min_length=1)]
Selection = dict[Name, Names]
"""Columns, each with the values to select."""


class Allocation(Section):
    """The stock's share of catch that was logged as a broader `group`.

    It is a fixed `share`; or by place, from a `table`; or, in each grid, the stock's share of
    itself and the groups it is `against` over `ratio_years`.
    """

    group: Name
    years: tuple[Year, Year] | None = None
    where: Selection = Field(default_factory=dict)
    share: NotNegative | None = Field(None, le=1)
    table: Name | None = None
    against: Names | None = None
    ratio_years: tuple[Year, Year] | None = None

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        ways = [self.share, self.table, self.against]
        if ways.count(None) != 2 or (self.against is None) != (self.ratio_years is None):
            raise ValueError(
                "the share is not clear. Give share, table, or against and ratio_years"
            )
        return self


class GearFromCatch(Section):
    """The rule that gives a gear to a day that was logged without one.

    The gear is `above` if the day's catch of the `groups` is over `threshold_kg`, and otherwise
    `below`. The threshold defaults to their mean catch on days logged as `below`.
    """

    groups: Names
    below: Name
    above: Name
    threshold_kg: Positive | None = None


class Proportion(Section):
    """The rule that a day targets the stock if the stock's share of its value is over a cut-off.

    `relative_prices` are of the other groups, with the stock's as 1.
    """

    relative_prices: dict[Name, Positive] = Field(min_length=1)
    cutoff: Fraction | None = None
    compare: tuple[Fraction, ...] = (0.5, 0.7, 0.9)
    where: Selection = Field(default_factory=dict)
    bootstraps: int = Field(500, ge=50, le=5000)


class Revenue(Section):
    """The rule that classes a day as target, mixed or non-target by what each group earned.

    `prices` names a table of `year`, `group` and `price`.
    """

    prices: Name
    target_ratio: Number = Field(2.0, ge=1)
    non_target_ratio: Positive = Field(0.5, le=1)


class Zeros(Section):
    """The rule that finds false zeros: days on which the stock was not being fished for.

    A zero is false on a day with none of `associated` and much of any of `indicators_kg`. A
    threshold of null is the group's mean catch on all days without the stock.
    """

    associated: Names
    indicators_kg: dict[Name, NotNegative | None] = Field(min_length=1)


class Targeting(Section):
    """The rules, all optional, that tell whether a day's fishing was aimed at the stock."""

    proportion: Proportion | None = None
    revenue: Revenue | None = None
    zeros: Zeros | None = None


_RULE_KEYS = {
    "multi-day": (),
    "no-catch": (),
    "off-target": (),
    "false-zero": (),
    "few-years": ("least",),
    "few-days": ("least",),
    "minor-fishers": ("share",),
    "minor-grids": ("share",),
    "missing": ("columns",),
    "range": ("column", "limits"),
    "keep": ("column", "values"),
}


class Exclusion(Section):
    """One rule that removes days from the catch rates, with the keys that the rule needs."""

    rule: Literal[
        "multi-day", "no-catch", "missing", "range", "keep", "off-target", "false-zero",
        "few-years", "few-days", "minor-fishers", "minor-grids",
    ]  # fmt: skip
    columns: Names | None = None
    column: Name | None = None
    limits: tuple[Number, Number] | None = None
    values: Names | None = None
    least: int | None = Field(None, ge=1)
    share: Fraction | None = None

    @model_validator(mode="after")
    def _keys_suit_rule(self) -> Self:
        keys = _RULE_KEYS[self.rule]
        if self.model_fields_set - {"rule"} != set(keys):
            raise ValueError(
                f"these are not the keys of {self.rule}. Give it {' and '.join(keys) or 'none'}"
            )
        return self


class EffortOffset(Section):
    """Observed effort, such as pots a day, by year and region, over a `reference` amount."""

    observations: Name
    formula: Name = "pots ~ year + region"
    reference: Positive = 1.0
    same_as: dict[Name, Name] = Field(default_factory=dict)


class GearPower(Section):
    """The model of fishing power, from each boat's gear in each year.

    `table` has `boat`, `year` and the gear columns that the formula uses.
    """

    table: Name
    formula: Name
    reference_year: Year | None = None


class Index(Section):
    """An index series, standardised from the fisher-days or from a survey's own `records`."""

    formula: Name
    family: Name = "gaussian"
    presence_formula: Name | None = None
    records: Name | None = None
    by: Literal["year", "month"] = "year"
    where: Selection = Field(default_factory=dict)
    reference_years: int = Field(5, ge=1)
    least_records: int = Field(20, ge=1)
    with_cv: bool = False
    largest_residual: Positive | None = None


class Part(Section):
    """The fleet, and any sector of it, that some catch belongs to."""

    fleet: Name
    sector: Name | None = None


class Harvest(Part):
    """The records that a fleet takes, if no earlier entry has."""

    where: Selection = Field(default_factory=dict)


class Recreational(Part):
    """Surveyed harvest, filled in from an `index` at constant effort.

    Estimates by other methods are scaled to the `standard_method`, unless `ratios` are given.
    """

    surveys: Name
    index: Name
    standard_method: Name | None = None
    ratios: dict[Name, Positive] = Field(default_factory=dict)
    months_like: Selection = Field(default_factory=dict)


class Reconstruction(Section):
    """One way of carrying the first logbook catch back in time.

    It follows the `trend` table, or is flat if there is none.
    """

    trend: Name | None = None
    taper_until: Year | None = None
    multiplier: Positive = 1.0


class History(Part):
    """Catch before the logbooks. Years in the `reported` table take its `share` of that catch."""

    first_year: Year
    anchor_years: int = Field(1, ge=1)
    reported: Name | None = None
    share: Positive = Field(1.0, le=1)
    variants: dict[Name, Reconstruction] = Field(min_length=1)
    use: Name | None = None


class Map(Section):
    """The layout of grids that are named by a letter and a number.

    `west` and `north` place the corner of grid A1.
    """

    cell_degrees: Positive = 0.5
    west: Number | None = None
    north: Number | None = None


class Logbooks(Section):
    """The daily records of a fishery, and each step that turns them into catch and indices."""

    file: Name
    preset: Literal["queensland"] | None = None
    columns: dict[Name, Name] = Field(default_factory=dict)
    encoding: Encoding | None = None
    date_order: Literal["day-first", "month-first"] | None = None
    first_year: Year | None = None
    last_year: Year | None = None
    remove_duplicates: bool = False
    stock: Name
    species: dict[Name, Names] = Field(default_factory=dict)
    kg_per_animal: Positive | None = None
    gears: dict[Name, Names] = Field(default_factory=dict)
    regions: dict[Name, Names] = Field(default_factory=dict)
    allocations: tuple[Allocation, ...] = ()
    gear_from_catch: GearFromCatch | None = None
    lookups: tuple[Name, ...] = ()
    targeting: Targeting = Targeting()
    exclusions: tuple[Exclusion, ...] = ()
    impute: dict[Name, Name] = Field(default_factory=dict)
    effort_offset: EffortOffset | None = None
    gear_power: GearPower | None = None
    indices: dict[Name, Index] = Field(default_factory=dict)
    harvest: tuple[Harvest, ...] = ()
    recreational: Recreational | None = None
    history: History | None = None
    map: Map = Map()
    least_boats: int = Field(5, ge=1)

    @property
    def files(self) -> list[str]:
        """Every table that these settings name."""
        names: list[str | None] = [self.file]
        names += [allocation.table for allocation in self.allocations]
        names += self.lookups
        if self.targeting.revenue:
            names.append(self.targeting.revenue.prices)
        if self.effort_offset:
            names.append(self.effort_offset.observations)
        if self.gear_power:
            names.append(self.gear_power.table)
        names += [index.records for index in self.indices.values()]
        if self.recreational:
            names.append(self.recreational.surveys)
        if self.history:
            names.append(self.history.reported)
            names += [variant.trend for variant in self.history.variants.values()]
        return list(dict.fromkeys(name for name in names if name is not None))
