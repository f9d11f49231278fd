"""Two cores against one."""

import os
import sys
import time
from collections.abc import Iterator

import numpy as np
from threadpoolctl import threadpool_limits

from analysis.inference.posterior import sample_posterior
from analysis.models import load
from analysis.resources import cores
from analysis.review import refits
from analysis.review.pool import Job, Pool
from analysis.study.fitting import saved_estimate
from benchmarks.page import paragraph
from benchmarks.timing import run
from tests.folders import CASES

STOCK = "blue-swimmer-crab"
JITTERS = 32


def section() -> Iterator[str]:
    """Yield the Markdown that gives the gain from a second core, if there is one."""
    if hasattr(os, "sched_setaffinity") and cores() > 1:
        one, two = (
            np.array(run(sys.executable, "-m", __name__, n).output.split(), float) for n in (1, 2)
        )
        chains, fits = one / two
        yield paragraph(
            f"Two cores are {chains:.2f} times as fast as one for the chains of `monthly-random`, "
            f"and {fits:.2f} times for {JITTERS} jittered fits of `{STOCK}`, with the start of the "
            "workers counted."
        )


@threadpool_limits.wrap(1)
def _on_cores(count: int) -> Iterator[float]:
    """Yield the seconds that the chains, and then the jittered fits, take on `count` cores."""
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:count])
    small = load(CASES / "monthly-random")
    model = small.build()
    plan = small.assessment.settings.sampling
    estimate = saved_estimate(small, model)
    setup = load(STOCK)
    names = [p.name for p in setup.parameters]
    theta = dict(zip(names, saved_estimate(setup, setup.build()).theta, strict=True))
    for draws in (100, 3000):  # the first run loads the kernels
        began = time.perf_counter()
        sample_posterior(
            model, small.parameters, estimate, plan.model_copy(update={"draws": draws})
        )
    yield time.perf_counter() - began
    unsaved = time.time_ns()
    jobs = [
        Job(
            label=str(n),
            parts={"run": f"{unsaved} {n}"},
            schema=refits.Jittered,
            function=refits.jitter,
            arguments=(setup, theta, (n,)),
        )
        for n in range(JITTERS)
    ]
    began = time.perf_counter()
    Pool(count).run("jitters", "benchmark", jobs)
    yield time.perf_counter() - began


if __name__ == "__main__":
    print(*_on_cores(int(sys.argv[1])))
