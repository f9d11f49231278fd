"""Reads mortality, growth, maturity and settlement from the start of the control file."""

import math
from typing import Any, NamedTuple

import numpy as np

from analysis.commands.importing.draft import Draft
from analysis.commands.importing.synthesis.data import Data
from analysis.commands.importing.synthesis.parameters import SHORT_LINE, Fitted, Line, read_lines
from analysis.commands.importing.synthesis.recruitment import BEVERTON_HOLT, read_recruitment
from analysis.commands.importing.synthesis.stream import Stream
from analysis.core.arrays import Array, Matrix

__all__ = ["BEVERTON_HOLT", "read_biology", "read_recruitment"]

_GROWTH = ("L_at_Amin", "L_at_Amax", "VonBert_K", "CV_young", "CV_old")
_WEIGHT_LINES = 2
_REPRODUCTION_LINES = 4  # two for maturity, then two for fecundity
_AGE_OF_ASYMPTOTE = 999


class _Options(NamedTuple):
    """The choices that come before the parameter lines, and say what those lines mean.

    `young_age` and `old_age` are the ages of L_at_Amin and L_at_Amax. `mortality_by_age` has a row
    for each sex. It and `maturity_by_size` are None where parameters give the curve.
    """

    mortality_by_age: Matrix | None
    young_age: float
    old_age: float
    added_sd: float
    spread_pattern: float
    maturity_by_size: Array | None
    first_mature_age: int
    fecundity_form: int
    offset_method: int

    @property
    def vital_names(self) -> list[str]:
        """The names of a sex's mortality and growth parameters, in the order of their lines."""
        if self.mortality_by_age is None:
            return ["NatM", *_GROWTH]
        return list(_GROWTH)

    @property
    def lines_per_sex(self) -> int:
        """The number of lines that give one sex's mortality, growth and weight."""
        return len(self.vital_names) + _WEIGHT_LINES


def read_biology(file: Stream, data: Data, fitted: Fitted, draft: Draft) -> None:
    """Fill in the draft's `biology`, and how its recruits divide among sexes and months.

    The parameter lines run: the first sex, maturity and fecundity, any second sex, and the rest.
    """
    _skip_growth_patterns(file, draft)
    settlement_method, settlement_months = _read_settlements(file, draft)
    _skip_time_blocks(file)
    options = _read_options(file, data)
    lines = read_lines(file, fitted, "MGparm")
    end_of_sexes = abs(data.sexes) * options.lines_per_sex + _REPRODUCTION_LINES
    if len(lines) < end_of_sexes + 2:
        raise file.misread("there are too few growth parameters")
    draft.leave("Seasonal effects on biology", when=file.numbers(10).any())
    file.lines(SHORT_LINE)
    if options.young_age > 0:
        draft.leave("Linear growth before the age of L_at_Amin", "the curve is followed back")

    reproduction_lines = lines[options.lines_per_sex :][:_REPRODUCTION_LINES]
    maturity = _maturity(reproduction_lines, options, draft)
    sexes = ["female", "male"] if data.sexes == 2 else ["combined"]
    biology = {
        "oldest_age_years": data.oldest_age,
        "first_mature_age_years": options.first_mature_age,
    } | _life_histories(file, sexes, lines, options, draft)
    biology[sexes[0]]["maturity"] = maturity
    draft.settings["biology"] = biology

    later_lines = lines[end_of_sexes:]
    if options.spread_pattern == 4:
        draft.leave("The lognormal spread of length at age", "it is normal")
    if data.sexes == -1:
        draft.leave("The female share of spawning biomass", "spawning biomass is of both sexes")
    draft.leave("Cohort growth deviations", when=any(line.varies for line in later_lines))
    if options.mortality_by_age is None and (lines[0].estimated or lines[0].varies):
        draft.settings["parameters"]["m"] = lines[0].setting("NatM", draft)

    # Method 2 has a line for the growth pattern and one for the area before those for months.
    month_lines = later_lines[2:] if settlement_method == 2 else later_lines
    draft.settings["recruitment"] = {
        "female_share": lines[-1].held("FracFemale", draft) if data.sexes == 2 else None,
        "by_month": _by_month(settlement_months, month_lines, data, draft),
    }


