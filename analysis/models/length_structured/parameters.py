"""The length-structured model's parameters and their defaults."""

import math
from dataclasses import replace

from analysis.inputs.findings import Findings
from analysis.inputs.words import column_name
from analysis.models.length_structured import schedules
from analysis.models.length_structured.checks import check
from analysis.models.length_structured.schedules import Input
from analysis.models.parameters import (
    Parameter,
    barycentric_coordinates,
    mortality_parameter,
    random_effects,
    steepness_parameter,
)
from analysis.models.sized.parameters import configure, selectivity_parameters, size_parameter
from analysis.models.sized.schedules import retained, weights
from analysis.models.sized.spread import spread_parameter

R0_UNIT = 1e8
HARMONICS = {
    "varsigma_1": (r"\varsigma_1", "Seasonal catchability, yearly cosine"),
    "vartheta_1": (r"\vartheta_1", "Seasonal catchability, yearly sine"),
    "varsigma_2": (r"\varsigma_2", "Seasonal catchability, half-yearly cosine"),
    "vartheta_2": (r"\vartheta_2", "Seasonal catchability, half-yearly sine"),
}
SEASONAL = ("mu", "kappa", "mu_2", "mix", *HARMONICS)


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
    optional = (*SEASONAL, *["beta"] * (settings.recruitment.covariate is None))
    return configure(
        assessment, defaults, findings, optional, SEASONAL * (assessment.steps_per_year == 1)
    )


def _general(assessment: Input) -> list[Parameter]:
    settings, steps = assessment.settings, assessment.steps_per_year
    rates = schedules.natural_mortality(settings)
    kept = retained(assessment, settings.status_fleet, len(assessment.years) * steps - 1)
    kg_per_recruit = (
        schedules.unfished_per_recruit(assessment) * kept * weights(settings)
    ).sum() / steps
    words = ("gamma", r"\gamma", "Log of unfished annual recruitment, in hundreds of millions")
    return [
        size_parameter(assessment, words, kg_per_recruit * R0_UNIT),
        steepness_parameter(),
        mortality_parameter(float(rates[0]), shown=bool(rates.min() == rates.max())),
        Parameter(
            "mu",
            r"\mu",
            "Peak of recruitment (month of the fishing year)",
            6,
            period=12,
            strength="kappa",
        ),
        Parameter("kappa", r"\kappa", "Concentration of recruitment", 1, 0, 50, domain=(-100, 100)),
        Parameter("mu_2", r"\mu_2", "Second peak of recruitment (month)", 0, period=12),
        Parameter("mix", r"\pi", "Share of recruits in the second peak", 0.3, 0, 1, domain=(0, 1)),
        Parameter("beta", r"\beta", "Effect of the covariate on log recruitment", 0, -3, 3),
        *(Parameter(name, *words, 0, -5, 5, domain=(-50, 50)) for name, words in HARMONICS.items()),
    ]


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
    """It starts where the fleet's mean effort gives an F of 0.1 a year."""
    effort = schedules.catch_or_effort(assessment)[:, list(assessment.settings.fleets).index(fleet)]
    start = math.log(0.1 * len(assessment.years) / effort.sum())
    symbol = rf"\ln q_{{{assessment.settings.driven_fleets.index(fleet) + 1}}}"
    return Parameter(
        f"log_q_{column_name(fleet)}",
        symbol,
        f"Log catchability of effort: {fleet}",
        start,
        start - 12,
        start + 5,
    )
