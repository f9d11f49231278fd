"""The results of the analyses that support an assessment without entering its model."""

from pydantic import BaseModel

from analysis.estimates import Band, Maybe, Value


class GroupCurve(BaseModel):
    """`ratio` is its response over the first group's at the same size, and `p` tests that against
    1. `sizes` and `values` are the animals, and `fitted` is the curve at those sizes.
    """

    name: str
    ratio: Value
    p: Maybe
    sizes: list[float]
    values: list[float]
    fitted: list[float]


class Compared(BaseModel):
    """`p` tests for any difference between the groups, in level or in slope."""

    name: str
    groups: list[GroupCurve]
    slope: Value
    p: Maybe


class Trend(Band):
    """`slope` is the change in a year, if the places are years."""

    group: str
    places: list[str]
    counts: list[int]
    slope: Value | None = None


class Association(BaseModel):
    """Of the log of a series with a later `response`. `x` and `y` are the pairs."""

    series: str
    response: str
    lag: int
    correlation: Value
    x: list[float]
    y: list[float]


class Supporting(BaseModel):
    comparisons: list[Compared]
    mean_sizes: dict[str, list[Trend]]
    prevalence: dict[str, list[Trend]]
    environment: list[Association] = []
