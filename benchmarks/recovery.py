"""Whether the length-structured model recovers the stock that its data were drawn from."""

from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context

import numpy as np
from threadpoolctl import threadpool_limits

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
from benchmarks.page import paragraph, table

STOCK, REPLICATES = "blue-swimmer-crab", 50
FOLLOWED = {"annual/depletion": "Final depletion", "reference_points/msy_t": "MSY"}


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


def section() -> Iterator[str]:
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        passed, errors, held, parameters = map(
            np.array, zip(*pool.map(replicate, range(REPLICATES)), strict=True)
        )
    yield paragraph(
        f"Of {REPLICATES} data sets simulated for `{STOCK}` and fitted from neutral starts, "
        f"{passed.sum()} pass the checklist. Over all of them, {parameters.mean():.0%} of the "
        "parameters' 95% intervals hold the truth."
    )
    rows = [
        (name, f"{np.median(e):+.1%}", f"{np.median(np.abs(e)):.1%}", f"{covered.mean():.0%}")
        for name, e, covered in zip(FOLLOWED.values(), errors.T, held.T, strict=True)
    ]
    yield table(("Quantity", "Median error", "Median absolute error", "Coverage"), rows)
