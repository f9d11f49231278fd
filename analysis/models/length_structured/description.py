"""The length-structured model in words, as one assessment configures it."""

from collections.abc import Sequence

from analysis.arrays import Array
from analysis.blocks import literal
from analysis.formatting import exact, listing, number
from analysis.inputs.calendar import MONTHS
from analysis.inputs.sizes import SizeLimit, Sizes
from analysis.models.length_structured import schedules
from analysis.models.length_structured.equations import equations
from analysis.models.length_structured.life_history import Life
from analysis.models.length_structured.parameters import HARMONICS
from analysis.models.length_structured.schedules import Input
from analysis.models.length_structured.settings import LengthSettings
from analysis.models.protocol import Description, Setup, SizeClasses
from analysis.models.wording import NO_MOVEMENT, step_name, timing_settings


def describe(setup: Setup) -> Description:
    assessment: Input = setup.assessment
    settings, biology = assessment.settings, assessment.settings.biology
    shown, several = {p.name for p in setup.parameters if p.shown}, assessment.steps_per_year > 1
    seasonal = {
        "recruitment": several
        and ("kappa" in shown or bool(settings.recruitment.by_month))
        and "Share of the year's recruits",
        "spawning": several
        and len(set(biology.spawning_by_month)) > 1
        and "Share of the year's spawning",
        "catchability": bool(shown & HARMONICS.keys()) and "Catchability multiplier",
    }
    series = {name: settings.index_series(name) for name in assessment.index.name.unique()}
    quantities = {
        "unfished_biomass_t": "Unfished exploitable biomass (t)",
        "unfished_spawning_biomass_t": "Unfished spawning biomass (t)",
        "r0": "Unfished recruits a year, $R_0$",
        "steepness": "Steepness, $h$",
    }
    if settings.recruitment.deviations != "none" and settings.recruitment.sd_range:
        quantities["recruitment_sd"] = r"Standard deviation of log recruitment, $\sigma_R$"
    for name in series:
        per = "thousand animals" if schedules.in_numbers(assessment, name) else "t"
        quantities[f"catchability:{name}"] = f"Catchability of {literal(name)} (index per {per})"
    by_sex = "sex and size" if len(biology.sexes) > 1 else "size"
    return Description(
        name=f"length-structured model with {step_name(settings.months_per_step)} steps",
        outline=f"It follows the number of animals of each {by_sex} as they arrive, grow, are "
        "caught and die, and needs no ages.",
        equations=equations(assessment, shown),
        assumptions=_assumptions(assessment),
        settings=_settings(assessment),
        quantities=quantities,
        seasonal={name: label for name, label in seasonal.items() if label},
        glossary=_glossary(settings),
        biomass="exploitable biomass",
        scaled_by=[name for name, item in series.items() if item.catchability],
        sizes=_size_classes(assessment),
    )


def _glossary(settings: LengthSettings) -> dict[str, str]:
    spawners = listing(_animals(sex) for sex in settings.biology.spawners)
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


def _animals(sex: str) -> str:
    return "animals" if sex == "combined" else f"{sex}s"


def _size_classes(assessment: Input) -> SizeClasses:
    settings, sizes = assessment.settings, assessment.settings.sizes
    sexes, growth = (
        list(settings.biology.sexes),
        sizes.in_unit(schedules.annual_growth(assessment)[0]),
    )
    arriving = schedules.recruit_sizes(settings).sum(axis=0)
    curves = {
        f"Growth in a year ({sizes.unit})": dict(zip(sexes, growth, strict=True)),
        "Weight (kg)": dict(zip(sexes, schedules.weights(settings), strict=True)),
        "Share mature": {
            s: m for s, m in zip(sexes, schedules.maturity(settings), strict=True) if m.any()
        },
        "Share of recruits": {sexes[0] if len(sexes) == 1 else "combined": arriving},
    }
    return SizeClasses(sizes.name, sizes.unit, sizes.in_unit(sizes.edges), curves)


def _assumptions(assessment: Input) -> list[str]:
    settings, first = assessment.settings, assessment.calendar.label(assessment.years[0])
    return [
        NO_MOVEMENT
        + (
            " Its fleets differ only in the sizes that they catch and keep."
            * (len(settings.fleets) > 1)
        ),
        "The catch is known without error, and animals that are released all survive.",
        "Each index is proportional to what its gear can catch, with no trend in catchability.",
        "Growth depends on size and not on age. It, natural mortality, maturity and selectivity "
        "are "
        "the same in every year.",
        f"Only {listing(map(_animals, settings.biology.spawners))} limit recruitment, however few "
        "of the other sex remain."
        if len(settings.biology.spawners) < len(settings.biology.sexes)
        else "Recruitment depends on the weight of the mature animals that are modelled.",
        f"There was no fishing before {first}."
        if settings.initial.state == "unfished"
        else f"Catch and recruitment were steady for many years before {first}.",
    ]


