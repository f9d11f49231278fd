"""The supporting analyses against SciPy and plain means, and their chapters."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import analysis
from analysis.fishery.side_analyses import analyse_tables
from analysis.fishery.side_analyses.environment import correlation
from tests.fishery.growth.study import crabs
from tests.folders import INDEX, problems
from tests.reports import assert_sound, pages, words

RNG = np.random.default_rng(1)
SIZES = np.tile(np.linspace(100, 200, 40), 2)
EGGS = pd.DataFrame({"period": np.repeat(["a", "b"], 40), "size_mm": SIZES})
EGGS["g"] = SIZES**3 * np.repeat([1, 1.2], 40) * RNG.lognormal(0, 0.1, 80)
POTS = pd.DataFrame(
    {"year": np.repeat(np.arange(2001, 2007), 40), "date": np.repeat(np.arange(24), 10)}
)
POTS["size_mm"] = 150 - (POTS.year - 2001) + RNG.normal(0, 3, 24)[POTS.date] + RNG.normal(0, 5, 240)
TABLES = {
    "eggs.csv": EGGS.to_csv(index=False),
    "pots.csv": POTS.to_csv(index=False),
    "sick.csv": "year,examined,affected\n2001,30,3\n2001,20,4\n2002,40,0\n",
    "growth.csv": crabs(1, each=15).round().to_csv(index=False),
    "index.csv": INDEX + "".join(f"{y},flow,{1 + y % 3}\n" for y in range(2000, 2016)),
}
SETTINGS = {
    "series": {"flow": {"fitted": False}},
    "supporting": {
        "comparisons": {"Eggs": {"file": "eggs.csv", "response": "g"}},
        "mean_sizes": {"Pots": {"file": "pots.csv"}},
        "prevalence": {"Sick": {"file": "sick.csv"}},
        "environment": {"Flow": {"series": "flow"}},
    },
}


def test_each_analysis_matches_a_plain_one(make_folder):
    found = analyse_tables(analysis.check(make_folder(TABLES, **SETTINGS)))
    logs = np.log(EGGS.g).groupby(EGGS.period).mean()
    assert found.comparisons[0].groups[1].ratio.estimate == pytest.approx(np.exp(logs.b - logs.a))
    assert found.comparisons[0].slope.estimate == pytest.approx(
        stats.linregress(np.log(SIZES), np.log(EGGS.g)).slope
    )
    assert found.comparisons[0].p < 1e-6

    trend, samples = found.mean_sizes["Pots"][0], POTS.groupby(["year", "date"]).size_mm.mean()
    assert trend.estimate == pytest.approx(list(samples.groupby("year").mean()))
    assert trend.se == pytest.approx(
        [(samples.groupby("year").var().mean() / 4) ** 0.5] * 6, rel=1e-3
    )

    for place, counts in enumerate([(7, 50), (0, 40)]):
        value = found.prevalence["Sick"][0].at(place)
        assert (value.lower, value.upper) == pytest.approx(
            stats.binomtest(*counts).proportion_ci(method="wilson"), abs=1e-6
        )


def test_a_correlation_between_smooth_series_is_not_taken_at_face_value():
    walks = np.random.default_rng(1).normal(size=(300, 2, 25)).cumsum(axis=2)
    clear = [(value := correlation(*pair)).lower * value.upper > 0 for pair in walks]
    assert (
        np.mean(clear)
        < 0.1
        < 0.4
        < np.mean([stats.pearsonr(*pair).pvalue < 0.05 for pair in walks])
    )


def test_a_bad_row_is_named(make_folder):
    folder = make_folder(TABLES | {"sick.csv": "year,examined,affected\n2001,3,30\n"}, **SETTINGS)
    assert "sick.csv, row 2" in problems(folder)[0]


def test_the_optional_chapters_build_for_a_model_without_sizes(make_folder, tmp_path):
    costs = {"pot": {"catch_rate": "cpue", "per_effort": {"fuel": 2}}}
    folder = make_folder(
        TABLES,
        **SETTINGS,
        growth_samples={"file": "growth.csv", "bootstraps": 20},
        economics={
            "prices": [{"per_kg": 10}],
            "fleets": costs,
            "cost_cv": 0.1,
            "terminal_value": True,
        },
        scenarios={"dear": {"settings": {"economics": {"prices": [{"per_kg": 14}]}}}},
    )
    site = pages(out := analysis.build(folder, tmp_path / "out", quick=True))
    assert "the groups differ in level or slope" in words(site["supporting"])
    assert "three normal cohorts" in words(site["growth"])
    assert "MEY under each scenario" in words(site["economics"])
    assert_sound(out)
