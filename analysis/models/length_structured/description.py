"""The length-structured model in words, as one assessment configures it."""

from analysis.formatting import exact, listing
from analysis.inputs.calendar import MONTHS
from analysis.inputs.sizes import Sizes
from analysis.models.length_structured import schedules
from analysis.models.length_structured.equations import equations
from analysis.models.length_structured.life_history import Life
from analysis.models.length_structured.parameters import HARMONICS
from analysis.models.length_structured.schedules import Input
from analysis.models.protocol import Description, Setup, SizeClasses
from analysis.models.sized.wording import (
    absolute_series,
    animals,
    body_settings,
    catchabilities,
    class_settings,
    gear_settings,
    glossary,
    size_classes,
    size_text,
    values_text,
)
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
    quantities = {
        "unfished_biomass_t": "Unfished exploitable biomass (t)",
        "unfished_spawning_biomass_t": "Unfished spawning biomass (t)",
        "r0": "Unfished recruits a year, $R_0$",
        "steepness": "Steepness, $h$",
    }
    if settings.recruitment.deviations == "fixed" and settings.recruitment.sd_range:
        quantities["recruitment_sd"] = r"Standard deviation of log recruitment, $\sigma_R$"
    quantities |= catchabilities(assessment)
    by_sex = "sex and size" if len(biology.sexes) > 1 else "size"
    return Description(
        name=f"length-structured model with {step_name(settings.months_per_step)} steps",
        outline=f"It follows the number of animals of each {by_sex} as they arrive, grow, are "
        "caught and die, and needs no ages.",
        equations=equations(assessment, setup.parameters),
        assumptions=_assumptions(assessment),
        settings=_settings(assessment),
        quantities=quantities,
        seasonal={name: label for name, label in seasonal.items() if label},
        glossary=glossary(settings),
        biomass="exploitable biomass",
        scaled_by=absolute_series(assessment),
        sizes=_size_classes(assessment),
    )


def _size_classes(assessment: Input) -> SizeClasses:
    settings, sizes = assessment.settings, assessment.settings.sizes
    sexes, growth = (
        list(settings.biology.sexes),
        sizes.in_unit(schedules.annual_growth(assessment)[0]),
    )
    arriving = schedules.recruit_sizes(settings).sum(axis=0)
    first = {f"Growth in a year ({sizes.unit})": dict(zip(sexes, growth, strict=True))}
    return size_classes(
        settings,
        first | {"Share of recruits": {sexes[0] if len(sexes) == 1 else "combined": arriving}},
    )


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
        f"Only {listing(map(animals, settings.biology.spawners))} limit recruitment, however few "
        "of the other sex remain."
        if len(settings.biology.spawners) < len(settings.biology.sexes)
        else "Recruitment depends on the weight of the mature animals that are modelled.",
        f"There was no fishing before {first}."
        if settings.initial.state == "unfished"
        else f"Catch and recruitment were steady for many years before {first}.",
    ]


def _settings(assessment: Input) -> list[tuple[str, str]]:
    settings, sizes = assessment.settings, assessment.settings.sizes
    rates = schedules.natural_mortality(settings)
    rows = timing_settings(assessment, settings.biology.spawning_by_month) + class_settings(
        settings
    )
    if rates.min() < rates.max():
        rows.append(("Natural mortality per year, by class", values_text(rates)))
    for sex, life in settings.biology.sexes.items():
        rows += [(f"{topic} of {animals(sex)}", text) for topic, text in _life(sizes, life).items()]
    size = settings.recruitment.size
    arriving = f"By class: {values_text(size.by_size or ())}"
    if size.median_mm and size.log_sd:
        arriving = (
            f"Lognormal: median {size_text(sizes, size.median_mm)}, log SD {exact(size.log_sd)}"
        )
    rows.append((r"Size of recruits, $\Lambda$", arriving))
    return rows + gear_settings(assessment)


def _life(sizes: Sizes, life: Life) -> dict[str, str]:
    growth = life.growth
    months = listing(MONTHS[month - 1] for month in growth.moult_months or ())
    rows = {
        "Growth": f"Moults in {months}, with probability {values_text(growth.moult_probability)}",
    }
    if growth.l_inf_mm and growth.k_per_year and growth.scale_mm:
        rows["Growth"] = (
            rf"$L_\infty$ = {size_text(sizes, growth.l_inf_mm)}, $k$ = {exact(growth.k_per_year)}, "
            f"$k_c$ = {exact(growth.cosine_per_year)}, $k_s$ = {exact(growth.sine_per_year)}, "
            f"$b$ = {size_text(sizes, growth.scale_mm)}"
        )
    return rows | body_settings(sizes, life)
