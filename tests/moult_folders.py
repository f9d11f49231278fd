"""Moult-model assessments for tests."""

import json

import pandas as pd
from ruamel.yaml import YAML

from analysis.inputs.assessment import locate


def write_real_giant_crab(folder, source, **changes):
    """The shipped settings, with the real tables in `source` labelled by the year they end in.

    Real samples get the published weighting.
    The published limit of 1.5 on the ratio of selectivity is dropped: the males' estimate is on it.
    """
    settings = YAML(typ="safe").load(locate("giant-crab") / "assessment.yml")
    del settings["supporting"], settings["parameters"]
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
