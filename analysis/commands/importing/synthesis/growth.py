"""Stock Synthesis's curves of mean length against age, and the spread of length about them."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtr

from analysis.commands.importing.synthesis.contents import Data
from analysis.core.arrays import Array, Matrix

VON_BERTALANFFY = 1
RICHARDS = 2
CESSATION = 8
GROWTH_NAMES = {
    VON_BERTALANFFY: ("L_at_Amin", "L_at_Amax", "VonBert_K"),
    RICHARDS: ("L_at_Amin", "L_at_Amax", "VonBert_K", "Richards"),
    CESSATION: ("L_at_Age0", "Linf", "rmax", "Cessation"),
}
"""The parameters of each curve that can be imported, in the order of their lines."""

_AGE_OF_ASYMPTOTE = 999
_AS_IN_3_24 = -999


@dataclass(frozen=True)
class Growth:
    """One sex's growth, in cm and years.

    The first two `values` are the lengths at `young_age` and `old_age`. `plus_group` is the total
    mortality that weights the lengths within the last age, or a negative code. `spreads` are the CV
    or SD of length at those two ages, and `spread_pattern` says which.
    """

    form: int
    values: tuple[float, ...]
    young_age: float
    old_age: float
    plus_group: float
    spreads: tuple[float, float]
    spread_pattern: int
    added_sd: float
    data: Data

    @property
    def rises(self) -> bool:
        """Whether these parameters give a curve that rises with age."""
        young_length, old_length, rate = self.values[:3]
        if self.form == RICHARDS and not (self.values[3] and young_length > 0):
            return False
        if self.form == CESSATION and self.values[3] <= 0:
            return False
        return rate > 0 and self.old_age > self.young_age and old_length > young_length

    @property
    def l_inf(self) -> float:
        """The length that the curve approaches."""
        return float(self._curve(np.array([1e4]))[0])

    @property
    def k(self) -> float:
        """The rate a year at which the gap to `l_inf` closes, in old age."""
        return self.values[3] if self.form == CESSATION else self.values[2]

    def _curve(self, ages: Array) -> Array:
        """The curve itself, with no straight start and no plus group."""
        if self.form == CESSATION:
            return self._ceasing(ages)
        power = self.values[3] if self.form == RICHARDS else 1.0
        young, old = self.values[0] ** power, self.values[1] ** power
        if self.old_age != _AGE_OF_ASYMPTOTE:
            old = young + (old - young) / -math.expm1(-self.k * (self.old_age - self.young_age))
        powered = old + (young - old) * np.exp(-self.k * (ages - self.young_age))
        return np.maximum(powered, 1e-9) ** (1 / power)

    def _ceasing(self, ages: Array) -> Array:
        """Steady growth, which a logistic curve brings to a stop (Maunder et al. 2018)."""
        at_birth, l_inf, rate, k = self.values
        years_of_growth = (l_inf - at_birth) / rate
        halfway = years_of_growth + math.log(-math.expm1(-k * years_of_growth)) / k
        years_grown = (np.logaddexp(0, k * halfway) - np.logaddexp(0, k * (halfway - ages))) / k
        return at_birth + rate * years_grown

    def length(self, ages: Array) -> Array:
        """Mean length at these ages. Before `young_age` it is a line from the smallest size."""
        lengths = self._curve(ages)
        if self.young_age <= 0:
            return lengths
        ends = [self.data.source_edges[0], *self._curve(np.array([self.young_age]))]
        line = np.interp(ages, [0, self.young_age], ends)
        return np.where(ages < self.young_age, line, lengths)

    @property
    def oldest_length(self) -> float:
        """The mean length of the last age, which holds all older animals, as a year starts."""
        oldest = self.data.oldest_age
        on_entry = float(self.length(np.array([oldest]))[0])
        if self.plus_group > 0:
            years = np.arange(2 * oldest + 1, dtype=float)
            return np.average(self.length(oldest + years), weights=np.exp(-self.plus_group * years))
        if self.plus_group == _AS_IN_3_24:  # a line to the asymptote, over as many years again
            years = np.arange(oldest + 1)
            progress = np.average(years / oldest, weights=np.exp(-0.2 * years))
            return on_entry + progress * (self.l_inf - on_entry)
        return on_entry

    def by_age(self, elapsed: float) -> Array:
        """Mean length at each whole age, once a share of the year has `elapsed`."""
        lengths = self.length(np.arange(self.data.oldest_age + 1, dtype=float) + elapsed)
        still_to_grow = (self.l_inf - self.oldest_length) * math.exp(-self.k * elapsed)
        lengths[-1] = self.l_inf - still_to_grow
        return lengths

    def sd(self, ages: Array, lengths: Array) -> Array:
        """The SD of length, from a straight line between the two `spreads`.

        The line runs along length in patterns 0 and 2, and otherwise along age. Its ends are
        standard deviations in patterns 2 and 3, and otherwise CVs.
        """
        old_age = min(self.old_age, self.data.oldest_age)
        if self.spread_pattern in (0, 2):
            along = (lengths - self.values[0]) / (self.values[1] - self.values[0])
        else:
            along = (ages - self.young_age) / (old_age - self.young_age)
        spread = np.interp(along, [0, 1], self.spreads)
        return (spread if self.spread_pattern in (2, 3) else spread * lengths) + self.added_sd

    def key(self) -> Matrix:
        """The share of each whole age that is in each of the source's classes, as a year starts."""
        means = self.by_age(elapsed=0)
        sds = self.sd(np.arange(means.size, dtype=float), means)
        below = ndtr((self.data.source_edges[1:-1] - means[:, None]) / sds[:, None])
        return np.diff(below, prepend=0, append=1)

    def setting(self) -> dict[str, Any]:
        """Return the `growth` setting. A curve that is not von Bertalanffy is tabled by age."""
        half_step = 0.5 / self.data.seasons
        ages = np.arange(0, self.data.oldest_age + 1, half_step)
        lengths = np.maximum(self.length(ages), 1e-3 * self.l_inf)
        cv = np.minimum(self.sd(ages, lengths) / lengths, 0.99)
        cv_by_mm = dict(zip((10 * lengths).round(1), cv.round(5), strict=True))

        tabled = None
        t0 = None
        if self.form == VON_BERTALANFFY:
            t0 = self.young_age + math.log(1 - self.values[0] / self.l_inf) / self.k
            if self.young_age > 0:
                tabled = {0: 10 * lengths[0], self.young_age: 10 * self.values[0]}
        else:
            tabled = dict(zip(ages.round(6), (10 * lengths).round(2), strict=True))
        return {
            "l_inf_cm": self.l_inf,
            "k_per_year": self.k,
            "t0_years": t0,
            "by_age_mm": tabled,
            "oldest_mm": 10 * self.oldest_length,
            "cv": cv_by_mm if np.ptp(cv) > 1e-9 else cv[0],
        }
