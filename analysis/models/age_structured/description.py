"""The age-structured model in words, as one assessment configures it."""

import numpy as np

from analysis.core.arrays import Array
from analysis.core.formatting import exact, listing
from analysis.core.markup import literal, paragraphs, sentences
from analysis.models.age_structured import schedules
from analysis.models.age_structured.settings import MOST_AGE_YEARS, ZERO_SUM_SD, AgeSettings, Input
from analysis.models.age_structured.wording import (
    age_sample_equations,
    age_settings,
    by_age_equations,
    has_ages,
    initial_equations,
    listed_growth,
    maturity_settings,
)
from analysis.models.protocol import Description, Setup, SizeClasses
from analysis.models.sized import wording
from analysis.models.sized.equations import (
    block_equations,
    composition_equations,
    release_equations,
    selectivity_equations,
)
from analysis.models.sized.schedules import LEAST_INDEX_SD
from analysis.models.wording import NO_MOVEMENT, default_spread_priors, step_name, timing_settings


def describe(setup: Setup) -> Description:
    """The model's equations, assumptions, settings and terms, for the report."""
    assessment: Input = setup.assessment
    settings = assessment.settings
    shown = {p.name for p in setup.parameters if p.shown}
    first_year = assessment.calendar.label(assessment.years[0])
    spawners = listing(wording.animals(sex) for sex in settings.biology.spawners)
    quantities = {
        "unfished_biomass_t": "Unfished spawning biomass (t)",
        "r0": "Unfished recruits a year, $R_0$",
        "steepness": "Steepness, $h$",
    }
    glossary = {
        "Biomass": "Short for spawning biomass.",
        "Spawning output": f"Spawning biomass: the weight of mature {spawners} at the start of "
        "the fishing year.",
    }
    aged = "" if has_ages(assessment) else ", so it needs no animal to have been aged"
    start = f"The stock was unfished, with steady recruitment, until {first_year}."
    if settings.initial.state == "fished":
        start = f"Fishing mortality was steady for many years before {first_year}."
    elif settings.initial.deviation_years:
        start = f"The stock was unfished until {first_year}."
    return Description(
        name=f"age-structured model with {step_name(settings.months_per_step)} steps",
        outline="It follows each brood by sex and age. A growth curve turns ages into "
        f"sizes{aged}.",
        equations=paragraphs(
            _equations(assessment, shown), default_spread_priors(setup.parameters)
        ),
        assumptions=[
            NO_MOVEMENT,
            wording.catch_assumption(settings),
            wording.index_assumption(assessment),
            "Growth and natural mortality are the same in every year. The spread of size at each "
            "age is fixed, so taking the fast growers does not leave the slow ones.",
            start,
        ],
        settings=_settings(assessment),
        quantities=quantities | wording.catchabilities(assessment),
        seasonal=_seasonal_labels(assessment, shown),
        lag_years=0,
        glossary=wording.glossary(settings) | glossary,
        biomass="spawning biomass",
        scaled_by=wording.absolute_series(assessment),
        sizes=wording.size_classes(
            settings, {"Age at this mean size (years)": _ages_at_size(settings)}
        ),
        sample_ages=_age_classes(settings),
    )


def _age_classes(settings: AgeSettings) -> SizeClasses | None:
    """The classes that samples of ages are fitted in."""
    if settings.age_compositions is None:
        return None
    edges = settings.age_compositions.edges
    return SizeClasses(name="Age", unit="years", edges=edges, schedules={}, sample_edges=edges)


def _seasonal_labels(assessment: Input, shown: set[str]) -> dict[str, str]:
    """The axis label of each pattern that varies within the year."""
    labels = {}
    months_differ = len(set(assessment.settings.recruitment.by_month)) > 1
    if "kappa" in shown or (months_differ and assessment.steps_per_year > 1):
        labels["recruitment"] = "Share of the year's recruits"
    if "q1" in shown or "q2" in shown:
        labels["catchability"] = "Catchability multiplier"
    return labels


def _ages_at_size(settings: AgeSettings) -> dict[str, Array]:
    """For each sex, the age in years at which mean length reaches each class, or NaN if none."""
    ages = schedules.ages(settings)[:-1]  # the last is a mixture of ages
    lengths = schedules.mean_lengths(settings, elapsed=0)[:, :-1]
    return {
        sex: np.interp(settings.sizes.midpoints, own, ages, left=np.nan, right=np.nan)
        for sex, own in zip(settings.biology.sexes, lengths, strict=True)
    }


def _settings(assessment: Input) -> wording.Rows:
    settings = assessment.settings
    sizes = settings.sizes
    rows = [
        *timing_settings(assessment, spawning=()),
        ("Ages", f"0 to {settings.biology.oldest_age_years} years, the last holding all older"),
        *wording.class_settings(settings),
    ]
    for sex, life in settings.biology.sexes.items():
        growth = life.growth
        if isinstance(growth.cv, dict):
            spread = wording.values_text([growth.cv[mm] for mm in sorted(growth.cv)])
        else:
            spread = wording.values_text([growth.cv])
        own = {
            "Growth": rf"$L_\infty$ {wording.size_text(sizes, growth.l_inf_mm)}, $k$ "
            f"{growth.k_per_year:.4g} a year, $t_0$ {growth.t0_years:.4g} years, CV {spread}"
        }
        own |= listed_growth(sizes, growth)
        if life.relative_mortality != (1,):
            own["Multiples of $M$ by age"] = wording.values_text(life.relative_mortality)
        own |= wording.body_settings(sizes, life) | maturity_settings(life)
        rows += [(f"{topic} of {wording.animals(sex)}", text) for topic, text in own.items()]
    for name, (youngest, oldest) in settings.gear_ages.items():
        if youngest or oldest < min(MOST_AGE_YEARS, settings.biology.oldest_age_years):
            rows.append(
                (f"Ages caught by {literal(name)}", f"{exact(youngest)} to {exact(oldest)}")
            )
    return rows + age_settings(assessment) + wording.gear_settings(assessment)


