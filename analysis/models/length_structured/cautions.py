"""The lines that the length-structured model adds to the checklist, when they apply."""

import numpy as np

from analysis.core.arrays import Array
from analysis.core.estimates import Check
from analysis.models.length_structured import schedules
from analysis.models.length_structured.schedules import Input

LARGEST_WARM_UP_DRIFT = 1e-3
LEAST_GROWTH_KEPT = 0.85
MOST_GROWTH_SPREAD = 1.5


def cautions(assessment: Input, biomass: Array, recruitment_sd: float) -> list[Check]:
    """The cautions that apply to one fit: `of_fit`, and then `of_settings`."""
    return of_fit(assessment, biomass, recruitment_sd) + of_settings(assessment)


def of_fit(assessment: Input, biomass: Array, recruitment_sd: float) -> list[Check]:
    """The cautions that depend on the parameters.

    `biomass` is exploitable biomass by step, from the start of the warm-up, and `recruitment_sd`
    is the standard deviation of log recruitment.
    """
    found = [_warm_up(assessment, biomass), _recruitment_spread(assessment, recruitment_sd)]
    return [check for check in found if check is not None]


def of_settings(assessment: Input) -> list[Check]:
    """The cautions that hold for every fit of these settings."""
    found = [_growth(assessment), _order(assessment)]
    return [check for check in found if check is not None]


def _warm_up(assessment: Input, biomass: Array) -> Check | None:
    """A caution if the stock has not settled by the end of the warm-up."""
    years = schedules.warm_up_years(assessment.settings)
    if years == 0:
        return None
    annual = biomass.reshape(-1, assessment.steps_per_year).sum(axis=1)
    drift = abs(annual[years - 1] / annual[years - 2] - 1)
    if drift > LARGEST_WARM_UP_DRIFT:
        return Check(
            key="warm_up",
            name="Fished start",
            outcome="caution",
            finding=f"Biomass still changes by {drift:.1%} a year at the end of the warm-up.",
            remedy="Raise initial.warm_up_years. If it never settles, the early catch is above "
            "MSY.",
        )
    return None


def _recruitment_spread(assessment: Input, sd: float) -> Check | None:
    """A caution if the spread of fixed deviations is at either end of `sd_range`.

    That of random deviations is a parameter, which the checklist tests against its bounds.
    """
    recruitment = assessment.settings.recruitment
    if recruitment.deviations != "fixed" or recruitment.sd_range is None:
        return None
    least, most = recruitment.sd_range
    if sd == least:
        finding = (
            "The recruitment deviations have shrunk to the least spread allowed. That can be a "
            "false optimum, which hides real changes in the stock."
        )
        remedy = "Compare with a fixed recruitment.sd."
    elif sd == most:
        finding = (
            f"The spread of recruitment is held at its cap of {sd:g}, so the swings in the stock "
            "and the risk in projections may be understated."
        )
        remedy = "Compare with a wider recruitment.sd_range."
    else:
        return None
    return Check(
        key="recruitment_sd",
        name="Recruitment variation",
        outcome="caution",
        finding=finding,
        remedy=remedy,
    )


def _growth(assessment: Input) -> Check | None:
    """A caution if the size classes distort the growth that the settings state."""
    finding = _growth_distortion(assessment)
    if finding is None:
        return None
    return Check(
        key="growth",
        name="Size classes",
        outcome="caution",
        finding=finding,
        remedy="Use narrower size classes, or longer steps.",
    )


def _order(assessment: Input) -> Check | None:
    """A caution if the order of events does not conserve numbers."""
    if assessment.settings.order != "grow-then-fish":
        return None
    return Check(
        key="order",
        name="Order of events",
        outcome="caution",
        finding="Growth comes before fishing, so the model kills more animals than it lands.",
        remedy="Set order to fish-then-grow, unless the aim is to repeat a published result.",
    )


def _growth_distortion(assessment: Input) -> str | None:
    """What the classes do to a year's growth from two-thirds of the asymptotic size, if much."""
    sizes = assessment.settings.sizes.midpoints
    lives = assessment.settings.biology.sexes.values()
    means, variances = schedules.annual_growth(assessment)
    for row, life in enumerate(lives):
        growth = life.growth
        if not (growth.l_inf_mm and growth.k_per_year and growth.scale_mm):
            continue
        start_mm = 2 * min(growth.l_inf_mm, sizes[-1]) / 3
        place = int(np.abs(sizes - start_mm).argmin())
        stated = (growth.l_inf_mm - sizes[place]) * -np.expm1(-growth.k_per_year)
        modelled = means[row, place]
        if modelled < LEAST_GROWTH_KEPT * stated:
            return f"The size classes keep only {modelled / stated:.0%} of the stated growth."
        spread = np.sqrt(variances[row, place] / (stated * growth.scale_mm))
        if spread > MOST_GROWTH_SPREAD:
            return f"The size classes make growth {spread:.1f} times as variable as stated."
    return None
