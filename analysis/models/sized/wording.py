"""Sizes, gears and rules in words."""

from collections import Counter
from collections.abc import Sequence

from analysis.core.arrays import Array
from analysis.core.formatting import exact, listing, number
from analysis.core.markup import literal
from analysis.inputs.calendar import MONTHS
from analysis.inputs.settings.sizes import SizeLimit, Sizes
from analysis.models.protocol import SizeClasses
from analysis.models.sized import schedules
from analysis.models.sized.design import catchability_keys
from analysis.models.sized.life import Body
from analysis.models.sized.settings import Sized, SizedSettings

Rows = list[tuple[str, str]]
"""Rows of the table of settings, each a name and its value in MyST."""


def glossary(settings: SizedSettings) -> dict[str, str]:
    """The terms that a model with sizes adds to the report's glossary."""
    fleet = literal(settings.status_fleet)
    spawners = listing(animals(sex) for sex in settings.biology.spawners)
    released = {}
    if schedules.kills_discards(settings):
        released["Discard mortality"] = "The share of released animals that die of being caught."
    return released | {
        "Biomass": "Short for exploitable biomass, unless spawning biomass is named.",
        "Exploitable biomass": f"The weight of the animals that the {fleet} fleet can catch and "
        "may keep. If a year has several time steps, it is their average. Every year is measured "
        "by the last year's rules, so that a change of legal size does not look like a change in "
        "the stock.",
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
    """The classes, and the curves to draw against them: the model's `own`, weight and maturity.

    `own` is by axis label and then by sex.
    """
    sizes = settings.sizes
    sexes = settings.biology.sexes
    maturity = dict(zip(sexes, schedules.maturity(settings), strict=True))
    by_size = [
        sex for sex, life in sexes.items() if life.maturity and life.maturity.depends_on_size
    ]
    shared = {
        "Weight (kg)": dict(zip(sexes, schedules.weights(settings), strict=True)),
        "Share mature": {
            sex: shares for sex, shares in maturity.items() if sex in by_size and shares.any()
        },
    }
    return SizeClasses(
        name=sizes.name,
        unit=sizes.unit,
        edges=sizes.in_unit(sizes.edges),
        schedules={label: curves for label, curves in (own | shared).items() if curves},
        sample_edges=sizes.in_unit(settings.sample_sizes.edges),
    )


def catchabilities(assessment: Sized) -> dict[str, str]:
    """The label of each index's catchability, by its key among a trajectory's quantities."""
    labels = {}
    for block, key in catchability_keys(assessment).items():
        name = block.name
        if block.kind == "index" and assessment.settings.index_series(name).quantity != "harvest_t":
            unit = "thousand animals" if schedules.in_numbers(assessment, name) else "t"
            years = key.removeprefix(f"catchability:{name}")
            if block.start and not years:
                years = f", from {block.start}"
            labels[key] = f"Catchability of {literal(name)}{years} (index per {unit})"
    return labels


def class_settings(settings: SizedSettings) -> Rows:
    """The rows on the size classes, and on converting other measures to them."""
    sizes = settings.sizes
    midpoints = sizes.midpoints
    span = f"from {size_text(sizes, midpoints[0])} to {size_text(sizes, midpoints[-1])}"
    rows = [(literal(sizes.name), f"{midpoints.size} classes, with midpoints {span}")]
    for name, conversion in sizes.conversions.items():
        formula = f"Add {exact(conversion.add_mm)} mm, then divide by {exact(conversion.divide_by)}"
        rows.append((f"Conversion from {literal(name)}", formula))
    return rows


def body_settings(sizes: Sizes, body: Body) -> dict[str, str]:
    """One sex's weight and maturity in words, by topic."""
    weight = body.weight
    maturity = body.maturity
    rows = {"Weight": "Given by class"}
    if weight.a and weight.b:
        rows["Weight"] = f"{number(weight.a)} g times size in mm to the power {exact(weight.b)}"
    if maturity and maturity.by_size:
        rows["Maturity"] = f"By class: {values_text(maturity.by_size)}"
    elif maturity and maturity.depends_on_size:
        half = maturity.l50_mm or -(maturity.intercept or 0) / (maturity.slope_per_mm or 1)
        rows["Maturity"] = f"Logistic, with half mature at {size_text(sizes, half)}"
    return rows


def gear_settings(assessment: Sized) -> Rows:
    """The rows on what each fleet keeps, what each index observes, and how fishing is shared."""
    settings = assessment.settings
    fleets_by_rules: dict[str, list[str]] = {}
    for fleet in settings.fleets:
        fleets_by_rules.setdefault(_kept_text(settings, fleet), []).append(literal(fleet))
    rows = [(f"Kept by {listing(fleets)}", text) for text, fleets in fleets_by_rules.items()]
    rows += _discard_settings(settings)
    for name, years in curve_blocks(assessment).items():
        text = listing(
            f"`{settings.in_year(name, year)}` from {assessment.calendar.label(year)}"
            for year in years
        )
        rows.append((f"In place of `{name}`", text))
    for name in assessment.index.name.unique():
        rows.append((f"Index “{literal(name)}”", _series_text(assessment, name)))
    if shares := settings.advice.fleet_shares:
        total = sum(shares.values())
        text = listing(f"{literal(fleet)} {share / total:.0%}" for fleet, share in shares.items())
        rows.append(("Shares of future fishing mortality", text))
    return rows


def curve_blocks(assessment: Sized) -> dict[str, list[int]]:
    """Each parameter that is replaced within the years assessed, with the years in which it is."""
    begun = {
        name: sorted(year for year in years if year <= assessment.years[-1])
        for name, years in assessment.settings.blocks.items()
    }
    return {name: years for name, years in begun.items() if years}


def changing_series(assessment: Sized) -> list[str]:
    """The index series that have observations in more than one block of catchability."""
    counts = Counter(block.name for block in catchability_keys(assessment) if block.kind == "index")
    return [name for name, blocks in counts.items() if blocks > 1]


def catch_assumption(settings: SizedSettings) -> str:
    """What is assumed of the catch, and of the animals that are released."""
    if schedules.kills_discards(settings):
        return (
            "The landings are known without error. So is the share of released animals that die, "
            "which they do at once."
        )
    return "The catch is known without error, and animals that are released all survive."


def index_assumption(assessment: Sized) -> str:
    """What is assumed of the indices."""
    if assessment.index.empty:
        return "There is no index, so the samples are taken to show how hard the stock is fished."
    text = "Each index is proportional to what its gear can catch, with no trend in catchability"
    return f"{text} within a block of years." if changing_series(assessment) else f"{text}."


def _discard_settings(settings: SizedSettings) -> Rows:
    """The rows on the share of released animals that die, if any do."""
    if not schedules.kills_discards(settings):
        return []
    fleets_by_text: dict[str, list[str]] = {}
    for fleet in settings.fleets:
        by_sex = {}
        for sex in settings.biology.sexes:
            shares = settings.discard_mortality(fleet, sex)
            if isinstance(shares, tuple):
                by_sex[sex] = f"by class, {values_text(shares)}"
            else:
                by_sex[sex] = f"{100 * shares:g}%"
        text = "; ".join(f"{animals(sex)} {shares}" for sex, shares in by_sex.items())
        if len(set(by_sex.values())) == 1:
            text = next(iter(by_sex.values()))
        fleets_by_text.setdefault(text[0].upper() + text[1:], []).append(literal(fleet))
    return [
        (f"Deaths among animals released by {listing(fleets)}", text)
        for text, fleets in fleets_by_text.items()
    ]


def _kept_text(settings: SizedSettings, fleet: str) -> str:
    """The sexes and sizes that a fleet may keep."""
    rules = settings.kept_by(fleet)
    limits = []
    for limit in rules.legal_sizes:
        text = limit_text(settings.sizes, limit)
        if since := limit.since:
            text += f" from {since.day} {MONTHS[since.month - 1]} {since.year}"
        limits.append(text)
    limits += [f"{share:.1%} of legal {animals(sex)}" for sex, share in rules.shares.items()]
    if rules.curve:
        limits.append("by a retention curve")
    sexes = listing(map(animals, rules.sexes or settings.biology.sexes)).capitalize()
    if not limits:
        return f"{sexes}, of any size"
    return f"{sexes}, {'; '.join(limits)}"


def _series_text(assessment: Sized, name: str) -> str:
    """What an index series observes."""
    series = assessment.settings.index_series(name)
    if series.quantity == "harvest_t":
        what = "Tonnes landed"
    elif schedules.in_numbers(assessment, name):
        what = "Numbers"
    else:
        what = "Weight"
    parts = [f"{what} by {literal(str(series.observes))}"]
    parts += [animals(sex) for sex in series.sexes or ()]
    for window in series.sizes:
        text = limit_text(assessment.settings.sizes, window)
        if window.months:
            text += f" in {listing(MONTHS[month - 1] for month in window.months)}"
        parts.append(text)
    if series.catchability:
        parts.append(f"catchability fixed at {exact(series.catchability)}")
    for year in sorted(year for year in series.blocks if year <= assessment.years[-1]):
        fixed = series.block(year)[1]
        what = f"a catchability of {exact(fixed)}" if fixed else "another catchability"
        parts.append(f"{what} from {assessment.calendar.label(year)}")
    return "; ".join(parts)


def animals(sex: str) -> str:
    """The plural for a sex: "females", "males" or "animals"."""
    return "animals" if sex == "combined" else f"{sex}s"


def limit_text(sizes: Sizes, limit: SizeLimit) -> str:
    """A size limit in words, such as "males at least 15 cm"."""
    ends = []
    if limit.min_mm:
        ends.append(f"at least {size_text(sizes, limit.min_mm)}")
    if limit.max_mm:
        ends.append(f"under {size_text(sizes, limit.max_mm)}")
    text = listing(ends) if ends else "any size"
    if limit.sex:
        text = f"{animals(limit.sex)} {text}"
    if limit.measure:
        text = f"{text} {literal(limit.measure)}"
    return text


def size_text(sizes: Sizes, millimetres: float) -> str:
    """A size in the unit of the classes, with that unit."""
    return f"{sizes.in_unit(millimetres):.4g}\N{NO-BREAK SPACE}{sizes.unit}"


def values_text(values: Sequence[float] | Array) -> str:
    """Numbers to three significant figures, separated by commas."""
    return ", ".join(f"{value:.3g}" for value in values)


def absolute_series(assessment: Sized) -> list[str]:
    """The index series whose catchability is known, and which so set the size of the stock."""
    names = [
        block.name
        for block in catchability_keys(assessment)
        if block.kind == "index"
        and assessment.settings.index_series(block.name).block(block.start)[1]
    ]
    return list(dict.fromkeys(names))
