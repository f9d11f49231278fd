"""The results of testing harvest procedures in closed loop, as `evaluate --json` prints them."""

from typing import Literal

from pydantic import BaseModel

from analysis.core.estimates import Band, Maybe, Value

Verdict = Literal["meets", "fails", "too close to tell"]
RISKS = {
    "risk_1": "mean yearly chance of being below the limit",
    "risk_2": "chance of being below the limit at least once",
    "risk_3": "highest yearly chance of being below the limit",
}
"""Each measure of risk, in words."""


class Tuned(BaseModel):
    """The `value` of a `setting` that a search chose, to keep one `measure` within a `risk`.

    If even the safest end of the range does not, the value is that end and `reached` is false.
    `at_end` says that the value is an end of the range.
    """

    setting: str
    value: float
    measure: str
    risk: float
    reached: bool
    at_end: bool


class Fan(BaseModel):
    """A quantity by year: its median and central 95% over the replicates, and the first few."""

    spread: Band
    examples: list[list[Maybe]]


class ProcedureResults(BaseModel):
    """How one procedure fared. Every measure is of the true stock and the true catch.

    `settings` are the procedure's, with those that follow the assessment filled in. `monte_carlo`
    has each measure again, with its standard error and 95% interval. `assessment_bias` is by how
    much the refits overstate depletion on average, as a share of the truth, and `assessment_error`
    is how far they miss it either way.
    """

    name: str
    kind: str
    settings: dict[str, str | float | None]
    is_advised_rule: bool
    tuned: Tuned | None
    verdict: Verdict
    risk_1: float
    risk_2: float
    risk_3: float
    above_target: float
    mean_catch_t: float
    catch_variation: float
    years_closed: float
    mean_profit: Maybe = None
    assessment_bias: Maybe = None
    assessment_error: Maybe = None
    monte_carlo: dict[str, Value]
    refits: int
    failed_fits: int
    below_limit: list[float]
    depletion: Fan
    catch_t: Fan


class Monitored(BaseModel):
    """A source of data that goes on being collected, once in `every_years`."""

    kind: Literal["index", "biomass", "sizes", "ages", "discards"]
    name: str
    every_years: int


class TruthSummary(BaseModel):
    """One model that stands for the true stock, in so many `replicates`.

    `drawn_from` says where its parameters come from. `distorted_series` are those to which any
    creep in catchability, and any power of the stock, apply.
    """

    name: str
    model: str
    replicates: int
    drawn_from: Literal["posterior", "likelihood", "estimate"]
    recruitment_sd: float
    recruitment_autocorrelation: float
    monitored: list[Monitored]
    distorted_series: list[str]


class ClosedLoopResults(BaseModel):
    """Every procedure, on the same futures. `year` has the fishing years that were simulated.

    `status` is "unreliable" if the fit behind any truth is. If the loop could not be run, there are
    no procedures and `not_run` says why.
    """

    title: str
    data_status: Literal["real", "simulated"]
    status: Literal["ok", "unreliable"]
    warnings: list[str] = []
    not_run: str = ""
    year: list[int] = []
    replicates: int = 0
    refits: int = 0
    limit_depletion: float
    target_depletion: float
    risk_limit: float
    risk_measure: str
    currency: str | None = None
    truths: list[TruthSummary] = []
    procedures: list[ProcedureResults] = []
