"""The results of a standardisation, and of the steps from logbooks to an assessment's tables.

These are all that a report knows of the records. None of them holds a record or an identifier, and
a figure that rests on too few boats is None.
"""

from typing import Literal

from pydantic import BaseModel

from analysis.core.estimates import Band, Maybe, Value


class ModelSummary(BaseModel):
    """What can be said of a fitted catch-rate model without naming any record or group.

    For a hurdle model, the figures other than `rows` are those of the positive part.
    """

    status: Literal["ok", "unreliable"]
    warnings: list[str]
    rows: int
    coefficients: int
    dispersion: Maybe
    theta: Maybe
    random_sd: dict[str, float]
    slopes: dict[str, Value]


class RelativeIndex(BaseModel):
    """A standardised catch rate by year, relative to the first year.

    `se` is that of `relative`, and `estimate` is in the unit of the response.
    """

    year: list[int]
    relative: list[Maybe]
    se: list[Maybe]
    estimate: list[Maybe]


class Standardised(ModelSummary):
    """A catch-rate model's summary with its index, as `stockbook standardise` gives them."""

    index: RelativeIndex


ByYear = dict[int, Maybe]


class Rates(Band):
    """A standardised series beside the plain mean of its records. `time` is in fishing years."""

    time: list[float]
    nominal: list[Maybe]


class Residuals(BaseModel):
    """The spread of a model's residuals.

    `by_year` and `by_month` have the `SHOWN_QUANTILES`, and `percentiles` has the 1st to the 99th
    of all the residuals.
    """

    by_year: dict[int, list[float]]
    by_month: dict[int, list[float]]
    percentiles: list[float]


SHOWN_QUANTILES = (0.05, 0.25, 0.5, 0.75, 0.95)


class IndexSummary(ModelSummary):
    """One index from the logbooks or a survey, with its model and diagnostics.

    `influence` is each term's multiplier on the nominal rate. `fleet` is the mean and standard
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
        """Pick the terms whose influence in some year is more than `least` away from 1."""
        return {
            term: values
            for term, values in self.influence.items()
            if any(value is not None and abs(value - 1) > least for value in values.values())
        }


class Step(BaseModel):
    """The records that one rule removed, or with `kind` total, those that stand at that point."""

    kind: Literal["total", "removed"]
    name: str
    records: int
    catch_t: Maybe


class Mixture(BaseModel):
    """A normal mixture of the logit of the stock's share of value, on days with a mixed catch.

    `density` and each of the `components` are at the `logits`. `aic` is for one component, two and
    so on. `estimate` is the share at which the highest component takes over, and `cutoff` is the
    share that was used.
    """

    days: int
    logits: list[float]
    density: list[Maybe]
    components: list[list[float]]
    aic: list[float]
    estimate: Value
    cutoff: float
    nominal_by_cutoff: dict[str, ByYear]


class Recreational(BaseModel):
    """The recreational harvest at each step of its estimation.

    `reported_t` is as surveyed. `adjusted_t` adds the stock's share of unspecified catch, and is
    multiplied by each method's entry in `ratios`. `filled_t` covers every year.
    """

    reported_t: ByYear
    adjusted_t: ByYear
    ratios: dict[str, float]
    filled_t: ByYear


class MapCell(BaseModel):
    """The catch over all years in one cell of the map, which is placed by its centre."""

    longitude: float
    latitude: float
    catch_t: Maybe


class GearUptake(BaseModel):
    """The gear of the boats that fished in each year, by column of the gear table.

    `means` are of measurements, such as engine power. `devices` have the share of boats with a 1 in
    a column of 0 and 1. `kinds` have the share of boats with each value in a column of names.
    """

    means: dict[str, ByYear] = {}
    devices: dict[str, ByYear] = {}
    kinds: dict[str, dict[str, ByYear]] = {}


class LogbookSummary(BaseModel):
    """Everything that a report may say about the logbooks, and how they became its tables.

    `methods` has sentences by topic. `reading` and `exclusions` count the rows and days that each
    step removed. In `withheld_years` the catch may be shown only as a total, and `withheld_months`
    has each fleet's hidden months, as a fishing year and a position in it.
    """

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
    gear_uptake: GearUptake | None = None