def _skip_growth_patterns(file: Stream, draft: Draft) -> None:
    """Read past the ways of dividing a cohort by growth, none of which is carried over."""
    if file.whole():
        draft.leave("Empirical weight at age", "weight follows the growth curve")
    if file.whole() != 1:
        raise file.refuse("it has more than one growth pattern")
    platoons = file.whole()
    if platoons > 1:
        file.numbers(1 + platoons)
        draft.leave("Platoons")


def _read_settlements(file: Stream, draft: Draft) -> tuple[int, Array]:
    """Return the method that shares recruits among settlements, and the month of each."""
    method = file.whole()
    file.whole()  # the area of the stock-recruit curve
    count = file.whole()
    file.whole()  # unused
    _, months, _, ages = file.numbers(4 * count).reshape(-1, 4).T
    if ages.any():
        draft.leave("Settlement after age 0", "recruits arrive in the year of spawning")
    return method, months


def _skip_time_blocks(file: Stream) -> None:
    """Read past the first and last year of each block, and six controls of changes over time."""
    designs = file.whole()
    blocks = int(file.numbers(designs).sum())
    file.numbers(2 * blocks + 6)


def _read_options(file: Stream, data: Data) -> _Options:
    """Read the forms of mortality, growth and maturity, and refuse those that have no match."""
    mortality_form = file.whole()
    mortality_by_age = None
    if mortality_form in (3, 4):
        sexes = abs(data.sexes)
        mortality_by_age = file.numbers(sexes * (data.oldest_age + 1)).reshape(sexes, -1)
    elif mortality_form != 0:
        raise file.refuse("natural mortality is neither one value nor a value for each age")

    if file.whole() != 1:
        raise file.refuse("growth is not von Bertalanffy")
    young_age, old_age, _, _, added_sd, spread_pattern, maturity_form = file.numbers(7)

    if maturity_form not in (1, 6):
        raise file.refuse("maturity is not given by length")
    maturity_by_size = file.numbers(data.edges.size - 1) if maturity_form == 6 else None
    first_mature_age = file.whole()
    fecundity_form = file.whole()
    changes_sex = file.whole()
    offset_method = file.whole()
    if changes_sex:
        raise file.refuse("the stock changes sex")
    return _Options(
        mortality_by_age=mortality_by_age,
        young_age=young_age,
        old_age=old_age,
        added_sd=added_sd,
        spread_pattern=spread_pattern,
        maturity_by_size=maturity_by_size,
        first_mature_age=first_mature_age,
        fecundity_form=fecundity_form,
        offset_method=offset_method,
    )


def _maturity(lines: list[Line], options: _Options, draft: Draft) -> dict[str, Any]:
    """Return the `maturity` setting, and note a fecundity that is not simply body weight."""
    l50, slope, *eggs = [line.held("maturity and fecundity", draft) for line in lines]
    eggs_equal_weight = (options.fecundity_form, eggs) in ((1, [1, 0]), (3, [1, 1]))
    if not eggs_equal_weight:
        draft.leave("The fecundity curve", "spawning output is the weight of mature females")
    if options.maturity_by_size is not None:
        return {"by_size": options.maturity_by_size}
    return {"intercept": slope * l50, "slope_per_cm": -slope}


def _life_histories(
    file: Stream, sexes: list[str], lines: list[Line], options: _Options, draft: Draft
) -> dict[str, Any]:
    """Return natural mortality, and each sex's growth, weight and mortality relative to it.

    Natural mortality is that of the first sex at its oldest age.
    """
    settings: dict[str, Any] = {}
    female = None
    for place, sex in enumerate(sexes):
        start = place * (options.lines_per_sex + _REPRODUCTION_LINES)
        *vital_lines, scale_line, power_line = lines[start : start + options.lines_per_sex]
        values = _vital_values(sex, vital_lines, female, options, draft)
        if options.mortality_by_age is None:
            rates = np.array([values["NatM"]])
        else:
            rates = options.mortality_by_age[place]
        if place == 0:
            female = values
            settings["natural_mortality_per_year"] = rates[-1]
        mortality = settings["natural_mortality_per_year"]

        power = power_line.held(f"{sex} weight", draft)
        growth = _growth(file, values, options)
        # Their weight is in kg from cm, and ours is in g from mm.
        scale = 1000 * scale_line.held(f"{sex} weight", draft) / 10**power
        settings[sex] = {
            "growth": growth,
            "weight": {"a": scale, "b": power},
            "relative_mortality": rates / mortality if (rates != mortality).any() else None,
        }
    return settings