def _settings(assessment: Input) -> list[tuple[str, str]]:
    settings, sizes = assessment.settings, assessment.settings.sizes
    midpoints, rates = sizes.midpoints, schedules.natural_mortality(settings)
    span = f"from {_size(sizes, midpoints[0])} to {_size(sizes, midpoints[-1])}"
    rows = timing_settings(assessment, settings.biology.spawning_by_month)
    rows.append((literal(sizes.name), f"{midpoints.size} classes, with midpoints {span}"))
    for name, conversion in sizes.conversions.items():
        formula = f"Add {exact(conversion.add_mm)} mm, then divide by {exact(conversion.divide_by)}"
        rows.append((f"Conversion from {literal(name)}", formula))
    if rates.min() < rates.max():
        rows.append(("Natural mortality per year, by class", _values(rates)))
    for sex, life in settings.biology.sexes.items():
        rows += [
            (f"{topic} of {_animals(sex)}", text) for topic, text in _life(sizes, life).items()
        ]
    size = settings.recruitment.size
    arriving = f"By class: {_values(size.by_size or ())}"
    if size.median_mm and size.log_sd:
        arriving = f"Lognormal: median {_size(sizes, size.median_mm)}, log SD {exact(size.log_sd)}"
    rows.append((r"Size of recruits, $\Lambda$", arriving))
    kept: dict[str, list[str]] = {}
    for fleet in settings.fleets:
        rules = settings.kept_by(fleet)
        limits = [
            _limit(sizes, limit)
            + (
                f" from {limit.since.day} {MONTHS[limit.since.month - 1]} {limit.since.year}"
                if limit.since
                else ""
            )
            for limit in rules.legal_sizes
        ]
        sexes = listing(map(_animals, rules.sexes or settings.biology.sexes)).capitalize()
        kept.setdefault(f"{sexes}, {'; '.join(limits) or 'of any size'}", []).append(literal(fleet))
    rows += [(f"Kept by {listing(fleets)}", text) for text, fleets in kept.items()]
    for name in assessment.index.name.unique():
        series = settings.index_series(name)
        what = "Numbers" if schedules.in_numbers(assessment, name) else "Weight"
        parts = [f"{what} by {literal(str(series.observes))}", *map(_animals, series.sexes or ())]
        for window in series.sizes:
            months = listing(MONTHS[month - 1] for month in window.months or ())
            parts.append(_limit(sizes, window) + (f" in {months}" if months else ""))
        if series.catchability:
            parts.append(f"catchability fixed at {exact(series.catchability)}")
        rows.append((f"Index “{literal(name)}”", "; ".join(parts)))
    if shares := settings.advice.fleet_shares:
        total = sum(shares.values())
        text = listing(f"{literal(fleet)} {share / total:.0%}" for fleet, share in shares.items())
        rows.append(("Shares of future fishing mortality", text))
    return rows


def _life(sizes: Sizes, life: Life) -> dict[str, str]:
    growth, weight, maturity = life.growth, life.weight, life.maturity
    months = listing(MONTHS[month - 1] for month in growth.moult_months or ())
    rows = {
        "Growth": f"Moults in {months}, with probability {_values(growth.moult_probability)}",
        "Weight": "Given by class",
    }
    if growth.l_inf_mm and growth.k_per_year and growth.scale_mm:
        rows["Growth"] = (
            rf"$L_\infty$ = {_size(sizes, growth.l_inf_mm)}, $k$ = {exact(growth.k_per_year)}, "
            f"$k_c$ = {exact(growth.cosine_per_year)}, $k_s$ = {exact(growth.sine_per_year)}, "
            f"$b$ = {_size(sizes, growth.scale_mm)}"
        )
    if weight.a and weight.b:
        rows["Weight"] = f"{number(weight.a)} g times size in mm to the power {exact(weight.b)}"
    if maturity and maturity.by_size:
        rows["Maturity"] = f"By class: {_values(maturity.by_size)}"
    elif maturity:
        half = maturity.l50_mm or -(maturity.intercept or 0) / (maturity.slope_per_mm or 1)
        rows["Maturity"] = f"Logistic, with half mature at {_size(sizes, half)}"
    return rows


def _limit(sizes: Sizes, limit: SizeLimit) -> str:
    ends = {"at least": limit.min_mm, "under": limit.max_mm}
    text = listing(f"{words} {_size(sizes, mm)}" for words, mm in ends.items() if mm) or "any size"
    text = f"{_animals(limit.sex)} {text}" if limit.sex else text
    return f"{text} {literal(limit.measure)}" if limit.measure else text


def _size(sizes: Sizes, millimetres: float) -> str:
    return f"{sizes.in_unit(millimetres):.4g}\N{NO-BREAK SPACE}{sizes.unit}"


def _values(values: Sequence[float] | Array) -> str:
    return ", ".join(f"{value:.3g}" for value in values)
