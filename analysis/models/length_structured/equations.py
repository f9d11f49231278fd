"""The length-structured model's equations, as one assessment configures them."""

from collections.abc import Sequence

from analysis.core.formatting import counted, exact, listing
from analysis.core.markup import literal, paragraphs, sentences
from analysis.inputs.calendar import MONTHS
from analysis.inputs.reading.records import WHOLE_YEAR
from analysis.models.length_structured import schedules
from analysis.models.length_structured.parameters import HARMONICS
from analysis.models.length_structured.schedules import Input
from analysis.models.parameters import Parameter
from analysis.models.sized.equations import (
    block_equations,
    composition_equations,
    release_equations,
    selectivity_equations,
)
from analysis.models.sized.schedules import LEAST_INDEX_SD, kills_discards
from analysis.models.sized.spread import spread_text
from analysis.models.wording import BARYCENTRIC, BEVERTON_HOLT, catch_penalty

_GAMMA_GROWTH = r"""An animal's increase in size over a step is gamma distributed, with scale $b$
and mean $(L_\infty - l)(1 - e^{-z})$, or none if that is negative. The rate $z$ follows the
seasons:

$$
z = \int \left(k + k_c \cos 2\pi\tau + k_s \sin 2\pi\tau\right) d\tau,
$$ (eq-growth)

where the integral covers the step, and $\tau$ is in years from 1 January. The last class takes all
larger sizes."""

_SURVIVAL = r"""### Fishing

Fleet $f$ has selectivity $v_f$, and keeps the sexes and sizes that the rules allow in mid-step.
With $a_f$ equal to $v_f$ for those and zero for the rest, and $n$ steps a year, survival is

$$
s_{t,x,l} = e^{-M/n} \prod_f (1 - a_{f} u_{t,f}).
$$ (eq-survival)"""

_BIOMASS = r"""The biomass that a fleet can take in mid-step is

$$
B_{t,f} = \sum_{x,l} N_{t,x,l} e^{-M/(2n)} w_{x,l} a_{f} \prod_g \sqrt{1 - a_g u_{t,g}}.
$$ (eq-biomass)"""

_VON_MISES = r"""Month $m$ of the fishing year, from 1 to 12, receives a share of them that
follows a von Mises pattern:

$$
\phi_m \propto \exp\left(\kappa \cos\frac{2\pi (m - \mu)}{12}\right).
$$ (eq-timing)"""


def equations(assessment: Input, parameters: Sequence[Parameter]) -> str:
    """The sections of the methods chapter that set out the model, as MyST."""
    shown = {p.name for p in parameters if p.shown}
    return paragraphs(
        _dynamics(assessment),
        _growth(assessment),
        _fishing(assessment),
        _recruitment(assessment, shown),
        _deviations(assessment, parameters),
        _start(assessment),
        _indices(assessment),
        _seasonal_catchability(assessment, shown),
        composition_equations(assessment),
        release_equations(assessment),
        block_equations(assessment),
        _departures(assessment),
    )


def _dynamics(assessment: Input) -> str:
    """The section on how the numbers at size change from step to step."""
    steps = counted(assessment.steps_per_year, "step")
    if assessment.settings.order == "grow-then-fish":
        update = r"s_{t,x,l} \sum_{l'} G_{t,x,l',l} N_{t,x,l'}"
        order = """Growth comes first, and the survival worked out for each size is then applied to
the animals that have reached that size. Some that were too small to be landed therefore die as if
they had been, and the model removes more than the catch."""
    else:
        update = r"\sum_{l'} G_{t,x,l',l} s_{t,x,l'} N_{t,x,l'}"
        dead = "landed or dead of release" if kills_discards(assessment.settings) else "landed"
        order = f"The survivors grow, so the animals that fishing removes are exactly those {dead}."
    return rf"""
### Numbers at size

The model is that of {{cite:t}}`lovett2020`, with {steps} a year. At the start of step $t$ there are
$N_{{t,x,l}}$ animals of sex $x$ in the size class with midpoint $l$. They change through growth
$G$, survival $s$ and recruitment:

$$
N_{{t+1,x,l}} = {update} + R_y \phi_{{t+1}} \Lambda_{{x,l}}.
$$ (eq-numbers)

Here $R_y$ is the year's recruits, $\phi$ the share that arrives in a step and $\Lambda$ the share
of each sex and size. {order} {{numref}}`fig-biology` shows what is fixed about each size.
"""


def _growth(assessment: Input) -> str:
    """The section on growth, for each form of it that any sex has."""
    forms = [life.growth for life in assessment.settings.biology.sexes.values()]
    classings = {growth.classing for growth in forms if growth.l_inf_mm}
    parts = ["### Growth"]
    if classings:
        parts.append(_GAMMA_GROWTH)
    if "shared" in classings:
        parts.append(
            "Each new size is shared between the midpoints on either side, which keeps its mean."
        )
    if "nearest" in classings:
        parts.append(
            "Each new size goes to the nearest midpoint, so increases of under half a class are "
            "lost."
        )
    if any(growth.moult_months for growth in forms):
        parts.append(
            "In a month of moulting, each class moults with a fixed probability, and the animals "
            "that do so move between classes by a supplied matrix. The others keep their size."
        )
    return paragraphs(*parts)