def _vital_values(
    sex: str, lines: list[Line], female: dict[str, float] | None, options: _Options, draft: Draft
) -> dict[str, float]:
    """Return one sex's mortality and growth parameters by name, with any offsets undone.

    `female` has the first sex's values when this is the second, and is otherwise None.
    """
    values: dict[str, float] = {}
    for name, line in zip(options.vital_names, lines, strict=True):
        can_be_estimated = name == "NatM" and female is None
        value = line.value if can_be_estimated else line.held(f"{sex} {name}", draft)
        if female is not None and options.offset_method > 1:
            value = female[name] * math.exp(value)
        elif female is not None and value == 0 and not line.estimated:
            value = female[name]  # a fixed zero means "the same as the female's"
        if options.offset_method == 3 and name == "CV_old":
            value = values["CV_young"] * math.exp(line.value)
        values[name] = value
    return values


def _growth(file: Stream, values: dict[str, float], options: _Options) -> dict[str, Any]:
    """Return the von Bertalanffy curve through the lengths at two ages, with its CV."""
    young, old = options.young_age, options.old_age
    young_length, old_length = values["L_at_Amin"], values["L_at_Amax"]
    k = values["VonBert_K"]
    if not (k > 0 and old > young and old_length > young_length):
        raise file.refuse("the growth curve does not rise", "Correct its parameters")
    if old == _AGE_OF_ASYMPTOTE:
        l_inf = old_length
    else:
        l_inf = young_length + (old_length - young_length) / -math.expm1(-k * (old - young))
    t0 = young + math.log(1 - young_length / l_inf) / k

    ages = np.linspace(young, min(old, young + 6 / k), 25)
    lengths = np.maximum(l_inf * -np.expm1(-k * (ages - t0)), 1e-3 * l_inf)
    cv = _length_cv(ages, lengths, values, options)
    cv_by_mm = dict(zip((10 * lengths).round(3), cv.round(6), strict=True))
    return {
        "l_inf_cm": l_inf,
        "k_per_year": k,
        "t0_years": t0,
        "cv": cv_by_mm if np.ptp(cv) > 1e-9 else cv[0],
    }


def _length_cv(ages: Array, lengths: Array, values: dict[str, float], options: _Options) -> Array:
    """Return the CV of length at each age, from a straight line between CV_young and CV_old.

    The line runs along length in patterns 0 and 2, and otherwise along age. Its ends are standard
    deviations in patterns 2 and 3, and otherwise CVs.
    """
    pattern = int(options.spread_pattern)
    if pattern in (0, 2):
        along = (lengths - values["L_at_Amin"]) / (values["L_at_Amax"] - values["L_at_Amin"])
    else:
        along = (ages - options.young_age) / (options.old_age - options.young_age)
    spread = np.interp(along, [0, 1], [values["CV_young"], values["CV_old"]])
    sd = spread if pattern in (2, 3) else spread * lengths
    return np.minimum((sd + options.added_sd) / lengths, 0.99)


def _by_month(months: Array, lines: list[Line], data: Data, draft: Draft) -> Array | None:
    """Return weights for recruitment from January to December, or None in an annual model."""
    if data.seasons == 1:
        if (months != 1).any():
            draft.leave("Settlement after January", "recruits arrive as the year starts")
        return None
    logs = np.zeros(1)
    if months.size > 1:
        logs = np.array([line.held("RecrDist", draft) for line in lines[: months.size]])
    weights = np.zeros(12)
    np.add.at(weights, (months.astype(int) - 1) % 12, np.exp(logs - logs.max()))
    return weights
