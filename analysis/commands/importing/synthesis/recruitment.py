"""Reads the stock-recruit curve and its deviations from the middle of the control file."""

import math
from typing import Any, NamedTuple

import numpy as np

from analysis.commands.importing.draft import Draft
from analysis.commands.importing.synthesis.contents import Data
from analysis.commands.importing.synthesis.parameters import (
    LONG_LINE,
    Fitted,
    Line,
    is_estimated,
    read_lines,
)
from analysis.commands.importing.synthesis.priors import SYMMETRIC_BETA
from analysis.commands.importing.synthesis.stream import Stream
from analysis.core.arrays import Array
from analysis.models.parameters import STEEPNESS_RANGE

BEVERTON_HOLT = 3
_OTHER_CURVES = {
    2: "Ricker",
    4: "a constant with no bias adjustment",
    5: "a hockey stick",
    6: "Beverton-Holt with a flat top",
    7: "survival-based",
    8: "Shepherd",
    9: "Ricker with a power",
    10: "given by alpha and beta",
}
_NEARLY_FLAT = (0, 0.05, SYMMETRIC_BETA)
"""The prior of a steepness that has none, which keeps its posterior from piling up at a bound."""


class _Era(NamedTuple):
    """The early, main or late series of deviations: its years, phase and stored values."""

    years: range
    phase: float
    stored: list[float]


class _Deviations(NamedTuple):
    """Which years have recruitment deviations, and how their bias is adjusted.

    `listed` has the values that the control file gives, by year. The adjustment rises from 0 to
    `most_adjustment` between the first two of the four `ramp_years`, and falls back between the
    last two.
    """

    kind: int
    eras: list[_Era]
    listed: dict[int, float]
    ramp_years: Array
    most_adjustment: float


def read_recruitment(file: Stream, data: Data, fitted: Fitted, draft: Draft) -> None:
    """Add the stock-recruit parameters and the recruitment deviations to the draft."""
    sigma_line = _read_curve(file, data, fitted, draft)
    deviations = _read_deviations(file, data, fitted, draft)
    entries, adjusted = _entries(deviations, data, has_stored_values=bool(fitted))
    active = [year for year, entry in entries.items() if entry != {"fixed": 0} or year in adjusted]
    if deviations.kind == 0 or not active:
        draft.settings["recruitment"]["deviations"] = "none"
        return

    main = deviations.eras[1]
    if deviations.kind == 1 and is_estimated(main.phase, data) and len(main.years) > 1:
        draft.settings["recruitment"]["sum_to_zero"] = [main.years[0], main.years[-1]]
    if deviations.kind in (3, 4):
        draft.alter("Recruitment deviations from R0", "they are from the curve")

    # The model's own years need two deviations at least, and any before them run up to the first.
    last_year = max(*active, data.years[0] + 1)
    first_year = min(*active, last_year - 1)
    if first_year <= data.years[0] - data.oldest_age:
        first_year += 1
        draft.alter("The recruitment deviation of the first year's last age")
    years = range(first_year, last_year + 1)
    if years[0] < data.years[0]:
        draft.settings.setdefault("initial", {})["deviation_years"] = data.years[0] - years[0]
    shares = {
        year: _bias_adjustment(year, deviations) if year in adjusted else 0.0 for year in years
    }
    draft.settings["recruitment"] |= {
        "deviations": "fixed",
        "first_year": max(years[0], data.years[0]),
        "last_year": last_year,
        "bias_adjustment": shares if len(set(shares.values())) > 1 else shares[last_year],
    }
    parameters = draft.settings["parameters"]
    parameters["sigma_r"] = {"fixed": sigma_line.held("SR_sigmaR", draft)}
    for year in years:
        parameters[f"epsilon_{year}"] = entries.get(year, {"fixed": 0.0})


def _read_curve(file: Stream, data: Data, fitted: Fitted, draft: Draft) -> Line:
    """Add unfished recruitment and steepness to the draft, and return the line of sigmaR."""
    form = file.whole()
    if form != BEVERTON_HOLT:
        curve = _OTHER_CURVES.get(form, f"of option {form}")
        raise file.refuse(f"the stock-recruit curve is {curve}, not the standard Beverton-Holt")
    data.starts_on_curve = bool(file.whole())
    file.number()  # unused
    lines = read_lines(file, fitted, "SRparm", data)
    if len(lines) != 5:
        raise file.misread("the stock-recruit curve should have five parameter lines")
    log_r0, steepness, sigma, regime, correlation = lines
    parameters = draft.settings["parameters"]

    parameters["log_r0"] = log_r0.setting("SR_LN(R0)", draft, ours=_log_of_animals)
    parameters["log_r0"]["bounds"] = None
    if log_r0.estimated:
        draft.leave("The bounds of SR_LN(R0)", "they follow from the catch")
    parameters["steepness"] = _steepness(steepness, draft)

    draft.alter("SR_regime", when=regime.value or regime.estimated or regime.varies)
    draft.leave("SR_autocorr", when=correlation.value or correlation.estimated)
    return sigma


