"""The equations of selectivity and of the fit to size samples."""

from analysis.core.formatting import exact, listing
from analysis.core.markup import literal, paragraphs, sentences
from analysis.inputs.reading.records import WHOLE_YEAR
from analysis.models.sized.settings import Sized, SizedSettings

_EFFECTIVE_SIZES = {
    "estimated": r"Each $\nu$ takes its most likely value, kept between 2 and the size of the "
    "sample, so a sample that the model fits badly counts for less.",
    "given": r"Each $\nu$ is the size that was given for the sample.",
    "square-root": r"Each $\nu$ is the square root of the number measured, since animals that are "
    "caught together are alike.",
    "francis": r"Each $\nu$ is the size of the sample times one multiplier for its gear, of at "
    "most 1. The model is refitted until each multiplier makes the residuals of mean size as "
    "variable as they should be {cite:p}`francis2011`.",
}


_LOGISTIC = r"""A logistic selectivity is

$$
v_l = \frac{1}{1 + \exp\left(\delta (l^{50} - l)\right)}.
$$ (eq-logistic)"""

_DOME = r"""A domed selectivity rises through $l^{50}_r$, then falls through $l^{50}_d$ to a
level $\delta_d$. Each limb goes from 50% to 95% of its change in a size of $l_w$, and the curve is
scaled to 1 in its best class:

$$
v_l \propto \frac{1}{1 + 19^{(l^{50}_r - l)/l_w}}
  \left(\delta_d + \frac{1 - \delta_d}{1 + 19^{(l - l^{50}_d)/l_w}}\right).
$$ (eq-dome)"""

_BY_TWO_SIZES = r"""A selectivity that passes 50% at $l^{50}$ and 95% at $l^{95}$ is

$$
v_l = \frac{1}{1 + 19^{(l^{50} - l)/(l^{95} - l^{50})}}.
$$ (eq-logistic-95)"""

_COMPOSITIONS = r"""### Fit to the size compositions

A sample's predicted proportions $p_l$ are those of the animals that its gear selects. With observed
proportions $o_l$ in $c$ classes that are not empty, and an effective sample size $\nu$, it adds

$$
\lambda \left(\nu \sum_l o_l \ln\frac{o_l}{p_l} - \frac{c - 1}{2} \ln \nu\right)
$$ (eq-composition)"""


def selectivity_equations(settings: SizedSettings) -> str:
    """The equation of each form of selectivity that is in use, as MyST."""
    forms = settings.selectivity_forms
    parts = []
    if "logistic" in forms:
        parts.append(_LOGISTIC)
    if "dome" in forms:
        parts.append(_DOME)
    if "logistic-width" in forms or "logistic-ratio" in forms:
        parts.append(_BY_TWO_SIZES)
    return paragraphs(*parts)


def composition_equations(assessment: Sized) -> str:
    """The section on the fit to the size samples, as MyST. It is empty if there are none."""
    records = assessment.compositions
    setting = assessment.settings.compositions
    if records is None or records.empty:
        return ""
    parts = [
        rf"to the negative log likelihood. The weight $\lambda$ is {exact(setting.weight)}.",
        _EFFECTIVE_SIZES[setting.effective_sample_size],
    ]
    if setting.multipliers and setting.effective_sample_size != "francis":
        each = [f"{exact(by)} for {literal(name)}" for name, by in setting.multipliers.items()]
        parts.append(f"The sizes are first multiplied by {listing(each)}.")
    if (records.position == WHOLE_YEAR).any() and assessment.steps_per_year > 1:
        parts.append(
            "A sample for a whole year mixes its steps, by the fleet's catch in each or else "
            "evenly."
        )
    added = f"{setting.added_proportion:.10f}".rstrip("0")
    parts.append(
        f"A proportion of {added} is added to every predicted class, so that one stray animal "
        "cannot rule a fit out."
    )
    return paragraphs(_COMPOSITIONS, sentences(*parts))
