"""The delay-difference model in words and equations, as one assessment configures it."""

from analysis.core.formatting import counted, exact, listing, number
from analysis.core.markup import literal, paragraphs
from analysis.inputs.assessment import Assessment
from analysis.models.delay_difference.hinge import HINGE_WIDTH
from analysis.models.delay_difference.parameters import LEAST_CATCH_SHARE
from analysis.models.delay_difference.settings import DelayDifferenceSettings, Penalties
from analysis.models.observations import observations_by_step
from analysis.models.protocol import Description, Setup
from analysis.models.wording import (
    BARYCENTRIC,
    NO_MOVEMENT,
    beverton_holt,
    catch_penalty,
    default_spread_priors,
    step_name,
    timing_settings,
)

Input = Assessment[DelayDifferenceSettings]

_SEASONAL_CATCHABILITY = r"""
The seasonal multiplier $c_t$ is the mean, over the months $m$ of the step, of

$$
\exp\left(q_1 \cos\frac{2 \pi m}{12} + q_2 \sin\frac{2 \pi m}{12}\right),
$$ (eq-catchability)

where $m = 1$ is the first month of the fishing year."""

_ABSOLUTE_BIOMASS = r"""
An estimate of absolute biomass is lognormal about $g_t B_t$ itself, and the
variance of its log is $\ln(1 + \mathrm{CV}^2)$."""


def describe(setup: Setup) -> Description:
    """The model's equations, assumptions, settings and terms, for the report."""
    assessment: Input = setup.assessment
    settings = assessment.settings
    shown = {p.name for p in setup.parameters if p.shown}
    quantities = {
        "unfished_biomass_t": "Unfished biomass (t)",
        "r0": "Unfished recruits a year, $R_0$",
        "steepness": "Steepness, $h$",
    }
    for name in assessment.index.name.unique():
        quantities[f"catchability:{name}"] = f"Catchability of {literal(name)} (index per t)"
    return Description(
        name=f"delay-difference model with {step_name(settings.months_per_step)} steps",
        outline=(
            "It follows the total numbers and weight of the animals that are big enough to be "
            "caught, and needs no ages or lengths."
        ),
        equations=paragraphs(
            _dynamics(assessment),
            _recruitment(assessment, shown),
            _start(assessment),
            _observations(assessment, shown),
            _ddust_penalty(settings.penalties),
            default_spread_priors(setup.parameters),
            _readings(assessment, shown),
        ),
        assumptions=_assumptions(assessment),
        settings=_settings(assessment),
        quantities=quantities,
        seasonal=_seasonal_labels(assessment, shown),
        lag_years=settings.lag_years,
        glossary={
            "Delay-difference model": "A model in which each step's biomass follows from that of "
            "the two steps before it, through survival, growth and recruitment.",
            "Recruits": "Animals that reach the size at which they are caught and spawn.",
            "Spawning output": "The number of females alive in the middle of each step, weighted "
            "by the share of spawning in that step and summed over the year.",
        },
    )


def _seasonal_labels(assessment: Input, shown: set[str]) -> dict[str, str]:
    """The axis label of each pattern that varies within the year."""
    labels = {}
    if "kappa" in shown:
        labels["recruitment"] = "Share of the year's recruits"
    spawning_varies = len(set(assessment.settings.biology.spawning_by_month)) > 1
    if spawning_varies and assessment.steps_per_year > 1:
        labels["spawning"] = "Share of the year's spawning"
    if "q1" in shown or "q2" in shown:
        labels["catchability"] = "Catchability multiplier"
    return labels


def _dynamics(assessment: Input) -> str:
    return rf"""
### Survival and growth

The model is the Deriso-Schnute delay-difference model {{cite:p}}`deriso1980,quinn1999`, in the form
given by {{cite:t}}`wickens2023`. A year has $n = {assessment.steps_per_year}$
{"step" if assessment.steps_per_year == 1 else "steps"}. At the start of step $t$, just after its
$R_t$ recruits arrive, the stock holds $N_t$ animals weighing $B_t$:

$$
\begin{{aligned}}
B_t &= (1 + \rho) s_{{t-1}} B_{{t-1}} - \rho s_{{t-1}} s_{{t-2}} B_{{t-2}}
  - \rho s_{{t-1}} w_{{r-1}} R_{{t-1}} + w_r R_t, \\
N_t &= s_{{t-1}} N_{{t-1}} + R_t.
\end{{aligned}}
$$ (eq-biomass)

A recruit weighs $w_r$, having weighed $w_{{r-1}}$ a step earlier, and each later gain in weight is
$\rho$ times the one before. The catch $C_t$ of all fleets is taken halfway through the step, which
sets the harvest rate $u_t$ and the survival $s_t$:

$$
u_t = \min\left(\frac{{C_t}}{{B_t e^{{-M/(2n)}}}}, 0.99\right), \qquad s_t = e^{{-M/n}} (1 - u_t).
$$ (eq-survival)

Over the step, the average share still alive is $g_t = (1 - s_t) / (-\ln s_t)$. A year's fishing
mortality $F$ is the sum of $-\ln(1 - u_t)$ over its steps, and its biomass is the mean of $B_t$.
"""


