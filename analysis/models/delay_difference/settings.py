"""The delay-difference model's keys in `assessment.yml`."""

import math
from typing import Literal, NamedTuple, Self

from pydantic import Field, model_validator

from analysis.inputs.settings import ParameterSetting, Settings
from analysis.inputs.settings.document import Section
from analysis.inputs.settings.values import ByMonth, NotNegative, Number, Positive
from analysis.models.biology.growth import brody_coefficient, von_bertalanffy_length
from analysis.models.penalties import Penalties as SharedPenalties
from analysis.models.recruitment import Deviations

LONGEST_LAG = 200
"""The most years that may pass between spawning and recruitment."""


class GrowthCurve(Section):
    """Von Bertalanffy length at age; weight in grams = weight_a * (length in mm) ** weight_b."""

    l_inf_mm: Positive
    k_per_year: Positive
    t0_years: Number = 0.0
    weight_a: Positive
    weight_b: Positive = Field(le=5)
    age_at_recruitment_months: Positive = Field(le=12 * LONGEST_LAG)

    def weight_kg(self, age_months: float) -> float:
        """The weight of an animal of this age, which is zero until `t0_years`."""
        length = von_bertalanffy_length(
            max(age_months / 12, self.t0_years), self.l_inf_mm, self.k_per_year, self.t0_years
        )
        return self.weight_a * length**self.weight_b / 1000


class Growth(NamedTuple):
    """Growth in weight from one step to the next."""

    before_recruitment: float  # w_{r-1}, the weight a step before recruitment, in kg
    at_recruitment: float  # w_r, in kg
    rho: float  # each step's gain in weight, as a share of the gain before it


class Biology(Section):
    natural_mortality_per_year: Positive | None = Field(None, le=20)
    weight_before_recruitment_kg: NotNegative | None = None
    weight_at_recruitment_kg: Positive | None = None
    rho: NotNegative | None = Field(None, le=1)
    asymptotic_weight_kg: Positive | None = None
    growth: GrowthCurve | None = None
    spawning_by_month: ByMonth = (1.0,) * 12

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        before = self.weight_before_recruitment_kg
        at = self.weight_at_recruitment_kg
        if [self.rho, self.asymptotic_weight_kg, self.growth].count(None) != 2:
            raise ValueError(
                "growth must be given in one way. Give one of rho, asymptotic_weight_kg and growth"
            )
        if self.growth:
            if before is not None or at is not None:
                raise ValueError("the weights follow from growth. Remove them, or remove growth")
            if self.growth.age_at_recruitment_months / 12 <= self.growth.t0_years:
                raise ValueError("recruits would have no weight. Recruit at an age above t0_years")
        elif before is None or at is None:
            raise ValueError(
                "a weight is missing. "
                "Give weight_before_recruitment_kg and weight_at_recruitment_kg"
            )
        elif before > at:
            raise ValueError("the weight before recruitment is above the weight at it. Swap them")
        elif self.asymptotic_weight_kg is not None and self.asymptotic_weight_kg <= at:
            raise ValueError(
                "asymptotic_weight_kg is not above the weight at recruitment. Raise it"
            )
        return self


class Recruitment(Deviations):
    deviations: Literal["none", "fixed", "random"] = "none"
    lag_years: int | None = Field(None, ge=1, le=LONGEST_LAG)


class Initial(Section):
    state: Literal["unfished", "fished"] = "unfished"
    catch_kg: Positive | None = None
    catch_cv: Positive = Field(0.1, le=3)

    @model_validator(mode="after")
    def _catch_needs_fishing(self) -> Self:
        if self.state == "unfished" and self.catch_kg is not None:
            raise ValueError("an unfished stock has no catch_kg. Set state to fished, or remove it")
        return self


class Penalties(SharedPenalties):
    """Two penalties can hold down the size of the stock.

    `recruitment` bears on unfished recruitment. `ddust_recruitment` bears on every year's recruits,
    and its three constants default to those of DDUST.
    """

    recruitment: bool = False
    recruitment_sd: Positive = 0.5
    ddust_recruitment: bool = False
    ddust_least_share: Positive = 0.05
    ddust_exponent: Number = Field(2.0, ge=1, le=10)
    ddust_divisor: Positive = 0.001

    @property
    def has_ddust_constants(self) -> bool:
        """Whether the constants of `ddust_recruitment` are all the defaults."""
        constants = {"ddust_least_share", "ddust_exponent", "ddust_divisor"}
        return not self.model_dump(include=constants, exclude_defaults=True)


class Parameters(Section):
    log_r0: ParameterSetting | None = None
    xi: ParameterSetting | None = None
    m: ParameterSetting | None = None
    mu: ParameterSetting | None = None
    kappa: ParameterSetting | None = None
    q1: ParameterSetting | None = None
    q2: ParameterSetting | None = None
    sigma_r: ParameterSetting | None = None
    sigma_index: ParameterSetting | None = None
    f_initial: ParameterSetting | None = None
    steepness: ParameterSetting | None = None
    first_depletion: ParameterSetting | None = None
    final_depletion: ParameterSetting | None = None
    unfished_biomass_t: ParameterSetting | None = None


class DelayDifferenceSettings(Settings):
    biology: Biology
    recruitment: Recruitment = Recruitment()
    initial: Initial = Initial()
    penalties: Penalties = Penalties()
    parameters: Parameters = Parameters()

    @property
    def lag_years(self) -> int:
        """The years from spawning to recruitment.

        Unless it is given, it is the age at recruitment to the nearest year if that age is known
        and is two years or more, and otherwise one.
        """
        if self.recruitment.lag_years:
            return self.recruitment.lag_years
        curve = self.biology.growth
        if curve and curve.age_at_recruitment_months >= 24:
            return math.floor(curve.age_at_recruitment_months / 12 + 0.5)
        return 1

    @property
    def growth(self) -> Growth:
        """The weights and rho for this length of step, however they were given."""
        biology = self.biology
        before = biology.weight_before_recruitment_kg or 0.0
        at = biology.weight_at_recruitment_kg or 0.0
        asymptote = biology.asymptotic_weight_kg or 0.0
        if curve := biology.growth:
            before = curve.weight_kg(curve.age_at_recruitment_months - self.months_per_step)
            at = curve.weight_kg(curve.age_at_recruitment_months)
            asymptote = curve.weight_kg(float("inf"))
        if biology.rho is not None:
            rho = biology.rho
        elif at < asymptote:
            rho = brody_coefficient(before, at, asymptote)
        else:
            rho = 0
        return Growth(before_recruitment=before, at_recruitment=at, rho=rho)
