"""The age-structured model's keys in `assessment.yml`."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from analysis.inputs.assessment import Assessment
from analysis.inputs.settings.document import Section
from analysis.inputs.settings.sizes import Lengths
from analysis.inputs.settings.values import (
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
from analysis.models.sized.ageing import AgeCompositions
from analysis.models.sized.gear import SLOTS, Curve, Fleet, Gear, ParameterName, check_slots
from analysis.models.sized.life import Body, Maturity, Sexes
from analysis.models.sized.settings import SizedSettings

MOST_AGE_YEARS = 200
ZERO_SUM_SD = 0.1
"""The standard deviation of the penalty on a sum of deviations that should be zero."""


def _in_order(ages: tuple[float, float]) -> tuple[float, float]:
    if ages[0] > ages[1]:
        raise ValueError("the ages are not in order. Write them as [youngest, oldest]")
    return ages


Ages = Annotated[tuple[NotNegative, NotNegative], AfterValidator(_in_order)]


class Growth(Lengths):
    """Von Bertalanffy mean length. `cv` is one value, or values at mean lengths in mm.

    Over the ages of `by_age_mm`, straight lines between its lengths replace the curve.
    `oldest_mm` is the mean length of the last age, which also holds all older animals.
    """

    l_inf_mm: Positive
    k_per_year: Positive
    t0_years: Number = 0.0
    cv: Fraction | Annotated[dict[NotNegative, Fraction], Field(min_length=1)] = 0.1
    by_age_mm: dict[NotNegative, Positive] = Field(default_factory=dict)
    oldest_mm: Positive | None = None


SharesByAge = Annotated[tuple[Share, ...], Field(min_length=1)]
"""A share for each whole year of age from 0. The last applies to all older ages."""


class AgeMaturity(Maturity):
    """Maturity by size; or by whole years of age, as a logistic curve or a share for each."""

    a50_years: Positive | None = None
    a95_years: Positive | None = None
    by_age: SharesByAge | None = None

    @model_validator(mode="after")
    def _ages_in_order(self) -> Self:
        if self.a50_years and self.a95_years and self.a95_years <= self.a50_years:
            raise ValueError("the age at 95% is not above that at 50%. Raise it")
        return self

    @classmethod
    def ways(cls) -> list[tuple[str, ...]]:
        return [*super().ways(), ("a50_years", "a95_years"), ("by_age",)]


class Life(Body):
    """`relative_mortality` multiplies M at ages 0, 1 and so on. Its last value carries on."""

    maturity: AgeMaturity | None = None
    growth: Growth
    relative_mortality: tuple[Positive, ...] = Field((1.0,), min_length=1)


class Biology(Sexes[Life]):
    natural_mortality_per_year: Positive = Field(le=20)
    oldest_age_years: int = Field(ge=2, le=MOST_AGE_YEARS)
    first_mature_age_years: NotNegative = 0.0


class Recruitment(Deviations):
    """`bias_adjustment` is the share of sigma^2 / 2 that is taken off each log deviation: one
    value, or values in some years with a line between them. `sum_to_zero` has the first and last of
    the years whose fixed deviations sum to zero.
    """

    deviations: Literal["none", "fixed", "random"] = "fixed"
    bias_adjustment: Share | Annotated[dict[Year, Share], Field(min_length=1)] = 0.0
    by_month: ByMonth = (1.0,) * 12
    female_share: Fraction = 0.5
    sum_to_zero: tuple[Year, Year] | None = None


AGE_SLOTS = {"flat": (), "logistic": ("a50", "width"), "double-normal": SLOTS["double-normal"]}
"""The parameters of each form of selectivity by age."""


class AgeSelectivity(Section):
    """A curve against whole years of age. Each slot names a parameter, and `by_age` scales it.

    `by_age_from` has the lists that replace `by_age`, each from a fishing year.
    """

    form: Literal["flat", "logistic", "double-normal"] = "flat"
    a50: ParameterName | None = None
    width: ParameterName | None = None
    peak: ParameterName | None = None
    plateau: ParameterName | None = None
    rise: ParameterName | None = None
    fall: ParameterName | None = None
    first: ParameterName | None = None
    last: ParameterName | None = None
    by_age: SharesByAge | None = None
    by_age_from: dict[Year, SharesByAge] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _suits_form(self) -> Self:
        given = {key for key, value in self if value} - {"form", "by_age", "by_age_from"}
        check_slots(self.form, AGE_SLOTS[self.form], given)
        return self

    @property
    def slots(self) -> dict[str, str | None]:
        """See `sized.gear.Curve`."""
        return {f"age_{slot}": getattr(self, slot) for slot in AGE_SLOTS[self.form]}


class AgeGear(Gear):
    """A gear that catches only animals whose whole years of age are within `ages_years`.

    Its selectivity by age multiplies that by size.
    """

    ages_years: Ages = (0, MOST_AGE_YEARS)
    age_selectivity: AgeSelectivity = AgeSelectivity()
    female_age_selectivity: AgeSelectivity | None = None
    male_age_selectivity: AgeSelectivity | None = None

    @model_validator(mode="before")
    @classmethod
    def _flat_by_size(cls, content: Any) -> Any:
        """A gear that selects by age needs no selectivity by size."""
        if isinstance(content, dict) and "age_selectivity" in content:
            return {"selectivity": {}} | content
        return content

    def age_curve(self, sex: str) -> AgeSelectivity:
        """The selectivity by age for one sex: its own, or else that of the gear."""
        own = {"female": self.female_age_selectivity, "male": self.male_age_selectivity}
        return own.get(sex) or self.age_selectivity

    @property
    def list_years(self) -> set[int]:
        curves = (self.age_selectivity, self.female_age_selectivity, self.male_age_selectivity)
        by_age = {year for curve in curves if curve for year in curve.by_age_from}
        return super().list_years | by_age

    def curves(self, sex: str) -> list[Curve]:
        return [self.curve(sex), self.age_curve(sex)]


class AgeFleet(Fleet, AgeGear):
    """A gear with limits on age that lands a catch."""


class InitialCatch(Section):
    """A fleet's steady catch a year before the first, which is lognormal with this `cv`.

    With no catch, the fleet's initial F is left to the other data.
    """

    catch_t: Positive | None = None
    catch_numbers: Positive | None = None
    cv: Positive = Field(0.05, le=3)


class Initial(Section):
    """A `fished` stock starts in the equilibrium of a steady F for each of the `fleets`.

    By default those are the fleets that fished in the first `catch_years`, each with its mean catch
    in them. The broods of the `deviation_years` before the first have recruitment deviations.
    """

    state: Literal["unfished", "fished"] = "unfished"
    catch_years: int = Field(3, ge=1)
    fleets: dict[Name, InitialCatch] | None = Field(None, min_length=1)
    recruitment: Literal["equilibrium", "unfished"] = "equilibrium"
    deviation_years: int = Field(0, ge=0, le=MOST_AGE_YEARS)

    @model_validator(mode="after")
    def _suits_state(self) -> Self:
        idle = sorted(self.model_fields_set & {"fleets", "recruitment"})
        if idle and self.state == "unfished":
            raise ValueError(f"{idle[0]} belongs to a fished start. Set state to fished")
        return self


class AgeSettings(SizedSettings):
    biology: Biology
    recruitment: Recruitment = Recruitment()
    fleets: dict[Name, AgeFleet] = Field(min_length=1, max_length=20)  # type: ignore[assignment]
    surveys: dict[Name, AgeGear] = Field(default_factory=dict)  # type: ignore[assignment]
    age_compositions: AgeCompositions | None = None
    initial: Initial = Initial()

    @property
    def ageing(self) -> AgeCompositions | None:
        return self.age_compositions

    @property
    def oldest_age_years(self) -> int:
        return self.biology.oldest_age_years

    @property
    def initial_observations(self) -> object:
        if self.initial.state == "unfished":
            return None
        return self.initial.fleets or self.initial.catch_years

    @classmethod
    def needs_index(cls) -> bool:
        return False

    @property
    def age_gears(self) -> dict[str, AgeGear]:
        """Every gear by name: the fleets, then the surveys."""
        return self.fleets | self.surveys

    @property
    def gear_ages(self) -> dict[str, tuple[float, float]]:
        """The youngest and oldest ages that each gear catches, in years: fleets, then surveys."""
        return {name: gear.ages_years for name, gear in self.age_gears.items()}


Input = Assessment[AgeSettings]
