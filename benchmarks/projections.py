"""The strategy evaluation of the giant crab, against NumPy."""

import time
from collections.abc import Iterator

import numpy as np
from threadpoolctl import threadpool_limits

from analysis.advice.evaluation import evaluate_strategies, future_deviations
from analysis.models import load
from analysis.study.fitting import saved_estimate
from analysis.study.outputs import Outputs
from benchmarks.page import paragraph
from tests.models.moult_reference import MoultReference


def section() -> Iterator[str]:
    """Yield the Markdown that gives the speed of the strategy evaluation."""
    with threadpool_limits(1):
        yield _measured()


def _measured() -> str:
    setup = load("giant-crab")
    model = setup.build()
    theta = saved_estimate(setup, model).theta
    market = Outputs(setup, model).market(theta)
    evaluate_strategies(market, model, theta)
    began = time.perf_counter()
    found = evaluate_strategies(market, model, theta)
    ours = time.perf_counter() - began

    reference = MoultReference(setup, theta)
    deviations = future_deviations(market, model, theta)
    start = reference.run()[0]
    q = market.catchability.item()
    began = time.perf_counter()
    npvs = [
        np.median(reference.npvs(start, s.catch_t, (s.female_mm, s.male_mm), deviations, q))
        for s in found.grid
    ]
    plain = time.perf_counter() - began
    gap = np.abs(np.array(npvs) - [s.npv[3] for s in found.grid]).max()
    return paragraph(
        f"The {len(found.grid) * len(deviations):,} ten-year projections of `giant-crab`, with its "
        f"named strategies, take {ours:.1f} s. The NumPy reference, vectorised over replicates, "
        f"takes {plain / ours:.1f} times as long for the grid alone. Their median NPVs differ by "
        f"{gap:.0e} at most."
    )
