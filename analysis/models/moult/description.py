"""The moult model in words, as one assessment configures it."""

import numpy as np

from analysis.core.formatting import exact
from analysis.core.markup import paragraphs
from analysis.inputs.calendar import MONTHS
from analysis.models.moult import schedules
from analysis.models.moult.settings import Input, MoultSettings
from analysis.models.protocol import Description, Setup, SizeClasses
from analysis.models.sized import wording
from analysis.models.sized.equations import (
    block_equations,
    composition_equations,
    release_equations,
    selectivity_equations,
)
from analysis.models.sized.schedules import LEAST_INDEX_SD
from analysis.models.sized.spread import spread_text
from analysis.models.wording import NO_MOVEMENT, catch_penalty


def describe(setup: Setup) -> Description:
    """The model's name, equations, assumptions, settings and labels, for the report."""
    assessment: Input = setup.assessment
    settings = assessment.settings
    if any(life.fecundity for life in settings.biology.sexes.values()):
        spawning = "egg production"
        spawning_meaning = "The eggs produced in a year."
    else:
        spawning = "spawning output"
        spawning_meaning = "The weight of spawners in mid-year."
    first_year = assessment.calendar.label(assessment.years[0])
    return Description(
        name="moult model with annual steps",
        outline="It follows animals by sex, size and the years since they last moulted, for a "
        "species that may go several years without growing.",
        equations=_equations(setup),
        assumptions=[
            NO_MOVEMENT,
            wording.catch_assumption(settings),
            wording.index_assumption(assessment),
            "Recruitment does not depend on spawning. The model cannot show recruitment "
            "overfishing, so its MSY is no safe limit, and spawning output should be watched.",
            f"The stock was unfished, with steady recruitment, until {first_year}.",
        ],
        settings=_settings(assessment),
        quantities=_quantities(assessment),
        seasonal={},
        glossary=wording.glossary(settings) | {"Spawning output": spawning_meaning},
        biomass="exploitable biomass",
        scaled_by=wording.absolute_series(assessment),
        sizes=_size_classes(settings),
        stock_recruit=False,
        spawning=spawning,
    )


def _quantities(assessment: Input) -> dict[str, str]:
    """The label of each single number in a trajectory."""
    settings = assessment.settings
    labels = {
        "unfished_biomass_t": "Unfished exploitable biomass (t)",
        "mean_recruits": r"Mean recruits a year, $\bar{R}$",
    }
    if settings.biology.reference_size_mm:
        size = wording.size_text(settings.sizes, settings.biology.reference_size_mm)
        for sex in settings.biology.sexes:
            who = wording.animals(sex)
            labels[f"intermoult_years:{sex}"] = f"Years between moults of {who} at {size}"
    return labels | wording.catchabilities(assessment)


def _size_classes(settings: MoultSettings) -> SizeClasses:
    """The classes, with the curves of growth and moulting for each sex."""
    sizes = settings.sizes
    lives = settings.biology.sexes
    mean_growth, _ = schedules.increments(settings)
    waits = [schedules.intermoult_years(life, sizes.midpoints) for life in lives.values()]
    curves = {
        f"Growth at a moult ({sizes.unit})": sizes.in_unit(mean_growth),
        "Years between moults": np.array(waits),
        "Share surviving a moult": schedules.transitions(settings).sum(axis=2),
    }
    by_sex = {label: dict(zip(lives, rows, strict=True)) for label, rows in curves.items()}
    return wording.size_classes(settings, by_sex)


def _settings(assessment: Input) -> wording.Rows:
    """The rows of the table of settings."""
    settings = assessment.settings
    risk = settings.biology.moulting_mortality
    rows = [("First month of the fishing year", MONTHS[settings.year_start_month - 1])]
    rows += wording.class_settings(settings)
    rows.append(("Mortality at a moult, $m_l$", _line(risk.intercept, risk.slope_per_mm)))
    for sex, life in settings.biology.sexes.items():
        mean = _line(life.increment.intercept_mm, life.increment.slope)
        sd = _line(life.increment.sd_intercept_mm, life.increment.sd_slope)
        own = {"Growth at a moult, in mm,": f"Mean {mean}; SD {sd}"}
        own |= wording.body_settings(settings.sizes, life)
        if eggs := life.fecundity:
            own["Eggs"] = (
                f"{exact(eggs.a)} times size in mm to the power {exact(eggs.b)}, from "
                f"{eggs.share:.0%} of those mature"
            )
        rows += [(f"{topic} of {wording.animals(sex)}", text) for topic, text in own.items()]
    return rows + wording.gear_settings(assessment)


