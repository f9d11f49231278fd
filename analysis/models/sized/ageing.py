"""The keys under `age_compositions`: the classes that ages are fitted in, and errors in reading."""

from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator
from scipy.special import ndtr

from analysis.core.arrays import Array, Matrix
from analysis.inputs.settings.document import Section
from analysis.inputs.settings.values import Name, NotNegative, Positive
from analysis.models.sized.compositions import Weighting

WholeYears = Annotated[int, Field(ge=0, le=200)]
ByAge = Annotated[tuple[NotNegative, ...], Field(min_length=1)]
"""A value for each whole year of age from 0. The last applies to all older ages."""
EXACT_SD_YEARS = 1e-9


class AgeingError(Section):
    """An age is read as a normal value about a mean, and is then rounded down to whole years.

    The mean is the middle of the true year of age, unless `mean_years` gives it. The standard
    deviation is `sd_years`, or `cv` times that middle.
    """

    sd_years: NotNegative | ByAge | None = None
    cv: Positive | None = Field(None, le=1)
    mean_years: ByAge | None = None

    @model_validator(mode="after")
    def _one_spread(self) -> Self:
        if (self.sd_years is None) == (self.cv is None):
            raise ValueError("it needs exactly one of sd_years and cv. Give one")
        return self

    def moments(self, ages: int) -> tuple[Array, Array]:
        """The mean and standard deviation of a reading, for this many true ages from 0."""
        years = np.arange(ages)
        middles: Array = years.astype(float) + 0.5
        means = middles
        if self.mean_years:  # beyond the list, the bias stays as it was at the end of it
            biases = np.array(self.mean_years) - (np.arange(len(self.mean_years)) + 0.5)
            means = middles + biases.take(years, mode="clip")
        if self.cv:
            return means, self.cv * middles
        return means, np.array(self.sd_years, dtype=float, ndmin=1).take(years, mode="clip")


class AgeCompositions(Weighting):
    """The classes are each year from `first_years` to `last_years`, or start at `classes_years`.

    The first class also holds all younger animals, and the last all older ones. In the first
    `unsexed_classes`, animals are too young to be sexed, and all are recorded as females.
    """

    first_years: WholeYears = 0
    last_years: WholeYears | None = None
    classes_years: tuple[WholeYears, ...] | None = None
    errors: dict[Name, AgeingError] = Field(default_factory=dict)
    unsexed_classes: int = Field(0, ge=0)

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        by_ends = self.model_fields_set & {"first_years", "last_years"}
        if (self.last_years is None) == (self.classes_years is None) or (
            self.classes_years and by_ends
        ):
            raise ValueError("the age classes are not clear. Give last_years, or classes_years")
        if self.classes.size < 2 or (np.diff(self.classes) <= 0).any():
            raise ValueError("it needs two age classes or more, from youngest to oldest. List them")
        if self.unsexed_classes >= self.classes.size:
            raise ValueError("every class is unsexed. Lower unsexed_classes")
        return self

    @property
    def classes(self) -> Array:
        """The youngest age in each class, in years."""
        if self.last_years is None:
            return np.array(self.classes_years, dtype=float)
        return np.arange(self.first_years, self.last_years + 1, dtype=float)

    @property
    def edges(self) -> Array:
        """The edges of the classes in years, for figures and means. The last is one year wide."""
        return np.append(self.classes, self.classes[-1] + 1)

    def recorded_as(self, error: str, sex: str, ages: int) -> Matrix:
        """`read_as`, times the animals that a sample of one `sex` records for each of that sex.

        The unsexed classes have as many males as females, so that is 2 for females and 0 for males.
        """
        recorded = self.read_as(error, ages)
        recorded[:, : self.unsexed_classes] *= {"female": 2, "male": 0}.get(sex, 1)
        return recorded

    def read_as(self, error: str, ages: int) -> Matrix:
        """The chance that each of this many true ages is read as each class: (ages, classes).

        `error` names one of the `errors`, or is empty for ages that are read without any.
        """
        reading = self.errors[error] if error else AgeingError(sd_years=0)
        means, sds = reading.moments(ages)
        sds = np.maximum(sds, EXACT_SD_YEARS)
        share_below = ndtr((self.classes[1:] - means[:, None]) / sds[:, None])
        return np.diff(share_below, prepend=0, append=1)
