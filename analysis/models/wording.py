"""Passages of the methods that more than one model can use."""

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


def step_name(months: int) -> str:
    names = {1: "monthly", 3: "quarterly", 6: "half-yearly", 12: "annual"}
    return names.get(months, f"{months}-month")
