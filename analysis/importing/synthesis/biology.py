"""The first half of the control file: mortality, growth, maturity and recruitment."""

import math
from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.importing.draft import Draft
from analysis.importing.synthesis.data import Data
from analysis.importing.synthesis.parameters import Fitted, Line, read_lines
from analysis.importing.synthesis.stream import Stream

BEVERTON_HOLT = 3
_GROWTH = ("L_at_Amin", "L_at_Amax", "VonBert_K", "CV_young", "CV_old")


def read_biology(file: Stream, data: Data, fitted: Fitted, draft: Draft) -> None:
    draft.leave("Empirical weight at age", "weight follows the growth curve", when=file.whole())
    if file.whole() != 1:
        raise file.refuse("it has more than one growth pattern")
    if (platoons := file.whole()) > 1:
        file.numbers(1 + platoons)
        draft.leave("Platoons")
    method, _, count, _ = (file.whole() for _ in range(4))
    settlements = file.numbers(4 * count).reshape(-1, 4)
    draft.leave(
        "Settlement after age 0",
        "recruits arrive in the year of spawning",
        when=settlements[:, 3].any(),
    )
    file.numbers(2 * int(file.numbers(file.whole()).sum()) + 6)  # blocks, and how they are checked

    kind, by_age = file.whole(), None
    if kind in (3, 4):
        by_age = file.numbers(abs(data.sexes) * (data.oldest_age + 1)).reshape(abs(data.sexes), -1)
    elif kind:
        raise file.refuse("natural mortality is neither one value nor a value for each age")
    if file.whole() != 1:
        raise file.refuse("growth is not von Bertalanffy")
    young, old, _, _, added_sd, pattern, maturity = file.numbers(7)
    if maturity not in (1, 6):
        raise file.refuse("maturity is not given by length")
    mature = file.numbers(data.edges.size - 1) if maturity == 6 else None
    first_mature, fecundity, hermaphrodite, offsets = (file.whole() for _ in range(4))
    if hermaphrodite:
        raise file.refuse("the stock changes sex")
    lines, names = read_lines(file, fitted, "MGparm"), ["NatM"] * (by_age is None) + list(_GROWTH)
    own = len(names) + 2
    if len(lines) < abs(data.sexes) * own + 6:
        raise file.misread("there are too few growth parameters")
    draft.leave("Seasonal effects on biology", when=file.numbers(10).any())
    file.lines(7)
    draft.leave(
        "Linear growth before the age of L_at_Amin", "the curve is followed back", when=young > 0
    )

    l50, slope, *eggs = (
        line.held("maturity and fecundity", draft) for line in lines[own : own + 4]
    )
    by_weight = (fecundity, eggs) in ((1, [1, 0]), (3, [1, 1]))
    draft.leave(
        "The fecundity curve", "spawning output is the weight of mature females", when=not by_weight
    )
    sexes = ["female", "male"] if data.sexes == 2 else ["combined"]
    biology: dict[str, Any] = {
        "oldest_age_years": data.oldest_age,
        "first_mature_age_years": first_mature,
    }
    female: dict[str, float] = {}
    for place, sex in enumerate(sexes):
        *vital, a, b = lines[place * (own + 4) :][:own]
        values: dict[str, float] = {}
        for name, line in zip(names, vital, strict=True):
            ours = name == "NatM" and not place
            value = line.value if ours else line.held(f"{sex} {name}", draft)
            if place and offsets > 1:
                value = female[name] * math.exp(value)
            elif place and value == 0 and not line.estimated:
                value = female[name]
            if offsets == 3 and name == "CV_old":
                value = values["CV_young"] * math.exp(line.value)
            values[name] = value
        female = female or values
        rates = np.array([values["NatM"]]) if by_age is None else by_age[place]
        m = biology.setdefault("natural_mortality_per_year", rates[-1])
        power = b.held(f"{sex} weight", draft)
        biology[sex] = {
            "growth": _growth(file, values, young, old, int(pattern), added_sd),
            "weight": {"a": 1000 * a.held(f"{sex} weight", draft) / 10**power, "b": power},
            "relative_mortality": rates / m if (rates != m).any() else None,
        }
    biology[sexes[0]]["maturity"] = (
        {"intercept": slope * l50, "slope_per_cm": -slope}
        if mature is None
        else {"by_size": mature}
    )
    draft.leave("The lognormal spread of length at age", "it is normal", when=pattern == 4)
    draft.leave(
        "The female share of spawning biomass",
        "spawning biomass is of both sexes",
        when=data.sexes == -1,
    )
    draft.leave(
        "Cohort growth deviations", when=any(x.varies for x in lines[abs(data.sexes) * own + 4 :])
    )
    draft.settings["biology"] = biology
    if by_age is None and (lines[0].estimated or lines[0].varies):
        draft.settings["parameters"]["m"] = lines[0].setting("NatM", draft)

    rest = lines[abs(data.sexes) * own + 4 :]
    draft.settings["recruitment"] = {
        "female_share": lines[-1].held("FracFemale", draft) if data.sexes == 2 else None,
        "by_month": _by_month(settlements[:, 1], rest[2:] if method == 2 else rest, data, draft),
    }


