"""The length-structured model's parameters and their defaults."""

import math
from dataclasses import replace

from analysis.inputs.reading.words import column_name
from analysis.inputs.validation.findings import Findings
from analysis.models.length_structured import schedules
from analysis.models.length_structured.checks import check
from analysis.models.length_structured.schedules import Input
from analysis.models.own_units import UNFISHED_START
from analysis.models.parameters import (
    Parameter,
    barycentric_coordinates,
    mortality_parameter,
    random_effects,
    steepness_parameter,
)
from analysis.models.seasonal import CONCENTRATION
from analysis.models.sized.parameters import configure, selectivity_parameters, size_parameter
from analysis.models.sized.schedules import exploitable
from analysis.models.sized.spread import spread_parameter

R0_UNIT = 1e8
HARMONICS = {
    "varsigma_1": (r"\varsigma_1", "Seasonal catchability, yearly cosine"),
    "vartheta_1": (r"\vartheta_1", "Seasonal catchability, yearly sine"),
    "varsigma_2": (r"\varsigma_2", "Seasonal catchability, half-yearly cosine"),
    "vartheta_2": (r"\vartheta_2", "Seasonal catchability, half-yearly sine"),
}
SEASONAL = ("mu", "kappa", "mu_2", "mix", *HARMONICS)

_TIMING = (
    Parameter(
        name="mu",
        symbol=r"\mu",
        description="Peak of recruitment (month of the fishing year)",
        value=6,
        period=12,
        strength="kappa",
    ),
    CONCENTRATION,
    Parameter(
        name="mu_2",
        symbol=r"\mu_2",
        description="Second peak of recruitment (month)",
        value=0,
        period=12,
    ),
    Parameter(
        name="mix",
        symbol=r"\pi",
        description="Share of recruits in the second peak",
        value=0.3,
        lower=0,
        upper=1,
        domain=(0, 1),
    ),
)
_COVARIATE_EFFECT = Parameter(
    name="beta",
    symbol=r"\beta",
    description="Effect of the covariate on log recruitment",
    value=0,
    lower=-3,
    upper=3,
)


def parameters(assessment: Input, findings: Findings) -> tuple[Parameter, ...]:
    """The parameter vector, in the order that the kernel reads it."""
    settings = assessment.settings
    check(assessment, findings)
    defaults = [
        *_general(assessment),
        *selectivity_parameters(settings),
        *(_catchability(assessment, fleet) for fleet in settings.driven_fleets),
        *_recruitment(assessment, findings),
    ]
    optional = list(SEASONAL)
    if settings.recruitment.covariate is None:
        optional.append("beta")
    unused = SEASONAL if assessment.steps_per_year == 1 else ()
    refused = UNFISHED_START if settings.initial.state == "unfished" else {}
    return configure(
        assessment, defaults, findings, optional=optional, unused=unused, refused=refused
    )


def _general(assessment: Input) -> list[Parameter]:
    """The parameters that come before selectivity, whether or not they are in use."""
    rates = schedules.natural_mortality(assessment.settings)
    summed_over_steps = (schedules.unfished_per_recruit(assessment) * exploitable(assessment)).sum()
    kg_per_recruit = summed_over_steps / assessment.steps_per_year
    words = ("gamma", r"\gamma", "Log of unfished annual recruitment, in hundreds of millions")
    return [
        size_parameter(assessment, words, kg_per_recruit * R0_UNIT),
        steepness_parameter(),
        mortality_parameter(float(rates[0]), shown=bool(rates.min() == rates.max())),
        *_TIMING,
        _COVARIATE_EFFECT,
        *(_harmonic(name) for name in HARMONICS),
    ]


def _harmonic(name: str) -> Parameter:
    """The size of one wave of seasonal catchability (Equation 21)."""
    symbol, description = HARMONICS[name]
    return Parameter(
        name=name,
        symbol=symbol,
        description=description,
        value=0,
        lower=-5,
        upper=5,
        domain=(-50, 50),
    )


def _recruitment(assessment: Input, findings: Findings) -> list[Parameter]:
    """sigma_r, then the effects that make up the recruitment deviations."""
    settings = assessment.settings
    recruitment = settings.recruitment
    years = recruitment.years(assessment.years)
    spread = spread_parameter(
        assessment, findings, sd=recruitment.sd, sd_range=recruitment.sd_range
    )
    coordinates = barycentric_coordinates(len(years))
    if recruitment.deviations != "random":
        return [spread, *coordinates]

    # Published coordinates fix the published spread too: it is their root mean square (Equation
    # 26). A rebuild therefore keeps its published figures when its deviations are made random.
    entries = [settings.parameters[p.name] for p in coordinates if p.name in settings.parameters]
    published = [entry.published for entry in entries if entry.published is not None]
    if published and spread.estimated:
        root_mean_square = math.hypot(*published) / math.sqrt(len(published))
        if recruitment.sd_range:
            root_mean_square = min(max(root_mean_square, spread.lower), spread.upper)
        spread = replace(spread, published=root_mean_square)
    return [spread, *random_effects(years)]


def _catchability(assessment: Input, fleet: str) -> Parameter:
    """The log catchability of a fleet's effort. At its start, mean effort gives an F of 0.1."""
    settings = assessment.settings
    effort = schedules.catch_or_effort(assessment)[:, list(settings.fleets).index(fleet)]
    start = math.log(0.1 * len(assessment.years) / effort.sum())
    return Parameter(
        name=f"log_q_{column_name(fleet)}",
        symbol=rf"\ln q_{{{settings.driven_fleets.index(fleet) + 1}}}",
        description=f"Log catchability of effort: {fleet}",
        value=start,
        lower=start - 12,
        upper=start + 5,
    )
