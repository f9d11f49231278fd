"""The table of past advice and limits, and the list of past assessments."""

import shutil

import pytest

import analysis
from analysis.inputs.past import read_past
from tests.folders import SETTINGS, problems
from tests.reviewed import PAST_OUTPUT


@pytest.fixture
def with_table(make_folder):
    files = SETTINGS["files"] | {"management": "limits.csv"}
    return lambda text, **more: make_folder({"limits.csv": text}, files=files, **more)


def test_units_other_names_and_blanks_are_read(with_table):
    text = "Year;Advice (kg);TAC ('000 t);Status\n2015;NA;0,075;-\n2014;70000;;Low\n"
    assert analysis.check(with_table(text)).management == (
        (2014, 70, None, None, "Low"),
        (2015, None, 75, None, ""),
    )


def test_a_fishing_year_may_be_written_in_full(with_table):
    folder = with_table("year,limit_t,catch_t\n2013/14,80,61\n", year_start_month=7)
    assert analysis.check(folder).management == ((2014, None, 80, 61, ""),)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("year,limit_t\n2014,80\n2014,70", "row 3, column year: 2014 is also in row 2. Give each"),
        ("year,limit_t\n2014,-999", "row 2, column limit_t: -999 is negative. Correct it"),
        ("year,limit_t\n2014,none", "row 2, column limit_t: 'none' is not a number. Write"),
        ("year,limit_t\nTotal,80", "row 2, column year: 'Total' is not a year. Write"),
        ("year,limit\n2014,80", "column limit: its heading has no unit. Add it"),
        ("year,limit_t,tac_kg\n2014,80,1", "column limit_t also holds the limit. Keep one"),
        ("year,limit_t,advise_t\n2014,80,1", "Write 'advice_t'"),
        ("year,catch_t\n2014,80", "it has no advice_t or limit_t column"),
    ],
)
def test_a_fault_names_the_file_the_place_and_a_remedy(with_table, text, said):
    (problem,) = problems(with_table(text))
    assert problem.startswith("limits.csv")
    assert said in problem


def test_past_assessments_come_oldest_first_and_once_each(make_folder):
    folder = make_folder(past_assessments=["old"])
    shutil.copytree(PAST_OUTPUT, folder / "old")
    sized = PAST_OUTPUT.parents[1] / "sized" / "output" / "results.json"
    past = read_past(analysis.check(folder), [folder / "old", sized])
    assert [(item.results.depletion.year[-1], item.is_option) for item in past] == [
        (2008, True),
        (2015, False),
    ]


def test_every_past_assessment_that_cannot_be_read_is_named(make_folder):
    absent, wrong = problems(make_folder(past_assessments=["absent", "catch.csv"]))
    assert "past_assessments.0: there is no results.json there. Give the folder" in absent
    assert "past_assessments.1: it does not hold the results of an assessment" in wrong


def test_one_outside_the_folder_is_noted(make_folder):
    (note,) = analysis.check(make_folder(past_assessments=[str(PAST_OUTPUT)])).notes
    assert "is outside the folder" in note
