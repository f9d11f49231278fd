"""The lines that the length-structured model adds to the checklist, when they apply."""

import numpy as np

from analysis.arrays import Array
from analysis.estimates import Check
from analysis.models.length_structured import schedules
from analysis.models.length_structured.schedules import Input

LARGEST_WARM_UP_DRIFT = 1e-3
LEAST_GROWTH_KEPT, MOST_GROWTH_SPREAD = 0.85, 1.5


def cautions(assessment: Input, biomass: Array, recruitment_sd: float) -> list[Check]:
    """`biomass` is by step, from the start of the warm-up."""
    settings, checks = assessment.settings, []

    def add(key: str, name: str, finding: str, remedy: str) -> None:
        checks.append(Check(key=key, name=name, outcome="caution", finding=finding, remedy=remedy))

    annual = biomass.reshape(-1, assessment.steps_per_year).sum(axis=1)
    years = schedules.warm_up_years(settings)
    drift = abs(annual[years - 1] / annual[years - 2] - 1) if years else 0
    if drift > LARGEST_WARM_UP_DRIFT:
        finding = f"Biomass still changes by {drift:.1%} a year at the end of the warm-up."
        remedy = "Raise initial.warm_up_years. If it never settles, the early catch is above MSY."
        add("warm_up", "Fished start", finding, remedy)
    if settings.recruitment.sd_range and recruitment_sd == settings.recruitment.sd_range[0]:
        finding = (
            "The recruitment deviations have shrunk to the least spread allowed. That can be a "
            "false optimum, which hides real changes in the stock."
        )
        add(
            "recruitment_sd",
            "Recruitment variation",
            finding,
            "Compare with a fixed recruitment.sd.",
        )
    elif settings.recruitment.sd_range and recruitment_sd == settings.recruitment.sd_range[1]:
        finding = (
            f"The spread of recruitment is held at its cap of {recruitment_sd:g}, so the swings in "
            "the stock and the risk in projections may be understated."
        )
        remedy = "Compare with a wider recruitment.sd_range."
        add("recruitment_sd", "Recruitment variation", finding, remedy)
    if distortion := _growth_distortion(assessment):
        add("growth", "Size classes", distortion, "Use narrower size classes, or longer steps.")
    if settings.order == "grow-then-fish":
        finding = "Growth comes before fishing, so the model kills more animals than it lands."
        remedy = "Set order to fish-then-grow, unless the aim is to repeat a published result."
        add("order", "Order of events", finding, remedy)
    return checks


def _growth_distortion(assessment: Input) -> str | None:
    """What the classes do to a year's growth from two-thirds of the asymptotic size."""
    sizes, lives = assessment.settings.sizes.midpoints, assessment.settings.biology.sexes.values()
    for life, means, variances in zip(lives, *schedules.annual_growth(assessment), strict=True):
        l_inf, k, scale = life.growth.l_inf_mm, life.growth.k_per_year, life.growth.scale_mm
        if l_inf and k and scale:
            place = int(np.abs(sizes - 2 * min(l_inf, sizes[-1]) / 3).argmin())
            mean = (l_inf - sizes[place]) * -np.expm1(-k)
            if means[place] < LEAST_GROWTH_KEPT * mean:
                return f"The size classes keep only {means[place] / mean:.0%} of the stated growth."
            if (spread := np.sqrt(variances[place] / (mean * scale))) > MOST_GROWTH_SPREAD:
                return f"The size classes make growth {spread:.1f} times as variable as stated."
    return None
