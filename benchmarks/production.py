"""The surplus-production model beside three other programs, on public stocks.

The data are not part of the project. They are read from `../shared/real/stocks`.
"""

import json
import math
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import redirect_stderr
from io import StringIO
from pathlib import Path
from typing import Any

import pandas as pd
from scipy.special import digamma, polygamma

import analysis
from analysis.core.estimates import Value
from analysis.core.formatting import Format, decimals, interval, number, percent
from analysis.core.resources import ROOT
from analysis.results import Results
from benchmarks.page import paragraph, table

STOCKS = ROOT.parent / "shared" / "real" / "stocks"

OBSERVATION_ERROR_ONLY = {"process_error": False, "default_priors": False}
LING = {"r": 0.2424, "K (t)": 5173, "First biomass (t)": 2846, "MSY (t)": 313.5}
"""Haddon's Schaefer fit, from the R package datalowSA."""

SWORDFISH = {"MSY (t)": 14171, "Depletion": 0.295, "B/Bmsy": 0.736, "F/Fmsy": 0.986}
"""The posterior medians of JABBA's scenario 3."""
JABBA_LEAST_SD = 0.2
"""JABBA adds the square of this to the variance of every index value."""
JABBA_SETTINGS = {
    "catchability_prior": "uniform",
    "parameters": {
        "k_t": {"prior": {"median": 200_000, "cv": 1}},
        "r": {"prior": {"median": 0.42, "log_sd": 0.37}},
        "first_depletion": {"prior": {"median": 1, "cv": 0.25}},
        "depletion_at_msy": {"fixed": 0.4},
        # The lognormal whose log has the mean and variance that inverse-gamma(4, 0.01) gives it.
        "sigma_process": {
            "prior": {
                "median": math.exp((math.log(0.01) - digamma(4)) / 2),
                "log_sd": math.sqrt(polygamma(1, 4)) / 2,
            }
        },
        # Inverse-gamma(0.001, 0.001) on a variance is flat in the log of any SD above 0.03.
        "sigma_index": {"prior": {"median": 0.15, "log_sd": 1}},
    },
}


def write_stock(source: Path, folder: Path, settings: dict[str, Any]) -> Path:
    """Copy a stock's catch and index into `folder`, with only the settings that the model needs."""
    for name in ("catch.csv", "index.csv"):
        shutil.copyfile(source / name, folder / name)
    least = {
        "format": 1,
        "title": source.name,
        "model": "surplus-production",
        "data_status": "real",
        "files": {"catch": "catch.csv", "index": "index.csv"},
    }
    (folder / "assessment.yml").write_text(json.dumps(least | settings), encoding="utf-8")
    return folder


def write_swordfish(source: Path, folder: Path, **changes: Any) -> Path:
    """The swordfish as JABBA fits it. Each CV is that of its SE and JABBA's least SD together."""
    tables = {"index": "cpueSWO_SA.csv", "se": "seSWO_SA.csv"}
    columns = {}
    for column, name in tables.items():
        wide = pd.read_csv(source / "as-found" / name, index_col=0).drop(columns="BRA_LL1")
        columns[column] = wide.unstack().rename_axis(["series", "year"])
    rows = pd.DataFrame(columns).dropna(subset="index").reset_index()
    rows["cv"] = (rows.pop("se") ** 2 + JABBA_LEAST_SD**2).map(math.expm1) ** 0.5

    # JABBA has next to no process error until the step into the first year with an index.
    first_year = {"process_error_first_year": int(rows.year.min()) - 1}
    write_stock(source, folder, JABBA_SETTINGS | first_year | changes)
    rows.to_csv(folder / "index.csv", index=False)
    return folder


def ling_figures(results: Results) -> dict[str, float | None]:
    """The figures of `LING`, by likelihood."""
    return {
        "r": results.parameters["r"].estimate,
        "K (t)": results.quantities["unfished_biomass_t"].estimate,
        "First biomass (t)": results.quantities["first_biomass_t"].estimate,
        "MSY (t)": results.reference_points["msy_t"],
    }


def swordfish_figures(results: Results) -> dict[str, float | None]:
    """The figures of `SWORDFISH`, by the headline's estimator."""
    points = results.lead.reference_points
    return {
        "MSY (t)": points["msy_t"].estimate,
        "Depletion": results.lead.depletion.estimate[-1],
        "B/Bmsy": points["b_over_b_msy"].estimate,
        "F/Fmsy": points["f_over_f_msy"].estimate,
    }


