"""Passages of the methods that more than one model can use."""

from collections.abc import Sequence
from typing import Any

from analysis.formatting import counted, exact
from analysis.inputs.assessment import Assessment
from analysis.inputs.calendar import MONTHS

NO_MOVEMENT = "The stock is one well-mixed population, with no movement in or out."

BEVERTON_HOLT = r"""It sets the next year's recruits through a Beverton-Holt curve
{cite:p}`beverton1957`, with unfished recruitment $R_0$, unfished spawning output $S_0$, steepness
$h$ and a log deviation $\eta_y$:

$$
R_y = \frac{4 h R_0 S_{y-1}}{(1 - h) S_0 + (5h - 1) S_{y-1}} e^{\eta_y},
\qquad h = \frac{1 + e^{\xi}}{5 + e^{\xi}}.
$$ (eq-recruitment)

"""

BARYCENTRIC = r"""They are built from barycentric coordinates $\zeta_i$, one fewer than there are
years, so that they sum to zero {cite:p}`lovett2020`."""


def catch_penalty(sd: float) -> str:
    return (
        "If a step's catch would need a harvest rate above the cap, the log of their ratio is "
        f"penalised as a normal deviate with a standard deviation of {exact(sd)}."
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
    names = {1: "monthly", 3: "quarterly", 6: "half-yearly", 12: "annual"}
    return names.get(months, f"{months}-month")
