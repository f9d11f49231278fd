"""Whole reports of the length-structured model."""

import shutil

from ruamel.yaml import YAML

import analysis
from analysis.inputs.assessment import locate
from tests.folders import BRIEF
from tests.reports import assert_sound, pages, words


def test_the_flagship_has_a_counterpart_to_each_published_figure(tmp_path):
    folder = shutil.copytree(locate("blue-swimmer-crab"), tmp_path / "stock")
    yaml = YAML()
    settings = yaml.load(folder / "assessment.yml")
    settings.update(BRIEF)
    del settings["scenarios"]["random recruitment"]  # its fit takes minutes
    settings["closed_loop"].update(years=2, report_replicates=2)
    yaml.dump(settings, folder / "assessment.yml")
    out = analysis.build(folder, tmp_path / "out", quick=True)
    site = pages(out)
    shown = {
        tag["id"] for page in site.values() for tag in page.select("article figure, article table")
    }
    figures = [
        *("data", "catch", "sectors", "catch-by-month", "indices", "unfitted", "size-samples"),
        *("fits", "size-fits-3", "size-residuals", "selectivity", "depletion", "depletion-by-step"),
        *("map", "mixture", "recreational", "effort", "standardised", "influence-1", "fleet-1"),
        *("procedure-fans-1", "procedure-trade-off"),
        *("biomass", "phase", "kobe", "rule", "projections", "orders", "traces-2", "coordinates-1"),
    ]
    tables = [
        "status",
        "history",
        "scenarios",
        "data",
        "priors",
        "parameters",
        "coordinates",
        "paths-2",
        "orders",
        "procedures",
        "departures",
        "counterparts",
    ]
    assert {*(f"fig-{name}" for name in figures), *(f"tab-{name}" for name in tables)} <= shown
    assert "Exploitable biomass in 2018–19 is estimated at" in words(site["index"])
    assert "When the advised rule is fed by this assessment" in words(site["index"])
    assert all("Simulated data" in page.get_text() for page in site.values())
    assert_sound(out)