def _beside(program: str, theirs: dict[str, float], ours: dict[str, Any]) -> str:
    """A table of their figures, ours, and the difference."""
    rows = [
        [name, number(value, 4), number(ours[name], 4), f"{ours[name] / value - 1:+.2%}"]
        for name, value in theirs.items()
    ]
    return table(["Quantity", program, "Stockbook", "Difference"], rows)


def _cell(value: Value, form: Format) -> str:
    return f"{form(value.estimate)} ({interval(value, form)})"


def _spict_rows(name: str, results: Results) -> list[list[str]]:
    """One stock under SPiCT's two configurations and our two estimators."""
    spict = json.loads((STOCKS / name / "spict.json").read_bytes())
    rows = []
    for key, label in {"default": "SPiCT, defaults", "annual_schaefer": "SPiCT, Schaefer"}.items():
        msy, k, depletion = (Value(**spict[key][item]) for item in ("msy_t", "k_t", "b_k"))
        rows.append([name, label, _cell(msy, number), _cell(k, number), _cell(depletion, percent)])
    if not results.stock_size_determined:
        k_t = results.quantities["unfished_biomass_t"].estimate or 0
        msy_t = (results.parameters["r"].estimate or 0) * k_t / 4
        best = [number(msy_t), number(k_t), percent(results.depletion.estimate[-1])]
        return [*rows, [name, "Stockbook, best fit (reported as undefined)", *best]]

    estimators = {"likelihood": results.by_likelihood}
    if results.headline and results.headline.estimator == "posterior":
        estimators["posterior"] = results.lead
    for label, found in estimators.items():
        msy = _cell(found.reference_points["msy_t"], number)
        k = _cell(found.quantities["unfished_biomass_t"], number)
        rows.append([name, f"Stockbook, {label}", msy, k, _cell(found.depletion.at(-1), percent)])
    return rows


def section() -> Iterator[str]:
    """The ling without process error, the swordfish with JABBA's priors, and three by default."""
    if not STOCKS.is_dir():
        yield "The public stocks were not beside this checkout, so this section was not run."
        return
    spict_rows = []
    verdicts = []
    with tempfile.TemporaryDirectory() as scratch, redirect_stderr(StringIO()):
        folder = Path(scratch)
        ling = analysis.fit(write_stock(STOCKS / "pink-ling", folder, OBSERVATION_ERROR_ONLY))
        swordfish = analysis.fit(write_swordfish(STOCKS / "swordfish", folder), mcmc=True)
        write_swordfish(STOCKS / "swordfish", folder, catchability_prior="log-uniform")
        neutral = swordfish_figures(analysis.fit(folder, mcmc=True))
        for name in ("albacore", "nz-rock-lobster", "pink-ling"):
            results = analysis.fit(write_stock(STOCKS / name, folder, {}), mcmc=True)
            spict_rows += _spict_rows(name, results)
            size = next(check for check in results.checks if check.key == "stock_size")
            verdicts.append(f"- `{name}` is {results.status}. {size.finding}")

    yield paragraph(
        "Pink ling, by Schaefer's model with observation error only and no priors, beside Haddon's "
        "fit in datalowSA:"
    )
    yield _beside("datalowSA", LING, ling_figures(ling))
    assert swordfish.headline is not None
    assert swordfish.posterior is not None
    yield paragraph(
        "South Atlantic swordfish with the priors of JABBA's scenario 3, whose two inverse-gamma "
        f"priors are replaced by lognormals. Our figures are by the {swordfish.headline.estimator} "
        f"(largest R-hat {decimals(3)(swordfish.posterior.max_rhat)}), and the status is at the "
        "start of 2015 in both:"
    )
    yield _beside("JABBA", SWORDFISH, swordfish_figures(swordfish))
    yield paragraph(
        "Those priors include JABBA's uniform prior on each of the seven catchabilities, which "
        "favours a small stock. With our default, uniform in their logs, MSY is "
        f"{number(neutral['MSY (t)'], 4)} t and depletion is {number(neutral['Depletion'], 3)}."
    )
    yield paragraph(
        "Three stocks with every default, beside SPiCT 1.3.9, with 95% intervals. By default SPiCT "
        "estimates the curve's shape, steps through each year, and gives depletion at the end of "
        "the last. Its annual Schaefer fit gives it at the start, as we do. Both start the stock "
        "wherever the data prefer, and have no prior on r."
    )
    yield table(["Stock", "Fit", "MSY (t)", "K (t)", "Depletion"], spict_rows)
    yield "\n".join(paragraph(line).replace("\n", "\n  ") for line in verdicts)
