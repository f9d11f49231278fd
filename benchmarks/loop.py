"""The closed loop: the cost of a refit beside SPiCT's fit, of whole runs, and of creep."""

import json
import os
import statistics
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from analysis.core.formatting import percent
from analysis.inference.maximum import maximise_likelihood
from analysis.inference.update import Fit
from analysis.models import load
from analysis.results.closed_loop import ClosedLoopResults
from analysis.workflow.base_fit.fitting import set_up_again
from analysis.workflow.closed_loop.assessor import Assessor
from benchmarks import peers, production, stocks
from benchmarks.page import paragraph, table
from benchmarks.timing import STOCKBOOK, run

REPLICATES = 200
YEARS = 20
SEED = 0
CREEPS = (0.02, 0.04)
SCALED_UP = "surplus-production"
SPICT_STOCKS = ("albacore", "nz-rock-lobster", "pink-ling")
YEARS_REFITTED = 8


class Measured(NamedTuple):
    """A run of `stockbook evaluate`, with its CPU time in seconds and its peak memory."""

    results: ClosedLoopResults
    cpu_s: float
    gb: float


def refit_seconds(folder: Path) -> float:
    """The mean CPU time of a refit, as each of the last years is added to the data in turn."""
    setup = load(folder)
    assessment = setup.assessment
    first = set_up_again(setup, assessment.until(assessment.years[-1] - YEARS_REFITTED - 1))
    assert first is not None
    fit = Fit(first.parameters, maximise_likelihood(first.build().objective, first.parameters))
    assessor = Assessor(first, fit, assessment.settings.advice)
    times = []
    for year in assessment.years[-YEARS_REFITTED - 1 :]:
        began = time.process_time()
        if assessor.advise(assessment.until(year), catches_since_t=[]) is None:
            raise RuntimeError(f"The refit of {folder.name} through {year} failed.")
        times.append(time.process_time() - began)
    return statistics.mean(times[1:])  # the first loads the kernels of the projection


def _beside_spict() -> Iterator[str]:
    rows = []
    for name in SPICT_STOCKS:
        source = production.STOCKS / name
        theirs = peers.spict_seconds(source) if source.is_dir() else None
        if theirs is None:
            yield paragraph(f"SPiCT was not run: `{peers.SPICT_VARIABLE}` names its R library.")
            return
        with tempfile.TemporaryDirectory() as scratch, threadpool_limits(1):
            ours = refit_seconds(production.write_stock(source, Path(scratch), {}))
        rows.append((name, f"{1000 * ours:.0f}", f"{1000 * theirs:.0f}", f"1/{theirs / ours:.0f}"))
    yield paragraph(
        "A refit of the surplus-production model with process error, beside SPiCT's annual "
        "Schaefer fit to the same public data, in CPU time. A refit sets the model up, fits it "
        "from the year before, and applies the rule. SPiCT starts afresh."
    )
    yield table(("Stock", "Refit (ms)", "SPiCT (ms)", "Ratio"), rows)


def evaluated(folder: Path, replicates: int, truth: dict[str, Any]) -> Measured:
    """Run the control rule on one worker, once the posterior is in the cache."""
    path = folder / "assessment.yml"
    settings = json.loads(path.read_text(encoding="utf-8"))
    plan = {"years": YEARS, "truth": truth, "procedures": {"rule": {"kind": "model"}}}
    path.write_text(json.dumps(settings | {"closed_loop": plan}), encoding="utf-8")
    command = (*STOCKBOOK, "evaluate", folder, "--json", "--quick", "--workers", 1)
    run(*command, "--replicates", 1)

    # A cache that already held these replicates would leave nothing to time.
    plan["procedures"]["rule"]["most_catch_t"] = float(time.time_ns())
    path.write_text(json.dumps(settings | {"closed_loop": plan}), encoding="utf-8")
    before = os.times()
    done = run(*command, "--replicates", replicates)
    after = os.times()
    cpu_s = after.children_user + after.children_system
    cpu_s -= before.children_user + before.children_system
    return Measured(ClosedLoopResults.model_validate_json(done.output), cpu_s, done.gb)


def _write_stock(model: str, folder: Path) -> Path:
    """A simulated stock. One with sizes has fixed deviations, as the shipped crabs have."""
    folder.mkdir()
    stocks.write_stock(model, SEED, folder)
    path = folder / "assessment.yml"
    settings = json.loads(path.read_text(encoding="utf-8"))
    if "sizes" in settings:
        settings["recruitment"]["deviations"] = "fixed"
    path.write_text(json.dumps(settings), encoding="utf-8")
    return folder


def _cost_row(model: str, found: Measured) -> list[str]:
    results = found.results
    return [
        model,
        f"{results.replicates:,}",
        f"{found.cpu_s:,.0f}",
        f"{1000 * found.cpu_s / results.refits:.0f}",
        f"{found.gb:.2f}",
        f"{results.procedures[0].failed_fits:,} of {results.refits:,}",
    ]


def _risk_row(creep: float, found: Measured) -> list[str]:
    rule = found.results.procedures[0]
    keys = ("risk_1", "risk_3", "risk_2", "assessment_bias")
    values = [rule.monte_carlo[key] for key in keys]
    cells = [f"{100 * value.estimate:.1f} ± {100 * value.se:.1f}" for value in values]
    return [percent(creep), *cells, percent(rule.depletion.spread.estimate[-1])]


@np.errstate(all="ignore")
def section() -> Iterator[str]:
    """Yield the Markdown on the closed loop."""
    yield from _beside_spict()
    with tempfile.TemporaryDirectory() as scratch:
        folders = {model: _write_stock(model, Path(scratch, model)) for model in stocks.STOCKS}
        plain = {model: evaluated(folder, REPLICATES, {}) for model, folder in folders.items()}
        larger = evaluated(folders[SCALED_UP], 10 * REPLICATES, {})
        creeping = {
            creep: evaluated(folders[SCALED_UP], REPLICATES, {"catchability_creep_per_year": creep})
            for creep in CREEPS
        }
    yield paragraph(
        f"`stockbook evaluate` on one worker, with the control rule refitted in each of {YEARS} "
        "years. The stocks are simulated, with 30 years of annual data. Those with sizes have "
        "fixed recruitment deviations, and the others random ones. The posterior is in the cache."
    )
    rows = [_cost_row(model, found) for model, found in plain.items()]
    rows.append(_cost_row(SCALED_UP, larger))
    yield table(("Model", "Replicates", "CPU (s)", "Each refit (ms)", "Peak GB", "Failed"), rows)
    yield paragraph(
        f"The same {SCALED_UP} stock and futures, when catchability creeps up and the assessment "
        "does not know. Figures are percentages, ± one Monte Carlo standard error. The target is "
        "40% of unfished and the limit 20%."
    )
    runs = {0.0: plain[SCALED_UP], **creeping}
    header = ("Creep a year", "`risk_1`", "`risk_3`", "`risk_2`", "Bias in status", "Final biomass")
    yield table(header, [_risk_row(creep, found) for creep, found in runs.items()])
