"""`simulation.yml`: the recipe for a shipped assessment's simulated data."""

from typing import Any, Literal

from pydantic import Field

from analysis.inputs.settings.document import Section
from analysis.inputs.settings.sizes import Sex
from analysis.inputs.settings.values import ByMonth, Month, Name, NotNegative, Positive

SIMULATION_FILE = "simulation.yml"
YearAndMonth = tuple[int, Month]
"""A calendar year and month."""


class MeanCatch(Section):
    """A published mean over a span of fishing years."""

    years: tuple[int, int]
    catch_t: Positive


class CatchTotal(Section):
    """A published total, or mean, of several recipes over a span of fishing years."""

    of: tuple[Name, ...] = Field(min_length=1)
    years: tuple[int, int]
    catch_t: Positive
    per_year: bool = False


class CatchRecipe(Section):
    """The catch of a fleet, or of one `sector` of a `fleet`, in tonnes by fishing year.

    `published_t` is met exactly, and so is `mean`. Other years vary by `annual_cv` round a line
    through those and `outline_t`, and stay below the largest published catch. `by_month` runs
    from January.
    """

    fleet: Name | None = None
    sector: Name | None = None
    published_t: dict[int, NotNegative] = Field(default_factory=dict)
    outline_t: dict[int, NotNegative]
    mean: MeanCatch | None = None
    annual_cv: NotNegative
    by_month: ByMonth
    monthly_cv: NotNegative


class IndexRecipe(Section):
    """The recipe for one index series, whose geometric mean is about `level`.

    It has a value for each of `months` from `first` to `last`, or with no months one for each
    fishing year. A series that is not drawn from the model follows its `outline` by year, times
    `by_month` and lognormal noise.
    """

    first: YearAndMonth
    last: YearAndMonth
    months: tuple[Month, ...] = tuple(range(1, 13))
    without_years: tuple[int, ...] = ()
    level: Positive
    outline: dict[int, Positive] = Field(default_factory=dict)
    by_month: ByMonth = (1.0,) * 12
    cv: NotNegative = 0.0


class SampleRecipe(Section):
    """The recipe for one fleet's size samples, each of so many `animals` of each sex.

    They are taken in these `months` of calendar years, or with no months over whole fishing years.
    `usual_size_mm` is any size that such a sample could hold. It has no effect on the draw.
    """

    years: tuple[int, ...]
    months: tuple[Month, ...] = ()
    sexes: tuple[Sex, ...]
    type: Literal["total", "retained", "discarded"] = "total"
    animals: int = Field(ge=1)
    usual_size_mm: Positive


class TableRecipe(Section):
    """The recipe for a supporting table.

    It has `rows` for each of the `groups`, with each combination of the values in `cross`. A column
    is arithmetic on the earlier ones, on `z`, a new standard normal for each row, and on `u`, one
    for each combination. One that is `counted` is a binomial draw from that other column.
    """

    groups: tuple[dict[str, Any], ...] = ({},)
    cross: dict[str, tuple[Any, ...]] = Field(default_factory=dict)
    rows: int = Field(1, ge=1)
    columns: dict[str, str]
    counted: dict[str, str] = Field(default_factory=dict)
    hidden: tuple[str, ...] = ()


class OtherModel(Section):
    """Size samples for a `model` of the comparison, drawn from it at these `parameters`.

    Its recruits of each year are those that reach the main model `lag_years` later.
    """

    model: Name
    lag_years: int = Field(0, ge=0)
    parameters: dict[str, float]
    settings: dict[str, Any] = Field(default_factory=dict)
    compositions: dict[Name, SampleRecipe] = Field(min_length=1)


class Simulation(Section):
    """The contents of `simulation.yml`.

    `depletion` and `spawning_ratio` hold published values, by year, that the recruitment is
    adjusted to meet. `parameters` gives true values that differ from those in the assessment, and
    `settings` overrides its settings while the data are drawn. With `logbooks`, the catch and index
    tables are the truth that those are made from. Deviations with no published value are drawn with
    `deviation_sd`, round any `deviation_outline`.
    """

    seed: int = Field(ge=0)
    catch: dict[Name, CatchRecipe] = Field(min_length=1)
    index: dict[Name, IndexRecipe] = Field(min_length=1)
    catch_totals: tuple[CatchTotal, ...] = ()
    compositions: dict[Name, SampleRecipe] = Field(default_factory=dict)
    comparison: OtherModel | None = None
    tables: dict[Name, TableRecipe] = Field(default_factory=dict)
    spawning_ratio: dict[int, Positive] = Field(default_factory=dict)
    deviation_outline: dict[int, float] = Field(default_factory=dict)
    deviation_sd: NotNegative = 0.0
    logbooks: dict[str, Any] | None = None
    settings: dict[str, Any] = Field(default_factory=dict)
    parameters: dict[str, float] = Field(default_factory=dict)
    depletion: dict[int, Positive] = Field(default_factory=dict)
    own_rules_depletion: dict[int, Positive] = Field(default_factory=dict)
