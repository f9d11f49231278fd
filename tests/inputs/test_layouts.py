"""Tables laid out for other programs give the numbers that were put in them, or are refused."""

import io

import numpy as np
import pandas as pd
import pytest

from analysis import check
from analysis.inputs.reading.units import split_unit
from tests.folders import CATCH, CATCH_T, INDEX, RATES, problems

YEARS = list(range(2000, 2016))
BOTH = pd.DataFrame({"year": YEARS, "catch_t": CATCH_T, "index": RATES})
ONE_FILE = {"catch": "both.csv", "index": "both.csv"}
WIDE = pd.DataFrame({"Year": YEARS, "Pots": RATES, "Trawl survey": [np.nan, 40.0] * 8})
SERIES = {"columns": ["Pots", "Trawl survey"]}
WITH_ERRORS = {"catch": "catch.csv", "index": "index.csv", "index_errors": "se.csv"}
LB = 0.45359237


def csv(table, blank="NA"):
    return table.to_csv(index=False, na_rep=blank)


def tonnes(assessment):
    return (assessment.catch.annual_kg / 1000).tolist()


def series(assessment, name, column="value"):
    return assessment.index[assessment.index.name == name][column].tolist()


@pytest.mark.parametrize("blank", ["", "NA", "NaN", "#N/A"])
def test_one_file_is_both_catch_and_index(make_folder, blank):
    table = BOTH.assign(boats=3)
    table.loc[[0, 7], "index"] = np.nan
    found = check(make_folder({"both.csv": csv(table, blank)}, files=ONE_FILE))
    assert tonnes(found) == pytest.approx(CATCH_T)
    assert found.index.year.tolist() == YEARS[1:7] + YEARS[8:]
    assert series(found, "index") == RATES[1:7] + RATES[8:]
    assert found.notes == [
        "both.csv: not used: column boats.",
        "both.csv: a blank index is read as no observation (2 values).",
    ]


def test_fleets_of_a_shared_table_are_its_series(make_folder):
    pots = BOTH.assign(fleet="pots")
    nets = BOTH.assign(fleet="nets", catch_t=5, index=np.nan)
    survey = BOTH[3:6].assign(fleet="survey", catch_t=np.nan)
    found = check(make_folder({"both.csv": csv(pd.concat([pots, nets, survey]))}, files=ONE_FILE))
    assert set(found.catch.fleets) == {"pots", "nets"}
    assert tonnes(found) == pytest.approx(np.add(CATCH_T, 5))
    assert found.index.groupby("name").size().to_dict() == {"pots": 16, "survey": 3}


def test_a_total_copied_to_each_fleet_is_not_counted_twice(make_folder):
    table = pd.concat([BOTH.assign(fleet="north"), BOTH.assign(fleet="south")])
    folder = make_folder({"both.csv": csv(table)}, files=ONE_FILE)
    assert "both.csv, row 18: every fleet has the same catch" in problems(folder)[0]


def test_a_column_for_each_fleet(make_folder):
    nets = [np.nan] * 4 + [1000.0] * 12
    table = pd.DataFrame({"year": YEARS, "Pots (t)": CATCH_T, "Nets ('000 lb)": nets})
    options = {"catch": {"columns": ["Pots (t)", "Nets ('000 lb)"]}}
    found = check(make_folder({"catch.csv": csv(table)}, tables=options))
    by_fleet = dict(zip(found.catch.fleets, found.catch.kg.sum(axis=2), strict=True))
    assert by_fleet["Pots"] == pytest.approx(np.multiply(CATCH_T, 1000))
    assert by_fleet["Nets"] == pytest.approx([0] * 4 + [1e6 * LB] * 12)
    assert (
        "catch.csv: 'Nets' is blank in row 2, 3, 4 and 5; its catch is taken as 0." in found.notes
    )

    table.loc[2, "Pots (t)"] = np.nan
    found = problems(make_folder({"catch.csv": csv(table)}, tables=options))
    assert found[0].startswith("catch.csv, row 4, column Pots (t): there is no value")


