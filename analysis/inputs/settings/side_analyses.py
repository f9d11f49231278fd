"""The keys under `supporting`: analyses of the user's own tables, which no model is fitted to."""

from pydantic import Field

from analysis.inputs.settings.document import Section
from analysis.inputs.settings.values import Name


class Comparison(Section):
    """A test of whether the `response` at a given `size` differs between the values of `by`."""

    file: Name
    response: Name
    size: Name = "size_mm"
    by: Name = "period"
    curved: bool = False


class MeanSizes(Section):
    """Mean size by year, for each group of `by`. Animals of one `sample` are not independent."""

    file: Name
    size: Name = "size_mm"
    by: Name | None = None
    adjust_for: tuple[Name, ...] = ()
    sample: Name = "date"


class Prevalence(Section):
    """The share of those `examined` that were `affected`, along one column and `by` another."""

    file: Name
    affected: Name = "affected"
    examined: Name = "examined"
    along: Name = "year"
    by: Name | None = None


class Correlation(Section):
    """A `series` of the index table, to correlate with each fitted index and with recruitment.

    `lags` are the numbers of years by which those follow it.
    """

    series: Name
    lags: tuple[int, ...] = Field((0, 1), min_length=1, max_length=6)


class SupportingPlan(Section):
    """The supporting analyses of each kind, by the names that the report gives them."""

    comparisons: dict[Name, Comparison] = Field(default_factory=dict)
    mean_sizes: dict[Name, MeanSizes] = Field(default_factory=dict)
    prevalence: dict[Name, Prevalence] = Field(default_factory=dict)
    environment: dict[Name, Correlation] = Field(default_factory=dict)

    @property
    def files(self) -> list[str]:
        """Every table that these analyses read."""
        names = [plan.file for plan in self.comparisons.values()]
        names += [plan.file for plan in self.mean_sizes.values()]
        names += [plan.file for plan in self.prevalence.values()]
        return names
