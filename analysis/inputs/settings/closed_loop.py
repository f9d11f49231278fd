"""The keys under `closed_loop`: a simulated truth, and the harvest procedures to try on it."""

from typing import Literal, Self

from pydantic import Field, model_validator

from analysis.inputs.settings.document import Section
from analysis.inputs.settings.values import Fraction, Name, NotNegative, Number, Positive, Share

Kind = Literal["model", "index-target", "index-ratio", "constant-catch", "perfect-information"]
RiskMeasure = Literal["risk_1", "risk_2", "risk_3"]

_RULE = {"buffer", "target_depletion", "limit_depletion"}
_KEYS_OF_KIND = {
    "model": _RULE | {"percentile"},
    "perfect-information": _RULE,
    "index-target": {"series", "catch_t", "index_target", "recent_years"},
    "index-ratio": {"series", "buffer"},
    "constant-catch": {"catch_t"},
}
_KEYS_OF_SOME = set().union(*_KEYS_OF_KIND.values())


class Tuning(Section):
    """A search, `between` two values of one `setting`, for the boldest that keeps to a risk.

    The `risk` and its `measure` are by default the closed loop's own.
    """

    setting: Literal[
        "buffer", "percentile", "catch_t", "index_target", "target_depletion", "most_catch_t"
    ]
    between: tuple[NotNegative, NotNegative]
    risk: Fraction | None = None
    measure: RiskMeasure | None = None
    steps: int = Field(6, ge=1, le=20)

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.between[0] >= self.between[1]:
            raise ValueError("the two values are not in order. Write them as [lower, upper]")
        return self


class Procedure(Section):
    """One way of setting each year's catch. A setting that is None follows the assessment.

    `most_increase` and `most_decrease` are shares of the last catch limit.
    """

    kind: Kind
    interval_years: int = Field(1, ge=1, le=50)
    data_lag_years: int = Field(1, ge=0, le=10)
    management_lag_years: int = Field(1, ge=0, le=10)
    most_increase: NotNegative | None = None
    most_decrease: Share | None = None
    least_catch_t: NotNegative | None = None
    most_catch_t: NotNegative | None = None
    buffer: Positive | None = Field(None, le=10)
    percentile: Number | None = Field(None, ge=1, le=99)
    target_depletion: Fraction | None = None
    limit_depletion: Fraction | None = None
    series: Name | None = None
    catch_t: NotNegative | None = None
    index_target: Positive | None = None
    recent_years: int = Field(3, ge=1, le=20)
    tune: Tuning | None = None

    @model_validator(mode="after")
    def _keys_suit_kind(self) -> Self:
        given = set(self.model_fields_set)
        if self.tune:
            given.add(self.tune.setting)
        if extra := sorted(given & _KEYS_OF_SOME - _KEYS_OF_KIND[self.kind]):
            raise ValueError(f"{extra[0]} does not apply to the kind {self.kind}. Remove it")
        if self.most_catch_t is not None and self.most_catch_t < (self.least_catch_t or 0):
            raise ValueError("most_catch_t is below least_catch_t. Correct one")
        return self

    @property
    def data_age_years(self) -> int:
        """The years from the last one of the data to the first whose catch they set.

        It is at least one, because a year has no data until its catch has been taken.
        """
        return max(self.data_lag_years + self.management_lag_years, 1)

    @property
    def follows_an_index(self) -> bool:
        """Whether the catch is set from one index series, with no model."""
        return self.kind in ("index-target", "index-ratio")

    @property
    def needs_data(self) -> bool:
        """Whether the catch is set from data, and not from the truth or from nothing."""
        return self.kind == "model" or self.follows_an_index


class PoorRecruitment(Section):
    """A run of `years` in which recruitment is `multiplier` times what it would have been."""

    multiplier: Positive = Field(le=1)
    years: int = Field(5, ge=1)
    after_years: int = Field(0, ge=0)


class Truth(Section):
    """The simulated stock, and the ways in which it departs from what the assessment assumes.

    `distorted_series` are the indices to which `catchability_creep_per_year` and `index_power`
    apply. By default they are all but those of surveys.
    """

    scenarios: tuple[Name, ...] = ()
    parameters: Literal["uncertain", "estimate"] = "uncertain"
    recruitment_sd: NotNegative | None = Field(None, le=3)
    recruitment_autocorrelation: Number | None = Field(None, gt=-1, lt=1)
    poor_recruitment: PoorRecruitment | None = None
    index_sd: NotNegative | None = Field(None, le=3)
    catchability_creep_per_year: Number = Field(0.0, gt=-0.5, le=0.5)
    index_power: Positive = Field(1.0, le=5)
    distorted_series: tuple[Name, ...] | None = None
    unreported_catch: Number = Field(0.0, gt=-1, le=10)
    catch_error_cv: NotNegative = Field(0.0, le=2)


def _usual_procedures() -> dict[str, Procedure]:
    return {
        "Control rule": Procedure(kind="model"),
        "Perfect information": Procedure(kind="perfect-information"),
        "Recent catch": Procedure(kind="constant-catch"),
    }


class ClosedLoop(Section):
    """`evaluate` runs `replicates`. A report runs `report_replicates`, if that is given."""

    years: int = Field(20, ge=1, le=200)
    replicates: int = Field(200, ge=1, le=20_000)
    report_replicates: int | None = Field(None, ge=1, le=20_000)
    risk_limit: Fraction = 0.1
    risk_measure: RiskMeasure = "risk_3"
    truth: Truth = Truth()
    procedures: dict[Name, Procedure] = Field(
        default_factory=_usual_procedures, min_length=1, max_length=12
    )
