"""The uptake of gear, against a fleet whose gear is known."""

import numpy as np
import pandas as pd
import pytest

from analysis import check
from analysis.fishery.logbooks.simulated.gear import with_gear
from analysis.fishery.logbooks.simulated.recipe import Stream
from tests.fishery.logbooks.folders import MARK, logbook_rows, write_logbooks


def test_uptake_counts_boats_and_withholds_what_few_of_them_have(tmp_path):
    gear = pd.DataFrame([(n, year) for n in range(12) for year in range(2000, 2016)])
    number, year = gear[0], gear[1]
    with_plotter = np.select([year < 2005, year == 2005, year < 2010], [0, 2, 5], 12)
    table = pd.DataFrame(
        {
            "boat": MARK + number.astype(str),
            "year": year,
            "hp": 100 + number * (year - 2000),
            "plotter": (number < with_plotter).astype(int),
            "net": np.where((number % 2 == 0) & (year >= 2008), "quad", "twin"),
            "skipper": "Skipper",
        }
    )
    table.loc[(number == 0) & (year == 2001), "net"] = "home-made"
    rule = {"table": "gear.csv", "formula": "log(catch) ~ year + log(hp) + plotter + net"}
    tables = {"gear.csv": table.to_csv(index=False)}
    folder = write_logbooks(tmp_path, logbook_rows(), tables, gear_power=rule)

    uptake = check(folder).logbooks.gear_uptake
    assert uptake.means["hp"][2010] == pytest.approx(155)
    plotter = [uptake.devices["plotter"][year] for year in (2004, 2005, 2006, 2010)]
    assert plotter == [0, None, pytest.approx(5 / 12), 1]
    assert [uptake.kinds["net"]["twin"][year] for year in (2000, 2001, 2008)] == [1, None, 0.5]
    assert "home-made" not in uptake.model_dump_json()
    assert "kipper" not in uptake.model_dump_json()


def test_simulated_boats_have_their_gear_in_the_recipes_shares():
    stream = Stream(
        fleet="trawl",
        method="trawl",
        regions={},
        boats=1,
        behaviours=(),
        devices={"plotter": {"share": {2000: 0.2, 2001: 0.7}, "effect": 0.1}},
        rigs={"net": {"quad": {"share": {0: 1}, "effect": -0.3}, "twin": {"share": {0: 3}}}},
    )
    years = np.repeat([2000, 2001], 4000)
    boats = pd.DataFrame({"mark": np.tile(np.arange(4000), 2), "year": years, "skill": 0.0})
    boats = with_gear(stream, boats, np.random.default_rng(1))
    assert boats.groupby("year").plotter.mean().tolist() == pytest.approx([0.2, 0.7], abs=0.03)
    assert (boats.net == "quad").mean() == pytest.approx(0.25, abs=0.03)
    assert (boats.groupby("mark").plotter.diff().dropna() >= 0).all()
    np.testing.assert_allclose(boats.skill, 0.1 * boats.plotter - 0.3 * (boats.net == "quad"))