def _fishing(assessment: Input) -> str:
    """The section on survival, harvest rates, selectivity and exploitable biomass."""
    settings = assessment.settings
    parts = [_SURVIVAL, _harvest_rates(assessment)]
    if settings.driven_fleets:
        parts.append(
            f"The catch of {listing(map(literal, settings.driven_fleets))} is not recorded. Its "
            "rate is $1 - e^{-qE}$ for an effort $E$, and the harvest that this gives is fitted to "
            "any surveys of it, with lognormal error."
        )
    return paragraphs(
        *parts,
        selectivity_equations(settings),
        _BIOMASS,
        f"Exploitable biomass is the year's mean of this for the {literal(settings.status_fleet)} "
        "fleet, always under the last year's rules.",
    )


def _harvest_rates(assessment: Input) -> str:
    """The catch equation, and how it is solved."""
    settings = assessment.settings
    rivals = ""
    notes = []
    if len(settings.fleets) > 1:
        rivals = r"\int_0^1 \prod_{g \neq f} (1 - \omega a_{g} u_{t,g}) d\omega"
        notes.append(
            "The integral is the share that the other fleets have not yet taken, averaged over "
            "the step. Each rate depends on the others, so they are found by iteration."
        )
    if counted := assessment.catch.counted_fleets:
        notes.append(f"For {listing(map(literal, counted))} the catch is in numbers, so $w$ is 1.")
    notes.append(
        r"No rate may exceed 0.99. A year's fishing mortality $F$ is the sum of $-a \ln(1 - u)$ "
        "over its steps and fleets, for the sex and size that meets the most."
    )
    notes.append(catch_penalty(settings.penalties.catch_sd))
    return rf"""
The harvest rates $u$ are those at which each fleet lands its catch $C$ in mid-step,
from animals of weight $w$:

$$
C_{{t,f}} = u_{{t,f}} \sum_{{x,l}} N_{{t,x,l}} e^{{-M/(2n)}} w_{{x,l}} a_{{f}} {rivals}.
$$ (eq-catch)

{sentences(*notes)}
"""


def _recruitment(assessment: Input, shown: set[str]) -> str:
    """The section on spawning, the stock-recruit curve and the timing of recruitment."""
    if "kappa" in shown and "mix" in shown:
        second = r"A share $\pi$ of the recruits follows the same pattern round $\mu_2$."
        timing = paragraphs(_VON_MISES, second)
    elif "kappa" in shown:
        timing = _VON_MISES
    elif assessment.steps_per_year == 1:
        timing = "All of a year's recruits arrive at its start."
    elif assessment.settings.recruitment.by_month:
        timing = "A year's recruits arrive in the fixed pattern of {numref}`fig-seasons`."
    else:
        timing = "A year's recruits are divided equally among its steps."
    return rf"""
### Spawning and recruitment

With a share $P_t$ of the year's spawning in step $t$, and a share $p_{{x,l}}$ of animals that
spawn, the spawning output of year $y$ is

$$
S_y = \sum_{{t \in y}} P_t \sum_{{x,l}} N_{{t,x,l}} p_{{x,l}} w_{{x,l}}.
$$ (eq-spawning)

{BEVERTON_HOLT}Unfished recruitment is $R_0 = 10^8 e^{{\gamma}}$. {timing}
"""


def _deviations(assessment: Input, parameters: Sequence[Parameter]) -> str:
    """How recruitment departs from the stock-recruit curve."""
    recruitment = assessment.settings.recruitment
    years = recruitment.years(assessment.years)
    parts = []
    if recruitment.covariate:
        parts.append(
            rf"Each $\eta_y$ gains $\beta$ times the log of “{literal(recruitment.covariate)}”, "
            "scaled to a mean of 0 and a standard deviation of 1."
        )
    if not years:
        subject = "Otherwise recruitment" if recruitment.covariate else "Recruitment"
        return sentences(*parts, rf"{subject} follows this curve exactly: every $\eta_y$ is zero.")

    span = assessment.calendar.span(years[0], years[-1])
    if recruitment.deviations == "random":
        parts.append(
            rf"For {span}, the deviations $\eta_y = \sigma_R z_y$ are random effects, with each "
            "$z_y$ standard normal. They need not sum to zero."
        )
        parts.append(spread_text(parameters))
    else:
        least, most = map(exact, recruitment.sd_limits)
        spread = f"their own root mean square, kept between {least} and {most}"
        if least == most:
            spread = least
        parts.append(f"The deviations for {span} are estimated as fixed effects. {BARYCENTRIC}")
        parts.append(
            rf"They have a normal penalty, whose standard deviation $\sigma_R$ is {spread}."
        )
    if years != assessment.years:
        parts.append("In other years they are zero.")
    return sentences(*parts)


