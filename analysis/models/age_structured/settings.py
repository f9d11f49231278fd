"""The age-structured model's keys in `assessment.yml`."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from analysis.inputs.assessment import Assessment
from analysis.inputs.sizes import Lengths
from analysis.inputs.values import (
    ByMonth,
    Fraction,
    Name,
    NotNegative,
    Number,
    Positive,
    Share,
    Year,
)
from analysis.models.recruitment import Deviations
from analysis.models.sized.gear import Fleet, Gear
from analysis.models.sized.life import Body, Sexes
from analysis.models.sized.settings import SizedSettings

MOST_AGE_YEARS = 200


def _in_order(ages: tuple[float, float]) -> tuple[float, float]:
    if ages[0] > ages[1]:
        raise ValueError("the ages are not in order. Write them as [youngest, oldest]")
    return ages


Ages = Annotated[tuple[NotNegative, NotNegative], AfterValidator(_in_order)]


class Growth(Lengths):
    """Von Bertalanffy mean length. `cv` is one value, or values at mean lengths in mm."""

    l_inf_mm: Positive
    k_per_year: Positive
    t0_years: Number = 0.0
    cv: Fraction | Annotated[dict[NotNegative, Fraction], Field(min_length=1)] = 0.1


class Life(Body):
    """`relative_mortality` multiplies M at ages 0, 1 and so on. Its last value carries on."""

    growth: Growth
    relative_mortality: tuple[Positive, ...] = Field((1.0,), min_length=1)


class Biology(Sexes[Life]):
    natural_mortality_per_year: Positive = Field(le=20)
    oldest_age_years: int = Field(ge=2, le=MOST_AGE_YEARS)
    first_mature_age_years: NotNegative = 0.0


class Recruitment(Deviations):
    """`bias_adjustment` is the share of sigma^2 / 2 that is taken off each log deviation: one
    value, or values in some years with a line between them.
    """

    deviations: Literal["none", "fixed", "random"] = "fixed"
    bias_adjustment: Share | Annotated[dict[Year, Share], Field(min_length=1)] = 0.0
    by_month: ByMonth = (1.0,) * 12
    female_share: Fraction = 0.5


class AgeGear(Gear):
    """A gear that catches only animals whose whole years of age are within `ages_years`."""

    ages_years: Ages = (0, MOST_AGE_YEARS)


class AgeFleet(Fleet, AgeGear):
    """A gear with limits on age that lands a catch."""


class AgeSettings(SizedSettings):
    biology: Biology
    recruitment: Recruitment = Recruitment()
    fleets: dict[Name, AgeFleet] = Field(min_length=1, max_length=20)  # type: ignore[assignment]
    surveys: dict[Name, AgeGear] = Field(default_factory=dict)  # type: ignore[assignment]

    @property
    def gear_ages(self) -> dict[str, tuple[float, float]]:
        """The youngest and oldest ages that each gear catches, in years: fleets, then surveys."""
        return {name: gear.ages_years for name, gear in (self.fleets | self.surveys).items()}


Input = Assessment[AgeSettings]
