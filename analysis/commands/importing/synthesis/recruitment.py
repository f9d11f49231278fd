"""Reads the stock-recruit curve and its deviations from the middle of the control file."""

import math
from typing import NamedTuple

import numpy as np

from analysis.commands.importing.draft import Draft
from analysis.commands.importing.synthesis.data import Data
from analysis.commands.importing.synthesis.parameters import LONG_LINE, Fitted, Line, read_lines
from analysis.commands.importing.synthesis.stream import Stream
from analysis.core.arrays import Array

BEVERTON_HOLT = 3


class _Deviations(NamedTuple):
    """Which years have recruitment deviations, and how their bias is adjusted.

    The main series starts in `first_main_year`. `first_year` and `last_year` take in any early and
    late deviations too. The adjustment rises from 0 to `most_adjustment` between the first two of
    the four `ramp_years`, and falls back between the last two.
    """

    kind: int
    first_main_year: int
    first_year: int
    last_year: int
    ramp_years: Array
    most_adjustment: float


def read_recruitment(file: Stream, data: Data, fitted: Fitted, draft: Draft) -> None:
    """Add the stock-recruit parameters and the recruitment deviations to the draft."""
    sigma_line = _read_curve(file, fitted, draft)
    deviations = _read_deviations(file, data, draft)
    first_year = max(deviations.first_year, data.years[0])
    last_year = min(deviations.last_year, data.years[-1])
    years = range(first_year, last_year + 1)
    if deviations.kind == 0 or len(years) < 2:
        draft.settings["recruitment"]["deviations"] = "none"
        return

    if deviations.first_year < first_year:
        draft.leave(
            "Recruitment deviations before the first year", "the stock starts at equilibrium"
        )
    if deviations.kind in (1, 4):
        draft.leave("The zero sum of the recruitment deviations")
    if deviations.kind in (3, 4):
        draft.leave("Recruitment deviations from R0", "they are from the curve")
    draft.settings["recruitment"] |= {
        "deviations": "fixed",
        "first_year": first_year,
        "last_year": last_year,
        "bias_adjustment": _bias_adjustment(years, deviations),
    }
    parameters = draft.settings["parameters"]
    parameters["sigma_r"] = {"fixed": sigma_line.held("SR_sigmaR", draft)}
    for year, value in _fitted_deviations(fitted, deviations.first_main_year).items():
        if year in years:
            parameters[f"epsilon_{year}"] = {"start": 0.0, "published": value}


def _read_curve(file: Stream, fitted: Fitted, draft: Draft) -> Line:
    """Add unfished recruitment and steepness to the draft, and return the line of sigmaR."""
    form = file.whole()
    file.numbers(2)  # two switches that do not bear on the curve
    lines = read_lines(file, fitted, "SRparm")
    if form != BEVERTON_HOLT or len(lines) != 5:
        raise file.refuse("the stock-recruit curve is not the standard Beverton-Holt")
    log_r0, steepness, sigma, regime, correlation = lines
    parameters = draft.settings["parameters"]

    parameters["log_r0"] = log_r0.setting("SR_LN(R0)", draft, ours=_log_of_animals)
    parameters["log_r0"]["bounds"] = None
    if log_r0.estimated:
        draft.leave("The bounds of SR_LN(R0)", "they follow from the catch")

    parameters["xi"] = steepness.setting("SR_BH_steep", draft, ours=_xi)
    if steepness.estimated:
        parameters["xi"]["prior"] = {"mean": math.log(3), "sd": 1}
        draft.leave("SR_BH_steep", "it has Stockbook's weak prior, centred on 0.5")

    if regime.value or regime.estimated or regime.varies:
        draft.leave("SR_regime")
    if correlation.value or correlation.estimated:
        draft.leave("SR_autocorr")
    return sigma


def _read_deviations(file: Stream, data: Data, draft: Draft) -> _Deviations:
    """Read the main series of deviations, and the advanced options if there are any."""
    kind = file.whole()
    first_main_year = file.whole()
    last_main_year = file.whole()
    file.whole()  # the phase of the main series
    usual = _Deviations(
        kind=kind,
        first_main_year=first_main_year,
        first_year=first_main_year,
        last_year=data.years[-1],
        ramp_years=np.array([0, 0, 9999, 9999]),
        most_adjustment=1.0,
    )
    has_advanced_options = file.whole()
    if not has_advanced_options:
        return usual

    early_start, early_phase, late_phase, _ = file.numbers(4)
    ramp_years = file.numbers(4)
    most_adjustment, cycle_length, _, _, listed = file.numbers(5)
    file.numbers(LONG_LINE * int(cycle_length) + 2 * int(listed))
    draft.leave("Cycles in recruitment", when=cycle_length)
    draft.leave("The listed recruitment deviations", "they start at zero", when=listed)

    if early_phase < 0 or early_start == 0:
        first_year = first_main_year
    elif early_start < 0:  # a number of years before the main series
        first_year = int(first_main_year + early_start)
    else:
        first_year = int(early_start)
    return usual._replace(
        first_year=first_year,
        last_year=data.years[-1] if late_phase >= 0 else last_main_year,
        ramp_years=ramp_years,
        most_adjustment=most_adjustment,
    )


def _bias_adjustment(years: range, deviations: _Deviations) -> dict[int, float] | float:
    """Return the share of the full bias adjustment by year, or one share if they are all equal."""
    most = deviations.most_adjustment
    if most < 0:  # a code in place of the ramp: -3 for no adjustment, and others for all of it
        return 0.0 if most == -3 else 1.0
    corners = deviations.ramp_years + 1e-9 * np.array([-1, 0, 0, 1])
    shares = np.interp(years, corners, [0, most, most, 0])
    if np.ptp(shares) == 0:
        return shares[0]
    return dict(zip(years, shares.round(6), strict=True))


def _fitted_deviations(fitted: Fitted, first_main_year: int) -> dict[int, float]:
    """Return the early, main and late deviations of the .par file, by year."""
    early = fitted.get("recdev_early", [])
    main = fitted.get("recdev1") or fitted.get("recdev2", [])
    late = fitted.get("Fcast_recruitments", [])
    return dict(enumerate(early + main + late, start=first_main_year - len(early)))


def _log_of_animals(log_thousands: float) -> float:
    """Convert the log of a number in thousands to the log of the number itself."""
    return log_thousands + math.log(1000)


def _xi(steepness: float) -> float:
    """Convert steepness h to the parameter xi, for which h = (1 + e^xi) / (5 + e^xi)."""
    h = min(max(steepness, 0.2 + 1e-9), 1 - 1e-9)
    return math.log((5 * h - 1) / (1 - h))
