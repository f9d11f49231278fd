"""What a model must provide. Inference, advice, diagnostics and the book use nothing else.

`theta` is always the whole parameter vector, fixed values included, in the order of
`Setup.parameters`. docs/models.md has a whole small model, and tests/models/test_protocol.py holds
every model to these terms.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, runtime_checkable

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd

    from analysis.core.arrays import Array, Matrix
    from analysis.core.compiled import Objective
    from analysis.core.estimates import Check
    from analysis.inputs.assessment import Assessment
    from analysis.inputs.settings import Settings
    from analysis.inputs.settings.economics import Rules
    from analysis.inputs.validation.findings import Findings
    from analysis.models.alternatives import Alternative
    from analysis.models.parameters import Parameter
    from analysis.results import CompositionFit, DiscardFit

HARVEST_CAP = 0.99
"""The largest share of the available stock that a fleet can take in one step."""
HIGHEST_STEP_F = -math.log(1 - HARVEST_CAP)
REQUIRED_ANNUAL = ("depletion", "biomass_t", "fishing_mortality")
"""The series that every `Trajectory.annual` has."""
REQUIRED_QUANTITIES = ("unfished_biomass_t",)
"""The numbers that every `Trajectory.quantities` has."""


class Trajectory(NamedTuple):
    """The quantities that are reported with their uncertainty.

    `annual` has one value a year of `depletion`, `biomass_t` and `fishing_mortality`. `quantities`
    has single numbers: `unfished_biomass_t`, and any that `Description.quantities` names. Depletion
    is biomass over unfished biomass. `seasonal` has one value a step, and may be empty.

    The rest is optional, and the report shows what is there:

    - in `annual`, `recruits` together with `recruitment_deviation`; `spawning_ratio`; and
      `parent_spawning_ratio`, which goes with `Comparison.stock_recruit`;
    - in `quantities`, `steepness`, and `catchability:NAME` for each index, which economics needs;
    - `by_step`, with `depletion` in every step of every year, and `selectivity` by size class;
    - `retention`, the retention curves by size class, and `age_selectivity` by whole years of age;
    - in `annual`, `discards_t` together with `dead_discards_t`.
    """

    annual: dict[str, Array]
    seasonal: dict[str, Array]
    quantities: dict[str, float]
    by_step: Mapping[str, Array] = MappingProxyType({})
    selectivity: Mapping[str, Array] = MappingProxyType({})
    retention: Mapping[str, Array] = MappingProxyType({})
    age_selectivity: Mapping[str, Array] = MappingProxyType({})


class Comparison(NamedTuple):
    """The model beside its data.

    `observations` has the columns `kind` (index or biomass), `series`, `year`, `time` (decimal
    fishing year), `observed`, `predicted` and `sd` (of the log). `components` are the terms of
    the objective. `capped_years` are those whose catch the stock cannot supply.

    The rest is optional. `stock_recruit` is relative spawning and the recruits expected from it.
    `counted_catch_t` is the weight, by year, of the catch that was given in numbers or that effort
    drives. `checks` are any that the model adds to the checklist.
    """

    observations: pd.DataFrame
    components: dict[str, float]
    capped_years: list[int]
    start_is_viable: bool = True
    stock_recruit: tuple[Array, Array] | None = None
    compositions: Sequence[CompositionFit] = ()
    counted_catch_t: Array | float = 0.0
    checks: Sequence[Check] = ()
    age_compositions: Sequence[CompositionFit] = ()
    discards: Sequence[DiscardFit] = ()


class Outcome(NamedTuple):
    """A year's catch and depletion, for each of many parameter vectors."""

    catch_t: Array
    depletion: Array


class Takings(NamedTuple):
    """Years of fishing in detail, one to a row.

    `catch_t` is what is landed, by row, step, fleet and grade of weight. `available_t` is the stock
    that each fleet's catch rate follows, by row, step and fleet. `spawning` is a share of unfished.
    """

    fleets: Sequence[str]
    catch_t: Array
    available_t: Array
    spawning: Array


