"""The equations of selectivity, of released animals, and of the fit to samples and discards."""

import pandas as pd

from analysis.core.formatting import exact, listing
from analysis.core.markup import literal, paragraphs, sentences
from analysis.inputs.reading.discards import FRACTION
from analysis.inputs.reading.records import WHOLE_YEAR
from analysis.models.sized.compositions import Weighting
from analysis.models.sized.schedules import kills_discards
from analysis.models.sized.settings import Sized, SizedSettings
from analysis.models.sized.wording import changing_series, curve_blocks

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

DOUBLE_NORMAL = r"""A double-normal selectivity is 1 from $p$ to $p + w$. At a distance $d$ outside
that range it is

$$
v = \exp\left(-\frac{d^2}{2 \sigma^2}\right),
$$ (eq-double-normal)

with $\sigma^r$ below the range and $\sigma^f$ above it. If a limb has an end value, $v^0$ or $v^1$,
its fall from 1 is rescaled to reach that value at the end of the curve."""

_RETENTION = r"""Of the animals that the rules allow, the share that is kept is

$$
r_l = \frac{r^{\infty}}{1 + 19^{(r^{50} - l)/r^w}}.
$$ (eq-retention)

Any shift $r^m$ is added to $r^{50}$ for males, and $r^{\infty}$ is 1 unless it is a parameter. This
curve multiplies the share that may be kept, in every equation and in exploitable biomass."""

_DISCARD_DEATHS = r"""A share $\psi$ of released animals dies, as {numref}`tab-settings` lists. If
a fleet selects a share $v$ of a class and keeps a share $k$ of those, it kills

$$
v \left(k + \psi (1 - k)\right)
$$ (eq-discard-deaths)

for each unit of fishing. That takes the place of $v k$ in survival, in the share that one fleet
leaves to another, and in fishing mortality. The catch and every yield count only what is landed."""

_DISCARD_FIT = r"""A fleet's predicted discards are all that it selects and does not keep, whether
they live or die. An observed amount is lognormal about them, with a variance of
$\ln(1 + \mathrm{CV}^2)$ for its log."""

_FRACTION_FIT = r"""A fraction $p$ is fitted by its odds, which are discards over landings. Their
log has $1 / (1 - p)$ times the standard deviation that the CV would give an amount."""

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
    if "double-normal" in forms:
        parts.append(DOUBLE_NORMAL)
    return paragraphs(*parts)


def release_equations(assessment: Sized) -> str:
    """The section on retention curves, the death of released animals and the fit to discards.

    It is MyST, and is empty if the assessment has none of them.
    """
    settings = assessment.settings
    records = assessment.discards
    parts = []
    if curved := [literal(name) for name in settings.fleets if settings.has_retention_curve(name)]:
        parts.append(f"A retention curve applies to {listing(curved)}. {_RETENTION}")
    if kills_discards(settings):
        parts.append(_DISCARD_DEATHS)
    if records is not None and not records.empty:
        has_fractions = (records.unit == FRACTION).any()
        parts.append(sentences(_DISCARD_FIT, _FRACTION_FIT if has_fractions else ""))
    return paragraphs("### Released animals", *parts) if parts else ""


def block_equations(assessment: Sized) -> str:
    """The section on what changes in blocks of years, as MyST. It is empty if nothing does."""
    parts = []
    if curve_blocks(assessment):
        parts.append(
            "Some parameters of the curves above are replaced by others from the years that "
            "{numref}`tab-settings` lists. Each year is fished and observed with its own curves. "
            "Exploitable biomass, the reference points and the future use those of the last year."
        )
    if changing := changing_series(assessment):
        parts.append(
            f"The catchability of {listing(map(literal, changing))} takes another value in each "
            "block of years, so a step between two blocks says nothing of abundance. The blocks of "
            "a series share one error."
        )
    return paragraphs("### Blocks of years", *parts) if parts else ""


def composition_equations(assessment: Sized) -> str:
    """The section on the fit to the size samples, as MyST. It is empty if there are none."""
    records = assessment.compositions
    setting = assessment.settings.compositions
    if records is None or records.empty:
        return ""
    ending = weighting_text(assessment, setting, records, mean_of="size")
    return paragraphs(_COMPOSITIONS, sentences("to the negative log likelihood.", ending))


def weighting_text(
    assessment: Sized, setting: Weighting, records: pd.DataFrame, mean_of: str
) -> str:
    """How much these samples count, in sentences. They are samples of the "size" or the "age"."""
    effective_size = _EFFECTIVE_SIZES[setting.effective_sample_size]
    parts = [
        rf"The weight $\lambda$ is {exact(setting.weight)}.",
        effective_size.replace("mean size", f"mean {mean_of}"),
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
    if setting.joined_tails:
        parts.append(
            "The empty classes at each end of a sample are fitted as part of the nearest class "
            "that holds an animal."
        )
    return sentences(*parts)
