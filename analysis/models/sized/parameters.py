"""Selectivity parameters, the range of stock size, and the user's settings laid over defaults."""

import bisect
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
        **_double_normal_slots(f"({unit})", "class", least, span, finest),
        "kept_l50": _Slot(
            symbol="r^{50}",
            meaning=f"Size halfway up the retention curve ({unit})",
            start=least + span / 3,
            bounds=within,
        ),
        "kept_width": _Slot(
            symbol="r^{w}",
            meaning=f"Size from 50% to 95% of the retention curve ({unit})",
            start=span / 8,
            bounds=(finest / 4, span),
        ),
        "kept_asymptote": _share_slot(r"r^{\infty}", "Share of large animals kept", start=0.9),
        "kept_male_offset": _Slot(
            symbol="r^{m}",
            meaning=f"Shift of the retention curve for males ({unit})",
            start=0,
            bounds=(-span / 2, span / 2),
            domain=(-math.inf, math.inf),
        ),
    }


def _age_slots(oldest: float) -> dict[str, _Slot]:
    """The defaults for each slot of a selectivity by age, from the model's oldest age in years."""
    slots = {
        "a50": _Slot(
            symbol="a^{50}",
            meaning="Age at 50% selection (years)",
            start=oldest / 5,
            bounds=(0, oldest),
            domain=(-math.inf, math.inf),
        ),
        "width": _Slot(
            symbol="a^{w}",
            meaning="Age from 50% to 95% selection (years)",
            start=max(oldest / 10, 1),
            bounds=(0.1, oldest),
        ),
        **_double_normal_slots("(years)", "age", least=0, span=oldest, finest=1),
    }
    return {f"age_{slot}": default for slot, default in slots.items()}


def _double_normal_slots(
    unit: str, point: str, least: float, span: float, finest: float
) -> dict[str, _Slot]:
    """The defaults for a double-normal curve over this range. `point` is "class" or "age"."""
    widths = (finest / 4, 2 * span)
    return {
        "peak": _Slot(
            "p", f"Start of full selection {unit}", least + 0.4 * span, (least, least + span)
        ),
        "plateau": _Slot("w", f"Width of full selection {unit}", span / 10, (0, span)),
        "rise": _Slot(r"\sigma^{r}", f"SD of the rising limb {unit}", span / 6, widths),
        "fall": _Slot(r"\sigma^{f}", f"SD of the falling limb {unit}", span / 4, widths),
        "first": _share_slot("v^{0}", f"Selection of the first {point}", start=0.05),
        "last": _share_slot("v^{1}", f"Selection of the last {point}", start=0.5),
    }


def _share_slot(symbol: str, meaning: str, start: float) -> _Slot:
    """The defaults for a parameter that lies between 0 and 1."""
    return _Slot(symbol, meaning, start, bounds=(0, 1), domain=(0, 1))


def _symbol(base: str, name: str, slot: str) -> str:
    """A selectivity parameter's TeX: `base`, with a subscript of its name's other words."""
    implied = {"", "l", "l50", "delta", "kept"}
    if slot not in ("rising", "falling"):  # those two share a base, so the word tells them apart
        implied.add(slot.removeprefix("kept_").removeprefix("age_"))
    words = [word for word in name.split("_") if word not in implied]
    if not words:
        return base
    return rf"{base}_{{\mathrm{{{','.join(words)}}}}}"


def _named_in(settings: SizedSettings, gear: str, sex: str, year: int) -> dict[str, str]:
    """The parameter in each slot of a gear's curves for one sex, in a fishing year."""
    return {
        slot: settings.in_year(name, year)
        for curve in settings.curves(gear, sex)
        for slot, name in curve.slots.items()
        if name
    }


def selectivity_parameters(settings: SizedSettings) -> list[Parameter]:
    """A parameter for each name in a slot of a curve, and for each that replaces one in a block.

    They are in the unit of the size classes, or in years for a curve by age.
    """
    # By name and slot: the gears that use it, each with the sexes for which it does.
    users: dict[tuple[str, str], dict[str, list[str]]] = {}
    first_years: dict[str, int] = {}
    # A dome whose limbs have crossed has nearly the same shape, and is a false optimum.
    falling_after = {}
    for year in [0, *settings.block_years]:
        for gear_name in settings.gears:
            for sex in settings.biology.sexes:
                named = _named_in(settings, gear_name, sex, year)
                if "rising" in named:
                    falling_after[named["rising"]] = named["falling"]
                for slot, name in named.items():
                    first_years.setdefault(name, year)
                    sexes = users.setdefault((name, slot), {}).setdefault(gear_name, [])
                    if sex not in sexes:
                        sexes.append(sex)

    slots = _slots(settings.sizes) | _age_slots(settings.oldest_age_years)
    result = []
    for (name, slot), gears in users.items():
        default = slots[slot]
        who = [
            gear if len(sexes) == len(settings.biology.sexes) else f"{gear} {sexes[0]}s"
            for gear, sexes in gears.items()
        ]
        since = f", from {first_years[name]}" if first_years[name] else ""
        lower, upper = default.bounds
        parameter = Parameter(
            name=name,
            symbol=_symbol(default.symbol, name, slot),
            description=f"{default.meaning}: {listing(who)}{since}",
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
    """The parameters, with those of curves that no data can bear on held at their starts.

    Such a curve is of a survey without data, or of a block outside the years assessed.
    """
    settings = assessment.settings
    curves = {p.name for p in selectivity_parameters(settings)}
    estimated = [p.name for p in parameters if p.estimated and p.name in curves]
    in_use = _shaping(assessment, dict.fromkeys(settings.gears, assessment.years))
    informed = _shaping(assessment, _years_with_data(assessment))
    reasons = {
        "no year assessed is in its block": [name for name in estimated if name not in in_use],
        "no survey has data on it": [name for name in estimated if name in in_use - informed],
    }
    for reason, names in reasons.items():
        if names:
            findings.note(f"Held at the start, because {reason}: {listing(names)}.")
    held = set(estimated) - informed
    result = [replace(p, estimated=False, below=None) if p.name in held else p for p in parameters]
    unused = curves - in_use
    return tuple(replace(p, below=None) if p.below in unused else p for p in result)


def _years_with_data(assessment: Sized) -> dict[str, Collection[int]]:
    """By gear, the years in which data bear on its curves. For a fleet that is every year."""
    settings = assessment.settings
    years: dict[str, set[int]] = {name: set() for name in settings.surveys}
    index = assessment.index
    for name in index.name.unique():
        gear = str(settings.index_series(name).observes)
        if gear in years:
            years[gear].update(index.year[index.name == name])
    for table in (assessment.compositions, assessment.ages):
        if table is not None:
            for gear, own in years.items():
                own.update(table.year[table.name == gear])
    return {**years, **dict.fromkeys(settings.fleets, assessment.years)}


def _shaping(assessment: Sized, years_by_gear: Mapping[str, Collection[int]]) -> set[str]:
    """The parameters that shape the curves of these gears, in any of each gear's years."""
    settings = assessment.settings
    starts = [0, *settings.block_years]
    names: set[str] = set()
    for gear, years in years_by_gear.items():
        for start in {starts[bisect.bisect_right(starts, year) - 1] for year in years}:
            for sex in settings.biology.sexes:
                names.update(_named_in(settings, gear, sex, start).values())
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


def yearly_deviations(years: Sequence[int]) -> list[Parameter]:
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
