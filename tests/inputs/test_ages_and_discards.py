"""Faults in the tables of ages and discards, and in the settings that go with them."""

import pytest

from analysis.models import load
from tests.feature_folders import AGES, DISCARD_COLUMNS, FEATURES, write_age, write_length
from tests.folders import problems

AGED = "year,fleet,type,ageing_error,age,count\n"
KEEPS_ALL = AGES["fleets"] | {"dive": AGES["fleets"]["dive"] | {"retention": {}}}


@pytest.mark.parametrize(
    ("file", "text", "fault"),
    [
        ("discards", "2004,,pot,1,,0.2,0.2", "row 2: it has more than one amount"),
        ("discards", "2004,,pot,,,,0.2", "row 2: there is no amount"),
        ("discards", "2004,,pot,,,20,0.2", "20 is not below 1"),
        ("discards", "2004,,pot,0,,,0.2", "the value is zero"),
        ("discards", "2004,,pot,1,,,20", "looks like a percentage"),
        ("discards", "2004,,survey,1,,,0.2", "'survey' is not under fleets"),
        ("discards", "2004,1,pot,1,,,0.2\n2004,2,pot,1,,,0.2", "same 6-month step as row 2"),
        ("discards", "1990,,pot,1,,,0.2", "the catch covers only"),
        ("ages", AGED + "2004,pot,total,scale,2.5,4", "2.5 is not an age in whole years"),
        ("ages", AGED + "2004,pot,,scale,2,4", "the sample has no type"),
        ("ages", AGED + "2004,pot,total,scales,2,4", "not under age_compositions.errors"),
        ("ages", AGED + "2004,pot,total,,2,4", "the sample names none"),
        ("ages", "year,fleet,age,size_lo_cm,count\n2004,survey,2,5,4", "within size classes"),
        ("ages", "year,fleet,age,n\n2004,survey,2,4", "no count or proportion column"),
    ],
)
def test_a_faulty_table_is_refused(tmp_path, file, text, fault):
    text = f"{DISCARD_COLUMNS}\n{text}" if file == "discards" else text
    (found,) = problems(write_age(tmp_path, {f"{file}.csv": text}))
    assert fault in found
    assert f"{file}.csv" in found


@pytest.mark.parametrize(
    ("settings", "fault"),
    [
        ({"blocks": {"l5O": [2004]}}, "has the parameter 'l5O'"),
        ({"blocks": {"l50": [2040]}}, "a block starts in 2040"),
        ({"fleets": KEEPS_ALL}, "'dive' keeps all that it catches"),
        ({"retention": FEATURES["retention"] | {"discard_mortality": [0.1, 0.2]}}, "2 values"),
        ({"retention": FEATURES["retention"] | {"discard_mortality": 20}}, "discard_mortality"),
        ({"age_compositions": None}, "their classes are not given"),
        ({"age_compositions": AGES["age_compositions"] | {"classes_years": [1, 9]}}, "oldest age"),
        ({"initial": {"state": "fished", "fleets": {"net": {"catch_t": 3}}}}, "not in the unit"),
        ({"initial": {"deviation_years": 5}}, "reaches the last age"),
        ({"files": {"catch": "catch.csv"}, "series": {}}, "no index, biomass estimate or sample"),
    ],
)
def test_faulty_settings_are_refused(tmp_path, settings, fault):
    assert fault in problems(write_age(tmp_path, **settings))[0]


def test_a_model_without_ages_refuses_them_and_needs_an_index(tmp_path):
    assert "has no ages" in problems(write_length(tmp_path, files=AGES["files"]))[0]
    files = {"catch": "catch.csv", "compositions": "compositions.csv"}
    assert "this key is missing" in problems(write_length(tmp_path, files=files, series={}))[0]


def test_a_fished_start_takes_the_early_catch_of_each_fleet_by_default(tmp_path):
    setup = load(write_age(tmp_path, initial={"state": "fished", "catch_years": 2}))
    rows = dict(setup.describe().settings)
    assert rows["Catch of dive before the first year"].startswith("2.00 t a year")
    assert sum(p.name.startswith("initial_f_") for p in setup.parameters) == 3