def _growth(
    file: Stream, values: dict[str, float], young: float, old: float, pattern: int, added_sd: float
) -> dict[str, Any]:
    """From the lengths at two ages. The spread is a line between those two, in length or in age."""
    first, last, k, *ends = (values[name] for name in _GROWTH)
    if not (k > 0 and old > young and last > first):
        raise file.refuse("the growth curve does not rise", "Correct its parameters")
    limit = last if old == 999 else first + (last - first) / -math.expm1(-k * (old - young))
    t0 = young + math.log(1 - first / limit) / k
    ages = np.linspace(young, min(old, young + 6 / k), 25)
    lengths = np.maximum(limit * -np.expm1(-k * (ages - t0)), 1e-3 * limit)
    along = (
        (lengths - first) / (last - first) if pattern in (0, 2) else (ages - young) / (old - young)
    )
    spread = np.interp(along, [0, 1], ends) * (1 if pattern in (2, 3) else lengths) + added_sd
    cv = np.minimum(spread / lengths, 0.99)
    points = dict(zip((10 * lengths).round(3), cv.round(6), strict=True))
    return {
        "l_inf_cm": limit,
        "k_per_year": k,
        "t0_years": t0,
        "cv": points if np.ptp(cv) > 1e-9 else cv[0],
    }


def _by_month(months: Array, lines: list[Line], data: Data, draft: Draft) -> Array | None:
    if data.seasons == 1:
        draft.leave(
            "Settlement after January",
            "recruits arrive as the year starts",
            when=(months != 1).any(),
        )
        return None
    weights = np.zeros(12)
    logs = np.array(
        [x.held("RecrDist", draft) for x in lines[: months.size]] if months.size > 1 else [0.0]
    )
    np.add.at(weights, (months.astype(int) - 1) % 12, np.exp(logs - logs.max()))
    return weights


def read_recruitment(file: Stream, data: Data, fitted: Fitted, draft: Draft) -> None:
    form = file.whole()
    file.numbers(2)
    lines = read_lines(file, fitted, "SRparm")
    if form != BEVERTON_HOLT or len(lines) != 5:
        raise file.refuse("the stock-recruit curve is not the standard Beverton-Holt")
    r0, h, sigma, regime, correlation = lines
    parameters, recruitment = draft.settings["parameters"], draft.settings["recruitment"]
    parameters["log_r0"] = r0.setting("SR_LN(R0)", draft, lambda x: x + math.log(1000)) | {
        "bounds": None
    }
    draft.leave("The bounds of SR_LN(R0)", "they follow from the catch", when=r0.estimated)
    parameters["xi"] = h.setting("SR_BH_steep", draft, _transformed)
    if h.estimated:
        parameters["xi"]["prior"] = {"mean": math.log(3), "sd": 1}
        draft.leave("SR_BH_steep", "it has Stockbook's weak prior, centred on 0.5")
    draft.leave("SR_regime", when=regime.value or regime.estimated or regime.varies)
    draft.leave("SR_autocorr", when=correlation.value or correlation.estimated)

    kind, first, last, _ = (file.whole() for _ in range(4))
    early, ramp, most, late = first, np.array([0, 0, 9999, 9999]), 1.0, True
    if file.whole():
        start, early_phase, late_phase, _ = file.numbers(4)
        early = (
            first if early_phase < 0 or not start else int(first + start if start < 0 else start)
        )
        ramp, (most, cycle, _, _, given), late = file.numbers(4), file.numbers(5), late_phase >= 0
        file.numbers(14 * int(cycle) + 2 * int(given))
        draft.leave("Cycles in recruitment", when=cycle)
        draft.leave("The listed recruitment deviations", "they start at zero", when=given)
    years = range(
        max(early, data.years[0]), (data.years[-1] if late else min(last, data.years[-1])) + 1
    )
    if not kind or len(years) < 2:
        recruitment["deviations"] = "none"
        return
    draft.leave(
        "Recruitment deviations before the first year",
        "the stock starts at equilibrium",
        when=early < years[0],
    )
    draft.leave("The zero sum of the recruitment deviations", when=kind in (1, 4))
    draft.leave("Recruitment deviations from R0", "they are from the curve", when=kind in (3, 4))
    shares = np.interp(years, ramp + 1e-9 * np.array([-1, 0, 0, 1]), [0, most, most, 0])
    shares = shares if most >= 0 else np.full(len(years), float(most != -3))
    recruitment |= {
        "deviations": "fixed",
        "first_year": years[0],
        "last_year": years[-1],
        "bias_adjustment": dict(zip(years, shares.round(6), strict=True))
        if np.ptp(shares)
        else shares[0],
    }
    parameters["sigma_r"] = {"fixed": sigma.held("SR_sigmaR", draft)}
    before, main = (
        fitted.get("recdev_early", []),
        fitted.get("recdev1") or fitted.get("recdev2", []),
    )
    for year, value in enumerate(
        [*before, *main, *fitted.get("Fcast_recruitments", [])], first - len(before)
    ):
        if year in years:
            parameters[f"epsilon_{year}"] = {"start": 0.0, "published": value}


def _transformed(steepness: float) -> float:
    """xi."""
    h = min(max(steepness, 0.2 + 1e-9), 1 - 1e-9)
    return math.log((5 * h - 1) / (1 - h))
