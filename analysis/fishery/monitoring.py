"""Which of an assessment's sources of data are still being collected, and how often."""

from collections import Counter
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from analysis.inputs.assessment import Assessment
from analysis.inputs.reading.ages import AGE_SAMPLE
from analysis.inputs.reading.compositions import SAMPLE

Kind = Literal["index", "biomass", "sizes", "ages", "discards"]
RECENT_VISITS = 5
"""The number of a source's last years with data, from which its rhythm is read."""


class Programme(NamedTuple):
    """One source of data, which was last collected in `last_year` and comes round `every_years`.

    Each future year has the dates, CVs and sample sizes of `typical_year`.
    """

    kind: Kind
    name: str
    last_year: int
    every_years: int
    typical_year: int

    def is_due(self, year: int) -> bool:
        """Whether it is collected in this future year."""
        return year > self.last_year and (year - self.last_year) % self.every_years == 0


def programmes(assessment: Assessment[Any]) -> list[Programme]:
    """The fitted sources that go on after the last year assessed.

    A source goes on if it has data in two years or more, and has missed at most one of its turns.
    """
    tables: dict[Kind, pd.DataFrame | None] = {
        "index": assessment.index,
        "biomass": assessment.biomass,
        "discards": assessment.discards,
    }
    if assessment.compositions is not None:
        tables["sizes"] = assessment.compositions.drop_duplicates(SAMPLE)
    if assessment.ages is not None:
        tables["ages"] = assessment.ages.drop_duplicates(AGE_SAMPLE)
    found = []
    for kind, table in tables.items():
        if table is None:
            continue
        for name, rows in table.groupby("name", sort=False):
            programme = _programme(kind, str(name), Counter(rows.year), assessment.years[-1])
            if programme:
                found.append(programme)
    return found


def _programme(kind: Kind, name: str, values: Counter[int], end: int) -> Programme | None:
    """The programme of a source with so many `values` in each year, or None if it has ended."""
    years = sorted(values)[-RECENT_VISITS:]
    if len(years) < 2:
        return None
    every_years = int(np.median(np.diff(years)))
    if years[-1] + 2 * every_years <= end:
        return None

    # The last year may be incomplete, so take the fullest of the last three.
    candidates = [year for year in years if year <= end][-3:]
    typical_year = max(reversed(candidates), key=values.__getitem__)
    return Programme(kind, name, int(years[-1]), every_years, int(typical_year))
