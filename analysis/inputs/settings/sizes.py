"""Settings that describe size classes, ways of measuring, and limits on size."""

import datetime
from typing import Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from analysis.core.arrays import Array
from analysis.inputs.settings.document import Section
from analysis.inputs.settings.values import Month, Name, NotNegative, Number, Positive

MOST_CLASSES = 200
TOLERANCE_MM = 1e-6
Sex = Literal["female", "male", "combined"]


class Lengths(Section):
    """A section in which any key that ends in `_mm` may be given in `_cm`."""

    @model_validator(mode="before")
    @classmethod
    def _in_millimetres(cls, content: Any) -> Any:
        if not isinstance(content, dict):
            return content
        result = dict(content)
        for key in content:
            twin = f"{key[:-2]}mm"
            if key.endswith("_cm") and twin in cls.model_fields:
                if twin in content:
                    raise ValueError(f"it has both {key} and {twin}. Keep one")
                factor = 0.1 if key.endswith("_per_cm") else 10
                result[twin] = _times(result.pop(key), factor, key)
                if "unit" in cls.model_fields:
                    result.setdefault("unit", "cm")
        return result

    def given_as_one_of(self, *ways: tuple[str, ...]) -> None:
        """Raise unless the keys given are those of exactly one of these ways."""
        given = {key for way in ways for key in way if getattr(self, key) is not None}
        if given not in map(set, ways):
            options = "; or ".join(" and ".join(way) for way in ways)
            raise ValueError(f"it is incomplete, or given in two ways. Give {options}")


def _times(value: Any, factor: float, key: str) -> Any:
    """Multiply a number, or each of a list of them, and refuse anything else."""
    if isinstance(value, list):
        return [_times(item, factor, key) for item in value]
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise ValueError(f"{key} is not a number. Write a number, without quotes or a unit")
    return round(value * factor, 12)


class Conversion(Lengths):
    """The conversion to the model's way of measuring: (size + `add_mm`) / `divide_by`."""

    add_mm: Number = 0.0
    divide_by: Positive = 1.0


class Sizes(Lengths):
    """The model's size classes: equal ones by their first and last midpoints, or any by edges.

    `unit` is that of the report and of the selectivity parameters.
    """

    name: Name = "Size"
    unit: Literal["mm", "cm"] = "mm"
    first_mm: Positive | None = None
    last_mm: Positive | None = None
    width_mm: Positive | None = None
    edges_mm: tuple[NotNegative, ...] | None = None
    conversions: dict[Name, Conversion] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        self.given_as_one_of(("first_mm", "last_mm", "width_mm"), ("edges_mm",))
        if not 2 <= self._count <= MOST_CLASSES:
            raise ValueError(f"it makes {self._count:g} classes. Use from 2 to {MOST_CLASSES}")
        if abs(self._count - round(self._count)) > 1e-6:
            raise ValueError("the last class is not a whole number of widths on. Correct one")
        if (np.diff(self.edges) <= 0).any():
            raise ValueError("the edges do not rise. List them from smallest to largest")
        return self

    @property
    def _count(self) -> float:
        if self.first_mm and self.last_mm and self.width_mm:
            return (self.last_mm - self.first_mm) / self.width_mm + 1
        return len(self.edges_mm or ()) - 1

    @property
    def edges(self) -> Array:
        """The edges of the classes, in mm. The last class also holds all larger animals."""
        if self.first_mm and self.width_mm:
            return self.first_mm + self.width_mm * np.arange(-0.5, round(self._count), dtype=float)
        return np.array(self.edges_mm)

    @property
    def midpoints(self) -> Array:
        """The midpoint of each class, in mm."""
        edges = self.edges
        return (edges[:-1] + edges[1:]) / 2

    def in_unit(self, millimetres: Any) -> Any:
        """Convert sizes from mm to the unit of the report."""
        return millimetres / (10 if self.unit == "cm" else 1)

    def converted(self, millimetres: Any, measure: str | None) -> Any:
        """Convert sizes that were taken by another `measure` to the model's way of measuring."""
        conversion = self.conversions[measure] if measure else Conversion()
        return (millimetres + conversion.add_mm) / conversion.divide_by


class SizeLimit(Lengths):
    """A range of sizes: the classes whose midpoints are at least `min_mm` and under `max_mm`."""

    min_mm: NotNegative | None = None
    max_mm: Positive | None = None
    measure: Name | None = None
    sex: Sex | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.min_mm and self.max_mm and self.min_mm >= self.max_mm:
            raise ValueError("the minimum is not below the maximum. Correct one")
        return self

    def ends(self, sizes: Sizes) -> list[float | None]:
        """Return the minimum and the maximum in mm, as the model measures; None if not set."""
        limits = (self.min_mm, self.max_mm)
        return [sizes.converted(mm, self.measure) if mm else mm for mm in limits]


class LegalSize(SizeLimit):
    """The sizes that may be kept, from the date `since` or else from the start."""

    since: datetime.date | None = None


class SizeWindow(SizeLimit):
    """A range of sizes that applies in these calendar `months`, or else all year."""

    months: tuple[Month, ...] | None = None
