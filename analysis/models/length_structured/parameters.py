"""The length-structured model's parameters and their defaults."""

import math
import re
from dataclasses import replace

from analysis.formatting import listing
from analysis.inputs.findings import Findings, suggest
from analysis.models.length_structured import schedules
from analysis.models.length_structured.checks import check
from analysis.models.length_structured.schedules import Input
from analysis.models.length_structured.settings import LengthSettings
from analysis.models.parameters import (
    BIOMASS_RANGE,
    Parameter,
    barycentric_coordinates,
    mortality_parameter,
    steepness_parameter,
)

R0_UNIT = 1e8
HARMONICS = {
    "varsigma_1": (r"\varsigma_1", "Seasonal catchability, yearly cosine"),
    "vartheta_1": (r"\vartheta_1", "Seasonal catchability, yearly sine"),
    "varsigma_2": (r"\varsigma_2", "Seasonal catchability, half-yearly cosine"),
    "vartheta_2": (r"\vartheta_2", "Seasonal catchability, half-yearly sine"),
}
SEASONAL = ("mu", "kappa", *HARMONICS)
_COORDINATE = re.compile(r"zeta_\d+")


def parameters(assessment: Input, findings: Findings) -> tuple[Parameter, ...]:
    """The parameter vector, in the order that the kernel reads it."""
    settings, where = assessment.settings, assessment.document.where
    check(assessment, findings)
    general = _general(assessment)
    curves = selectivity_parameters(settings)
    years = settings.recruitment.years(assessment.years)
    defaults = [*general, *curves, *barycentric_coordinates(len(years))]

    names = [p.name for p in defaults]
    for name in [p.name for p in curves]:
        if names.count(name) > 1 or _COORDINATE.fullmatch(name):
            fault = f"a selectivity uses '{name}', which already means something else"
            findings.problem(where("parameters", name), fault, "Give the curve's another name")
    for name in settings.parameters:
        if name not in names and not _COORDINATE.fullmatch(name):
            findings.problem(where("parameters", name), "unknown parameter", suggest(name, names))
    unused = SEASONAL if assessment.steps_per_year == 1 else ()
    if idle := [name for name in unused if name in settings.parameters]:
        findings.note(f"Not used, because there is one step a year: {listing(idle)}.")

    result = []
    for parameter in defaults:
        setting = None if parameter.name in unused else settings.parameters.get(parameter.name)
        if setting:
            location = where("parameters", parameter.name)
            result.append(parameter.configured(setting, location, findings))
        else:
            result.append(parameter.switched_off() if parameter.name in SEASONAL else parameter)
    unseen = [p.name for p in curves if p.name not in _informed(assessment)]
    if unseen:
        findings.note(f"Held at the start, because no survey has data on it: {listing(unseen)}.")
    return tuple(replace(p, estimated=False, below=None) if p.name in unseen else p for p in result)


def _informed(assessment: Input) -> set[str]:
    """The selectivity parameters of the fleets, and of the surveys that have any data."""
    settings, sampled = assessment.settings, assessment.compositions
    active = {settings.index_series(name).observes for name in assessment.index.name.unique()}
    active |= {*settings.fleets, *([] if sampled is None else sampled.name.unique())}
    return {
        name
        for gear_name, gear in settings.gears.items()
        for sex in settings.biology.sexes
        for name in gear.curve(sex).parameters.values()
        if gear_name in active
    }


def _general(assessment: Input) -> list[Parameter]:
    rates = schedules.natural_mortality(assessment.settings)
    return [
        _size(assessment),
        steepness_parameter(),
        mortality_parameter(float(rates[0]), shown=bool(rates.min() == rates.max())),
        Parameter("mu", r"\mu", "Peak of recruitment (month of the fishing year)", 6, period=12),
        Parameter("kappa", r"\kappa", "Concentration of recruitment", 1, 0, 50, domain=(-100, 100)),
        *(Parameter(name, *words, 0, -5, 5, domain=(-50, 50)) for name, words in HARMONICS.items()),
    ]


def _size(assessment: Input) -> Parameter:
    """gamma, with a range that keeps its posterior proper when the data set no upper limit."""
    settings, steps = assessment.settings, assessment.steps_per_year
    catch = schedules.rough_catch_kg(assessment)
    largest = catch.reshape(len(assessment.years), -1).sum(axis=1).max()
    surveyed = [] if assessment.biomass is None else assessment.biomass.value.dropna()
    kept = schedules.retained(assessment, settings.status_fleet, len(catch) - 1)
    kg_per_recruit = (
        schedules.unfished_per_recruit(assessment) * kept * schedules.weights(settings)
    ).sum() / steps
    lower, upper = (
        math.log(multiple * weight / (max(kg_per_recruit, 1e-12) * R0_UNIT))
        for multiple, weight in zip(
            BIOMASS_RANGE, (largest, max([largest, *surveyed])), strict=True
        )
    )
    return Parameter(
        *("gamma", r"\gamma", "Log of unfished annual recruitment, in hundreds of millions"),
        *((lower + upper) / 2, lower, upper),
        role="size",
        domain=(-40, 40),
        ceiling=upper,
    )


def selectivity_parameters(settings: LengthSettings) -> list[Parameter]:
    """One for each name in a slot of a curve, in the unit of the size classes."""
    users: dict[tuple[str, str], dict[str, list[str]]] = {}
    # A dome whose limbs have crossed has nearly the same shape, and is a false optimum.
    falling = {}
    for gear_name, gear in settings.gears.items():
        for sex in settings.biology.sexes:
            falling[gear.curve(sex).rising] = gear.curve(sex).falling
            for slot, name in gear.curve(sex).parameters.items():
                users.setdefault((name, slot), {}).setdefault(gear_name, []).append(sex)

    sizes, unit = settings.sizes.in_unit(settings.sizes.edges), settings.sizes.unit
    least, span, finest = max(sizes[0], 0), sizes[-1] - sizes[0], min(sizes[1:] - sizes[:-1])
    within = (max(least - span / 2, 0), least + span)
    defaults = {
        "l50": ("l^{50}", f"Size at 50% selection ({unit})", least + span / 2, *within),
        "slope": (
            r"\delta",
            f"Slope of selection (per {unit})",
            10 / span,
            0.5 / span,
            10 / finest,
        ),
        "rising": ("l^{50}", f"Size at 50% selection, rising ({unit})", least + span / 4, *within),
        "falling": ("l^{50}", f"Size halfway down the dome ({unit})", least + 0.7 * span, *within),
        "width": ("l", f"Size from 50% to 95% selection ({unit})", span / 5, finest / 4, span),
        "asymptote": (r"\delta", "Selection beyond the dome", 0.5, 0.0, 1.0),
    }
    result = []
    for (name, slot), gears in users.items():
        base, meaning, *values = defaults[slot]
        words = [word for word in name.split("_") if word not in ("", "l", "l50", "delta", "slope")]
        symbol = base + (rf"_{{\mathrm{{{','.join(words)}}}}}" if words else "")
        whole = len(settings.biology.sexes)
        who = [
            gear if len(sexes) == whole else f"{gear} {sexes[0]}s" for gear, sexes in gears.items()
        ]
        start, lower, upper = map(float, values)
        domain = (0, 1) if slot == "asymptote" else (0, math.inf)
        result.append(
            Parameter(
                name,
                symbol,
                f"{meaning}: {listing(who)}",
                start,
                lower,
                upper,
                domain=domain,
                below=falling.get(name),
            )
        )
    return result
