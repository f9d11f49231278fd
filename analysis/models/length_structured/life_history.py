"""The keys under `biology` and `recruitment`: how animals arrive, grow, spawn and die."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from analysis.inputs.document import Section
from analysis.inputs.sizes import Lengths, Sex
from analysis.inputs.values import ByMonth, Fraction, Month, NotNegative, Number, Positive
from analysis.models.recruitment import Deviations

Share = Annotated[Number, Field(ge=0, le=1)]


def _listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


class Growth(Lengths):
    """Seasonal von Bertalanffy growth with gamma increments, or moults by the supplied matrix."""

    l_inf_mm: Positive | None = None
    k_per_year: Positive | None = Field(None, le=20)
    scale_mm: Positive | None = None
    cosine_per_year: Number = 0.0
    sine_per_year: Number = 0.0
    classing: Literal["shared", "nearest"] = "shared"
    moult_months: tuple[Month, ...] | None = Field(None, min_length=1)
    moult_probability: Annotated[tuple[Share, ...], BeforeValidator(_listed)] = (1.0,)

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        self.given_as_one_of(("l_inf_mm", "k_per_year", "scale_mm"), ("moult_months",))
        idle = (
            {"cosine_per_year", "sine_per_year", "classing"}
            if self.moult_months
            else {"moult_probability"}
        )
        if extra := sorted(idle & self.model_fields_set):
            raise ValueError(f"{extra[0]} belongs to the other form of growth. Remove it")
        return self


class Weight(Lengths):
    """Grams = `a` * (size in mm) ** `b`, or a weight for each class."""

    a: Positive | None = None
    b: Positive | None = Field(None, le=5)
    by_size_kg: tuple[Positive, ...] | None = None
    by_size_lb: tuple[Positive, ...] | None = None

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        self.given_as_one_of(("a", "b"), ("by_size_kg",), ("by_size_lb",))
        return self


class Maturity(Lengths):
    """A logistic curve, as a regression on size or by two points, or a share for each class."""

    intercept: Number | None = None
    slope_per_mm: Positive | None = None
    l50_mm: Positive | None = None
    l95_mm: Positive | None = None
    by_size: tuple[Share, ...] | None = None

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        self.given_as_one_of(("intercept", "slope_per_mm"), ("l50_mm", "l95_mm"), ("by_size",))
        if self.l50_mm and self.l95_mm and self.l95_mm <= self.l50_mm:
            raise ValueError("the size at 95% is not above that at 50%. Raise it")
        return self


class Life(Section):
    """One sex."""

    growth: Growth
    weight: Weight
    maturity: Maturity | None = None


class Biology(Section):
    natural_mortality_per_year: (
        Annotated[tuple[Annotated[Positive, Field(le=20)], ...], BeforeValidator(_listed)] | None
    ) = None
    spawning_by_month: ByMonth = (1.0,) * 12
    spawning_sexes: tuple[Sex, ...] | None = Field(None, min_length=1)
    female: Life | None = None
    male: Life | None = None
    combined: Life | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not self.sexes or (self.combined and len(self.sexes) > 1):
            raise ValueError("the sexes are not clear. Describe female, male or both; or combined")
        for sex in self.spawners:
            if sex not in self.sexes or self.sexes[sex].maturity is None:
                raise ValueError(f"spawners have no maturity. Give it under {sex}")
        return self

    @property
    def sexes(self) -> dict[str, Life]:
        lives = {"female": self.female, "male": self.male, "combined": self.combined}
        return {sex: life for sex, life in lives.items() if life}

    @property
    def spawners(self) -> tuple[str, ...]:
        """Unless they are named, the females, or else the only sex."""
        return self.spawning_sexes or tuple(self.sexes)[:1]


class RecruitSize(Lengths):
    median_mm: Positive | None = None
    log_sd: Positive | None = None
    by_size: tuple[NotNegative, ...] | None = None

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        self.given_as_one_of(("median_mm", "log_sd"), ("by_size",))
        if self.by_size is not None and not any(self.by_size):
            raise ValueError("no class has any recruits. Give at least one a share")
        return self


class Recruitment(Deviations):
    """`sd` is fixed by default. Within `sd_range` it follows the deviations, as published, and
    weak data then let the two shrink together to a false optimum.
    """

    deviations: Literal["none", "fixed"] = "none"
    sd: Positive = Field(0.6, le=3)
    sd_range: tuple[Positive, Positive] | None = None
    size: RecruitSize
    by_month: ByMonth | None = None
    female_share: Fraction = 0.5

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.sd_range and self.sd_range[0] >= self.sd_range[1]:
            raise ValueError("sd_range is not in order. Write it as [least, most]")
        if self.sd_range and "sd" in self.model_fields_set:
            raise ValueError("it has both sd and sd_range. Keep one")
        return self

    @property
    def sd_limits(self) -> tuple[float, float]:
        return self.sd_range or (self.sd, self.sd)