@pytest.mark.parametrize(
    ("error_type", "typed", "cv"),
    [("cv", 0.5, 0.5), ("percent", 50, 0.5), ("se", 10, 0.25), ("log-se", 0.5, 0.532940)],
)
def test_a_column_for_each_series_with_a_matching_table_of_errors(
    make_folder, error_type, typed, cv
):
    errors = pd.DataFrame({"Trawl survey": float(typed), "Year": YEARS, "Pots": np.nan})
    errors.loc[15, "Trawl survey"] = typed * 1e-9
    files = {"index.csv": csv(WIDE, ""), "se.csv": csv(errors[::-1], "")}
    tables = {"index": SERIES | {"error_type": error_type}}
    found = check(make_folder(files, files=WITH_ERRORS, tables=tables))
    assert series(found, "Pots") == RATES
    assert series(found, "Pots", "cv") == [0] * 16
    assert series(found, "Trawl survey", "year") == YEARS[1::2]
    assert series(found, "Trawl survey", "cv") == pytest.approx([cv] * 7 + [0], abs=1e-6)
    assert "se.csv" in found.hashes


@pytest.mark.parametrize(
    ("old", "new", "error_type", "expected"),
    [
        ("2003,0.2,0.2", "2003,0.2,", "cv", "se.csv, row 5, column Trawl survey: there is an obs"),
        ("2003,0.2,0.2", "2003,20,0.2", "cv", "se.csv, row 5, column Pots: 20 is too large"),
        ("2003,0.2,0.2\n", "", "cv", "index.csv, row 5: se.csv has no row for this observation"),
        ("2004,", "2003,", "cv", "se.csv, row 6: it repeats the date of row 5"),
        ("Pots", "Ptos", "cv", "se.csv: it has no column of errors for Pots"),
        ("", "", None, "se.csv: the settings do not say what kind of errors it has"),
    ],
)
def test_faults_in_a_table_of_errors(make_folder, old, new, error_type, expected):
    errors = csv(WIDE.assign(**{"Pots": 0.2, "Trawl survey": 0.2})).replace(old, new)
    tables = {"index": SERIES | {"error_type": error_type}}
    files = {"index.csv": csv(WIDE), "se.csv": errors}
    assert problems(make_folder(files, files=WITH_ERRORS, tables=tables))[0].startswith(expected)


@pytest.mark.parametrize(
    ("cell", "expected"),
    [("0", "the value is zero"), ("-99", "-99 is negative"), ("0.00084", "'Pots' is about 1,190")],
)
def test_a_fault_in_a_wide_table_names_its_own_column(make_folder, cell, expected):
    folder = make_folder({"index.csv": csv(WIDE).replace("0.84", cell)}, tables={"index": SERIES})
    assert f"index.csv, row 5, column Pots: {expected}" in problems(folder)[0]


def test_standard_errors_of_biomass_are_in_its_own_unit(make_folder):
    files = {"biomass.csv": "year,Trawl (kt),se\n2003,2,0.5\n2004,,\n2005,4,0.5"}
    options = {"columns": ["Trawl (kt)"], "error_type": "se"}
    found = check(make_folder(files, tables={"biomass": options})).biomass
    assert (found.value.tolist(), found.cv.tolist()) == ([2e6, 4e6], [0.25, 0.125])


def test_catch_and_effort_stand_in_for_an_index(make_folder):
    effort = pd.DataFrame({"year": YEARS, "effort": np.divide(CATCH_T, RATES)})
    beside = check(make_folder({"both.csv": csv(effort.assign(catch_t=CATCH_T))}, files=ONE_FILE))
    apart = check(make_folder({"index.csv": csv(effort)}))
    by_fleet = check(
        make_folder({"index.csv": csv(effort)}, tables={"index": {"effort": {"pot": "effort"}}})
    )
    for found in (beside, apart, by_fleet):
        assert found.index.value.tolist() == pytest.approx(RATES)
        assert "not standardised" in " ".join(found.notes)

    effort.loc[3, "effort"] = 0
    found = problems(make_folder({"index.csv": csv(effort)}))
    assert found[0].startswith("index.csv, row 5, column effort: there is catch with no effort")


