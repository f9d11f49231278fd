"""The results of the analyses that support an assessment without entering its model."""

from pydantic import BaseModel

from analysis.core.estimates import Band, Maybe, Value


class GroupCurve(BaseModel):
    """One group's animals in a comparison, and the curve fitted to them.

    `ratio` is its response over the first group's at the same size, and `p` tests that against 1.
    `sizes` and `values` are the animals, and `fitted` is the curve at those sizes.
    """

    name: str
    ratio: Value
    p: Maybe
    sizes: list[float]
    values: list[float]
    fitted: list[float]


class Compared(BaseModel):
    """A regression on size, compared between groups.

    `slope` is on log scales, and is shared by the groups. `p` tests for any difference between
    them, in level or in slope.
    """

    name: str
    groups: list[GroupCurve]
    slope: Value
    p: Maybe


class Trend(Band):
    """One group's mean size or prevalence at each of several `places`, such as years.

    `counts` are the animals at each. For mean size, `slope` is the change in a year.
    """

    group: str
    places: list[str]
    counts: list[int]
    slope: Value | None = None


class Association(BaseModel):
    """The correlation of an environmental series' log with a `response`, `lag` years later.

    `x` and `y` are the pairs of values.
    """

    series: str
    response: str
    lag: int
    correlation: Value
    x: list[float]
    y: list[float]


class Supporting(BaseModel):
    """The results of all of an assessment's supporting analyses."""

    comparisons: list[Compared]
    mean_sizes: dict[str, list[Trend]]
    prevalence: dict[str, list[Trend]]
    environment: list[Association] = []