def _equations(assessment: Input, shown: set[str]) -> str:
    settings = assessment.settings
    return paragraphs(
        rf"""
### Ages and sizes

The model has the structure of Stock Synthesis {{cite:p}}`methot2013`, with age counted in steps.
Size at age $a$ is normal, with a fixed coefficient of variation round the mean

$$
L_{{x,a}} = L_{{\infty,x}} \left(1 - e^{{-k_x (a - t_{{0,x}})}}\right)
$$ (eq-growth)

for sex $x$. This gives the share $P_{{x,a,l}}$ of each age in size class $l$. Gears see it as it is
in the middle of a step, and spawning as it is at the start. {{numref}}`fig-biology` shows the
curves.

### Fishing

Fleet $j$ has selectivity $v_{{j,l}}$ and may keep a share $r_{{j,x,l}}$. Fishing and natural
mortality act together through a step of $d$ years:

$$
Z_{{x,a}} = M d + \sum_j F_j \sum_l P_{{x,a,l}} v_{{j,l}} r_{{j,x,l}}, \qquad
N_{{t+1,x,a+1}} = N_{{t,x,a}} e^{{-Z_{{x,a}}}}.
$$ (eq-survival)

With weight $w$, each $F_j$ is solved so that the fleet lands its catch:

$$
C_j = F_j \sum_{{x,a}} N_{{t,x,a}} \frac{{1 - e^{{-Z_{{x,a}}}}}}{{Z_{{x,a}}}}
  \sum_l P_{{x,a,l}} v_{{j,l}} r_{{j,x,l}} w_{{x,l}}.
$$ (eq-catch)

No $F_j$ exceeds 4.6 in a step. The log of any shortfall in the catch is then penalised as a normal
deviate with a standard deviation of {exact(settings.penalties.catch_sd)}. A year's fishing
mortality is the sum of every $F_j$, which is that of an animal that all fleets fully select.
""",
        selectivity_equations(settings),
        by_age_equations(settings),
        r"""
### Recruitment

Spawning biomass $S_y$ at the start of a year sets that year's recruits, of age 0, through a
Beverton-Holt curve {cite:p}`beverton1957` with steepness $h$ and a log deviation $\eta_y$:

$$
R_y = \frac{4 h R_0 S_y}{(1 - h) S_0 + (5h - 1) S_y} e^{\eta_y},
\qquad h = \frac{1 + e^{\xi}}{5 + e^{\xi}}.
$$ (eq-recruitment)
""",
        _recruitment(assessment, shown),
        initial_equations(assessment),
        "" if assessment.index.empty else paragraphs("### Fit to the indices", _indices(shown)),
        composition_equations(assessment),
        age_sample_equations(assessment),
        release_equations(assessment),
        block_equations(assessment),
    )


def _recruitment(assessment: Input, shown: set[str]) -> str:
    """The paragraph on the timing of recruitment and its deviations."""
    recruitment = assessment.settings.recruitment
    years = recruitment.years(assessment.years)
    parts = []
    if "kappa" in shown:
        parts.append(
            r"The share that arrives in month $m$ is proportional to "
            r"$\exp(\kappa \cos(2\pi (m - \mu)/12))$."
        )
    if years:
        if recruitment.deviations == "random":
            treatment = "integrated out"
        else:
            treatment = "estimated under that penalty"
        parts.append(
            f"The deviations for {assessment.calendar.span(years[0], years[-1])} are normal with "
            rf"standard deviation $\sigma_R$, and are {treatment}."
        )
    else:
        parts.append(r"Every $\eta_y$ is zero.")
    in_sum = np.array(schedules.deviation_years(assessment))[schedules.in_zero_sum(assessment) > 0]
    if in_sum.size:
        parts.append(
            f"The sum of those for {assessment.calendar.span(in_sum[0], in_sum[-1])} is held at "
            f"zero, by a normal penalty with a standard deviation of {ZERO_SUM_SD}."
        )
    bias_shares = schedules.bias_shares(assessment)
    if bias_shares.any():
        parts.append(
            rf"Their mean is lowered by up to {bias_shares.max():.0%} of $\sigma_R^2 / 2$, in the "
            "past and in random projections. At 100% the curve gives mean recruitment, and at 0% "
            "median recruitment."
        )
    return sentences(*parts)


def _indices(shown: set[str]) -> str:
    """The paragraph on how the indices are fitted."""
    parts = [
        "Each index is lognormal about its catchability times the stock that it observes, "
        "averaged over a step."
    ]
    if "q1" in shown or "q2" in shown:
        parts.append(
            r"A fleet's catchability in month $m$ is multiplied by "
            r"$\exp(q_1 \cos(2\pi m/12) + q_2 \sin(2\pi m/12))$."
        )
    parts.append(
        "The variance of its log is that of any CV, plus a variance that is added to the whole "
        "series. Unless they are fixed, catchability and the added variance take their most "
        "likely values. A series without CVs has a standard deviation of at least "
        f"{LEAST_INDEX_SD}."
    )
    return sentences(*parts)
