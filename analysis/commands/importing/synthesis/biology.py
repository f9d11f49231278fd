"""Reads mortality, growth, maturity and settlement from the start of the control file."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from analysis.commands.importing.draft import Draft
from analysis.commands.importing.synthesis import spawning
from analysis.commands.importing.synthesis.contents import Data
from analysis.commands.importing.synthesis.growth import GROWTH_NAMES, VON_BERTALANFFY, Growth
from analysis.commands.importing.synthesis.mortality import Mortality, read_mortality
from analysis.commands.importing.synthesis.parameters import (
    SHORT_LINE,
    Fitted,
    Line,
    read_lines,
    take,
)
from analysis.commands.importing.synthesis.recruitment import BEVERTON_HOLT, read_recruitment
from analysis.commands.importing.synthesis.stream import Stream
from analysis.core.arrays import Array

__all__ = ["BEVERTON_HOLT", "read_biology", "read_recruitment"]

_AGEING_ERROR_LINES = 7
_LOGNORMAL_LENGTHS = 4
_BY_SEASON, _MAIN_EFFECTS, _EACH_SETTLEMENT = range(1, 4)
"""The methods of sharing recruits among settlements that have parameter lines."""


class _Options(NamedTuple):
    """The choices that come before the parameter lines, and say what those lines mean.

    The first six after `mortality` are those of `Growth`.
    """

    mortality: Mortality
    growth_form: int
    young_age: float
    old_age: float
    plus_group: float
    added_sd: float
    spread_pattern: int
    maturity_form: int
    maturity_table: Array
    first_mature_age: int
    fecundity_form: int
    offset_method: int

    @property
    def vital_names(self) -> list[str]:
        """The names of a sex's mortality and growth parameters, in the order of their lines."""
        count = self.mortality.lines
        mortality = ["NatM"] if count == 1 else [f"NatM_{n + 1}" for n in range(count)]
        return [*mortality, *GROWTH_NAMES[self.growth_form], "CV_young", "CV_old"]


class _Sex(NamedTuple):
    """One sex's vital parameters by name, and what follows from its lines.

    `weight` is the scale and the power that give kg from cm.
    """

    values: dict[str, float]
    growth: Growth
    mortality_by_age: Array
    weight: tuple[float, float]


def read_biology(file: Stream, data: Data, fitted: Fitted, draft: Draft) -> None:
    """Fill in the draft's `biology`, and how its recruits divide among sexes and months.

    The parameter lines run: the first sex, maturity and fecundity, any second sex, and the rest.
    """
    platoon_lines = _read_growth_patterns(file, draft)
    settlement_method, settlement_months = _read_settlements(file, draft)
    _read_blocks(file, data)
    options = _read_options(file, data, draft)
    all_lines = read_lines(file, fitted, "MGparm", data)
    lines = iter(all_lines)

    first = _read_sex(file, lines, options, None, data, draft)
    reproduction = [line.held("maturity and fecundity", draft) for line in take(file, lines, 4)]
    sexes = [first]
    if data.sexes == 2:
        sexes.append(_read_sex(file, lines, options, first, data, draft))
    by_month = _by_month(file, lines, settlement_method, settlement_months, data, draft)
    female_share = _read_later_lines(file, lines, platoon_lines, data, draft)
    draft.alter("Seasonal effects on biology", when=file.numbers(10).any())
    file.lines(SHORT_LINE)

    # M is the first sex's first parameter or, if its rates are tabled, that of its oldest age.
    mortality = all_lines[0].value if options.mortality.lines else first.mortality_by_age[-1]
    if options.mortality.lines and all_lines[0].estimated:
        draft.settings["parameters"]["m"] = all_lines[0].setting("NatM", draft)
    if not all((sex.mortality_by_age > 0).all() for sex in sexes):
        raise file.refuse("natural mortality is not above zero at every age", "Correct it")

    is_tabled_by_age = options.maturity_form in (spawning.TABLED_BY_AGE, spawning.EGGS_BY_AGE)
    biology: dict[str, Any] = {
        "natural_mortality_per_year": mortality,
        "oldest_age_years": data.oldest_age,
        "first_mature_age_years": 0 if is_tabled_by_age else options.first_mature_age,
    }
    for name, sex in zip(data.sex_names, sexes, strict=True):
        biology[name] = _life_setting(sex, mortality)
    spawning_share = female_share if data.sexes == -1 else 1.0
    maturity = _maturity(first, reproduction, spawning_share, options, data, draft)
    biology[data.sex_names[0]]["maturity"] = maturity
    draft.settings["biology"] = biology
    draft.settings["recruitment"] = {
        "female_share": female_share if data.sexes == 2 else None,
        "by_month": by_month,
    }


