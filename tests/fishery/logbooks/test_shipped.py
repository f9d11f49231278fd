"""The simulated logbooks, against the truth that they were made from."""

import numpy as np
import pandas as pd
import pytest
from ruamel.yaml import YAML

import analysis
from analysis.fishery.logbooks.simulated.recipe import along


def error_in_effort(assessment):
    """The estimated rise in unreported effort over the true one, or 1 if there is no such offset.

    Observers see 25 days a year in a region, so one region's rise has a sampling error of 7%.
    """
    regions = YAML().load(assessment.folder / "simulation.yml")["logbooks"]["regions"]
    ratios = []
    for region, offsets in assessment.logbooks.effort_offset.items():
        errors = [value / along(regions[region]["effort"], year) for year, value in offsets.items()]
        ratios.append(np.mean(errors[-3:]) / np.mean(errors[:3]))
    assert ratios == pytest.approx([1] * len(ratios), abs=3 * 0.07)
    return np.mean(ratios) if ratios else 1


@pytest.mark.parametrize(
    ("name", "records"), [("blue-swimmer-crab", 570_000), ("sand-bug", 850_000)]
)
def test_the_standardised_index_follows_the_truth_and_the_nominal_one_does_not(name, records):
    assessment = analysis.check(name)
    assert assessment.logbooks.reading[0].records == pytest.approx(records, rel=0.05)
    truth = pd.read_csv(assessment.folder / "truth" / "index.csv")
    truth = truth[~truth.series.isin(["pre-recruits", "survey"])]
    years = np.array(list(map(assessment.calendar.fishing_year, truth.year, truth.month)))
    true, rates = (
        truth["index"].groupby(years).mean().to_numpy(),
        assessment.logbooks.indices[0].annual,
    )
    assert np.corrcoef(np.log(rates.estimate), np.log(true))[0, 1] > 0.95
    standardised, nominal = (
        (r / true)[-3:].mean() / (r / true)[:3].mean() for r in (rates.estimate, rates.nominal)
    )
    assert standardised * error_in_effort(assessment) == pytest.approx(1, abs=0.1)
    assert nominal > 1.5


def test_a_new_folder_has_tables_unless_logbooks_are_asked_for(tmp_path):
    shipped = analysis.check("blue-swimmer-crab")
    records = analysis.check(analysis.new(tmp_path / "records", "blue-swimmer-crab", logbooks=True))
    tables = analysis.check(analysis.new(tmp_path / "tables", "blue-swimmer-crab"))
    assert (records.logbooks, tables.logbooks) == (shipped.logbooks, None)
    for logged, true in zip(shipped.catch.landings, tables.catch.landings, strict=True):
        if "commercial" in logged.sector:
            assert logged.amounts.sum() == pytest.approx(true.amounts.sum(), rel=0.01)


def test_the_sand_bug_catch_rates_turn_where_the_publication_says():
    logbooks = analysis.check("sand-bug").logbooks
    index = logbooks.indices[0]
    rate = pd.Series(index.annual.estimate, index=logbooks.years)
    assert rate.idxmin() in (1999, 2000)
    assert rate.idxmax() == 2013
    assert rate[1988] < rate[2021]
    assert index.slopes["log(trawlable)"].estimate == pytest.approx(0.2, abs=0.06)
