"""A model's parameters, after the user's settings have been laid over its defaults."""

import math
from dataclasses import dataclass, replace
from typing import Literal

from analysis.inputs.findings import Findings
from analysis.inputs.settings import ParameterSetting, Prior

Role = Literal["size", "spread", "deviation", "random", "other"]
BIOMASS_RANGE = (0.02, 200.0)
"""The default range of unfished biomass, as multiples of the largest annual catch."""


@dataclass(frozen=True)
class Parameter:
    """One element of a model's parameter vector.

    Inference treats a parameter by its role. `size` is the log of the stock's scale; `spread` is
    a standard deviation; `deviation` is a penalised fixed effect; `random` is a standard normal
    effect that is integrated out.

    `value` is the fixed or the starting value, and `domain` where the model is defined. `ceiling`
    is a `size` so large that fishing has no visible effect. `soft_upper` is a half-normal penalty
    above its mean, and `below` names a parameter that this one is penalised for exceeding. A timing
    has a `period`, and names the `strength` of its season. One that is not `shown` is a constant of
    this configuration.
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

    @property
    def is_deviation(self) -> bool:
        return self.role in ("deviation", "random")

    @property
    def is_angle(self) -> bool:
        """Whether it is periodic, with bounds wide enough to hold the same value twice."""
        return self.period is not None and self.upper - self.lower > 1.5 * self.period

    def switched_off(self, value: float = 0.0) -> "Parameter":
        return replace(self, value=value, estimated=False, prior=None, shown=False)

    def configured(self, setting: ParameterSetting, where: str, findings: Findings) -> "Parameter":
        """This parameter as the user set it."""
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
            lower, upper = value - self.period, value + self.period
        if self.role == "size" and not setting.bounds:
            # The default range depends on the catch, and the fit tries starts all along it.
            value = min(max(value, lower + 0.5), upper - 0.5)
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
            below=setting.below or self.below,
            published=setting.published,
        )


def steepness_parameter() -> Parameter:
    """xi, with the weak prior of Wickens et al. (2023) unless the user sets it."""
    return Parameter(
        *("xi", r"\xi", "Steepness, transformed", 1.0, -8.0, 8.0),
        domain=(-30, 30),
        prior=Prior(mean=math.log(3), sd=1),
    )


def mortality_parameter(per_year: float, *, shown: bool = True) -> Parameter:
    """m, which is fixed unless the user sets it."""
    return Parameter(
        *("m", "M", "Natural mortality per year", per_year, per_year / 10, per_year * 5),
        estimated=False,
        domain=(1e-4, 100),
        shown=shown,
    )


def barycentric_coordinates(years: int) -> list[Parameter]:
    """The coordinates of deviations that sum to zero over this many years."""
    return [
        Parameter(
            *(f"zeta_{i}", rf"\zeta_{{{i}}}", f"Barycentric coordinate {i}", 0), role="deviation"
        )
        for i in range(1, years)
    ]
