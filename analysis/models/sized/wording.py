"""Sizes, gears and rules in words."""

from collections.abc import Sequence

from analysis.arrays import Array
from analysis.blocks import literal
from analysis.formatting import exact, listing, number
from analysis.inputs.calendar import MONTHS
from analysis.inputs.sizes import SizeLimit, Sizes
from analysis.models.protocol import SizeClasses
from analysis.models.sized import schedules
from analysis.models.sized.life import Body
from analysis.models.sized.settings import Sized, SizedSettings

Rows = list[tuple[str, str]]


def glossary(settings: SizedSettings) -> dict[str, str]:
    spawners = listing(animals(sex) for sex in settings.biology.spawners)
    return {
        "Biomass": "Short for exploitable biomass, unless spawning biomass is named.",
        "Exploitable biomass": f"The weight of the animals that the "
        f"{literal(settings.status_fleet)} "
        "fleet can catch and may keep, averaged over a year. Every year is measured by the last "
        "year's rules, so that a change of legal size does not look like a change in the stock.",
        "Effective sample size": "The number of independent values that a correlated sample is "
        "worth, whether of animals measured or of posterior draws.",
        "Recruits": "Young animals as they enter the model, which may be long before they are "
        "caught.",
        "Selectivity": "How readily a gear catches animals of each size, from 0 to 1.",
        "Size composition": "The share of a sample that falls in each size class.",
        "Spawning output": f"Spawning biomass: the weight of mature {spawners}, averaged over the "
        "year by the share of spawning in each step.",
    }


def size_classes(settings: SizedSettings, own: dict[str, dict[str, Array]]) -> SizeClasses:
    """With the model's `own` curves, weight and maturity."""
    sizes, sexes = settings.sizes, settings.biology.sexes
    curves = own | {
        "Weight (kg)": dict(zip(sexes, schedules.weights(settings), strict=True)),
        "Share mature": {
            s: m for s, m in zip(sexes, schedules.maturity(settings), strict=True) if m.any()
        },
    }
    return SizeClasses(
        sizes.name,
        sizes.unit,
        sizes.in_unit(sizes.edges),
        curves,
        sizes.in_unit(settings.sample_sizes.edges),
    )


def catchabilities(assessment: Sized) -> dict[str, str]:
    """The labels of those quantities."""
    return {
        f"catchability:{name}": f"Catchability of {literal(name)} (index per "
        + ("thousand animals)" if schedules.in_numbers(assessment, name) else "t)")
        for name in assessment.index.name.unique()
        if assessment.settings.index_series(name).quantity != "harvest_t"
    }


def class_settings(settings: SizedSettings) -> Rows:
    sizes, midpoints, rows = settings.sizes, settings.sizes.midpoints, Rows()
    span = f"from {size_text(sizes, midpoints[0])} to {size_text(sizes, midpoints[-1])}"
    rows.append((literal(sizes.name), f"{midpoints.size} classes, with midpoints {span}"))
    for name, conversion in sizes.conversions.items():
        formula = f"Add {exact(conversion.add_mm)} mm, then divide by {exact(conversion.divide_by)}"
        rows.append((f"Conversion from {literal(name)}", formula))
    return rows


def body_settings(sizes: Sizes, body: Body) -> dict[str, str]:
    weight, maturity, rows = body.weight, body.maturity, {"Weight": "Given by class"}
    if weight.a and weight.b:
        rows["Weight"] = f"{number(weight.a)} g times size in mm to the power {exact(weight.b)}"
    if maturity and maturity.by_size:
        rows["Maturity"] = f"By class: {values_text(maturity.by_size)}"
    elif maturity:
        half = maturity.l50_mm or -(maturity.intercept or 0) / (maturity.slope_per_mm or 1)
        rows["Maturity"] = f"Logistic, with half mature at {size_text(sizes, half)}"
    return rows


def gear_settings(assessment: Sized) -> Rows:
    settings, sizes, rows = assessment.settings, assessment.settings.sizes, Rows()
    kept: dict[str, list[str]] = {}
    for fleet in settings.fleets:
        rules = settings.kept_by(fleet)
        limits = [
            limit_text(sizes, limit)
            + (
                f" from {limit.since.day} {MONTHS[limit.since.month - 1]} {limit.since.year}"
                if limit.since
                else ""
            )
            for limit in rules.legal_sizes
        ]
        limits += [f"{share:.1%} of legal {animals(sex)}" for sex, share in rules.shares.items()]
        sexes = listing(map(animals, rules.sexes or settings.biology.sexes)).capitalize()
        kept.setdefault(f"{sexes}, {'; '.join(limits) or 'of any size'}", []).append(literal(fleet))
    rows += [(f"Kept by {listing(fleets)}", text) for text, fleets in kept.items()]
    for name in assessment.index.name.unique():
        series = settings.index_series(name)
        what = "Numbers" if schedules.in_numbers(assessment, name) else "Weight"
        what = "Tonnes landed" if series.quantity == "harvest_t" else what
        parts = [f"{what} by {literal(str(series.observes))}", *map(animals, series.sexes or ())]
        for window in series.sizes:
            months = listing(MONTHS[month - 1] for month in window.months or ())
            parts.append(limit_text(sizes, window) + (f" in {months}" if months else ""))
        if series.catchability:
            parts.append(f"catchability fixed at {exact(series.catchability)}")
        rows.append((f"Index “{literal(name)}”", "; ".join(parts)))
    if shares := settings.advice.fleet_shares:
        total = sum(shares.values())
        text = listing(f"{literal(fleet)} {share / total:.0%}" for fleet, share in shares.items())
        rows.append(("Shares of future fishing mortality", text))
    return rows


def animals(sex: str) -> str:
    return "animals" if sex == "combined" else f"{sex}s"


def limit_text(sizes: Sizes, limit: SizeLimit) -> str:
    ends = {"at least": limit.min_mm, "under": limit.max_mm}
    text = (
        listing(f"{words} {size_text(sizes, mm)}" for words, mm in ends.items() if mm) or "any size"
    )
    text = f"{animals(limit.sex)} {text}" if limit.sex else text
    return f"{text} {literal(limit.measure)}" if limit.measure else text


def size_text(sizes: Sizes, millimetres: float) -> str:
    return f"{sizes.in_unit(millimetres):.4g}\N{NO-BREAK SPACE}{sizes.unit}"


def values_text(values: Sequence[float] | Array) -> str:
    return ", ".join(f"{value:.3g}" for value in values)


def absolute_series(assessment: Sized) -> list[str]:
    """Those whose catchability is known, and so set the size of the stock."""
    return [
        name
        for name in assessment.index.name.unique()
        if assessment.settings.index_series(name).catchability
    ]