def _recruitment(assessment: Input, shown: set[str]) -> str:
    settings = assessment.settings
    years = settings.recruitment.years(assessment.years)
    span = assessment.calendar.span(years.start, years.stop - 1)
    timing = "All of a year's recruits arrive at its start."
    if "kappa" in shown:
        timing = r"""Step $k$ receives the share $\phi_k$ of them, from a von Mises distribution in
which the fishing year runs from $-\pi$ to $\pi$ and $A_k$ is the arc that the step covers:

$$
\phi_k = \frac{\int_{A_k} \exp\left(\kappa \cos(a - \mu)\right) da}
  {\int_{-\pi}^{\pi} \exp\left(\kappa \cos(a - \mu)\right) da}.
$$ (eq-timing)"""
    elif assessment.steps_per_year > 1:
        timing = "A year's recruits are divided equally among its steps."
    deviations = {
        "none": r"Recruitment follows this curve exactly: every $\eta_y$ is zero.",
        "random": rf"""For {span}, the deviations $\eta_y = \sigma_R z_y$ are random effects, with
each $z_y$ standard normal.""",
        "fixed": rf"""The deviations for {span} are estimated as fixed effects. {BARYCENTRIC}
Each coordinate has a normal penalty with standard deviation $\sigma_R$.""",
    }[settings.recruitment.deviations]
    if years and years != assessment.years:
        deviations += " In other years they are zero."
    return rf"""
### Spawning and recruitment

Half of the animals are female, and the share $P_t$ of a year's spawning falls in step $t$. The
spawning output of year $y$ is

$$
S_y = \sum_{{t \in y}} \frac{{P_t}}{{2}} g_t N_t.
$$ (eq-spawning)

{beverton_holt(settings.lag_years)}{_lag(settings)} {timing}

{deviations}
"""


def _lag(settings: DelayDifferenceSettings) -> str:
    """The lag from spawning to recruitment, and where it comes from."""
    source = "which is the default unless the growth curve gives recruits an age of two or more"
    if settings.recruitment.lag_years:
        source = "as the settings state"
    elif settings.lag_years > 1:
        source = "which is the age at recruitment to the nearest year"
    text = (
        f"The lag from spawning to recruitment is {counted(settings.lag_years, 'year')}, {source}."
    )
    if settings.lag_years > 1:
        text += " Parents from before the data have the spawning output of the initial state."
    return text


def _start(assessment: Input) -> str:
    initial = assessment.settings.initial
    first = assessment.calendar.label(assessment.years[0])
    if initial.state == "unfished":
        text = (
            f"The stock enters {first} unfished, in the annual cycle that $R_0$ recruits sustain."
        )
    else:
        text = (
            f"The stock enters {first} in equilibrium with a fishing mortality of $F_0$ a year, "
            "spread over the year as the catch was in the first three years of fishing."
        )
    if initial.catch_kg:
        text += (
            f" The catch at that equilibrium is fitted to {number(initial.catch_kg / 1000)} t, "
            f"with a lognormal error whose CV is {exact(initial.catch_cv)}."
        )
    return f"### Initial state\n\n{text}"


def _observations(assessment: Input, shown: set[str]) -> str:
    rows = observations_by_step(assessment)
    penalties = assessment.settings.penalties
    index = rows[rows.kind == "index"]
    seasonal = "q1" in shown or "q2" in shown
    has_cv = (index.cv > 0).any()
    variance = r"\sigma_I^2 + \ln(1 + \mathrm{CV}_{f,t}^2)" if has_cv else r"\sigma_I^2"
    series = "series, weighted by the inverse of the variance" if has_cv else "series"
    exempt = [literal(name) for name in index.name[~index.seasonal].unique()]
    parts = [
        rf"""
### Fit to the data

Index $I_{{f,t}}$ of series $f$ is lognormal about a multiple of the biomass in mid-step:

$$
\ln I_{{f,t}} \sim
\mathrm{{Normal}}\left(\ln(q_f {"c_t" if seasonal else ""} g_t B_t), {variance}\right).
$$ (eq-index)

Each catchability $q_f$ is the geometric mean of $I_{{f,t}} / (g_t B_t)$ over its {series}."""
    ]
    if (index.steps > 1).any():
        parts.append(
            "A value given for a whole year is compared with that year's mean of $g_t B_t$."
        )
    if seasonal:
        parts.append(_SEASONAL_CATCHABILITY)
        if exempt:
            parts.append(f"It does not apply to {listing(exempt)}.")
    if (rows.kind == "biomass").any():
        parts.append(_ABSOLUTE_BIOMASS)
    parts.append(catch_penalty(penalties.catch_sd))
    if penalties.recruitment:
        parts.append(
            f"If the largest annual catch is under {LEAST_CATCH_SHARE:.0%} of $w_r R_0$, the log "
            "of the shortfall is penalised in the same way, with a standard deviation of "
            f"{exact(penalties.recruitment_sd)}."
        )
    return paragraphs(*parts)