def _steepness(line: Line, draft: Draft) -> dict[str, Any]:
    """Return the entry for steepness, with a nearly flat prior if the source's cannot be kept."""
    least, most = STEEPNESS_RANGE
    line = line._replace(
        lower=max(line.lower, least),
        upper=min(line.upper, most),
        value=min(max(line.value, least + 1e-6), most),
    )
    entry = line.setting("SR_BH_steep", draft)
    if "start" in entry and not entry["prior"]:
        entry = line._replace(prior=_NEARLY_FLAT).setting("SR_BH_steep", draft)
        draft.leave("SR_BH_steep", "it has a nearly flat prior between its bounds")
    return entry


def _read_deviations(file: Stream, data: Data, fitted: Fitted, draft: Draft) -> _Deviations:
    """Read the main series of deviations, and the advanced options if there are any."""
    kind = file.whole()
    earliest = data.years[0] - data.oldest_age
    first_main_year = max(file.whole(), earliest)
    last_main_year = min(file.whole(), data.years[-1])
    main_phase = file.number()

    # The defaults of the advanced options.
    early_start, early_phase, late_phase = 0.0, -1.0, 0.0
    ramp_years = np.array([data.years[0] - 1000, earliest, last_main_year, data.years[-1] + 1])
    most_adjustment = 1.0
    listed = {}
    if file.whole():
        early_start, early_phase, late_phase, late_weight = file.numbers(4)
        ramp_years = file.numbers(4)
        most_adjustment = file.number()
        cycle_length = file.count()
        file.numbers(2)  # the bounds of a deviation
        listed_count = file.count()
        file.numbers(LONG_LINE * cycle_length)
        listed = {int(year): value for year, value in file.numbers(2 * listed_count).reshape(-1, 2)}
        draft.alter("Cycles in recruitment", when=cycle_length)
        if late_weight != 1 and last_main_year < data.years[-1]:
            draft.leave("The lambda of the late recruitment deviations", "their weight is 1")

    # An early start is a year, or if negative a number of years before the main series.
    first_early_year = early_start if early_start > 0 else first_main_year + early_start
    early_years = range(max(int(first_early_year), earliest), first_main_year)
    main_values = fitted.get("recdev1") or fitted.get("recdev2", [])
    eras = [
        _Era(early_years, early_phase, fitted.get("recdev_early", [])),
        _Era(range(first_main_year, last_main_year + 1), main_phase, main_values),
    ]
    if data.forecast.has_forecast:
        late_years = range(last_main_year + 1, data.years[-1] + 1)
        eras.append(_Era(late_years, late_phase, fitted.get("Fcast_recruitments", [])))
    if kind and fitted and any(len(era.stored) < len(era.years) for era in eras[:2]):
        fault = "the stored run has too few recruitment deviations"
        raise file.refuse(fault, "Run the model again, or remove the .par file and the summary")
    return _Deviations(kind, eras, listed, ramp_years, most_adjustment)


def _entries(
    deviations: _Deviations, data: Data, *, has_stored_values: bool
) -> tuple[dict[int, dict[str, Any]], set[int]]:
    """Return each year's entry under `parameters`, and the years whose bias is adjusted.

    A series with a negative phase keeps its starting values, and only its listed years are
    adjusted.
    """
    entries: dict[int, dict[str, Any]] = {}
    adjusted = set()
    for era in deviations.eras:
        stored = dict(zip(era.years, era.stored, strict=False))
        for year in era.years:
            if era.phase >= 0 or year in deviations.listed:
                adjusted.add(year)
            if is_estimated(era.phase, data):
                published = stored.get(year, 0.0) if has_stored_values else None
                entries[year] = {"start": 0.0, "published": published}
            elif year in stored and (data.starter.starts_from_par or deviations.listed):
                entries[year] = {"fixed": stored[year]}
            else:
                entries[year] = {"fixed": deviations.listed.get(year, 0.0)}
    return entries, adjusted


def _bias_adjustment(year: int, deviations: _Deviations) -> float:
    """Return the share of the full bias adjustment in one year."""
    most = deviations.most_adjustment
    if most < 0:  # a code in place of the ramp: -3 for no adjustment, and others for all of it
        return 0.0 if most == -3 else 1.0
    last_without, first_full, last_full, first_without = deviations.ramp_years
    if year <= last_without:
        return 0.0
    if year <= first_full:
        share = (year - last_without) / (first_full - last_without)
    elif year <= last_full:
        share = 1
    elif year <= first_without:
        share = (first_without - year) / (first_without - last_full)
    else:
        share = 0
    return round(min(most * share, 1.0), 6)


def _log_of_animals(log_thousands: float) -> float:
    """Convert the log of a number in thousands to the log of the number itself."""
    return log_thousands + math.log(1000)
