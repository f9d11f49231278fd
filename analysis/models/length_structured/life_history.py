"""The keys under `biology` and `recruitment`: how animals arrive, grow, spawn and die."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from analysis.inputs.settings.sizes import Lengths
from analysis.inputs.settings.values import (
    ByMonth,
    Fraction,
    Month,
    Name,
    NotNegative,
    Number,
    Positive,
    Share,
)
from analysis.models.recruitment import Deviations
from analysis.models.sized.life import Body, Sexes


def _listed(value: Any) -> Any:
    """Lets a single number stand for a list of one."""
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
        if self.moult_months:
            idle = {"cosine_per_year", "sine_per_year", "classing"}
        else:
            idle = {"moult_probability"}
        if extra := sorted(idle & self.model_fields_set):
            raise ValueError(f"{extra[0]} belongs to the other form of growth. Remove it")
        return self


class Life(Body):
    growth: Growth


class Biology(Sexes[Life]):
    natural_mortality_per_year: (
        Annotated[tuple[Annotated[Positive, Field(le=20)], ...], BeforeValidator(_listed)] | None
    ) = None
    spawning_by_month: ByMonth = (1.0,) * 12


class RecruitSize(Lengths):
    """The size of recruits: lognormal, or a share for each of the first classes."""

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
    """When recruits arrive, at what size, and how much their number varies.

    Fixed deviations are penalised by `sd`. Within `sd_range` that follows the deviations, as
    published, and weak data then let the two shrink together to a false optimum. With random
    deviations, an `sd` that is given holds the parameter sigma_r, and `sd_range` bounds it.
    """

    deviations: Literal["none", "fixed", "random"] = "none"
    sd: Positive = Field(0.6, le=3)
    sd_range: tuple[Positive, Positive] | None = None
    size: RecruitSize
    by_month: ByMonth | None = None
    female_share: Fraction = 0.5
    covariate: Name | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.sd_range and self.sd_range[0] >= self.sd_range[1]:
            raise ValueError("sd_range is not in order. Write it as [least, most]")
        if self.sd_range and "sd" in self.model_fields_set:
            raise ValueError("it has both sd and sd_range. Keep one")
        return self

    @property
    def sd_limits(self) -> tuple[float, float]:
        """The least and the most that the standard deviation of fixed deviations can be."""
        return self.sd_range or (self.sd, self.sd)
