"""The length-structured model in words, as one assessment configures it."""

from analysis.core.formatting import exact, listing
from analysis.inputs.calendar import MONTHS
from analysis.inputs.settings.sizes import Sizes
from analysis.models.length_structured import schedules
from analysis.models.length_structured.equations import equations
from analysis.models.length_structured.life_history import Growth, RecruitSize
from analysis.models.length_structured.parameters import HARMONICS
from analysis.models.length_structured.schedules import Input
from analysis.models.protocol import Description, Setup, SizeClasses
from analysis.models.sized.wording import (
    absolute_series,
    animals,
    body_settings,
    catch_assumption,
    catchabilities,
    class_settings,
    curve_blocks,
    gear_settings,
    glossary,
    index_assumption,
    size_classes,
    size_text,
    values_text,
)
from analysis.models.wording import NO_MOVEMENT, step_name, timing_settings


def describe(setup: Setup) -> Description:
    """The model's name, equations, assumptions, settings and labels, for the report."""
    assessment: Input = setup.assessment
    settings = assessment.settings
    by_sex = "sex and size" if len(settings.biology.sexes) > 1 else "size"
    return Description(
        name=f"length-structured model with {step_name(settings.months_per_step)} steps",
        outline=f"It follows the number of animals of each {by_sex} as they arrive, grow, are "
        "caught and die, and needs no ages.",
        equations=equations(assessment, setup.parameters),
        assumptions=_assumptions(assessment),
        settings=_settings(assessment),
        quantities=_quantities(assessment),
        seasonal=_seasonal(assessment, shown={p.name for p in setup.parameters if p.shown}),
        glossary=glossary(settings),
        biomass="exploitable biomass",
        scaled_by=absolute_series(assessment),
        sizes=_size_classes(assessment),
    )


def _quantities(assessment: Input) -> dict[str, str]:
    """The label of each single number in a trajectory that is worth showing."""
    recruitment = assessment.settings.recruitment
    labels = {
        "unfished_biomass_t": "Unfished exploitable biomass (t)",
        "unfished_spawning_biomass_t": "Unfished spawning biomass (t)",
        "r0": "Unfished recruits a year, $R_0$",
        "steepness": "Steepness, $h$",
    }
    # The spread of random deviations is shown among the parameters.
    if recruitment.deviations == "fixed" and recruitment.sd_range:
        labels["recruitment_sd"] = r"Standard deviation of log recruitment, $\sigma_R$"
    return labels | catchabilities(assessment)


def _seasonal(assessment: Input, shown: set[str]) -> dict[str, str]:
    """The label of each pattern that varies through the year. `shown` are the parameters in use."""
    settings = assessment.settings
    labels = {}
    if assessment.steps_per_year > 1:
        if "kappa" in shown or settings.recruitment.by_month:
            labels["recruitment"] = "Share of the year's recruits"
        if len(set(settings.biology.spawning_by_month)) > 1:
            labels["spawning"] = "Share of the year's spawning"
    if shown & HARMONICS.keys():
        labels["catchability"] = "Catchability multiplier"
    return labels


def _size_classes(assessment: Input) -> SizeClasses:
    """The classes, with the curves of each sex's growth and of the size of recruits."""
    settings = assessment.settings
    sizes = settings.sizes
    sexes = list(settings.biology.sexes)
    growth_mm, _ = schedules.annual_growth(assessment)
    growth = dict(zip(sexes, sizes.in_unit(growth_mm), strict=True))
    recruiting_sex = sexes[0] if len(sexes) == 1 else "combined"
    curves = {
        f"Growth in a year ({sizes.unit})": growth,
        "Share of recruits": {recruiting_sex: schedules.recruit_sizes(settings).sum(axis=0)},
    }
    return size_classes(settings, curves)


def _assumptions(assessment: Input) -> list[str]:
    """What the model takes to be true, with one item for each assumption."""
    settings = assessment.settings
    biology = settings.biology

    mixing = NO_MOVEMENT
    if len(settings.fleets) > 1:
        mixing += " Its fleets differ only in the sizes that they catch and keep."

    if len(biology.spawners) < len(biology.sexes):
        spawners = listing(map(animals, biology.spawners))
        spawning = f"Only {spawners} limit recruitment, however few of the other sex remain."
    else:
        spawning = "Recruitment depends on the weight of the mature animals that are modelled."

    constant = "It, natural mortality, maturity and selectivity"
    if curve_blocks(assessment):
        constant = "It, natural mortality and maturity"

    first = assessment.calendar.label(assessment.years[0])
    if settings.initial.state == "unfished":
        start = f"There was no fishing before {first}."
    else:
        start = f"Catch and recruitment were steady for many years before {first}."
    return [
        mixing,
        catch_assumption(settings),
        index_assumption(assessment),
        f"Growth depends on size and not on age. {constant} are the same in every year.",
        spawning,
        start,
    ]


def _settings(assessment: Input) -> list[tuple[str, str]]:
    """The rows of the table of settings."""
    settings = assessment.settings
    sizes = settings.sizes
    rows = timing_settings(assessment, settings.biology.spawning_by_month)
    rows += class_settings(settings)
    rates = schedules.natural_mortality(settings)
    if rates.min() < rates.max():
        rows.append(("Natural mortality per year, by class", values_text(rates)))
    for sex, life in settings.biology.sexes.items():
        own = {"Growth": _growth_text(sizes, life.growth)} | body_settings(sizes, life)
        rows += [(f"{topic} of {animals(sex)}", text) for topic, text in own.items()]
    rows.append((r"Size of recruits, $\Lambda$", _recruit_text(sizes, settings.recruitment.size)))
    return rows + gear_settings(assessment)


def _growth_text(sizes: Sizes, growth: Growth) -> str:
    """One sex's growth curve, or its moults, in words."""
    if growth.l_inf_mm and growth.k_per_year and growth.scale_mm:
        return (
            rf"$L_\infty$ = {size_text(sizes, growth.l_inf_mm)}, $k$ = {exact(growth.k_per_year)}, "
            f"$k_c$ = {exact(growth.cosine_per_year)}, $k_s$ = {exact(growth.sine_per_year)}, "
            f"$b$ = {size_text(sizes, growth.scale_mm)}"
        )
    months = listing(MONTHS[month - 1] for month in growth.moult_months or ())
    return f"Moults in {months}, with probability {values_text(growth.moult_probability)}"


def _recruit_text(sizes: Sizes, size: RecruitSize) -> str:
    """The size of recruits in words."""
    if size.median_mm and size.log_sd:
        return f"Lognormal: median {size_text(sizes, size.median_mm)}, log SD {exact(size.log_sd)}"
    return f"By class: {values_text(size.by_size or ())}"
