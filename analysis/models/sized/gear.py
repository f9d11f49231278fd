"""The keys under `fleets`, `surveys` and `series`: what each gear catches, keeps and observes."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from analysis.inputs.settings import Series
from analysis.inputs.settings.document import Section
from analysis.inputs.settings.sizes import LegalSize, Sex, SizeWindow
from analysis.inputs.settings.values import Name, Positive, Share

SLOTS = {
    "flat": (),
    "logistic": ("l50", "slope"),
    "dome": ("rising", "falling", "width", "asymptote"),
    "logistic-width": ("l50", "width"),
    "logistic-ratio": ("l50", "ratio"),
}
"""The parameters of each form of selectivity. The kernel numbers the forms in this order."""


def _parameter_name(value: Any) -> Any:
    if not (isinstance(value, str) and value.isascii() and value.isidentifier()):
        raise ValueError(
            f"{value!r} is not a parameter's name. Write a name such as l50_pot here, and give "
            "its start or fixed value under parameters"
        )
    return value


ParameterName = Annotated[str, BeforeValidator(_parameter_name)]


class Selectivity(Section):
    """Each slot names a parameter, so curves share one by naming it. `by_size` scales the curve."""

    form: Literal["flat", "logistic", "dome", "logistic-width", "logistic-ratio"] = "flat"
    l50: ParameterName | None = None
    slope: ParameterName | None = None
    rising: ParameterName | None = None
    falling: ParameterName | None = None
    width: ParameterName | None = None
    asymptote: ParameterName | None = None
    ratio: ParameterName | None = None
    by_size: tuple[Share, ...] | None = None

    @model_validator(mode="after")
    def _suits_form(self) -> Self:
        slots = SLOTS[self.form]
        given = {key for key, value in self if value and key not in ("form", "by_size")}
        if given != set(slots):
            wanted = f"exactly {', '.join(slots)}" if slots else "no parameters, or set its form"
            raise ValueError(f"these are not the keys of a {self.form} curve. Give it {wanted}")
        return self

    @property
    def parameters(self) -> dict[str, str]:
        """The name of the parameter in each slot of this curve's form."""
        return {slot: getattr(self, slot) for slot in SLOTS[self.form]}


class Gear(Section):
    """A survey, or the catching part of a fleet. `measure` is how its samples were measured."""

    selectivity: Selectivity
    female_selectivity: Selectivity | None = None
    male_selectivity: Selectivity | None = None
    measure: Name | None = None

    def curve(self, sex: str) -> Selectivity:
        """The selectivity for one sex: its own, or else that of the gear."""
        own = {"female": self.female_selectivity, "male": self.male_selectivity}
        return own.get(sex) or self.selectivity


class Retention(Section):
    """What may be kept. For each sex, the latest minimum and the latest maximum are in force.

    `shares` is how much of a sex is kept within those limits, as under a closed season.
    """

    sexes: tuple[Sex, ...] | None = Field(None, min_length=1)
    legal_sizes: tuple[LegalSize, ...] = ()
    shares: dict[Sex, Share] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _distinct(self) -> Self:
        starts = [(limit.since, limit.sex) for limit in self.legal_sizes]
        if len(set(starts)) < len(starts):
            raise ValueError("two legal sizes start together. Give the later one its since date")
        return self


class Fleet(Gear):
    """`effort` names the series that drives a fleet whose catch is not recorded."""

    retention: Retention | None = None
    effort: Name | None = None


class SizedSeries(Series):
    """`catchability` is the index for each kg or animal.

    The error is estimated, unless `sd` fixes it or, for a series with CVs, `cv_is_exact`.
    """

    observes: Name | None = None
    quantity: Literal["weight", "numbers", "harvest_t"] | None = None
    sexes: tuple[Sex, ...] | None = Field(None, min_length=1)
    sizes: tuple[SizeWindow, ...] = ()
    catchability: Positive | None = None
    sd: Positive | None = Field(None, le=3)
    cv_is_exact: bool = False