class Stocks(Protocol):
    """The stock at the end of the data, under each of many parameter vectors at once.

    Fishing mortality `f` is per year, spread over the year by the assessment's fishing pattern.
    Every array has one row for each vector, and no row affects another. No method changes the
    stocks. Inherit from `StocksDefaults` to leave out the optional parts.
    """

    @property
    def recruitment_sd(self) -> Array:
        """Each row's standard deviation of `advance`'s deviations: zeros, if nothing is random."""

    @property
    def recruitment_bias(self) -> Array | float:
        """Optional: the mean of those deviations, for each row or for all."""

    @property
    def highest_f(self) -> float:
        """The fishing mortality beyond which the model allows no more catch."""

    def equilibrium(self, f: Array) -> Outcome:
        """The year that `advance` settles at under a steady `f`, with no deviations."""

    def advance(self, f: Array, deviation: Array) -> tuple[Outcome, Stocks]:
        """Fish for one year, with this log deviation in recruitment, or in whatever is random."""

    def takings(self, f: Array, deviation: Array | None, grades_kg: Sequence[float]) -> Takings:
        """Optional: the year of `advance` in detail, or of `equilibrium` if `deviation` is None.

        `grades_kg` are the weights of an animal that divide one grade from the next.
        """


class StocksDefaults:
    """A base class that stands in for the optional parts of `Stocks`."""

    recruitment_bias: Array | float = 0.0

    def takings(self, f: Array, deviation: Array | None, grades_kg: Sequence[float]) -> Takings:
        """Only a model whose specification `has_takings` is asked for them."""
        raise NotImplementedError(f"{type(self).__name__} has no takings")


@runtime_checkable
class Quota(Protocol):
    """Optional, for speed: stocks that need no search for the F that takes a catch."""

    def f_for_catch(self, catch_t: float) -> Array: ...

    def takings_under_catch(
        self, catch_t: float, deviations: Matrix, grades_kg: Sequence[float]
    ) -> Takings:
        """For a single stock, with a row for each year of each replicate in turn."""


@runtime_checkable
class Biased(Protocol):
    """The part of `Stocks` that gives the mean of their random deviations."""

    @property
    def recruitment_bias(self) -> Array: ...


class Model(Protocol):
    """The model of one assessment. Inherit from `ModelDefaults` to leave out the optional parts.

    Where the stock is impossible, the objective and the methods give NaN, and never raise.
    """

    @property
    def objective(self) -> Objective:
        """The negative log likelihood and penalties, without priors.

        If it is a `derived.Likelihood`, depletion and unfished biomass can be given priors.
        """

    @property
    def scarcity(self) -> Objective | None:
        """Optional: total fishing pressure, positive and falling as the stock is scaled up.

        It should grow without limit as the stock collapses. The sampler uses it as a coordinate.
        It is None if fishing cannot lower recruitment, and so cannot set off a collapse.
        """

    def trajectory(self, theta: Array) -> Trajectory:
        """The stock through the years assessed."""

    def compare(self, theta: Array) -> Comparison:
        """The predictions beside the observations, and the terms of the objective."""

    def stocks(self, thetas: Matrix, rules: Rules | None = None) -> Stocks:
        """The stock at the end of the data, under each row of `thetas`.

        `rules` change what may be kept from now on. Depletion is still measured by the old.
        """

    def takings(self, theta: Array, grades_kg: Sequence[float]) -> Takings:
        """Optional: the catch and the available stock of every year assessed, in detail."""

    def simulate(self, theta: Array, rng: np.random.Generator) -> Assessment[Any]:
        """The assessment with new observations, drawn from the model at the same dates."""


class ModelDefaults:
    """A base class that stands in for the optional parts of `Model`."""

    scarcity: Objective | None = None

    def takings(self, theta: Array, grades_kg: Sequence[float]) -> Takings:
        """Only a model whose specification `has_takings` is asked for them."""
        raise NotImplementedError(f"{type(self).__name__} has no takings")


