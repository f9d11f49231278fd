"""Whether each model's headline is centred on the truth, and its intervals hold it as claimed."""

import math
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import redirect_stderr
from functools import partial
from io import StringIO
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

import numpy as np

from analysis.models import load
from analysis.results import Headline, HeadlineValue
from analysis.workflow.base_fit.saved import Options, saved_results
from benchmarks import stocks
from benchmarks.page import paragraph, table

REPLICATES = {
    "delay-difference": 200,
    "length-structured": 40,
    "moult": 40,
    "age-structured": 40,
    "surplus-production": 40,
}
QUANTITIES = {"depletion": "Depletion", "msy_t": "MSY", "advised_catch_t": "Advice"}


class Replicate(NamedTuple):
    """One simulated stock: its truth, a draft report's headline and status, and a plain fit's."""

    truth: dict[str, float]
    headline: Headline
    status: str
    by_likelihood: Headline


def replicate(model: str, seed: int) -> Replicate:
    """Simulate a stock, and assess it from the default starts as a draft report would."""
    with tempfile.TemporaryDirectory() as scratch, redirect_stderr(StringIO()):
        truth = stocks.write_stock(model, seed, Path(scratch))
        setup = load(scratch)
        fitted = saved_results(setup, Options()).results
        reported = fitted
        if fitted.stock_size_determined:
            reported = saved_results(setup, Options(mcmc=True, quick=True)).results
    assert reported.headline is not None
    assert fitted.headline is not None
    return Replicate(truth, reported.headline, reported.status, fitted.headline)


def scores(headlines: list[Headline], truths: list[dict[str, float]], name: str) -> list[str]:
    """The median error and its standard error, and the coverage of the 50% and 95% intervals.

    The true advice can be nothing, so its error is a share of the true yield at the target.
    """
    errors, in_50, in_95 = [], [], []
    for headline, truth in zip(headlines, truths, strict=True):
        is_advice = name == "advised_catch_t"
        value: HeadlineValue = headline.rule_catch_t if is_advice else getattr(headline, name)
        scale = truth["yield_at_target_t"] if is_advice else truth[name]
        errors.append((value.estimate - truth[name]) / scale)
        in_50.append(_holds(value.lower_50, value.upper_50, truth[name]))
        in_95.append(_holds(value.lower, value.upper, truth[name]))
    resampled = np.random.default_rng(0).choice(errors, (2000, len(errors)))
    noise = np.median(resampled, axis=1).std()
    return [
        f"{np.median(errors):+.1%} ± {noise:.1%}",
        _coverage(in_50, claimed=0.5),
        _coverage(in_95, claimed=0.95),
    ]


def _holds(lower: float | None, upper: float | None, truth: float) -> bool:
    """Whether an interval holds the truth. A missing one does not."""
    return lower is not None and upper is not None and lower <= truth <= upper


def _coverage(held: list[bool], claimed: float) -> str:
    """The share held, in bold if it is over two binomial standard errors from that claimed."""
    share = float(np.mean(held))
    if abs(share - claimed) > 2 * math.sqrt(claimed * (1 - claimed) / len(held)):
        return f"**{share:.0%}**"
    return f"{share:.0%}"


def run(model: str) -> list[Replicate]:
    """Every replicate of one model, on all cores."""
    found = []
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        for outcome in pool.map(partial(replicate, model), range(REPLICATES[model])):
            found.append(outcome)
            print(f"{model}: {len(found)} of {REPLICATES[model]}", file=sys.stderr, flush=True)
    return found


def section() -> Iterator[str]:
    """The method, what became of the replicates, and the errors and coverage."""
    counts, rows = [], []
    for model in REPLICATES:
        everything = run(model)
        sized = [item for item in everything if item.headline.depletion.estimate is not None]
        sampled = sum(item.headline.estimator == "posterior" for item in sized)
        passed = sum(item.status == "ok" for item in everything)
        counts.append([f"`{model}`", *map(str, (len(everything), len(sized), sampled, passed))])
        truths = [item.truth for item in sized]
        for name, label in QUANTITIES.items():
            reported = scores([item.headline for item in sized], truths, name)
            fitted = scores([item.by_likelihood for item in sized], truths, name)
            rows.append([f"`{model}`", label, *reported, *fitted])
    yield paragraph(
        f"Each replicate is a new simulated stock with {len(stocks.YEARS)} annual steps "
        "(`benchmarks/stocks.py`). Its steepness, fishing history, recruitment (SD "
        f"{stocks.RECRUITMENT_SD}) and index (SD {stocks.INDEX_SD}) are redrawn, as are "
        f"{stocks.ANIMALS_MEASURED} sizes a year in the models with sizes. It is assessed by the "
        "model that made it, with `deviations: random`, the default starts and priors, and a "
        "draft's sampling. The surplus-production stocks have no steepness, a fixed r, and process "
        f"error (SD {stocks.PROCESS_SD}) in place of recruitment."
    )
    yield table(("Model", "Replicates", "With a stock size", "Led by the posterior", "ok"), counts)
    yield paragraph(
        "The scores cover every replicate with a stock size, reliable or not: first a report's "
        "headline, then that of a plain `fit`, by likelihood. The median error has its standard "
        "error. That of the advice is a share of the true yield at the target. Coverage is in bold "
        "if it is over two binomial standard errors from what the interval claims."
    )
    header = [
        "Model",
        "Quantity",
        "Headline: error",
        "50%",
        "95%",
        "Likelihood: error",
        "50%",
        "95%",
    ]
    yield table(header, rows)
