"""What the order of a model's events does to its reference points."""

import math

import numpy as np

from analysis.advice.reference_points import yield_curve
from analysis.core.arrays import Array
from analysis.inference.diagnostics.checklist import LARGEST_DISTANCE
from analysis.inference.estimate import Estimate
from analysis.inference.maximum import evaluate_at, refit
from analysis.models.protocol import Model, Order, Setup
from analysis.results import OrderOfEvents
from analysis.workflow.base_fit.outputs import Outputs


def compare_orders(
    setup: Setup, model: Model, estimate: Estimate, *, fitted: bool
) -> list[OrderOfEvents]:
    """Summarise every order of events at the estimate.

    If that was `fitted`, each other order is also summarised after a fit of its own that converges.
    """
    if setup.specification.orders is None:
        return []
    orders = setup.specification.orders(model)
    rows = [_summary(setup, order, estimate.theta, refitted=False) for order in orders]
    if not fitted:
        return rows
    for order in orders[1:]:
        own = refit(order.model.objective, setup.parameters, estimate.theta)
        if (
            math.isfinite(own.objective)
            and own.axes is not None
            and own.distance < LARGEST_DISTANCE
        ):
            rows.append(_summary(setup, order, own.theta, refitted=True))
    return rows


def _summary(setup: Setup, order: Order, theta: Array, *, refitted: bool) -> OrderOfEvents:
    """Gather the objective, status and reference points of one order of events."""
    outputs = Outputs(setup, order.model)(theta[None])
    prefix = "reference_points/"
    points = {k.removeprefix(prefix): v[0] for k, v in outputs.items() if k.startswith(prefix)}
    return OrderOfEvents(
        name=order.name,
        refitted=refitted,
        objective=evaluate_at(order.model.objective, setup.parameters, theta).objective,
        depletion=np.ravel(outputs["annual/depletion"])[-1],
        reference_points=points,
        deaths_per_landing_at_target=order.deaths_per_landing(theta, points["f_target"]),
        deaths_per_landing_at_msy=order.deaths_per_landing(theta, points["f_msy"]),
        yield_curve=yield_curve(order.model.stocks(theta[None])),
    )
