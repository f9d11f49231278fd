"""Ordinary files read as clean ones do; faulty ones name the file, the row and a remedy."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis import check
from analysis.inputs.calendar import Calendar
from analysis.inputs.reading import numbers
from tests.folders import CATCH, INDEX, problems

HEADER, *ROWS = CATCH.split()


@pytest.mark.parametrize(
    "content",
    [
        CATCH.encode("utf-8-sig"),
        CATCH.encode("utf-16"),
        CATCH.replace("\n", "\r\n"),
        CATCH.replace(",", ";"),
        CATCH.replace(",", "\t"),
        CATCH.replace("\n", ",,\n,,,,\n"),
        "Landings\n\n# checked\n" + CATCH,
        CATCH.replace(HEADER, " Year ,FLEET,Catch (kg)"),
        CATCH.replace("catch_kg", "catch_t").replace("000\n", ".0\n"),
        CATCH.replace("catch_kg", "catch_t").replace(",", ";").replace("000\n", ",0\n"),
        "\n".join([HEADER, *ROWS[::-1]]),
    ],
    ids=range(11),
)
def test_ways_of_saving_a_table(make_folder, content):
    catch, clean = check(make_folder({"catch.csv": content})).catch, check(make_folder()).catch
    assert (catch.years, catch.fleets) == (clean.years, clean.fleets)
    np.testing.assert_allclose(catch.kg, clean.kg)


@pytest.mark.parametrize(
    ("name", "old", "new", "expected"),
    [
        ("catch.csv", "260000", "-999", "row 5, column catch_kg: -999 is negative"),
        ("catch.csv", "260000", "", "row 5, column catch_kg: there is no value"),
        ("catch.csv", "260000", "26O000", "row 5, column catch_kg: '26O000' is not a number"),
        ("catch.csv", "260000", "260,000", "row 5: it has more values"),
        ("catch.csv", "260000", '"260,000"', "could hold a decimal mark or a thousands"),
        ("catch.csv", "2003,pot,260000\n", "", "there is no row for 2003"),
        ("catch.csv", "2003,pot", "2002,pot", "row 5: it repeats the fleet and date of row 4"),
        ("catch.csv", "2003,pot", "2003,Pot", "row 5, column fleet: 'Pot' is also written"),
        ("catch.csv", "2015,pot", "Total,pot", "row 17, column year: 'Total' is not a year"),
        ("catch.csv", "2003,", "2002/03,", "Set year_start_month"),
        ("catch.csv", "catch_kg", "catch", "column catch: its heading gives no unit"),
        ("index.csv", "0.84", "0", "row 5, column index: the value is zero"),
        ("index.csv", "2000,", "1990,", "row 2: the catch covers only 2000 to 2015"),
    ],
)
def test_faults(make_folder, name, old, new, expected):
    text = {"catch.csv": CATCH, "index.csv": INDEX}[name].replace(old, new)
    found = problems(make_folder({name: text}))
    assert found[0].startswith(name)
    assert expected in found[0]


def monthly(last_year, last_month):
    months = range(2000 * 12 + 6, last_year * 12 + last_month)
    return "year,month,catch_kg\n" + "\n".join(
        f"{m // 12},{m % 12 + 1},{m % 12 + 1}" for m in months
    )


def test_fishing_years_are_named_for_their_end(make_folder):
    files = {"catch.csv": monthly(2005, 6), "index.csv": "year,index\n2001–02,1\n2002/03,2\n2004,3"}
    assessment = check(make_folder(files, year_start_month=7))
    assert assessment.years == range(2001, 2006)
    assert assessment.catch.kg[0, 0].tolist() == [7, 8, 9, 10, 11, 12, 1, 2, 3, 4, 5, 6]
    assert assessment.index.year.tolist() == [2002, 2003, 2004]


def test_an_incomplete_last_year_is_left_out_and_stated(make_folder):
    files = {"catch.csv": monthly(2005, 9), "index.csv": "year,index\n2002,1\n2003,2\n2006,3"}
    assessment = check(make_folder(files, year_start_month=7))
    assert assessment.years[-1] == assessment.index.year.max() + 2 == 2005
    assert "2005–06 stops at September" in assessment.notes[0]


@given(st.integers(1, 12), st.integers(1900, 2100), st.integers(1, 12))
def test_calendar_round_trip(start, year, month):
    calendar = Calendar(start)
    position = calendar.position(month)
    assert calendar.month(position) == month
    assert calendar.calendar_year(calendar.fishing_year(year, month), position) == year


@given(
    st.lists(st.integers(0, 10**9), min_size=1, max_size=6),
    st.sampled_from([0, 1, 2, 3]),
    st.sampled_from(
        [(".", "", ","), (".", ",", ","), (",", "", ";"), (",", ".", ";"), (",", " ", ";")]
    ),
)
def test_a_column_of_numbers_is_read_right_or_refused(integers, places, style):
    decimal, grouping, delimiter = style
    values = [integer / 10**places for integer in integers]
    marks = str.maketrans({".": decimal, ",": grouping})
    cells = [f"{value:,.{places}f}".translate(marks) for value in values]
    mark = numbers.decimal_mark(cells, delimiter)
    assert mark is None or [numbers.parse(cell, mark) for cell in cells] == values
