"""The length-structured model's biomass by each year's own rules."""

import numpy as np
import pytest

from analysis.models import load
from tests.length_folders import write_length_assessment
from tests.models.test_peeled_rules import RANDOM, annual


def test_a_year_by_its_own_rules_is_that_year_in_an_assessment_that_ends_then(tmp_path):
    """The legal size is lowered during 2004."""
    folder = write_length_assessment(tmp_path)
    full = annual(load(folder, overrides=RANDOM))
    early = annual(load(folder, overrides=RANDOM, through=2003))
    before = early["depletion"].size
    assert "own_rules_depletion" not in early
    np.testing.assert_allclose(full["own_rules_biomass_t"][:before], early["biomass_t"])
    np.testing.assert_allclose(full["own_rules_depletion"][:before], early["depletion"])
    assert full["own_rules_biomass_t"][-1] == pytest.approx(full["biomass_t"][-1])
    assert full["own_rules_depletion"][-1] > 1.01 * full["depletion"][-1]
