"""Selectivity parameters, the range of stock size, and the user's settings laid over defaults."""

import math
import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from analysis.formatting import listing
from analysis.inputs.findings import Findings, suggest
from analysis.models.parameters import BIOMASS_RANGE, Parameter
from analysis.models.sized import schedules
from analysis.models.sized.settings import Sized, SizedSettings

_FIXED_DEVIATION = re.compile(r"(zeta|epsilon)_\d+")
_DEVIATION = re.compile(r"(zeta|epsilon)_\d+|z_\d{4}")


def _informed(assessment: Sized) -> set[str]:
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


def selectivity_parameters(settings: SizedSettings) -> list[Parameter]:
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
        "ratio": (r"\rho", "Size at 95% selection over that at 50%", 1.2, 1.01, 3),
    }
    result = []
    for (name, slot), gears in users.items():
        base, meaning, *values = defaults[slot]
        implied = ("", "l", "l50", "delta", slot * (slot not in ("rising", "falling")))
        words = [word for word in name.split("_") if word not in implied]
        symbol = base + (rf"_{{\mathrm{{{','.join(words)}}}}}" if words else "")
        whole = len(settings.biology.sexes)
        who = [
            gear if len(sexes) == whole else f"{gear} {sexes[0]}s" for gear, sexes in gears.items()
        ]
        start, lower, upper = map(float, values)
        domain = {"asymptote": (0, 1), "ratio": (1.0001, math.inf)}.get(slot, (0, math.inf))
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


def configure(
    assessment: Sized,
    defaults: Sequence[Parameter],
    findings: Findings,
    optional: Collection[str] = (),
    unused: Collection[str] = (),
) -> tuple[Parameter, ...]:
    """An `optional` parameter is off unless it is set, and an `unused` one is off anyway."""
    settings, where = assessment.settings, assessment.document.where
    names, curves = [p.name for p in defaults], [p.name for p in selectivity_parameters(settings)]
    for name in curves:
        if names.count(name) > 1 or _FIXED_DEVIATION.fullmatch(name):
            fault = f"a selectivity uses '{name}', which already means something else"
            findings.problem(where("parameters", name), fault, "Give the curve's another name")
    for name in settings.parameters:
        if name not in names and not _DEVIATION.fullmatch(name):
            findings.problem(where("parameters", name), "unknown parameter", suggest(name, names))
    if idle := [name for name in unused if name in settings.parameters]:
        findings.note(f"Not used, because there is one step a year: {listing(idle)}.")
    if settings.recruitment.deviations == "random":
        _note_fixed_deviations(settings, findings)

    result = []
    for parameter in defaults:
        setting = None if parameter.name in unused else settings.parameters.get(parameter.name)
        if parameter.role == "spread" and not parameter.shown:
            result.append(parameter)
        elif setting:
            result.append(
                parameter.configured(setting, where("parameters", parameter.name), findings)
            )
        else:
            result.append(parameter.switched_off() if parameter.name in optional else parameter)
    informed = _informed(assessment)
    if unseen := [
        p.name for p in result if p.estimated and p.name in curves and p.name not in informed
    ]:
        findings.note(f"Held at the start, because no survey has data on it: {listing(unseen)}.")
    return tuple(replace(p, estimated=False, below=None) if p.name in unseen else p for p in result)


def _note_fixed_deviations(settings: SizedSettings, findings: Findings) -> None:
    """Say that entries for fixed deviations play no part, as they do not under `random`."""
    names = [name for name in settings.parameters if _FIXED_DEVIATION.fullmatch(name)]
    if names:
        which = listing(names) if len(names) < 4 else f"{names[0]} to {names[-1]}"
        findings.note(f"Not used, because the deviations are random: {which}.")


def size_parameter(assessment: Sized, words: tuple[str, str, str], kg_per_unit: float) -> Parameter:
    """The log of recruitment, in a range that keeps its posterior proper when the data set no
    upper limit. `kg_per_unit` is roughly the unfished biomass when it is zero.
    """
    largest = (
        schedules.rough_catch_kg(assessment).reshape(len(assessment.years), -1).sum(axis=1).max()
    )
    surveyed = [] if assessment.biomass is None else assessment.biomass.value.dropna()
    lower, upper = (
        math.log(multiple * weight / max(kg_per_unit, 1e-12))
        for multiple, weight in zip(
            BIOMASS_RANGE, (largest, max([largest, *surveyed])), strict=True
        )
    )
    return Parameter(
        *words, (lower + upper) / 2, lower, upper, role="size", domain=(-40, 60), ceiling=upper
    )


def yearly_deviations(years: range) -> list[Parameter]:
    return [
        Parameter(
            f"epsilon_{year}",
            rf"\epsilon_{{{year}}}",
            "Log deviation of recruitment",
            0,
            role="deviation",
        )
        for year in years
    ]
