"""Moult-model assessments for tests."""

import json

import numpy as np
import pandas as pd
from ruamel.yaml import YAML

from analysis.advice.evaluation import evaluate_strategies
from analysis.inputs.assessment import locate
from analysis.models import load
from analysis.results.economics import MEDIAN
from analysis.workflow.base_fit.fitting import saved_estimate
from analysis.workflow.base_fit.outputs import Outputs


def write_real_giant_crab(folder, source, **changes):
    """The shipped settings, with the real tables in `source` labelled by the year they end in.

    Real samples get the published weighting.
    The published limit of 1.5 on the ratio of selectivity is dropped: the males' estimate is on it.
    """
    settings = YAML(typ="safe").load(locate("giant-crab") / "assessment.yml")
    del settings["supporting"], settings["parameters"], settings["closed_loop"]
    published = settings.pop("scenarios")["published weighting"]["settings"]
    settings["compositions"] |= published["compositions"]
    settings |= {"data_status": "real", "title": "Tasmanian giant crab"}
    settings["economics"]["catch_by_month"] = [1] * 12
    catch, rates, sizes = (
        pd.read_csv(source / f"{name}.csv").eval("year = start_year + 1")
        for name in ("catch", "catch_rate_standardised", "length_frequency")
    )
    tables = {
        "catch.csv": catch.assign(fleet="trap")[["year", "fleet", "catch_t"]],
        "index.csv": rates.assign(series="catch rate", index=rates.statewide)[
            ["year", "series", "index"]
        ],
        "sizes.csv": sizes.drop(columns="start_year")
        .rename(columns={"sample_n": "sample_size"})
        .assign(fleet="trap", type="total"),
    }
    folder.mkdir(exist_ok=True)
    for name, table in tables.items():
        table.to_csv(folder / name, index=False)
    (folder / "assessment.yml").write_text(json.dumps(settings | changes, indent=1, default=str))
    return folder


def replay_authors_recruits(folder, source):
    """By year, our exploitable biomass from the authors' recruits, over their own.

    Only selectivity is fitted, and to the data. Their recruits are taken to be those of one sex.
    The last year's arrive after all the data, so their residual is zero and they are the mean.
    Their biomass is their catch over their harvest rate.
    """
    theirs = pd.read_csv(source / "published_model_estimates.csv")
    logs = np.log(2 * theirs.recruits_n.to_numpy())
    held = {"log_r": logs[-1]}
    for start_year, log_recruits in zip(theirs.start_year, logs, strict=True):
        held[f"epsilon_{start_year + 1}"] = log_recruits - logs[-1]
    fixed = {name: {"fixed": float(value)} for name, value in held.items()}
    setup = load(folder, overrides={"parameters": fixed})
    model = setup.build()
    ours_t = model.trajectory(saved_estimate(setup, model).theta).annual["own_rules_biomass_t"]
    catch_t = pd.read_csv(source / "catch.csv").catch_t
    return ours_t / (catch_t / theirs.harvest_rate).to_numpy()


def evaluated(setup):
    model = setup.build()
    theta = saved_estimate(setup, model).theta
    return evaluate_strategies(Outputs(setup, model).market(theta), model, theta)


def at_published_lifts(folder, found):
    """The strategies again, with the status quo of `found` scaled to the published 44,500 lifts.

    The shipped conversion gives that many only at the catch rate of the shipped stock.
    """
    lifts = np.mean([spread[MEDIAN] for spread in found.strategies[0].paths["effort"]])
    slope = load(folder).assessment.settings.economics.fleets["trap"].effort.slope
    effort = {"slope": float(slope * 44_500 / lifts)}
    return evaluated(
        load(folder, overrides={"economics": {"fleets": {"trap": {"effort": effort}}}})
    )