def _read_growth_patterns(file: Stream, draft: Draft) -> int:
    """Read the ways of dividing a cohort by growth, and return how many parameters they have."""
    if file.whole():
        raise file.refuse("it has empirical weights at age")
    if (patterns := file.whole()) != 1:
        raise file.refuse(f"it has {patterns} growth patterns")
    platoons = file.count()
    if platoons <= 1:
        return 0
    draft.alter("Platoons", "fishing does not thin out the fast growers of a cohort")
    spread_ratio, *_ = file.numbers(1 + platoons)
    return int(spread_ratio < 0)


def _read_settlements(file: Stream, draft: Draft) -> tuple[int, Array]:
    """Return the method that shares recruits among settlements, and the month of each."""
    method = file.whole()
    file.whole()  # the area of the stock-recruit curve
    count = file.count()
    file.whole()  # unused
    _, months, _, ages = file.numbers(4 * count).reshape(-1, 4).T
    if count == 0:
        raise file.misread("recruits have no time of settlement")
    if ages.any():
        draft.alter("Settlement after age 0", "recruits arrive in the year of spawning")
    return method, months


def _read_blocks(file: Stream, data: Data) -> None:
    """Read the first and last year of each block, design by design."""
    counts = [file.count() for _ in range(file.count())]
    data.blocks = [file.numbers(2 * count).reshape(-1, 2) for count in counts]
    file.numbers(6)  # how bounds are checked, and which short lines the run makes up for itself


def _read_options(file: Stream, data: Data, draft: Draft) -> _Options:
    """Read the forms of mortality, growth and maturity, and refuse those that have no match."""
    mortality = read_mortality(file, data, draft)
    growth_form = file.whole()
    if growth_form not in GROWTH_NAMES:
        raise file.refuse(f"growth has option {growth_form}, in which K changes with age")
    young_age, old_age, plus_group, _, added_sd = file.numbers(5)
    spread_pattern = file.whole()
    if spread_pattern == _LOGNORMAL_LENGTHS:
        draft.alter("The lognormal spread of length at age", "it is normal")
    if growth_form != VON_BERTALANFFY:
        draft.leave(f"Growth option {growth_form}", "its mean lengths are tabled by age")

    maturity_form = file.whole()
    table_sizes = {
        spawning.LOGISTIC_BY_SIZE: 0,
        spawning.LOGISTIC_BY_AGE: 0,
        spawning.TABLED_BY_AGE: data.oldest_age + 1,
        spawning.EGGS_BY_AGE: data.oldest_age + 1,
        spawning.TABLED_BY_SIZE: data.source_sizes.size,
    }
    if maturity_form not in table_sizes:
        raise file.refuse(f"maturity has option {maturity_form}, which needs empirical weights")
    maturity_table = file.numbers(table_sizes[maturity_form])
    first_mature_age = file.whole()
    fecundity_form = file.whole()
    if fecundity_form not in spawning.FECUNDITY_FORMS:
        raise file.misread(f"there is no option {fecundity_form} for fecundity")
    if file.whole():
        raise file.refuse("the stock changes sex")
    return _Options(
        mortality=mortality,
        growth_form=growth_form,
        young_age=young_age,
        old_age=old_age,
        plus_group=plus_group,
        added_sd=added_sd,
        spread_pattern=spread_pattern,
        maturity_form=maturity_form,
        maturity_table=maturity_table,
        first_mature_age=first_mature_age,
        fecundity_form=fecundity_form,
        offset_method=file.whole(),
    )


def _read_sex(
    file: Stream,
    lines: Iterator[Line],
    options: _Options,
    female: _Sex | None,
    data: Data,
    draft: Draft,
) -> _Sex:
    """Take one sex's lines. `female` is the first sex when this is the second, and else None."""
    place = 0 if female is None else 1
    sex = data.sex_names[place]
    vital_lines = take(file, lines, len(options.vital_names))
    if any(line.varies for line in vital_lines[options.mortality.lines :]):
        raise file.refuse("it has time-varying growth")
    values = _vital_values(sex, vital_lines, female.values if female else None, options, draft)
    growth = Growth(
        form=options.growth_form,
        values=tuple(values[name] for name in GROWTH_NAMES[options.growth_form]),
        young_age=options.young_age,
        old_age=options.old_age,
        plus_group=options.plus_group,
        spreads=(values["CV_young"], values["CV_old"]),
        spread_pattern=options.spread_pattern,
        added_sd=options.added_sd,
        data=data,
    )
    if not growth.rises:
        raise file.refuse("the growth curve does not rise", "Correct its parameters")
    scale, power = (line.held(f"{sex} weight", draft) for line in take(file, lines, 2))
    rates = list(values.values())[: options.mortality.lines]
    return _Sex(
        values=values,
        growth=growth,
        mortality_by_age=options.mortality.by_age(place, rates, growth),
        weight=(scale, power),
    )


