"""Growth as estimated from length frequencies."""

from typing import Literal

from pydantic import BaseModel

from analysis.core.estimates import Value

GROWTH_LABELS = {
    "l_inf_mm": "Asymptotic size (mm)",
    "k_per_year": "Growth rate, k (per year)",
    "cosine_per_year": "Seasonal cosine (per year)",
    "sine_per_year": "Seasonal sine (per year)",
    "peak_day": "Fastest growth (day of the year)",
    "sd_at_l_inf_mm": "SD at the asymptotic size (mm)",
}


class MonthFit(BaseModel):
    """One month's sample of sizes, beside the cohorts fitted to it.

    `density` is the sample's histogram, between the results' `edges_mm`. `means_mm`, `sds_mm` and
    `shares` have a value for each cohort.
    """

    year: int
    month: int
    animals: float
    density: list[float]
    means_mm: list[float]
    sds_mm: list[float]
    shares: list[float]


class GrowthFit(BaseModel):
    """The growth curve of one sex, or of both together.

    `undetermined` names the `parameters` that these data cannot fix. `rate_by_month` is the growth
    rate, per year, from January to December. `variance_parameters` are the a, b, c and any d of the
    chosen form of a cohort's variance, for sizes in mm.
    """

    parameters: dict[str, Value]
    undetermined: list[str]
    rate_by_month: list[float]
    log_likelihood: float
    months: list[MonthFit]
    variance_parameters: dict[str, float] = {}


class GrowthResults(BaseModel):
    """The growth curves estimated from one table of dated sizes.

    `fits` has `combined`, and `female` and `male` if the table has both.
    """

    status: Literal["ok", "unreliable"]
    warnings: list[str]
    first_month: int
    bootstraps: int
    edges_mm: list[float]
    fits: dict[str, GrowthFit]