class Coordinates(Protocol):
    """Other coordinates for the random effects. A `point` is a parameter vector that holds them."""

    def wrap(self, objective: Objective, *, is_density: bool) -> Objective:
        """An objective of the parameters as one of a point, with the Jacobian if `is_density`."""

    def parameters(self, point: Array) -> Array:
        """The parameter vector at a point."""

    def point(self, theta: Array) -> Array:
        """The point that stands for a parameter vector."""


@runtime_checkable
class Recentred(Protocol):
    """Optional, for sampling: a model whose random effects mix better in other coordinates."""

    def sampling_coordinates(self, theta: Array) -> Coordinates | None:
        """Those coordinates, about the estimate `theta`."""


class Order(NamedTuple):
    """A model with its events in one order. `deaths_per_landing` takes theta and a steady F."""

    name: str
    model: Model
    deaths_per_landing: Callable[[Array, float], float]


@runtime_checkable
class Reorderable(Protocol):
    """A model whose own method can serve as `Specification.orders`."""

    def orders(self) -> Sequence[Order]:
        """This model and the same with its events in another order, if that deserves showing."""


class SizeClasses(NamedTuple):
    """`edges` are in `unit`. `schedules` has fixed curves, by axis label and then by sex."""

    name: str
    unit: str
    edges: Array
    schedules: dict[str, dict[str, Array]]
    sample_edges: Array

    def in_unit(self, mm: float) -> float:
        return mm / (10 if self.unit == "cm" else 1)

    @property
    def sampled(self) -> SizeClasses:
        """The classes that samples are fitted in."""
        return self._replace(edges=self.sample_edges)

    @property
    def label(self) -> str:
        return f"{self.name} ({self.unit})"

    @property
    def midpoints(self) -> Array:
        return (self.edges[:-1] + self.edges[1:]) / 2


@dataclass(frozen=True)
class Description:
    """A model in words, as configured. All text is MyST.

    `settings` lists (name, value) pairs; `quantities` and `seasonal` label a trajectory's keys.
    `biomass` names what depletion measures, and `scaled_by` the series that set its size.
    Without `stock_recruit`, any recruitment does not depend on spawning. With it, recruits come
    from the spawning of `lag_years` earlier. `sample_ages` are the classes that any samples of ages
    are fitted in.
    """

    name: str
    outline: str
    equations: str
    assumptions: list[str]
    settings: list[tuple[str, str]]
    quantities: dict[str, str]
    seasonal: dict[str, str]
    glossary: dict[str, str]
    biomass: str = "biomass"
    scaled_by: list[str] = field(default_factory=list)
    sizes: SizeClasses | None = None
    stock_recruit: bool = True
    spawning: str = "spawning output"
    lag_years: int = 1
    sample_ages: SizeClasses | None = None

    @property
    def expected_recruitment(self) -> str:
        return "the stock-recruit curve" if self.stock_recruit else "its mean level"

    @property
    def sample_sizes(self) -> SizeClasses | None:
        return self.sizes and self.sizes.sampled


@dataclass(frozen=True)
class Specification:
    """The part of a model that needs no compiler.

    `settings` need add nothing to the shared ones. A `recruitment` section, if there is one, is a
    `recruitment.Deviations`. Only `SizedSettings` may have size samples or a catch in numbers.
    `parameters` records any problem in the findings, and one parameter has the role `size`.

    The rest is optional. `alternatives` gives the other structures that a fit tries. `has_takings`
    says that the model and its stocks give `takings`, without which economics is refused. `orders`
    gives a built model, and then the same with its events in each other order worth showing.
    """

    settings: type[Settings]
    parameters: Callable[[Assessment[Any], Findings], tuple[Parameter, ...]]
    describe: Callable[[Setup], Description]
    build: Callable[[Assessment[Any]], Model]
    alternatives: Callable[[Setup], Sequence[Alternative]] = lambda _: ()
    has_takings: bool = False
    orders: Callable[[Any], Sequence[Order]] | None = None


@dataclass(frozen=True)
class Setup:
    """A checked assessment and its model's parameters."""

    assessment: Assessment[Any]
    specification: Specification
    parameters: tuple[Parameter, ...]

    def build(self) -> Model:
        return self.specification.build(self.assessment)

    def describe(self) -> Description:
        return self.specification.describe(self)