def _vital_values(
    sex: str, lines: list[Line], female: dict[str, float] | None, options: _Options, draft: Draft
) -> dict[str, float]:
    """Return one sex's mortality and growth parameters by name, with any offsets undone.

    `female` has the first sex's values when this is the second, and is otherwise None.
    """
    values: dict[str, float] = {}
    for place, (name, line) in enumerate(zip(options.vital_names, lines, strict=True)):
        is_mortality = place < options.mortality.lines
        value = line.value
        if is_mortality and line.estimated and (place or female):
            draft.leave(f"The estimation of {sex} {name}", "it keeps its ratio to the first NatM")
            draft.alter(f"The change over time in {sex} {name}", when=line.varies)
        elif not (is_mortality and line.estimated):
            line.held(f"{sex} {name}", draft)

        follows_last_line = name == "CV_old" or (is_mortality and place > 0)
        if options.offset_method == 3 and follows_last_line:
            value = list(values.values())[-1] * math.exp(value)
        elif female is not None and options.offset_method > 1:
            value = female[name] * math.exp(value)
        elif female is not None and value == 0 and not line.estimated:
            value = female[name]  # a fixed zero means "the same as the female's"
        values[name] = value
    return values


def _life_setting(sex: _Sex, mortality: float) -> dict[str, Any]:
    """Return one sex's growth, weight, and mortality as multiples of the first sex's parameter."""
    scale, power = sex.weight
    relative = sex.mortality_by_age / mortality
    return {
        "growth": sex.growth.setting(),
        # Their weight is in kg from cm, and ours is in g from mm.
        "weight": {"a": 1000 * scale / 10**power, "b": power},
        "relative_mortality": relative.round(8) if (relative != 1).any() else None,
    }


def _maturity(
    sex: _Sex, values: list[float], share: float, options: _Options, data: Data, draft: Draft
) -> dict[str, Any]:
    """Return the `maturity` setting, from the four `values` of maturity and fecundity."""
    halfway, slope, first_of_eggs, second_of_eggs = values
    given = spawning.Spawning(
        maturity_form=options.maturity_form,
        table=options.maturity_table,
        halfway=halfway,
        slope=slope,
        fecundity_form=options.fecundity_form,
        eggs=(first_of_eggs, second_of_eggs),
        share=share,
    )
    scale, power = sex.weight
    weights_kg = scale * data.source_sizes**power
    return spawning.maturity_setting(given, sex.growth, weights_kg, data, draft)


def _by_month(
    file: Stream, lines: Iterator[Line], method: int, months: Array, data: Data, draft: Draft
) -> Array | None:
    """Return weights for recruitment from January to December, or None in an annual model."""
    own_lines = []
    if method in (_BY_SEASON, _MAIN_EFFECTS):
        take(file, lines, 2)  # those of the one growth pattern and the one area
        months = np.array(list(dict.fromkeys(months)))
    if method == _BY_SEASON:  # only the first releases of 3.30 have this method
        by_season = take(file, lines, data.seasons)
        own_lines = [by_season[int(month - 1) % 12 * data.seasons // 12] for month in months]
    elif method in (_MAIN_EFFECTS, _EACH_SETTLEMENT):
        own_lines = take(file, lines, months.size)
    logs = [0.0] * months.size
    if len(own_lines) > 1:
        logs = [line.held("RecrDist", draft) for line in own_lines]

    if ((months - 1) % (12 // data.seasons)).any():
        draft.alter("Settlement within a season", "recruits arrive as that season starts")
    if data.seasons == 1:
        return None
    weights = np.zeros(12)
    np.add.at(weights, (months.astype(int) - 1) % 12, np.exp(np.array(logs) - max(logs)))
    return weights


def _read_later_lines(
    file: Stream, lines: Iterator[Line], platoon_lines: int, data: Data, draft: Draft
) -> float:
    """Take the lines that follow those of settlement, and return the female share of recruits."""
    [cohort_growth] = take(file, lines, 1)
    if cohort_growth.varies:
        raise file.refuse("it has time-varying growth, by cohort")
    take(file, lines, platoon_lines)
    if data.ages and (data.ages.errors[:, 1, 0] < 0).any():
        take(file, lines, _AGEING_ERROR_LINES)

    for fleet in np.flatnonzero(data.fleets[:, 4]).tolist():
        [line] = take(file, lines, 1)
        name = f"the catch multiplier of {data.names[fleet]}"
        line.note_held(name, draft)
        draft.alter(f"The deviations in {name}", when=line.irregular)
        draft.leave(f"The reported catch of {data.names[fleet]}", "it is divided by its multiplier")
        data.catch_multipliers[fleet] = np.array([line.in_year(y).value for y in data.years])

    [female_share] = take(file, lines, 1)
    if list(lines):
        raise file.misread("there are too many lines of mortality and growth parameters")
    return female_share.held("FracFemale", draft) if data.sexes != 1 else 1.0