def test_a_closed_year_gives_no_catch_rate(make_folder):
    table = BOTH.rename(columns={"index": "effort"})
    table.loc[3, ["catch_t", "effort"]] = 0
    found = check(make_folder({"both.csv": csv(table)}, files=ONE_FILE))
    assert found.index.year.tolist() == YEARS[:3] + YEARS[4:]


@pytest.mark.parametrize(
    ("heading", "unit", "kg"),
    [
        ("Catch ('000 t)", None, 1e6),
        ("catch_kt", None, 1e6),
        ("Catch (thousands of pounds)", None, 1000 * LB),
        ("catch_million_lb", None, 1e6 * LB),
        ("Catch (x1000 kg)", None, 1000),
        ("catch", "thousand tonnes", 1e6),
        ("catch", "lb", LB),
    ],
)
def test_units_of_catch(make_folder, heading, unit, kg):
    text = csv(pd.DataFrame({"year": YEARS, heading: CATCH_T}))
    found = check(make_folder({"catch.csv": text}, tables={"catch": {"unit": unit}}))
    assert found.catch.annual_kg == pytest.approx(np.multiply(CATCH_T, kg))


@pytest.mark.parametrize(
    "heading",
    [
        "Catch (100 t)",
        "Catch (tons)",
        "Catch (10³ t)",
        "Catch (million t)",
        "Thousands landed (lb)",
    ],
)
def test_a_unit_with_a_doubt_is_not_read(heading):
    assert split_unit(heading) == (heading, None)


def test_a_unit_may_not_contradict_the_heading(make_folder):
    found = problems(make_folder(tables={"catch": {"unit": "t"}}))
    assert "its heading says kilograms, but the settings say tonnes" in found[0]


def test_a_survey_after_the_last_catch(make_folder):
    files = {"both.csv": csv(BOTH) + "2016,NA,0.7\n"}
    folder = make_folder(files, files=ONE_FILE)
    left_out = check(folder)
    assert left_out.years[-1] == left_out.index.year.max() == 2015
    assert "leaves out 'index' for that year (row 18)" in left_out.notes[-1]

    (folder / "assessment.yml").write_text(
        f"{{format: 1, title: A, model: surplus-production, data_status: real, files: {ONE_FILE}}}"
    )
    fitted = check(folder)
    assert (fitted.years[-1], fitted.index.year.max()) == (2015, 2016)
    assert fitted.until(2014).index.year.max() == 2014

    too_late = make_folder({"index.csv": INDEX + "2017,cpue,0.7"})
    assert "row 18: the catch covers only 2000 to 2015, not 2017" in problems(too_late)[0]


def test_times_with_fractions_are_months(make_folder):
    found = check(make_folder({"index.csv": "year,index\n2001,1\n2002.5,2\n2003.33,3\n2004.99,4"}))
    assert found.index[["year", "position"]].to_numpy().tolist() == [
        [2001, 0], [2002, 6], [2003, 4], [2004, 11],
    ]  # fmt: skip


def test_keep_applies_before_rows_are_judged(make_folder):
    table = pd.read_csv(io.StringIO(CATCH)).assign(Kind="landed")
    table.insert(0, "date", table.pop("year").astype(str) + "-06-30")
    rubbish = "Total,all,-999,sum\n03/04/2001,pot,x,discarded\nSee notes 1, 2, 3, 4, 5 and 6\n"
    options = {"rename": {"Kind": "fate"}, "keep": {"Kind": ["landed"]}}
    found = check(make_folder({"catch.csv": csv(table) + rubbish}, tables={"catch": options}))
    assert tonnes(found) == pytest.approx(CATCH_T)
    assert found.notes == ["catch.csv: the settings leave out 3 rows."]

    shifted = csv(table).replace("260000", "260,000")
    found = problems(make_folder({"catch.csv": shifted}, tables={"catch": options}))
    assert "row 5: it has more values" in found[0]
    options["keep"] = {"Kind": ["lnaded"]}
    found = problems(make_folder({"catch.csv": csv(table)}, tables={"catch": options}))
    assert "Write 'landed'" in found[0]
