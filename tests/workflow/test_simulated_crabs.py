"""The stocks that the blue swimmer crab data are drawn from, against their publications."""

import math
import shutil

import pandas as pd
import pytest

import analysis
from analysis.inputs.assessment import locate
from analysis.workflow.simulation import tables


def true_stock(name, tmp_path, monkeypatch):
    """The trajectory that a shipped stock's data come from. Simulating refuses a capped catch."""
    found = []
    true_parameters = tables.true_parameters

    def recorded(setup, model, recipe, rng):
        theta = true_parameters(setup, model, recipe, rng)
        found.append(model.trajectory(theta))
        return theta

    monkeypatch.setattr(tables, "true_parameters", recorded)
    shipped = locate(name)
    copy = shutil.copytree(shipped, tmp_path / "copy")
    for path in analysis.simulate(copy):
        assert path.read_bytes() == (shipped / path.relative_to(copy)).read_bytes()
    return found[0]


def test_the_east_coast_stock_follows_the_published_path(tmp_path, monkeypatch):
    depletion = true_stock("blue-swimmer-crab", tmp_path, monkeypatch).annual["depletion"]
    path = pd.Series(depletion, index=range(1989, 2020))
    assert path.max() == pytest.approx(0.9, abs=0.05)
    assert path.loc[:1999].min() == pytest.approx(0.5, abs=0.05)
    assert path.loc[2006:].max() < 0.75
    assert path[2019] == pytest.approx(0.33)


@pytest.mark.parametrize(("region", "share"), [("moreton", 1), ("hervey", 0.5)])
def test_each_region_has_its_share_of_the_published_recruits(tmp_path, monkeypatch, region, share):
    stock = true_stock(f"blue-swimmer-crab-{region}", tmp_path, monkeypatch)
    assert stock.quantities["r0"] == pytest.approx(share * 1e8 * math.exp(-1.95), rel=1e-3)


def test_the_two_regions_share_the_published_pot_catch():
    total_kg = 0
    for region in ("moreton", "hervey"):
        catch = pd.read_csv(locate(f"blue-swimmer-crab-{region}") / "catch.csv")
        total_kg += catch.catch_kg[catch.sector == "pot"].sum()
    assert total_kg / 1000 == pytest.approx(0.952 * 13852, rel=1e-3)
