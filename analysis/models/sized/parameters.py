"""Selectivity parameters, the range of stock size, and the user's settings laid over defaults."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from analysis.core.formatting import listing
from analysis.inputs.settings.sizes import Sizes
from analysis.inputs.validation.findings import Findings
from analysis.models.configuration import ONE_STEP, configure_parameters
from analysis.models.own_units import ALWAYS_UNFISHED
from analysis.models.parameters import BIOMASS_RANGE, Parameter
from analysis.models.sized import schedules
from analysis.models.sized.settings import Sized, SizedSettings

_FIXED_DEVIATION = re.compile(r"(zeta|epsilon)_\d+")


class _Slot(NamedTuple):
    """The defaults of a selectivity parameter, which depend on the slot that names it."""

    symbol: str
    meaning: str
    start: float
    bounds: tuple[float, float]
    domain: tuple[float, float] = (0, math.inf)


def _slots(sizes: Sizes) -> dict[str, _Slot]:
    """The defaults for each kind of slot, from the range and width of the size classes."""
    edges = sizes.in_unit(sizes.edges)
    unit = sizes.unit
    least = max(edges[0], 0)
    span = edges[-1] - edges[0]
    finest = min(edges[1:] - edges[:-1])
    within = (max(least - span / 2, 0), least + span)
    return {
        "l50": _Slot(
            symbol="l^{50}",
            meaning=f"Size at 50% selection ({unit})",
            start=least + span / 2,
            bounds=within,
        ),
        "slope": _Slot(
            symbol=r"\delta",
            meaning=f"Slope of selection (per {unit})",
            start=10 / span,
            bounds=(0.5 / span, 10 / finest),
        ),
        "rising": _Slot(
            symbol="l^{50}",
            meaning=f"Size at 50% selection, rising ({unit})",
            start=least + span / 4,
            bounds=within,
        ),
        "falling": _Slot(
            symbol="l^{50}",
            meaning=f"Size halfway down the dome ({unit})",
            start=least + 0.7 * span,
            bounds=within,
        ),
        "width": _Slot(
            symbol="l",
            meaning=f"Size from 50% to 95% selection ({unit})",
            start=span / 5,
            bounds=(finest / 4, span),
        ),
        "asymptote": _Slot(
            symbol=r"\delta",
            meaning="Selection beyond the dome",
            start=0.5,
            bounds=(0, 1),
            domain=(0, 1),
        ),
        "ratio": _Slot(
            symbol=r"\rho",
            meaning="Size at 95% selection over that at 50%",
            start=1.2,
            bounds=(1.01, 3),
            domain=(1.0001, math.inf),
        ),
    }


def _symbol(base: str, name: str, slot: str) -> str:
    """A selectivity parameter's TeX: `base`, with a subscript of its name's other words."""
    implied = {"", "l", "l50", "delta"}
    if slot not in ("rising", "falling"):  # those two share a base, so the word tells them apart
        implied.add(slot)
    words = [word for word in name.split("_") if word not in implied]
    if not words:
        return base
    return rf"{base}_{{\mathrm{{{','.join(words)}}}}}"


def selectivity_parameters(settings: SizedSettings) -> list[Parameter]:
    """A parameter for each name in a slot of a curve, in the unit of the size classes."""
    # By name and slot: the gears that use it, each with the sexes for which it does.
    users: dict[tuple[str, str], dict[str, list[str]]] = {}
    # A dome whose limbs have crossed has nearly the same shape, and is a false optimum.
    falling_after = {}
    for gear_name, gear in settings.gears.items():
        for sex in settings.biology.sexes:
            curve = gear.curve(sex)
            falling_after[curve.rising] = curve.falling
            for slot, name in curve.parameters.items():
                users.setdefault((name, slot), {}).setdefault(gear_name, []).append(sex)

    slots = _slots(settings.sizes)
    result = []
    for (name, slot), gears in users.items():
        default = slots[slot]
        who = [
            gear if len(sexes) == len(settings.biology.sexes) else f"{gear} {sexes[0]}s"
            for gear, sexes in gears.items()
        ]
        lower, upper = default.bounds
        parameter = Parameter(
            name=name,
            symbol=_symbol(default.symbol, name, slot),
            description=f"{default.meaning}: {listing(who)}",
            value=float(default.start),
            lower=float(lower),
            upper=float(upper),
            domain=default.domain,
            below=falling_after.get(name),
        )
        result.append(parameter)
    return result


def configure(
    assessment: Sized,
    defaults: Sequence[Parameter],
    findings: Findings,
    optional: Collection[str] = (),
    unused: Collection[str] = (),
    refused: Mapping[str, str] = ALWAYS_UNFISHED,
) -> tuple[Parameter, ...]:
    """`configure_parameters`, with the checks that a model's selectivity curves need.

    `unused` names the seasonal parameters, if there is one step a year.
    """
    settings = assessment.settings
    _check_curve_names(assessment, defaults, findings)
    result = configure_parameters(
        assessment,
        defaults,
        findings,
        optional=optional,
        unused=dict.fromkeys(unused, ONE_STEP),
        refused=refused,
    )
    if settings.recruitment.deviations == "random":
        _note_fixed_deviations(settings, findings)
    return _holding_uninformed(assessment, result, findings)


def _check_curve_names(
    assessment: Sized, defaults: Sequence[Parameter], findings: Findings
) -> None:
    """Record each selectivity parameter whose name already means something else."""
    where = assessment.document.where
    names = [p.name for p in defaults]
    for curve in selectivity_parameters(assessment.settings):
        if names.count(curve.name) > 1 or _FIXED_DEVIATION.fullmatch(curve.name):
            fault = f"a selectivity uses '{curve.name}', which already means something else"
            remedy = "Give the curve's another name"
            findings.problem(where("parameters", curve.name), fault, remedy)


def _note_fixed_deviations(settings: SizedSettings, findings: Findings) -> None:
    """Note any entries for fixed deviations, which play no part when deviations are random."""
    names = [name for name in settings.parameters if _FIXED_DEVIATION.fullmatch(name)]
    if names:
        which = listing(names) if len(names) < 4 else f"{names[0]} to {names[-1]}"
        findings.note(f"Not used, because the deviations are random: {which}.")


def _holding_uninformed(
    assessment: Sized, parameters: Sequence[Parameter], findings: Findings
) -> tuple[Parameter, ...]:
    """The parameters, with those that shape only surveys without data held at their starts."""
    curves = {p.name for p in selectivity_parameters(assessment.settings)}
    uninformed = curves - _informed(assessment)
    held = [p.name for p in parameters if p.estimated and p.name in uninformed]
    if held:
        findings.note(f"Held at the start, because no survey has data on it: {listing(held)}.")
    return tuple(
        replace(p, estimated=False, below=None) if p.name in held else p for p in parameters
    )


def _informed(assessment: Sized) -> set[str]:
    """The selectivity parameters of the fleets, and of the surveys that have any data."""
    settings = assessment.settings
    active = {settings.index_series(name).observes for name in assessment.index.name.unique()}
    active.update(settings.fleets)
    if assessment.compositions is not None:
        active.update(assessment.compositions.name.unique())
    names: set[str] = set()
    for gear_name, gear in settings.gears.items():
        if gear_name in active:
            for sex in settings.biology.sexes:
                names.update(gear.curve(sex).parameters.values())
    return names


def size_parameter(assessment: Sized, words: tuple[str, str, str], kg_per_unit: float) -> Parameter:
    """The log of recruitment, in a range that keeps its posterior proper when the data set no
    upper limit.

    `words` are its name, symbol and description. `kg_per_unit` is roughly the unfished biomass
    when it is zero.
    """
    name, symbol, description = words
    annual_kg = schedules.rough_catch_kg(assessment).reshape(len(assessment.years), -1).sum(axis=1)
    largest_catch = annual_kg.max()
    surveyed = [] if assessment.biomass is None else assessment.biomass.value.dropna()
    largest_known = max([largest_catch, *surveyed])
    kg_per_unit = max(kg_per_unit, 1e-12)
    lower = math.log(BIOMASS_RANGE[0] * largest_catch / kg_per_unit)
    upper = math.log(BIOMASS_RANGE[1] * largest_known / kg_per_unit)
    return Parameter(
        name=name,
        symbol=symbol,
        description=description,
        value=(lower + upper) / 2,
        lower=lower,
        upper=upper,
        role="size",
        domain=(-40, 60),
        ceiling=upper,
    )


def yearly_deviations(years: range) -> list[Parameter]:
    """One penalised log deviation in recruitment for each year."""
    return [
        Parameter(
            name=f"epsilon_{year}",
            symbol=rf"\epsilon_{{{year}}}",
            description="Log deviation of recruitment",
            value=0,
            role="deviation",
        )
        for year in years
    ]
