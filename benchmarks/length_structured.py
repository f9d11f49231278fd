"""Prints the length-structured model's figures in docs/performance.md.

Give the folder of the Norton Sound red king crab tables as an argument, to fit those too.
"""

import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

import analysis
from analysis.arrays import Array
from analysis.diagnostics.checklist import check_fit
from analysis.inference.maximum import maximise_likelihood
from analysis.inference.uncertainty import delta_method
from analysis.inputs.document import read_document
from analysis.inputs.findings import Findings
from analysis.inputs.simulation import SIMULATION_FILE, Simulation
from analysis.models import load
from analysis.simulation.truth import true_parameters
from analysis.study.outputs import Outputs, Summary
from analysis.study.published import published_values
from benchmarks.delay_difference import seconds
from tests.length_folders import norton_sound_biomass, write_norton_sound

STOCK, REPLICATES = "blue-swimmer-crab", 50
FOLLOWED = ("annual/depletion", "reference_points/msy_t")


@threadpool_limits.wrap(1)
def replicate(seed: int) -> tuple[bool, Array, Array, float]:
    """Draw new observations from the shipped truth, and fit them from the neutral starts.

    Gives whether the fit passed, its relative errors, whether each interval held the truth, and
    the share of the parameters' intervals that did.
    """
    tables = {"logbooks": None, "files": {"catch": "truth/catch.csv", "index": "truth/index.csv"}}
    regions = {"series": dict.fromkeys(["Hervey Bay", "Moreton Bay", "Sunshine Coast"])}
    setup, rng = load(STOCK, overrides=tables | regions), np.random.default_rng(seed)
    document = read_document(setup.assessment.folder, SIMULATION_FILE, Findings())
    recipe = document.validate(Simulation, Findings())
    source = load(STOCK, overrides=tables | recipe.settings)
    generator = source.build()
    theta = true_parameters(source, generator, recipe, rng)
    drawn, own = generator.simulate(theta, rng), setup.assessment
    setup = replace(
        setup, assessment=replace(own, index=drawn.index, compositions=drawn.compositions)
    )

    model = setup.build()
    estimate, outputs = (
        maximise_likelihood(model.objective, setup.parameters),
        Outputs(setup, model),
    )
    bands, truth = delta_method(estimate, outputs, outputs.ranges), outputs(theta[None])
    values = Summary(bands, own.years).values("parameters")
    checks = check_fit(setup, estimate, values, model.compare(estimate.theta))

    def holds(key: str) -> bool:
        value = bands[key].at(-1)
        return value.lower is not None and value.lower <= truth[key].flat[-1] <= value.upper

    return (
        all(check.outcome != "fail" for check in checks),
        np.array([bands[key].estimate[-1] / truth[key].flat[-1] - 1 for key in FOLLOWED]),
        np.array([holds(key) for key in FOLLOWED]),
        float(np.mean([holds(f"parameters/{name}") for name in values])),
    )


def recovery() -> None:
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        passed, errors, held, parameters = map(
            np.array, zip(*pool.map(replicate, range(REPLICATES)), strict=True)
        )
    print(
        f"{passed.sum()} of {REPLICATES} simulated data sets pass the checklist. Over all of them:"
    )
    for key, error, covered in zip(FOLLOWED, errors.T, held.T, strict=True):
        print(
            f"  {key}: median relative error {np.median(error):+.1%}, median absolute "
            f"{np.median(np.abs(error)):.1%}, coverage {covered.mean():.0%}"
        )
    print(f"  parameters: coverage {parameters.mean():.0%}")


def norton_sound(source: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        results = analysis.fit(write_norton_sound(Path(scratch), source.resolve()))
    ours, stored = norton_sound_biomass(results, source)
    ratio = ours / stored
    print(
        f"Norton Sound: {results.status}; correlation of logs "
        f"{np.corrcoef(np.log(ours), np.log(stored))[0, 1]:.3f}; ours over GMACS has median "
        f"{ratio.median():.2f}, from {ratio.min():.2f} to {ratio.max():.2f}"
    )


def main() -> None:
    print("At the published values:", analysis.fit(STOCK, at_published=True).reference_points)
    setup = load(STOCK)
    objective, theta = setup.build().objective, published_values(setup)
    alone, both = (
        seconds(lambda: objective.value(theta), 200),
        seconds(lambda: objective(theta), 200),
    )
    print(f"Objective: {alone * 1e6:.0f} µs; with its gradient, {both / alone:.2f} times that")
    results = analysis.fit(STOCK, mcmc=True)
    posterior = results.posterior
    print(
        f"Fit: {results.status}. NUTS over {len(posterior.mixing)} parameters: R-hat "
        f"{posterior.max_rhat:.4f}, bulk ESS {posterior.min_ess_bulk:.0f}, "
        f"{posterior.divergences} of "
        f"{posterior.chains * posterior.draws} divergent, {posterior.cpu_s:.0f} CPU s"
    )
    recovery()
    for source in sys.argv[1:]:
        norton_sound(Path(source))


if __name__ == "__main__":
    main()
