"""A prior, in the terms in which the user states it."""

import math
from typing import Any, Literal, Self

from pydantic import ConfigDict, Field, model_validator

from analysis.core.formatting import exact, number
from analysis.inputs.settings.document import Section
from analysis.inputs.settings.values import Number, Positive


class Prior(Section):
    """A prior on a parameter, given by one centre and one spread.

    The centre is `mean`, or `median` for a lognormal. The spread is `sd` or `cv`, or `log_sd` for
    a lognormal. The mean, median and sd are in the parameter's own unit, whatever the distribution.
    A beta distribution lies `between` two limits, which are 0 and 1 unless they are given.

    `mean`, `sd` and `log_sd` can be read however the prior was stated.
    """

    model_config = ConfigDict(serialize_by_alias=True)

    stated_mean: Number | None = Field(default=None, alias="mean")
    stated_sd: Positive | None = Field(default=None, alias="sd")
    distribution: Literal["normal", "lognormal", "beta"] = "normal"
    median: Positive | None = None
    cv: Positive | None = Field(default=None, le=1000)
    stated_log_sd: Positive | None = Field(default=None, alias="log_sd", le=10)
    between: tuple[Number, Number] | None = None

    @model_validator(mode="before")
    @classmethod
    def _lognormal_if_implied(cls, given: Any) -> Any:
        if isinstance(given, dict) and (given.get("median") or given.get("log_sd")):
            return {"distribution": "lognormal", **given}
        return given

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if (self.stated_mean is None) == (self.median is None):
            raise ValueError("it needs one centre. Give a mean, or a median for a lognormal")
        if [self.stated_sd, self.cv, self.stated_log_sd].count(None) != 2:
            raise ValueError("it needs one spread. Give sd or cv, or log_sd for a lognormal")
        if self.distribution != "lognormal" and (self.median or self.stated_log_sd):
            raise ValueError("only a lognormal has a median or log_sd. Give a mean, with sd or cv")
        if self.median and self.stated_sd:
            raise ValueError("an sd beside a median is ambiguous. Give cv or log_sd")
        if self.between and self.distribution != "beta":
            raise ValueError("only a beta prior lies between limits. Give the parameter bounds")
        if self.stated_mean is not None and self.stated_mean <= 0:
            if self.distribution == "lognormal":
                raise ValueError("a lognormal prior needs a mean above zero. Give it unlogged")
            if self.cv:
                raise ValueError("a cv needs a mean above zero. Give sd")
        if self.distribution == "beta" and (fault := self.beta_fault()):
            raise ValueError(fault)
        return self

    def beta_fault(self) -> str:
        """Why no beta with a peak between its limits has this mean and sd, or "" if one has."""
        lower, upper = self.limits
        if not lower < self.mean < upper:
            return (
                f"a beta prior needs a mean between its limits, {lower:g} and {upper:g}. "
                "Move it, or give other limits as between: [lower, upper]"
            )
        if min(self.shapes) > 1:
            return ""
        nearer = min(self.mean - lower, upper - self.mean) / (upper - lower)
        widest = (upper - lower) * nearer * math.sqrt((1 - nearer) / (1 + nearer))
        return (
            f"a beta prior this wide piles up at {lower:g} or {upper:g}. "
            f"Keep its sd under {number(widest)}, or use a normal prior"
        )

    @property
    def mean(self) -> float:
        """The mean, in the parameter's own unit."""
        if self.stated_mean is not None:
            return self.stated_mean
        return math.exp(self.log_mean + self.log_sd**2 / 2)

    @property
    def sd(self) -> float:
        """The standard deviation, in the parameter's own unit."""
        if self.stated_sd:
            return self.stated_sd
        return self.mean * (self.cv or math.sqrt(math.expm1(self.log_sd**2)))

    @property
    def log_sd(self) -> float:
        """The standard deviation of the log of a lognormal parameter."""
        if self.stated_log_sd:
            return self.stated_log_sd
        cv = self.cv or self.sd / self.mean
        return math.sqrt(math.log1p(cv**2))

    @property
    def log_mean(self) -> float:
        """The mean of the log of a lognormal parameter, which is the log of its median."""
        if self.median:
            return math.log(self.median)
        return math.log(self.mean) - self.log_sd**2 / 2

    @property
    def centre(self) -> float:
        """The median or the mean, whichever was stated."""
        return self.median or self.mean

    @property
    def limits(self) -> tuple[float, float]:
        """The range of a beta distribution."""
        return self.between or (0.0, 1.0)

    @property
    def shapes(self) -> tuple[float, float]:
        """The two shape parameters of a beta distribution."""
        lower, upper = self.limits
        share = (self.mean - lower) / (upper - lower)
        total = share * (1 - share) * ((upper - lower) / self.sd) ** 2 - 1
        return share * total, (1 - share) * total

    @property
    def in_words(self) -> str:
        """The prior as it was stated, such as "lognormal, median 0.2, CV 0.3"."""
        name: str = self.distribution
        if name == "beta":
            name += f" on {exact(self.limits[0])} to {exact(self.limits[1])}"
        stated = {
            "mean": self.stated_mean,
            "median": self.median,
            "SD": self.stated_sd,
            "CV": self.cv,
            "SD of the log": self.stated_log_sd,
        }
        terms = [f"{term} {exact(value)}" for term, value in stated.items() if value is not None]
        return ", ".join([name, *terms])

    def compared(self, estimate: float | None, se: float | None) -> tuple[float, float]:
        """An estimate's distance from this prior, and its standard error, in the prior's standard
        deviations. A lognormal prior is compared on the log scale.
        """
        if self.distribution == "lognormal" and estimate:
            shift = (math.log(estimate) - self.log_mean) / self.log_sd
            return shift, (se or 0) / estimate / self.log_sd
        return ((estimate or 0) - self.mean) / self.sd, (se or 0) / self.sd
