"""Prints the accuracy and speed figures of docs/performance.md.

Give the folders of any further assessments that have an `expected.json` as arguments.
"""

import json
import platform
import sys
import timeit
from collections.abc import Callable
from pathlib import Path

import numpy as np

import analysis
from analysis.inference.maximum import maximise_likelihood
from analysis.models import load
from tests.folders import CASES
from tests.models.reference import Reference, finite_difference


def seconds(function: Callable[[], object], calls: int) -> float:
    return min(timeit.repeat(function, number=calls, repeat=5)) / calls


def agreement(folder: Path) -> str:
    results = analysis.fit(folder)
    expected = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    pairs = [(results.parameters[name], item) for name, item in expected["parameters"].items()]
    shift = max(abs(ours.estimate - theirs["estimate"]) / theirs["se"] for ours, theirs in pairs)
    spread = max(abs(ours.se / theirs["se"] - 1) for ours, theirs in pairs)
    gaps = np.subtract(results.depletion.estimate, expected["depletion"]["estimate"])[10:]
    return (
        f"{folder.name}: estimates within {shift:.4f} SE, SEs within {spread:.2%}, depletion "
        f"within "
        f"{np.abs(gaps).max():.6f}; final depletion {results.depletion.estimate[-1]:.4f}"
    )


def main() -> None:
    print(platform.platform(), "Python", platform.python_version())
    folders = [path.parent for path in sorted(CASES.glob("*/expected.json"))]
    for folder in [*folders, *map(Path, sys.argv[1:])]:
        print(agreement(folder))

    case = CASES / "monthly-random"
    setup = load(case)
    objective = setup.build().objective
    theta = np.array([p.value for p in setup.parameters])
    theta[10:] = np.random.default_rng(1).normal(size=theta.size - 10)
    used = [p.shown for p in setup.parameters]
    expected = finite_difference(lambda x: Reference(setup, x).objective(), theta, 1e-3)
    error = np.abs(objective(theta)[1][used] / expected[used] - 1).max()
    print(f"Largest relative error of the gradient: {error:.1e}")

    slow = seconds(lambda: Reference(setup, theta).objective(), 3)
    alone = seconds(lambda: objective.value(theta), 2000)
    both = seconds(lambda: objective(theta), 2000)
    print(f"Objective: {alone * 1e6:.1f} µs, {slow / alone:,.0f} times as fast as the reference")
    print(f"With its gradient: {both * 1e6:.1f} µs, {both / alone:.2f} times the objective alone")
    fit = seconds(lambda: maximise_likelihood(objective, setup.parameters), 1)
    print(f"Laplace fit, with standard errors and the stock-size test: {fit:.2f} s")

    posterior = analysis.fit(case, mcmc=True).posterior
    print(
        f"NUTS: R-hat {posterior.max_rhat:.4f}, bulk ESS {posterior.min_ess_bulk:.0f}, "
        f"{posterior.divergences} of {posterior.chains * posterior.draws} divergent, "
        f"{posterior.cpu_s:.0f} CPU s"
    )


if __name__ == "__main__":
    main()