def _start(assessment: Input) -> str:
    """The section on the stock before the first year."""
    calendar = assessment.calendar
    text = "The stock begins unfished, in the exact annual cycle that $R_0$ recruits sustain."
    if years := schedules.warm_up_years(assessment.settings):
        opening = assessment.years[: assessment.settings.initial.catch_years]
        text += (
            f" It is then fished for a warm-up of {years} years before "
            f"{calendar.label(opening[0])}, with no recruitment deviations. In each step of those "
            "years, each fleet takes its mean catch for that step in "
            f"{calendar.span(opening[0], opening[-1])}."
        )
    return paragraphs("### Initial state", text)


def _indices(assessment: Input) -> str:
    """The section on the fit to the observations of abundance."""
    settings = assessment.settings
    index = assessment.index
    gears = {settings.index_series(name).observes for name in index.name.unique()}
    parts = [
        "Each index is lognormal about its catchability times the stock that it observes, as "
        "{numref}`tab-settings` lists."
    ]
    if gears & settings.fleets.keys():
        parts.append("A fleet observes the stock in mid-step, as in Equation {eq}`eq-biomass`.")
    if gears & settings.surveys.keys():
        parts.append("A survey observes it at the start of the step, through its own selectivity.")
    if (index.position == WHOLE_YEAR).any() and assessment.steps_per_year > 1:
        parts.append("A value given for a whole year is compared with the mean of its steps.")
    parts.append(
        "Unless they are fixed, a series' catchability and error take their most likely values, "
        "which follow directly from its residuals."
    )
    if not index.cv.all():
        parts.append(f"The standard deviation of the log is held to at least {LEAST_INDEX_SD}.")
    if index.cv.any():
        parts.append(
            "Where a series has CVs, they are scaled up together if its residuals need it, and "
            "never down."
        )
    if assessment.biomass is not None:
        parts.append(
            "An estimate of absolute biomass is lognormal about exploitable biomass, with its own "
            "CV."
        )
    return paragraphs("### Fit to the indices", sentences(*parts))


def _seasonal_catchability(assessment: Input, shown: set[str]) -> str:
    """The equation of seasonal catchability, or nothing if no series has any."""
    settings = assessment.settings
    names = assessment.index.name.unique()
    seasonal = [literal(name) for name in names if settings.index_series(name).seasonal]
    if not seasonal or not shown & HARMONICS.keys():
        return ""
    first = MONTHS[(settings.catchability_first_month or settings.year_start_month) - 1]
    return rf"""The catchability of {listing(seasonal)} is multiplied in month $m$ by

$$
\exp\left(\varsigma_1 \cos\frac{{2\pi m}}{{12}} + \vartheta_1 \sin\frac{{2\pi m}}{{12}}
  + \varsigma_2 \cos\frac{{4\pi m}}{{12}} + \vartheta_2 \sin\frac{{4\pi m}}{{12}}\right),
$$ (eq-catchability)

where $m = 1$ is {first}."""


def _departures(assessment: Input) -> str:
    """The section on where this configuration differs from the publication, or settles it."""
    settings = assessment.settings
    items = []
    if settings.order == "fish-then-grow":
        items.append(
            "Fishing comes before growth. The printed order is the reverse, and removes more "
            "animals than it lands (their Equation 8)."
        )
    if any(life.growth.l_inf_mm for life in settings.biology.sexes.values()):
        items.append(
            "The gamma distribution describes the increase in size, and not the new size, and the "
            "seasonal clock starts on 1 January. The publication states neither (Equations 6 and "
            "7)."
        )
    if len(settings.fleets) > 1:
        items.append(
            "The share left by other fleets is averaged exactly, where the publication takes a "
            "square root, so that the fleets' landings add up to what they take (Equation 16)."
        )
    items.append(
        "Biomass in mid-step allows for each size's own share of the harvest, where the "
        "publication takes the full rate from every size (Equation 14)."
    )
    items.append(
        "Harvest rates are capped, and a catch that the stock cannot supply is penalised. The "
        "publication states neither (Section 2.5.3)."
    )
    if "dome" in settings.selectivity_forms:
        items.append(
            "The sign in the dome's second limb is reversed, since as printed the curve never "
            "falls (Equation 18)."
        )
    if assessment.compositions is not None:
        items.append(
            "An effective sample size cannot exceed the number of animals measured, and a sample "
            "is fitted over all sizes, even if its index counts only some (Equation 24)."
        )
    items.append(
        "The penalties on parameters jump, or nearly so, at their thresholds. Here steepness has "
        "bounds, the timing of recruitment wraps round the year, and the penalty that keeps two "
        "parameters in order is a gentler one (Equations 25, 27 and 28)."
    )
    if settings.recruitment.deviations == "random":
        items.append(
            "The recruitment deviations are integrated out and need not sum to zero, where the "
            "publication estimates them under a penalty (Equations 22 and 26)."
        )
    items.append(
        "Spawning output is a weighted mean over the year, and not a sum. Only its ratio to the "
        "unfished level enters the model (Equation 9)."
    )
    return paragraphs(
        "### Departures from the published equations",
        "The model differs from the text of {cite:t}`lovett2020`, or settles it, in these ways.",
        "\n".join(f"- {item}" for item in items),
    )
