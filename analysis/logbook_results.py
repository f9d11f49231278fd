"""The results of a standardisation, and of the steps from logbooks to an assessment's tables.

These are all that a report knows of the records. None of them holds a record or an identifier, and
a figure that rests on too few boats is None.
"""

from typing import Literal

from pydantic import BaseModel

from analysis.estimates import Band, Maybe, Value


class ModelSummary(BaseModel):
    """For a hurdle model, the figures other than `rows` are those of the positive part."""

    status: Literal["ok", "unreliable"]
    warnings: list[str]
    rows: int
    coefficients: int
    dispersion: Maybe
    theta: Maybe
    random_sd: dict[str, float]
    slopes: dict[str, Value]


class RelativeIndex(BaseModel):
    """`se` is that of `relative`, and `estimate` is in the unit of the response."""

    year: list[int]
    relative: list[Maybe]
    se: list[Maybe]
    estimate: list[Maybe]


class Standardised(ModelSummary):
    index: RelativeIndex


ByYear = dict[int, Maybe]


class Rates(Band):
    """A standardised series beside the plain mean of its records. `time` is in fishing years."""

    time: list[float]
    nominal: list[Maybe]


class Residuals(BaseModel):
    """The `SHOWN_QUANTILES` by year and by month, and every percentile of them all."""

    by_year: dict[int, list[float]]
    by_month: dict[int, list[float]]
    percentiles: list[float]


SHOWN_QUANTILES = (0.05, 0.25, 0.5, 0.75, 0.95)


class IndexSummary(ModelSummary):
    """`influence` is each term's multiplier on the nominal rate. `fleet` is the mean and standard
    deviation of the boats' effects, and `power` their multiplier by region.
    """

    name: str
    formula: str
    presence_formula: str | None
    family: str
    survey: bool
    annual: Rates
    monthly: Rates | None
    regional: dict[str, Rates]
    influence: dict[str, ByYear]
    residuals: Residuals
    fleet: dict[int, tuple[float, float]]
    power: dict[str, ByYear]

    def influential(self, least: float) -> dict[str, ByYear]:
        """The terms whose influence in some year is this far from 1."""
        return {
            term: values
            for term, values in self.influence.items()
            if any(value is not None and abs(value - 1) > least for value in values.values())
        }


class Step(BaseModel):
    """What one rule removed, or with `kind` total, what stands at that point."""

    kind: Literal["total", "removed"]
    name: str
    records: int
    catch_t: Maybe


class Mixture(BaseModel):
    """Of the logit of the stock's share of value, on days with a mixed catch."""

    days: int
    logits: list[float]
    density: list[Maybe]
    components: list[list[float]]
    aic: list[float]
    estimate: Value
    cutoff: float
    nominal_by_cutoff: dict[str, ByYear]


class Recreational(BaseModel):
    reported_t: ByYear
    adjusted_t: ByYear
    ratios: dict[str, float]
    filled_t: ByYear


class MapCell(BaseModel):
    longitude: float
    latitude: float
    catch_t: Maybe


class LogbookSummary(BaseModel):
    years: list[int]
    last_year_logged: int
    least_boats: int
    notes: list[str]
    methods: dict[str, list[str]]
    reading: list[Step]
    exclusions: list[Step]
    boats: dict[str, ByYear]
    days: dict[str, ByYear]
    map: list[MapCell]
    cell_degrees: float
    mixture: Mixture | None
    target_shares: dict[str, ByYear]
    zero_shares: dict[str, ByYear]
    effort_offset: dict[str, ByYear]
    gear_power: ByYear
    recreational: Recreational | None
    history: dict[str, ByYear]
    indices: list[IndexSummary]
    withheld_years: list[int]
    withheld_months: dict[str, list[tuple[int, int]]]
