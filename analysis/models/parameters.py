"""A model's parameters, after the user's settings have been laid over its defaults."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from analysis.inputs.settings import ParameterSetting, Prior
from analysis.inputs.validation.findings import Findings

Role = Literal["size", "spread", "deviation", "random", "mortality", "steepness", "other"]
BIOMASS_RANGE = (0.02, 200.0)
"""The default range of unfished biomass, as multiples of the largest annual catch."""
STEEPNESS_RANGE = (0.2, 1.0)
DERIVED = {
    "first_depletion": "first depletion",
    "final_depletion": "final depletion",
    "unfished_biomass_t": "unfished biomass",
}
"""The quantities that follow from the parameters and may have a prior, each with its words."""
CATCHABILITY = "catchability"
"""The product of the indices' catchabilities, which a model may also offer as derived."""
SIZE_PENALTY = "size_penalty"
"""The name that a model's own penalty on stock size has among the user's priors."""

# One index can seldom tell variation in recruitment from its own error, so the likelihood often
# peaks with one of the two spreads at zero. These priors keep both off that bound. They apply only
# to a spread that the user has not named under `parameters`.
RECRUITMENT_SPREAD_PRIOR = Prior(distribution="lognormal", mean=0.5, sd=0.4)
"""Its median is 0.39, and 95% of it lies between 0.10 and 1.55."""
INDEX_SPREAD_PRIOR = Prior(distribution="lognormal", mean=0.2, sd=0.2)
"""Its median is 0.14, and 95% of it lies between 0.03 and 0.72."""


@dataclass(frozen=True)
class DerivedPrior:
    """The user's prior on one of `DERIVED`. If that is `fixed`, the prior is a very tight one."""

    name: str
    prior: Prior
    fixed: bool = False


@dataclass(frozen=True)
class Parameter:
    """One element of a model's parameter vector.

    Inference treats a parameter by its role. `size` is the log of the stock's scale; `spread` is
    a standard deviation; `deviation` is a penalised fixed effect; `random` is a standard normal
    effect that is integrated out. `mortality` is natural mortality per year, which sets the limits
    on retrospective bias; `steepness` is xi, whose curved ridge the sampler follows. A model has
    exactly one `size`, and needs no other role.

    `value` is the fixed or the starting value, and `domain` where the model is defined. `ceiling`
    is a `size` so large that fishing has no visible effect. `soft_upper` is a half-normal penalty
    above its mean, and `below` names a parameter that this one is penalised for exceeding. A timing
    has a `period`, and names the `strength` of its season. One that is not `shown` is a constant of
    this configuration.

    `own_prior` says that the user gave the prior. With `as_steepness`, the user set xi in units of
    steepness, and `prior` alone is still in those units. The size parameter carries the priors on
    `derived` quantities, which apply whether or not it is estimated. If it is simply the log of one
    of them, `log_of` names that one. It also says whether each index has a `uniform_catchability`
    prior, in place of one that is uniform in the log.

    `size_penalty` has the words for a penalty in the model's objective that holds stock size down.
    It is treated like a prior of the user's, and needs a `Likelihood` that has an `unpenalised`.

    A rate of growth trades off against stock size, and has a `weak_prior`. A fit under that shows
    whether the user's own prior or fixed value has set the size.

    At `no_effect_at`, the model is a simpler one, and that model's best fit is one of the starts.
    """

    name: str
    symbol: str
    description: str
    value: float
    lower: float = -math.inf
    upper: float = math.inf
    estimated: bool = True
    role: Role = "other"
    domain: tuple[float, float] = (-math.inf, math.inf)
    prior: Prior | None = None
    soft_upper: Prior | None = None
    below: str | None = None
    ceiling: float | None = None
    period: float | None = None
    strength: str | None = None
    published: float | None = None
    shown: bool = True
    own_prior: bool = False
    weak_prior: Prior | None = None
    as_steepness: bool = False
    derived: tuple[DerivedPrior, ...] = ()
    uniform_catchability: bool = False
    log_of: str | None = None
    size_penalty: str | None = None
    no_effect_at: float | None = None

    @property
    def is_deviation(self) -> bool:
        """Whether it is a recruitment deviation, as a fixed or a random effect."""
        return self.role in ("deviation", "random")

    @property
    def is_angle(self) -> bool:
        """Whether it is periodic, with bounds wide enough to hold the same value twice."""
        return self.period is not None and self.upper - self.lower > 1.5 * self.period

    def switched_off(self, value: float = 0.0) -> "Parameter":
        """Return a copy that is fixed at `value` and left out of the report."""
        return replace(self, value=value, estimated=False, prior=None, shown=False)

    def configured(self, setting: ParameterSetting, where: str, findings: Findings) -> "Parameter":
        """Return a copy as the user set it, adding any fault in the setting to `findings`."""
        value = setting.start if setting.fixed is None else setting.fixed
        assert value is not None
        least, most = self.domain
        given = [value, *(setting.bounds or ()), setting.published]
        if any(number is not None and not least <= number <= most for number in given):
            remedy = f"Keep its value and bounds between {least:g} and {most:g}"
            meaning = self.description.partition(":")[0].lower()
            findings.problem(where, f"this is not a possible {meaning}", remedy)
        if setting.fixed is not None:
            return replace(
                self, value=value, estimated=False, prior=None, published=setting.published
            )

        lower, upper = setting.bounds or (self.lower, self.upper)
        if self.period and not setting.bounds:
            lower = value - self.period
            upper = value + self.period
        if setting.prior and setting.prior.distribution == "beta":
            lower = max(lower, setting.prior.limits[0])
            upper = min(upper, setting.prior.limits[1])
        if self.role == "size" and not setting.bounds:
            # The default range depends on the catch, and the fit tries starts all along it.
            value = min(max(value, lower + 0.5), upper - 0.5)
        if setting.prior and setting.prior.distribution == "lognormal" and lower < 0:
            fault = "a lognormal prior needs a parameter that cannot be negative"
            findings.problem(where, fault, "Use a normal prior, or give bounds above zero")
        if not lower < value < upper:
            fault = f"the start is on or outside the default bounds [{lower:g}, {upper:g}]"
            findings.problem(where, fault, "Move it between them, or give bounds")
        return replace(
            self,
            value=value,
            lower=lower,
            upper=upper,
            estimated=True,
            prior=setting.prior,
            own_prior=setting.prior is not None,
            below=setting.below or self.below,
            published=setting.published,
        )


