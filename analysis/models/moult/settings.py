"""The moult model's keys in `assessment.yml`."""

from typing import Literal

from pydantic import Field

from analysis.inputs.assessment import Assessment
from analysis.inputs.settings.document import Section
from analysis.inputs.settings.sizes import Lengths
from analysis.inputs.settings.values import Fraction, Name, NotNegative, Number, Positive, Share
from analysis.models.recruitment import Deviations
from analysis.models.sized.gear import Fleet
from analysis.models.sized.life import Body, Sexes
from analysis.models.sized.settings import SizedSettings


class Increment(Lengths):
    """The mean and standard deviation of the growth at a moult, as lines against the old size."""

    intercept_mm: Number
    slope: Number = 0.0
    sd_intercept_mm: Number
    sd_slope: Number = 0.0


class Fecundity(Section):
    """Eggs are `a` * (size in mm) ** `b`, from a `share` of the mature animals each year."""

    a: Positive
    b: NotNegative = Field(le=6)
    share: Share = 1.0


class Life(Body):
    """`moulting` has, by size in mm, a and b of the logistic in years since the last moult."""

    increment: Increment
    moulting: dict[Positive, tuple[Number, Positive]] = Field(min_length=1)
    fecundity: Fecundity | None = None


class MoultingMortality(Lengths):
    intercept: NotNegative = 0.0
    slope_per_mm: NotNegative = 0.0


class Biology(Sexes[Life], Lengths):
    natural_mortality_per_year: Positive = Field(le=5)
    moulting_mortality: MoultingMortality = MoultingMortality()
    longest_intermoult_years: int = Field(15, ge=2, le=50)
    reference_size_mm: Positive | None = None


class Recruitment(Deviations):
    """Recruits are shared equally among the first `classes`.

    Fixed deviations are penalised by `sd`. With random ones, an `sd` that is given holds the
    parameter sigma_r, which is otherwise estimated.
    """

    deviations: Literal["none", "fixed", "random"] = "fixed"
    sd: Positive = Field(0.75, le=3)
    classes: int = Field(1, ge=1)
    female_share: Fraction = 0.5


class MoultSettings(SizedSettings):
    months_per_step: Literal[12] = 12
    biology: Biology
    recruitment: Recruitment = Recruitment()
    fleets: dict[Name, Fleet] = Field(min_length=1, max_length=1)


Input = Assessment[MoultSettings]
