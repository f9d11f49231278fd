"""The keys under `biology` that every model with sizes has."""

from typing import Generic, Self, TypeVar

from pydantic import Field, model_validator

from analysis.inputs.settings.document import Section
from analysis.inputs.settings.sizes import Lengths, Sex
from analysis.inputs.settings.values import Number, Positive, Share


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
        self.given_as_one_of(*self.ways())
        if self.l50_mm and self.l95_mm and self.l95_mm <= self.l50_mm:
            raise ValueError("the size at 95% is not above that at 50%. Raise it")
        return self

    @classmethod
    def ways(cls) -> list[tuple[str, ...]]:
        """The keys of each way in which the curve can be given."""
        return [("intercept", "slope_per_mm"), ("l50_mm", "l95_mm"), ("by_size",)]

    @property
    def depends_on_size(self) -> bool:
        """Whether it is given by size. A model with ages has other ways."""
        return bool(self.slope_per_mm or self.l50_mm or self.by_size is not None)


class Body(Section):
    """The weight and maturity of one sex, by size."""

    weight: Weight
    maturity: Maturity | None = None


Own = TypeVar("Own", bound=Body, covariant=True)


class Sexes(Section, Generic[Own]):
    """The sexes that are modelled: female, male or both; or the two combined."""

    spawning_sexes: tuple[Sex, ...] | None = Field(None, min_length=1)
    female: Own | None = None
    male: Own | None = None
    combined: Own | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not self.sexes or (self.combined and len(self.sexes) > 1):
            raise ValueError("the sexes are not clear. Describe female, male or both; or combined")
        for sex in self.spawners:
            if sex not in self.sexes or self.sexes[sex].maturity is None:
                raise ValueError(f"spawners have no maturity. Give it under {sex}")
        return self

    @property
    def sexes(self) -> dict[str, Own]:
        """Each sex that is modelled, by name, in the order of the model's arrays."""
        lives = {"female": self.female, "male": self.male, "combined": self.combined}
        return {sex: life for sex, life in lives.items() if life}

    @property
    def spawners(self) -> tuple[str, ...]:
        """The sexes that count in spawning: those named, or the females, or the only sex."""
        return self.spawning_sexes or tuple(self.sexes)[:1]
