"""Passages of the methods that more than one model can use."""

import math
from collections.abc import Sequence
from typing import Any

from analysis.core.formatting import counted, exact
from analysis.core.markup import paragraphs, sentences
from analysis.inputs.assessment import Assessment
from analysis.inputs.calendar import MONTHS
from analysis.models.parameters import INDEX_SPREAD_PRIOR, RECRUITMENT_SPREAD_PRIOR, Parameter

NO_MOVEMENT = "The stock is one well-mixed population, with no movement in or out."

BARYCENTRIC = r"""They are built from barycentric coordinates $\zeta_i$, one fewer than there are
years, so that they sum to zero {cite:p}`lovett2020`."""


def beverton_holt(lag_years: int = 1) -> str:
    """The stock-recruit curve, to follow a sentence about a year's spawning output."""
    recruits = "the next year's recruits"
    if lag_years > 1:
        recruits = f"the recruits of {lag_years} years later"
    parents = f"S_{{y-{lag_years}}}"
    return rf"""It sets {recruits} through a Beverton-Holt curve
{{cite:p}}`beverton1957`, with unfished recruitment $R_0$, unfished spawning output $S_0$, steepness
$h$ and a log deviation $\eta_y$:

$$
R_y = \frac{{4 h R_0 {parents}}}{{(1 - h) S_0 + (5h - 1) {parents}}} e^{{\eta_y}},
\qquad h = \frac{{1 + e^{{\xi}}}}{{5 + e^{{\xi}}}}.
$$ (eq-recruitment)

"""


BEVERTON_HOLT = beverton_holt()


def catch_penalty(sd: float) -> str:
    """The sentence on a catch that the stock cannot supply, given its penalty's deviation."""
    return (
        "If a step's catch would need a harvest rate above the cap, the log of their ratio is "
        f"penalised as a normal deviate with a standard deviation of {exact(sd)}."
    )


def default_spread_priors(parameters: Sequence[Parameter]) -> str:
    """A section on the default priors of sigma_r and sigma_index, or "" if neither is in use."""
    defaults = {"sigma_r": RECRUITMENT_SPREAD_PRIOR, "sigma_index": INDEX_SPREAD_PRIOR}
    statements = []
    for parameter in parameters:
        prior = defaults.get(parameter.name)
        if prior is None or parameter.prior != prior:
            continue
        median = math.exp(prior.log_mean)
        factor = math.exp(1.96 * prior.log_sd)
        statements.append(
            f"The {parameter.description.lower()}, ${parameter.symbol}$, has the default prior, "
            f"which is lognormal with a mean of {exact(prior.mean)} and a standard deviation of "
            f"{exact(prior.sd)}. Its median is {median:.2f}, and 95% of it lies between "
            f"{median / factor:.2f} and {median * factor:.2f}."
        )
    if not statements:
        return ""
    return paragraphs(
        "### Default priors on variation",
        "An index can seldom tell variation in recruitment from its own error, and the likelihood "
        "alone often puts a standard deviation at zero. A weak prior prevents that.",
        sentences(*statements),
    )


def timing_settings(
    assessment: Assessment[Any], spawning: Sequence[float]
) -> list[tuple[str, str]]:
    """The rows of a table of settings that say when things happen."""
    settings = assessment.settings
    rows = [
        ("First month of the fishing year", MONTHS[settings.year_start_month - 1]),
        ("Length of a step", counted(settings.months_per_step, "month")),
    ]
    patterns = {"Spawning": spawning, "Future fishing": settings.advice.fishing_by_month}
    for name, weights in patterns.items():
        if weights and assessment.steps_per_year > 1:
            shares = ", ".join(f"{100 * weight / sum(weights):.1f}" for weight in weights)
            rows.append((f"{name} by month, January to December (%)", shares))
    return rows


def step_name(months: int) -> str:
    """The adjective for a step of this many months, such as "quarterly"."""
    names = {1: "monthly", 3: "quarterly", 6: "half-yearly", 12: "annual"}
    return names.get(months, f"{months}-month")
