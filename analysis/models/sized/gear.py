"""The keys under `fleets`, `surveys` and `series`: what each gear catches, keeps and observes."""

from collections.abc import Sequence
from typing import Annotated, Any, Literal, Protocol, Self

from pydantic import BeforeValidator, Field, model_validator

from analysis.inputs.settings import Series
from analysis.inputs.settings.document import Section
from analysis.inputs.settings.sizes import LegalSize, Sex, SizeWindow
from analysis.inputs.settings.values import Name, Positive, Share, Year

SLOTS = {
    "flat": (),
    "logistic": ("l50", "slope"),
    "dome": ("rising", "falling", "width", "asymptote"),
    "logistic-width": ("l50", "width"),
    "logistic-ratio": ("l50", "ratio"),
    "double-normal": ("peak", "plateau", "rise", "fall", "first", "last"),
}
"""The parameters of each form of selectivity. The kernel numbers the forms in this order."""
OPTIONAL_SLOTS = ("first", "last")
_NOT_SLOTS = ("form", "by_size", "by_size_from")


def _parameter_name(value: Any) -> Any:
    if not (isinstance(value, str) and value.isascii() and value.isidentifier()):
        raise ValueError(
            f"{value!r} is not a parameter's name. Write a name such as l50_pot here, and give "
            "its start or fixed value under parameters"
        )
    return value


ParameterName = Annotated[str, BeforeValidator(_parameter_name)]


def check_slots(form: str, slots: Sequence[str], given: set[str]) -> None:
    """Raise unless the keys that are `given` fill the `slots` of a form of curve."""
    needed = [slot for slot in slots if slot not in OPTIONAL_SLOTS]
    if set(needed) <= given <= set(slots):
        return
    wanted = f"exactly {', '.join(slots)}" if slots else "no parameters, or set its form"
    if len(needed) < len(slots):
        wanted = f"{', '.join(needed)}, and optionally {' and '.join(OPTIONAL_SLOTS)}"
    raise ValueError(f"these are not the keys of a {form} curve. Give it {wanted}")


def list_in_year(
    first: tuple[float, ...] | None, later: dict[int, tuple[float, ...]], year: int
) -> tuple[float, ...] | None:
    """The list that holds in a fishing year: the latest of `later` to begin, or else `first`."""
    begun = [start for start in later if start <= year]
    return later[max(begun)] if begun else first


class Curve(Protocol):
    """Any curve that parameters shape: a selectivity by size or by age, or a retention curve."""

    @property
    def slots(self) -> dict[str, str | None]:
        """The parameter in each slot, in the kernel's order, or None if the slot is left out.

        A slot's name tells the kinds of curve apart, and decides its parameter's defaults.
        """


class Selectivity(Section):
    """Each slot names a parameter, so curves share one by naming it. `by_size` scales the curve.

    `by_size_from` has the lists that replace `by_size`, each from a fishing year.
    """

    form: Literal[
        "flat", "logistic", "dome", "logistic-width", "logistic-ratio", "double-normal"
    ] = "flat"
    l50: ParameterName | None = None
    slope: ParameterName | None = None
    rising: ParameterName | None = None
    falling: ParameterName | None = None
    width: ParameterName | None = None
    asymptote: ParameterName | None = None
    ratio: ParameterName | None = None
    by_size: tuple[Share, ...] | None = None
    by_size_from: dict[Year, tuple[Share, ...]] = Field(default_factory=dict)
    peak: ParameterName | None = None
    plateau: ParameterName | None = None
    rise: ParameterName | None = None
    fall: ParameterName | None = None
    first: ParameterName | None = None
    last: ParameterName | None = None

    @model_validator(mode="after")
    def _suits_form(self) -> Self:
        given = {key for key, value in self if value and key not in _NOT_SLOTS}
        check_slots(self.form, SLOTS[self.form], given)
        return self

    @property
    def slots(self) -> dict[str, str | None]:
        """See `Curve`."""
        return {slot: getattr(self, slot) for slot in SLOTS[self.form]}

    @property
    def parameters(self) -> dict[str, str]:
        """The name of the parameter in each slot of this curve's form."""
        return {slot: name for slot, name in self.slots.items() if name}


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

    @property
    def list_years(self) -> set[int]:
        """The fishing years from which a list of its selectivity is replaced."""
        curves = (self.selectivity, self.female_selectivity, self.male_selectivity)
        return {year for curve in curves if curve for year in curve.by_size_from}

    def curves(self, sex: str) -> list[Curve]:
        """Every curve that decides how readily the gear catches one sex."""
        return [self.curve(sex)]


class RetentionCurve(Section):
    """The share of legal animals that fishers choose to keep, as a logistic curve against size.

    Each slot names a parameter. The curve rises to `asymptote`, or else to 1. It is halfway at
    `l50`, which `male_offset` adds to for males, and 95% of the way a `width` later.
    """

    l50: ParameterName
    width: ParameterName
    asymptote: ParameterName | None = None
    male_offset: ParameterName | None = None

    @property
    def slots(self) -> dict[str, str | None]:
        """See `Curve`."""
        return {f"kept_{slot}": name for slot, name in self}


ShareBySize = Share | tuple[Share, ...]
"""One share for every size class, or a share for each."""


class Retention(Section):
    """What may be kept. For each sex, the latest minimum and the latest maximum are in force.

    `shares` is how much of a sex is kept within those limits, as under a closed season, and
    `curve` how much of each size. All else that is caught is released, and a share
    `discard_mortality` of that dies.
    """

    sexes: tuple[Sex, ...] | None = Field(None, min_length=1)
    legal_sizes: tuple[LegalSize, ...] = ()
    shares: dict[Sex, Share] = Field(default_factory=dict)
    curve: RetentionCurve | None = None
    discard_mortality: ShareBySize | dict[Sex, ShareBySize] | None = None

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
    `blocks` are the fishing years from which catchability takes another value. As a mapping, it
    gives each such value, or None for one that is estimated.
    """

    observes: Name | None = None
    quantity: Literal["weight", "numbers", "harvest_t"] | None = None
    sexes: tuple[Sex, ...] | None = Field(None, min_length=1)
    sizes: tuple[SizeWindow, ...] = ()
    catchability: Positive | None = None
    sd: Positive | None = Field(None, le=3)
    cv_is_exact: bool = False
    blocks: tuple[Year, ...] | dict[Year, Positive | None] = ()

    def block(self, year: int) -> tuple[int, float | None]:
        """The first year of the block that a year is in, and its catchability if that is fixed.

        The first block is said to start in the year 0.
        """
        start = max((first for first in self.blocks if first <= year), default=0)
        if start == 0:
            return start, self.catchability
        return start, self.blocks[start] if isinstance(self.blocks, dict) else None
