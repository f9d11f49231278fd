"""Stockbook beside an installed DDUST, on one simulated monthly stock."""

import json
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from threadpoolctl import threadpool_limits

from analysis.inference.maximum import maximise_likelihood
from analysis.models import load
from benchmarks.page import paragraph, table
from benchmarks.peers import ddust_command, reading
from benchmarks.timing import run, seconds
from benchmarks.workspace import Stockbook
from tests.folders import CASES

CASE = CASES / "monthly-random"
REPEATS = 3


def section() -> Iterator[str]:
    """Yield the Markdown that gives the ratios, or nothing if DDUST is not installed."""
    with tempfile.TemporaryDirectory() as scratch:
        copy = shutil.copytree(CASE, Path(scratch, "case"))
        fitting = ddust_command(copy, "fit")
        timing = ddust_command(copy, "time")
        if fitting is None or timing is None:
            return
        whole = run(*fitting)
        theirs = json.loads((copy / "expected.json").read_bytes())["depletion"]["estimate"][-1]
        printed = [run(*timing).output for _ in range(REPEATS)]
    their_gradient = median(reading(text, "gradient_us") for text in printed)
    their_fit = reading(whole.output, "fit_s") + reading(whole.output, "sdreport_s")

    setup = load(CASE)
    model = setup.build()
    with threadpool_limits(1):
        theta = maximise_likelihood(model.objective, setup.parameters).theta
        gradient = 1e6 * median(seconds(lambda: model.objective(theta), 1) for _ in range(REPEATS))
        fit = seconds(lambda: maximise_likelihood(model.objective, setup.parameters), REPEATS)
    ours = model.trajectory(theta).annual["depletion"][-1]
    assert abs(ours - theirs) < 1e-3
    stockbook = Stockbook()
    stockbook.run("fit", CASE)
    command = median(stockbook.afresh("fit", CASE).seconds for _ in range(REPEATS))

    yield paragraph(
        "Both fit the simulated `monthly-random`, and agree on its final depletion within 0.001. "
        "DDUST has one start. Our fit has several and tests stock size, and our command also tries "
        "a fished start and refits without the most influential observation."
    )
    rows = [
        ("A gradient, called from R or Python", their_gradient, gradient, "{:.0f} µs"),
        ("The fit, with standard errors", their_fit, fit, "{:.1f} s"),
        ("The whole command", whole.seconds, command, "{:.1f} s"),
    ]
    yield table(
        ("", "DDUST", "Stockbook", "Ours is faster by"),
        [(name, form.format(a), form.format(b), f"× {a / b:.1f}") for name, a, b, form in rows],
    )