def _line(intercept: float, slope: float) -> str:
    """A straight line against size, in words."""
    if slope == 0:
        return exact(intercept)
    sign = "−" if slope < 0 else "+"
    return f"{exact(intercept)} {sign} {exact(abs(slope))} × size in mm"


def _deviations(setup: Setup) -> str:
    """How recruitment departs from its mean."""
    assessment: Input = setup.assessment
    recruitment = assessment.settings.recruitment
    years = recruitment.years(assessment.years)
    if not years:
        return r"Every $\epsilon_y$ is zero."
    span = assessment.calendar.span(years[0], years[-1])
    if recruitment.deviations == "random":
        return (
            rf"For {span}, the residuals $\epsilon_y = \sigma_R z_y$ are random effects, with each "
            f"$z_y$ standard normal. {spread_text(setup.parameters)}"
        )
    return (
        rf"The residuals $\epsilon_y$ for {span} are estimated, under a normal penalty with a "
        f"standard deviation of {exact(recruitment.sd)}."
    )


def _equations(setup: Setup) -> str:
    """The sections of the methods chapter that set out the model, as MyST."""
    assessment: Input = setup.assessment
    settings = assessment.settings
    recruitment = settings.recruitment
    random_departure = ""
    if recruitment.deviations == "random":
        random_departure = (
            "- The recruitment residuals are integrated out, where the publication estimates "
            "them under a penalty."
        )
    return paragraphs(
        rf"""
### Moulting and growth

The model is that of {{cite:t}}`gardner2009`. Each year brings half of natural mortality $M$, then
moulting, fishing, recruitment and the other half. An animal of sex $x$ and size $l$ that last
moulted $j$ years ago moults with probability

$$
P_{{x,l,j}} = \frac{{1}}{{1 + \exp(-a_{{x,l}} - b_{{x,l}} j)}},
$$ (eq-moult)

where $j$ stops counting at {settings.biology.longest_intermoult_years}. A share $e^{{-m_l}}$ of
those that moult survive it, and grow by a normal increment. No animal shrinks, and the last class
takes all larger sizes. {{numref}}`fig-biology` shows these curves, with the time between moults
taken as $-a/b$, when the probability reaches a half.

### Fishing

With $N$ the numbers after moulting, weight $w$, selectivity $v$ and the share $k$ that the rules
allow to be kept, the biomass that can be taken and the harvest rate are

$$
B_y = \sum_{{x,l}} N_{{y,x,l}} w_{{x,l}} v_{{x,l}} k_{{y,x,l}}, \qquad H_y = \frac{{C_y}}{{B_y}}.
$$ (eq-biomass)

Each class loses the share $H_y v k$, and fishing mortality $F$ is $-\ln(1 - H_y)$. The rate cannot
exceed 0.99. {catch_penalty(settings.penalties.catch_sd)} Exploitable biomass is $B_y$ under the
last year's rules.
""",
        selectivity_equations(settings),
        rf"""
### Recruitment

The year's $\bar{{R}} e^{{\epsilon_y}}$ recruits are shared equally among the first
{recruitment.classes} classes, as if they had just moulted. The stock starts in the exact
equilibrium that $\bar{{R}}$ sustains. Spawning output is counted after moulting and before fishing.
""",
        _deviations(setup),
        f"""
### Fit to the indices

Each index is lognormal about its catchability times the stock that it observes after moulting.
Unless they are fixed, catchability and error take their most likely values, with a standard
deviation of at least {LEAST_INDEX_SD}.
""",
        composition_equations(assessment),
        release_equations(assessment),
        block_equations(assessment),
        f"""
### Departures from the published equations

The model differs from the text of {{cite:t}}`gardner2009`, or settles it, in these ways.

- The chance of moulting is logistic in the years since the last moult. Their Equation 4 prints
  length there, which would not give the times between moults that they state.
- Growth is worked out in the model's own size classes, where they use classes of 10 mm.
- Moulting mortality takes the size before the moult, in millimetres.
- Fishing removes a share of each class, as in their Equation 11, and not at the rate in Equation 2.
- The harvest rate is capped, and a catch beyond the cap is penalised. They state neither.
- The unfished stock is solved exactly, where they run the model for 200 years.
- The sign of their Equation 14 is reversed, to make it a negative log likelihood.
- The indices have a weight of 1, since the weights in their Equation 13 are not given.
{random_departure}
""",
    )
