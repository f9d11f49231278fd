"""Other models of a stock, and the Francis weights of their size samples."""

from dataclasses import replace

import numpy as np
import pytest

import analysis
from analysis.models import load
from analysis.workflow.base_fit.weighting import francis_factors, weighted
from analysis.workflow.pool import Pool
from analysis.workflow.refits.scenarios import run_scenarios
from analysis.workflow.refits.structures import compare_structures
from tests.folders import write_assessment
from tests.reports import assert_sound, pages, words

ANIMAL = {
    "growth": {"l_inf_cm": 20, "k_per_year": 0.3},
    "weight": {"a": 4e-4, "b": 3},
    "maturity": {"l50_cm": 12, "l95_cm": 15},
}
AGED = {
    "model": "age-structured",
    "sizes": {"first_cm": 2, "last_cm": 26, "width_cm": 1},
    "biology": {"natural_mortality_per_year": 0.25, "oldest_age_years": 20, "combined": ANIMAL},
    "recruitment": {"deviations": "none"},
    "fleets": {"pot": {"selectivity": {"form": "logistic-width", "l50": "l50", "width": "width"}}},
    "parameters": {"l50": {"fixed": 13}, "width": {"fixed": 3}},
}


def test_the_published_grid_is_numbered_as_in_table_f6():
    variants = analysis.check("sand-bug").settings.comparison.variants()
    assert len(variants) == 50
    assert variants[8].levels == ("two series", "25% less early catch", "M 1.12")
    assert variants[16].levels == ("one series", "other early catch", "M 0.72")
    settings = load("sand-bug", scenario="Monthly age-structured 14").assessment.settings
    assert (
        settings.months_per_step,
        settings.biology.natural_mortality_per_year,
        settings.splits,
    ) == (1, 0.72, {})


def test_a_scenario_may_change_the_model(tmp_path):
    folder = write_assessment(tmp_path, scenarios={"aged": {"settings": AGED}})
    base, aged = run_scenarios(load(folder), Pool(1)).runs
    assert (base.converged, aged.converged, aged.comparable, aged.in_ensemble) == (
        True,
        True,
        False,
        False,
    )
    assert aged.run.last().estimate == pytest.approx(base.run.last().estimate, abs=0.1)


def test_the_appendix_has_the_whole_grid_but_not_in_a_draft(tmp_path):
    mortality = {"usual": {}, "high $M$": {"biology": {"natural_mortality_per_year": 0.3}}}
    folder = write_assessment(
        tmp_path / "stock",
        comparison={
            "models": {"By age": AGED},
            "factors": {"M": mortality},
            "extra": {"bad": {"sizes": None}},
        },
        diagnostics={"peels": 0, "jitters": 3, "profile_points": 0, "self_tests": 0},
        sampling={"warmup": 300, "draws": 400},
    )
    assert len(compare_structures(load(folder), Pool(1), quick=True)[0].runs) == 1
    out = analysis.build(folder, tmp_path / "out")
    text = words(pages(out)["structures"])
    assert "Of 3 scenarios, 2 converged" in text
    assert "Of 3 random starts for scenario 1, 3 reached its optimum" in text
    assert "high $M$" in text
    assert "other models, 2 converged" in words(pages(out)["index"])
    assert_sound(out)


def test_francis_weighting_finds_how_much_the_samples_are_worth(tmp_path):
    rows = "".join(
        f"\n{year},{month},pot,14,2000" for year in range(2000, 2016) for month in range(1, 13)
    )
    folder = write_assessment(
        tmp_path,
        {"sizes.csv": "year,month,fleet,size_cm,count" + rows},
        **AGED,
        files={"catch": "catch.csv", "index": "index.csv", "compositions": "sizes.csv"},
        compositions={"effective_sample_size": "francis", "multipliers": {"pot": 0.03}},
    )
    setup = load(folder)
    theta = np.array([13.0 if p.role == "size" else p.value for p in setup.parameters])
    drawn = setup.build().simulate(theta, np.random.default_rng(1))
    unweighted = drawn.settings.compositions.model_copy(update={"multipliers": {}})
    drawn = replace(drawn, settings=drawn.settings.model_copy(update={"compositions": unweighted}))
    tuned = weighted(replace(setup, assessment=drawn))
    # The variance of 192 residuals is known to about 10%.
    assert tuned.assessment.settings.compositions.multipliers["pot"] == pytest.approx(0.03, rel=0.3)
    samples = tuned.build().compare(theta).compositions
    assert francis_factors(samples, drawn.settings.sizes.midpoints)["pot"] == pytest.approx(
        1, abs=0.05
    )
