"""The surplus-production model against other programs' fits to public stocks."""

import json

import pytest

import analysis
from benchmarks import production
from tests.folders import real


def fit(name, folder, settings):
    return analysis.fit(production.write_stock(real("stocks") / name, folder, settings))


def test_schaefer_with_observation_error_only_gives_the_published_ling(tmp_path):
    results = fit("pink-ling", tmp_path, production.OBSERVATION_ERROR_ONLY)
    assert production.ling_figures(results) == pytest.approx(production.LING, rel=0.001)
    assert results.depletion.estimate[-1] == pytest.approx(0.52, abs=0.005)


def test_the_swordfish_with_jabbas_priors_gives_its_msy_and_depletion(tmp_path):
    folder = production.write_swordfish(real("stocks") / "swordfish", tmp_path)
    results = analysis.fit(folder, mcmc=True)
    assert results.headline.estimator == "posterior"
    found = production.swordfish_figures(results)
    for name in ("MSY (t)", "Depletion"):
        assert found[name] == pytest.approx(production.SWORDFISH[name], rel=0.05)


@pytest.mark.parametrize("name", ["albacore", "nz-rock-lobster"])
def test_the_defaults_lie_within_the_intervals_of_spicts_schaefer_fit(tmp_path, name):
    results = fit(name, tmp_path, {})
    spict = json.loads((real("stocks") / name / "spict.json").read_bytes())["annual_schaefer"]
    assert results.status == "ok"
    ours = {
        "msy_t": results.reference_points["msy_t"],
        "k_t": results.quantities["unfished_biomass_t"].estimate,
        "b_k": results.depletion.estimate[-1],
    }
    for key, value in ours.items():
        assert spict[key]["lower"] < value < spict[key]["upper"], key


def test_the_default_priors_do_not_give_the_northern_prawn_a_size(tmp_path):
    results = fit("northern-prawn", tmp_path, {})
    assert results.status == "unreliable"
    assert not results.stock_size_determined


def test_a_uniform_prior_on_catchability_does_not_pass_for_evidence_of_size(tmp_path):
    results = fit("northern-prawn", tmp_path, {"catchability_prior": "uniform"})
    assert any("rests on the uniform prior for catchability" in text for text in results.warnings)


def test_a_failed_search_does_not_give_the_deep_water_fish_a_size(tmp_path):
    results = fit("deep-water-fish", tmp_path, {})
    assert results.status == "unreliable"
    assert results.headline.advised_catch_t is None
