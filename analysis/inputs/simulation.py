"""`simulation.yml`: the recipe for a shipped assessment's simulated data."""

from pydantic import Field

from analysis.inputs.document import Section
from analysis.inputs.settings import Name, NotNegative, Positive

SIMULATION_FILE = "simulation.yml"
Month = tuple[int, int]
"""A calendar year and month."""


class MeanCatch(Section):
    """A published mean over a span of fishing years."""

    years: tuple[int, int]
    catch_t: Positive


class CatchRecipe(Section):
    """One fleet's catch, in tonnes by fishing year.

    `published_t` is met exactly, and so is `mean`. Other years vary by `annual_cv` round a line
    through those and `outline_t`, and stay below the largest published catch. `by_month` runs
    from January.
    """

    published_t: dict[int, NotNegative] = Field(default_factory=dict)
    outline_t: dict[int, NotNegative]
    mean: MeanCatch | None = None
    annual_cv: NotNegative
    by_month: tuple[NotNegative, ...] = Field(min_length=12, max_length=12)
    monthly_cv: NotNegative


class IndexRecipe(Section):
    """A value for every month from `first` to `last`, with this geometric mean."""

    first: Month
    last: Month
    level: Positive


class Simulation(Section):
    """`depletion` holds published values, by year, that the recruitment is adjusted to meet.

    `parameters` gives true values that differ from those in the assessment.
    """

    seed: int = Field(ge=0)
    catch: dict[Name, CatchRecipe] = Field(min_length=1)
    index: dict[Name, IndexRecipe] = Field(min_length=1)
    parameters: dict[str, float] = Field(default_factory=dict)
    depletion: dict[int, Positive] = Field(default_factory=dict)
