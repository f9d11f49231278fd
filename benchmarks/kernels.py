"""The cost of each model's objective and gradient."""

import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import jax
import numpy as np
from threadpoolctl import threadpool_limits

from analysis.core.arrays import Array
from analysis.models import load
from analysis.models.protocol import Setup
from analysis.workflow.base_fit.fitting import saved_estimate
from benchmarks import jax_models, stocks
from benchmarks.page import paragraph, table
from benchmarks.scaling import ten_times
from benchmarks.timing import seconds
from tests.folders import CASES
from tests.models.length_reference import LengthReference
from tests.models.reference import Reference


def section() -> Iterator[str]:
    """Yield the Markdown that gives the cost of each kernel, and of its baselines."""
    setups = {
        "Delay-difference, `monthly-random`": load(CASES / "monthly-random"),
        "Length-structured, `blue-swimmer-crab`": load(
            "blue-swimmer-crab", overrides={"initial": {"warm_up_years": 10}}
        ),
        "Moult, `giant-crab`": load("giant-crab"),
        "Age-structured, monthly `sand-bug`": load("sand-bug", scenario="Monthly age-structured 1"),
    }
    with tempfile.TemporaryDirectory() as scratch:
        stocks.write_stock("surplus-production", seed=0, folder=Path(scratch))
        setups["Surplus-production, 30 simulated years"] = load(scratch)
    with threadpool_limits(1):
        points = {name: _near_estimate(setup) for name, setup in setups.items()}
        yield paragraph(
            "Each time is the best of seven, at a point near the estimate. For ten times the "
            "years, the catch, the observations and any warm-up are repeated ten times."
        )
        header = ("Model", "Objective", "With gradient", "Ratio", "Ten times the years")
        yield table(header, [(name, *_costs(setups[name], points[name])) for name in setups])
        yield paragraph(
            f"The baselines are the same objectives under `jit(value_and_grad)` in JAX "
            f"{jax.__version__} on the CPU, which agree in value and gradient to 1 part in a "
            "million, and the plain NumPy versions in the tests, which have no gradient."
        )
        rows = [(name, *_baselines(setups[name], points[name])) for name in list(setups)[:2]]
        yield table(("Model", "JAX", "Ours is faster by", "NumPy", "Ours is faster by"), rows)


def _near_estimate(setup: Setup) -> Array:
    estimate = saved_estimate(setup, setup.build())
    steps = np.random.default_rng(1).normal(0, 0.3, len(estimate.axes))
    return estimate.theta + steps @ estimate.axes


def _micro(time: float) -> str:
    return f"{time * 1e6:,.0f} µs"


def _costs(setup: Setup, theta: Array) -> tuple[str, ...]:
    """Time the objective alone, with its gradient, and on ten times the years."""
    objective = setup.build().objective
    longer = ten_times(setup)
    named = dict(zip((p.name for p in setup.parameters), theta, strict=True))
    point = np.array([0.0 if p.is_deviation else named[p.name] for p in longer.parameters])
    for i, p in enumerate(longer.parameters):
        if p.role == "size":
            point[i] += 1  # or the repeated catch would collapse the stock
    slower = longer.build().objective
    assert np.isfinite(slower(point)[1]).all()
    alone = seconds(lambda: objective.value(theta))
    both = seconds(lambda: objective(theta))
    growth = seconds(lambda: slower(point)) / both
    return _micro(alone), _micro(both), f"{both / alone:.1f}", f"× {growth:.1f}"


def _baselines(setup: Setup, theta: Array) -> tuple[str, ...]:
    """Check that the JAX and NumPy objectives agree with ours, and time them."""
    model: Any = setup.build()
    if setup.assessment.settings.model == "delay-difference":
        same = jax_models.delay_difference(model._data)
        plain: Callable[[], float] = lambda: Reference(setup, theta).objective()  # noqa: E731
    else:
        same = jax_models.length_structured(model._data, model._design)
        reference = LengthReference(setup)
        plain = lambda: reference.at(theta).objective()  # noqa: E731
    compiled = jax.jit(jax.value_and_grad(same))
    free = [p.estimated for p in setup.parameters]
    value, slopes = compiled(theta)
    ours, gradient = model.objective(theta)
    assert abs(value / ours - 1) < 1e-6
    assert abs(plain() / ours - 1) < 1e-6
    assert np.abs(slopes - gradient)[np.array(free)].max() < 1e-6 * np.abs(gradient[free]).max()
    slow = seconds(plain, repeats=2)
    on_device = jax.device_put(theta)
    theirs = seconds(lambda: jax.block_until_ready(compiled(on_device)))
    over_jax = theirs / seconds(lambda: model.objective(theta))
    over_numpy = slow / seconds(lambda: model.objective.value(theta))
    return _micro(theirs), f"× {over_jax:.1f}", _micro(slow), f"× {over_numpy:,.0f}"