def steepness_parameter() -> Parameter:
    """Make xi, the transformed steepness, with the weak prior of Wickens et al. (2023)."""
    return Parameter(
        name="xi",
        symbol=r"\xi",
        description="Steepness, transformed",
        value=1.0,
        lower=-8.0,
        upper=8.0,
        role="steepness",
        domain=(-30, 30),
        prior=Prior(mean=math.log(3), sd=1),
    )


def mortality_parameter(per_year: float, *, shown: bool = True) -> Parameter:
    """Make m, the natural mortality per year, which is fixed unless the user sets it."""
    return Parameter(
        name="m",
        symbol="M",
        description="Natural mortality per year",
        value=per_year,
        lower=per_year / 10,
        upper=per_year * 5,
        estimated=False,
        role="mortality",
        domain=(1e-4, 100),
        shown=shown,
    )


def recruitment_spread(start: float) -> Parameter:
    """sigma_r, the standard deviation of log recruitment, with its default prior."""
    return Parameter(
        name="sigma_r",
        symbol=r"\sigma_R",
        description="Standard deviation of log recruitment",
        value=start,
        lower=0.01,
        upper=2,
        role="spread",
        domain=(1e-6, 10),
        prior=RECRUITMENT_SPREAD_PRIOR,
    )


def index_spread() -> Parameter:
    """sigma_index, the standard deviation of the log index, with its default prior."""
    return Parameter(
        name="sigma_index",
        symbol=r"\sigma_I",
        description="Standard deviation of the log index",
        value=0.2,
        lower=0.001,
        upper=3,
        role="spread",
        domain=(0, 10),
        prior=INDEX_SPREAD_PRIOR,
    )


def random_effects(years: Sequence[int]) -> list[Parameter]:
    """One standard normal effect a year. Times sigma_r, it is that year's log deviation."""
    return [
        Parameter(
            name=f"z_{year}",
            symbol=f"z_{{{year}}}",
            description="Standardised deviation",
            value=0,
            role="random",
        )
        for year in years
    ]


def barycentric_coordinates(years: int) -> list[Parameter]:
    """The coordinates of deviations that sum to zero over this many years."""
    return [
        Parameter(
            name=f"zeta_{i}",
            symbol=rf"\zeta_{{{i}}}",
            description=f"Barycentric coordinate {i}",
            value=0,
            role="deviation",
        )
        for i in range(1, years)
    ]
