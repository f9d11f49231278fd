"""The 75,000 projections, and the real fishery: `python -m benchmarks.moult [REAL_FOLDER]`."""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from analysis.advice.evaluation import evaluate_strategies, future_deviations
from analysis.models import load
from analysis.prose.published import grid_agreement
from analysis.study.fitting import saved_estimate
from analysis.study.outputs import Outputs
from tests.models.moult_reference import MoultReference
from tests.moult_folders import write_real_giant_crab


def projections() -> None:
    setup = load("giant-crab")
    model = setup.build()
    theta = saved_estimate(setup, model).theta
    market = Outputs(setup, model).market(theta)
    evaluate_strategies(market, model, theta)
    began = time.perf_counter()
    found = evaluate_strategies(market, model, theta)
    ours = time.perf_counter() - began

    reference, deviations = MoultReference(setup, theta), future_deviations(market, model, theta)
    start, q = reference.run()[0], market.catchability.item()
    began = time.perf_counter()
    npvs = [
        np.median(reference.npvs(start, s.catch_t, (s.female_mm, s.male_mm), deviations, q))
        for s in found.grid
    ]
    plain = time.perf_counter() - began
    gap = np.abs(np.array(npvs) - [s.npv[3] for s in found.grid]).max()
    print(f"The grid and the named strategies: {ours:.1f} s. NumPy, the grid alone: {plain:.0f} s")
    print(f"Ratio {plain / ours:.0f}; largest gap in NPV {gap:.1e}")
    print("Rank correlations with Table 4:", grid_agreement(setup.assessment.published, found))


def real_fishery(source: Path) -> None:
    """At the published moulting mortality, and at lower ones."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = write_real_giant_crab(Path(scratch), source)
        for slope in (0.006, 0.005, 0.004, 0.003):
            setup = load(
                folder, overrides={"biology": {"moulting_mortality": {"slope_per_mm": slope}}}
            )
            model = setup.build()
            estimate = saved_estimate(setup, model)
            found = model.trajectory(estimate.theta)
            biomass, kg = found.annual["biomass_t"], 1000 * found.annual["total_biomass_t"][0]
            evaluation = evaluate_strategies(
                Outputs(setup, model).market(estimate.theta), model, estimate.theta
            )
            ranks = grid_agreement(load("giant-crab").assessment.published, evaluation)
            print(
                f"Slope {slope}: {biomass[-1]:.0f} t, {biomass[-1] / biomass.max():.0%} of its "
                f"peak, "
                f"harvest rate {found.annual['harvest_rate'][-1]:.2f}, "
                f"{kg / found.quantities['mean_recruits']:.1f} kg "
                f"unfished for each recruit, objective {estimate.objective:.1f}, NPV ranks "
                f"{ranks['npv']:.2f}"
            )


if __name__ == "__main__":
    projections()
    for argument in sys.argv[1:]:
        real_fishery(Path(argument))
