"""The check that every model's derived quantities share."""

import numpy as np
import pytest

from tests.models.reference import finite_difference


def assert_derived_logs(model, theta):
    """Each compiled log is that of the trajectory's own number, and its gradient is exact."""
    trajectory = model.trajectory(theta)
    reported = {
        "first_depletion": trajectory.annual["depletion"][0],
        "final_depletion": trajectory.annual["depletion"][-1],
        "unfished_biomass_t": trajectory.quantities["unfished_biomass_t"],
    }
    for name, number in reported.items():
        log = model.objective.log_of(name)
        value, gradient = log(theta)
        assert value == pytest.approx(np.log(number), abs=1e-10)
        expected = finite_difference(log.value, theta)
        np.testing.assert_allclose(gradient, expected, rtol=1e-5, atol=1e-7, err_msg=name)
