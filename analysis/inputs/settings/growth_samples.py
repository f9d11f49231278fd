"""The keys under `growth_samples`, which are also the options of `stockbook growth`."""

from typing import Literal

from pydantic import Field

from analysis.inputs.settings.document import Section
from analysis.inputs.settings.values import Month, Name, Number


class GrowthOptions(Section):
    """The options for estimating growth from dated sizes.

    A year's juveniles are followed from `first_month`, through any `months` that are chosen. By
    default the first month is the one in which the smallest tenth of the animals is smallest.
    `variance` is how a cohort's variance follows its mean, and `four-parameter` is the form of
    Sumpton et al. (2015), Appendix 1.
    """

    first_month: Month | None = None
    months: tuple[Month, ...] = ()
    oldest_age: Number = Field(2, gt=1, le=50)
    variance: Literal["ricker", "quadratic", "four-parameter"] = "ricker"
    bootstraps: int = Field(100, ge=20, le=5000)
    seed: int = Field(1, ge=0)
    date_order: Literal["day-first", "month-first"] | None = None


class GrowthSamples(GrowthOptions):
    """An assessment's table of dated sizes, and how to estimate growth from it.

    With `use`, the estimates replace each sex's growth curve in the model.
    """

    file: Name
    use: bool = False