def _ddust_penalty(penalties: Penalties) -> str:
    """The equation of DDUST's recruitment penalty and what it does, or "" if it is off."""
    if not penalties.ddust_recruitment:
        return ""
    least = exact(penalties.ddust_least_share)
    return rf"""
### Recruitment penalty

The fit includes the recruitment penalty of DDUST, the program of {{cite:t}}`wickens2023`. It counts
against every year $y$ whose catch $C_y$ is under {least} times the weight of its $R_y$ recruits:

$$
\frac{{1}}{{{exact(penalties.ddust_divisor)}}} \sum_y
\max\left(0, {least} - \frac{{C_y}}{{w_r R_y}}\right)^{{{exact(penalties.ddust_exponent)}}}.
$$ (eq-recruitment-penalty)

This is added to the negative log likelihood. To keep it smooth, $\max(0, x)$ is replaced by
$b \ln(1 + e^{{x/b}})$, with $b = {HINGE_WIDTH * penalties.ddust_least_share:.3g}$.

The penalty is an assumption and not an observation: it favours a stock that is small enough for the
catch to matter, whatever the indices show. The test of stock size is therefore made without it.
"""


def _readings(assessment: Input, shown: set[str]) -> str:
    """The ways in which this configuration departs from the published equations."""
    readings = [
        "The harvest rate is taken after half a step of natural mortality, and its cap is exact "
        "and not smoothed (their Equations E.9 and E.10)."
    ]
    if assessment.settings.lag_years > 1:
        readings.append("Recruits come from spawning more than one year earlier (E.3).")
    if "kappa" in shown:
        readings.append(
            "Recruitment timing is integrated over each month, and not read at one point in it "
            "(E.11)."
        )
    if assessment.settings.recruitment.deviations != "none":
        readings.append(
            "Recruitment has no lognormal bias correction, so the stock-recruit curve gives its "
            "median (E.4)."
        )
    if assessment.settings.penalties.ddust_recruitment:
        readings.append(
            "The text gives only the threshold of the recruitment penalty (E.43). Its form is that "
            "of their program, with the corner smoothed."
        )
    readings += [
        "The catch penalty is on the harvest rate above its cap, and not on catch over biomass "
        "(E.38).",
        "The likelihoods are ordinary normal ones on the log scale; the printed forms use the "
        "symbol for a standard deviation where a variance is meant (E.35 to E.37).",
        "The initial equilibrium is solved exactly, and not approached by simulation (E.19 to "
        "E.26).",
    ]
    return paragraphs(
        "### Departures from the published equations",
        "The model differs from the text of Appendix E of {cite:t}`wickens2023` in these ways.",
        "\n".join(f"- {reading}" for reading in readings),
    )


def _assumptions(assessment: Input) -> list[str]:
    first = assessment.calendar.label(assessment.years[0])
    if assessment.settings.initial.state == "unfished":
        start = f"There was no fishing before {first}."
    else:
        start = (
            f"Fishing before {first} was steady for long enough to bring the stock to equilibrium."
        )
    return [
        NO_MOVEMENT,
        "The catch is known without error, and is the only death that fishing causes.",
        "Each index is proportional to biomass, with no trend in catchability within a series.",
        "Animals become vulnerable to every fleet, and mature, at one age.",
        "Natural mortality and growth are the same for both sexes and in every year.",
        start,
    ]


def _settings(assessment: Input) -> list[tuple[str, str]]:
    biology = assessment.settings.biology
    growth = assessment.settings.growth
    rows = [
        *timing_settings(assessment, biology.spawning_by_month),
        ("Lag from spawning to recruitment", counted(assessment.settings.lag_years, "year")),
        ("Weight a step before recruitment, $w_{r-1}$", f"{number(growth.before_recruitment)} kg"),
        ("Weight at recruitment, $w_r$", f"{number(growth.at_recruitment)} kg"),
        (r"Growth coefficient per step, $\rho$", number(growth.rho)),
    ]
    if curve := biology.growth:
        source = (
            rf"Von Bertalanffy growth ($L_\infty$ = {exact(curve.l_inf_mm)} mm, $k$ = "
            f"{exact(curve.k_per_year)} a year, $t_0$ = {exact(curve.t0_years)} years), a weight "
            f"in grams of {exact(curve.weight_a)} times length to the power "
            f"{exact(curve.weight_b)}, and recruitment at "
            f"{exact(curve.age_at_recruitment_months)} months"
        )
        rows.append((r"Source of the weights and $\rho$", source))
    if biology.asymptotic_weight_kg:
        rows.append(
            (r"Asymptotic weight, which gives $\rho$", f"{biology.asymptotic_weight_kg:g} kg")
        )
    return rows
