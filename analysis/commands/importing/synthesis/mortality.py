"""Reads the form of natural mortality, and works out its rate at each age."""

import math
from typing import NamedTuple

import numpy as np

from analysis.commands.importing.draft import Draft
from analysis.commands.importing.synthesis.contents import Data
from analysis.commands.importing.synthesis.growth import Growth
from analysis.commands.importing.synthesis.stream import Stream
from analysis.core.arrays import Array

_ONE_VALUE, _BREAKPOINTS, _LORENZEN, _TABLED, _INTERPOLATED, _, _MEAN_LORENZEN = range(7)


class Mortality(NamedTuple):
    """A form of natural mortality, with the numbers that the control file gives beside it.

    Those are the ages of its breakpoints, its reference ages, or a rate for each sex and age.
    """

    form: int
    given: Array

    @property
    def lines(self) -> int:
        """The number of parameter lines that each sex has."""
        if self.form in (_TABLED, _INTERPOLATED):
            return 0
        return self.given.size if self.form == _BREAKPOINTS else 1

    def by_age(self, sex: int, values: list[float], growth: Growth) -> Array:
        """Return a sex's rate a year at each whole age, from the `values` of its parameters."""
        ages = np.arange(growth.data.oldest_age + 1)
        if self.form == _ONE_VALUE:
            return np.array(values)
        if self.form == _BREAKPOINTS:
            return np.interp(ages, self.given, values)
        if self.form in (_TABLED, _INTERPOLATED):
            return self.given.reshape(-1, ages.size)[sex]

        # A rate that is inverse to length, summed over a year of growth (Lorenzen 2000).
        shape = np.log1p(growth.l_inf * math.expm1(growth.k) / growth.by_age(elapsed=0.5))
        at_reference = shape[int(self.given[0]) : int(self.given[-1]) + 1].mean()
        return values[0] * shape / at_reference


def read_mortality(file: Stream, data: Data, draft: Draft) -> Mortality:
    """Read the form of natural mortality, and refuse one that has no match."""
    form = file.whole()
    if form == _ONE_VALUE:
        return Mortality(form, given=np.empty(0))
    if form in (_TABLED, _INTERPOLATED):
        given = file.numbers(abs(data.sexes) * (data.oldest_age + 1))
    elif form == _BREAKPOINTS:
        given = file.numbers(file.count())
    elif form in (_LORENZEN, _MEAN_LORENZEN):
        given = file.numbers(1 if form == _LORENZEN else 2)
        if not 0 <= given[0] <= given[-1] <= data.oldest_age:
            raise file.misread("the reference ages of natural mortality are not the model's")
    else:
        raise file.refuse(f"natural mortality has option {form}, which has no match here")
    if data.seasons > 1 and form != _TABLED:
        draft.alter("The change in natural mortality between seasons", "it changes once a year")
    return Mortality(form, given)
