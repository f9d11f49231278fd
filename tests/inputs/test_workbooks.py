"""Hidden sheets, errors and leading zeros, in every workbook and on every way into Stockbook."""

import datetime
import decimal
import io
import re
from itertools import cycle

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import analysis
from analysis import InputError
from analysis.fishery.growth.samples import read_sizes
from analysis.inputs.reading.containers import sheets
from analysis.inputs.settings.growth_samples import GrowthOptions
from analysis.inputs.validation.findings import Findings
from analysis.inputs.validation.limits import TABLE
from tests.folders import CATCH_T, RATES, problems
from tests.inputs.workbooks import (
    WORKBOOKS,
    Error,
    Formula,
    Padded,
    as_csv,
    ods_of,
    unzipped,
    xlsx,
    zipped,
)

CATCH = [["year", "fleet", "catch_t"], *([2000 + i, "pot", t] for i, t in enumerate(CATCH_T))]
INDEX = [["year", "index", "cv"], *([2000 + i, rate, 0.2] for i, rate in enumerate(RATES))]
BOTH = [["year", "catch_t", "cpue"], *([2000 + i, t, RATES[i]] for i, t in enumerate(CATCH_T))]
DAYS = [["date", "year", "boat", "species", "kg", "length_mm"]] + [
    [datetime.date(year, month, 15), year, f"0{boat}", "crab", 10.5 + month, 90]
    for year in (2010, 2011, 2012)
    for month in range(1, 13)
    for boat in range(101, 107)
]
LOGGED_KG = sum(row[4] for row in DAYS[1:])
LOGBOOKS = {
    "file": "days",
    "stock": "crab",
    "harvest": [{"fleet": "pot"}],
    "indices": {"cpue": {"formula": "log(catch) ~ year"}},
}
SAID = {
    Error("#REF!"): "'#REF!' is a spreadsheet's error",
    Formula("1+1"): "it is a formula with no saved value",
}


@pytest.fixture(params=WORKBOOKS)
def write(request):
    return WORKBOOKS[request.param]


def changed(rows, column, value, numbers=None):
    """The rows, with a column's value replaced in those with these numbers, or in them all."""
    place = rows[0].index(column)
    return [
        [*row[:place], value, *row[place + 1 :]] if n in (numbers or range(2, 999)) else row
        for n, row in enumerate(rows, 1)
    ]


def logbooks(make_folder, content, **changes):
    return make_folder({"days": content, "catch.csv": ""}, files={}, logbooks=LOGBOOKS | changes)


def saved(tmp_path, content):
    (tmp_path / "table").write_bytes(content)
    return tmp_path / "table"


def sizes(path):
    return read_sizes(path, "table", GrowthOptions(), Findings())


# Hidden sheets


def test_a_hidden_sheet_is_read_only_if_it_is_named(make_folder, write):
    book = write({"this year": CATCH, "catch": changed(CATCH, "catch_t", 7)}, hidden=["catch"])
    found = analysis.check(make_folder({"catch.csv": book}))
    assert found.catch.kg.sum() == 1000 * sum(CATCH_T)
    assert found.notes == ["catch.csv: sheet 'this year' is read, and not the hidden 'catch'."]
    named = analysis.check(make_folder({"catch.csv": book}, tables={"catch": {"sheet": "Catch"}}))
    assert (named.catch.kg.sum(), named.notes) == (pytest.approx(7000 * len(CATCH_T)), [])
    misnamed = make_folder({"catch.csv": book}, tables={"catch": {"sheet": "cach"}})
    assert "it has no sheet 'cach'. Write 'catch'" in problems(misnamed)[0]
    only_hidden = write({"notes": [["see", "below"]], "catch": CATCH}, hidden=["catch"])
    assert "'catch', is hidden" in problems(make_folder({"catch.csv": only_hidden}))[0]


def test_records_are_never_taken_from_a_hidden_sheet(make_folder, tmp_path, write):
    old = changed(changed(DAYS, "kg", 1), "length_mm", 5)
    book = write({"days": DAYS, "old": old}, hidden=["old"])
    assert analysis.check(logbooks(make_folder, book)).catch.kg.sum() == pytest.approx(LOGGED_KG)
    path = saved(tmp_path, book)
    assert analysis.standardise(path, "kg ~ year").index.estimate == pytest.approx([17] * 3)
    assert set(sizes(path).size_mm) == {90}


def test_a_draft_passes_over_a_hidden_sheet(tmp_path, write):
    book = write({"new": BOTH, "catch": changed(BOTH, "catch_t", 7)}, hidden=["catch"])
    folder = analysis.new(tmp_path / "stock", data=saved(tmp_path, book))
    assert analysis.check(folder).catch.kg.sum() == 1000 * sum(CATCH_T)


# Errors


@pytest.mark.parametrize("cell", SAID)
def test_an_error_in_an_assessments_table_is_named(make_folder, write, cell):
    for name, rows in {"catch.csv": CATCH, "index.csv": INDEX}.items():
        for row, column in enumerate(rows[0], 5):
            rows = changed(rows, column, cell, [row])
        found = problems(make_folder({name: write({"a": rows})}))
        for row, column in enumerate(rows[0], 5):
            assert any(
                x.startswith(f"{name}, row {row}, column {column}: {SAID[cell]}") for x in found
            )
    every_cv = make_folder({"index.csv": write({"a": changed(INDEX, "cv", cell)})})
    assert len(problems(every_cv)) == len(RATES)


@pytest.mark.parametrize(("write", "cell"), [*zip(WORKBOOKS.values(), cycle(SAID))])
def test_an_error_in_records_is_named(make_folder, tmp_path, write, cell):
    def book(column):
        return write({"a": changed(DAYS, column, cell, range(9, 99))})

    for column in ("date", "boat", "species", "kg"):
        found = problems(logbooks(make_folder, book(column)))[0]
        assert found.startswith(f"days, row 9, column {column}: {SAID[cell]}")
    for column in ("year", "boat", "kg"):
        with pytest.raises(InputError, match=f"row 9, column {column}: {SAID[cell]}"):
            analysis.standardise(saved(tmp_path, book(column)), "kg ~ year + (1 | boat)")
    with pytest.raises(InputError, match=f"row 9, column length_mm: {SAID[cell]}"):
        sizes(saved(tmp_path, book("length_mm")))
    for column in ("catch_t", "cpue"):
        path = saved(tmp_path, write({"a": changed(BOTH, column, cell)}))
        with pytest.raises(InputError, match=f"row 2, column {column}: {SAID[cell]}"):
            analysis.new(tmp_path / "stock", data=path)


def test_an_error_does_no_harm_where_it_is_not_read(make_folder, write):
    rows = [[*CATCH[0], "value"], *([*row, Error("#DIV/0!")] for row in CATCH[1:])]
    rows.append([Error("#REF!"), "net", Formula("1+1")])
    folder = make_folder(
        {"catch.csv": write({"a": rows})}, tables={"catch": {"keep": {"fleet": ["pot"]}}}
    )
    assert analysis.check(folder).catch.kg.sum() == 1000 * sum(CATCH_T)


def test_an_error_is_neither_a_comment_nor_a_row_to_leave_out(make_folder):
    rows = [[*row, "", "", "x"] for row in CATCH] + [[Error("#REF!"), "pot", 5]]
    assert "row 18, column year" in problems(make_folder({"catch.csv": as_csv({"a": rows})}))[0]
    files = {"catch.csv": as_csv({"a": changed(CATCH, "fleet", "#WERT!", [17])})}
    kept = make_folder(files, tables={"catch": {"keep": {"fleet": ["pot"]}}})
    assert "row 17, column fleet: '#WERT!' is a spreadsheet's error" in problems(kept)[0]


def test_not_available_is_a_noted_blank_unless_it_is_a_logged_weight(make_folder, write):
    folder = make_folder({"index.csv": write({"a": changed(INDEX, "cv", Error("#N/A"))})})
    assert "#N/A in column cv is read as a blank (row 2, 3," in analysis.check(folder).notes[0]
    book = write({"a": changed(DAYS, "kg", Error("#N/A"), range(9, 99))})
    assert "row 9, column kg: '#N/A'" in problems(logbooks(make_folder, book))[0]


@pytest.mark.parametrize(
    ("cell", "to_calculate", "text"),
    [
        ("<c><f>1+1</f><v>2</v></c>", True, "2"),
        ("<c><f>1-1</f><v>0</v></c>", False, "0"),
        ("<c><f>1+1</f><v>0</v></c>", True, "#UNSAVED!"),
        ('<c t="str"><f>""</f><v></v></c>', False, ""),
        ('<c t="str"><f>1+1</f></c>', False, "#UNSAVED!"),
        ('<c><f t="shared" si="0"/></c>', False, "#UNSAVED!"),
        ("<c t='e'><f>A:A</f><v>#SPILL!</v></c>", False, "#SPILL!"),
        ('<c t="e"><v>&lt;</v></c>', False, "#ERROR!"),
    ],
)
def test_formulas_as_other_programs_save_them(cell, to_calculate, text):
    members = unzipped(xlsx({"a": [[1]]}))
    sheet = "xl/worksheets/sheet1.xml"
    row = f"<row><c><v>1</v></c><c/>{cell}<c><v>3</v></c></row>"
    members[sheet] = re.sub(rb"<row.*</row>", row.encode(), members[sheet])
    if not to_calculate:
        members["xl/workbook.xml"] = members["xl/workbook.xml"].replace(b'Load="1"', b'Load="0"')
    assert sheets(zipped(members), "a", TABLE) == {"a": f"1,,{text},3\n".encode()}


def test_repeats_merges_and_comments_in_an_ods_file():
    table = """<table:table table:name="a">
      <table:table-row table:number-rows-repeated="2"><table:table-cell/></table:table-row>
      <table:table-row table:number-rows-repeated="2">
        <table:table-cell table:number-columns-spanned="2" office:value-type="string"
          ><office:annotation><text:p>Ask</text:p></office:annotation
          ><text:p>rock<text:s/><text:span>crab</text:span></text:p></table:table-cell>
        <table:covered-table-cell/>
        <table:table-cell table:number-columns-repeated="2" office:value-type="percentage"
          office:value="0.25"><text:p>25%</text:p></table:table-cell>
        <table:table-cell table:formula="of:=T(1)"><text:p/></table:table-cell>
        <table:table-cell office:value-type="float" office:value="0"
          ><text:p>Err:502</text:p></table:table-cell>
      </table:table-row></table:table>"""
    expected = b"\n\n" + b"rock crab,,0.25,0.25,,Err:502\n" * 2
    assert sheets(ods_of(table), "a", TABLE) == {"a": expected}


@pytest.mark.parametrize(("rows", "columns", "length"), [(10**6, 10**4, 1), (100, 100, 10**5)])
def test_an_ods_file_that_repeats_past_a_limit_is_refused(rows, columns, length):
    table = f"""<table:table><table:table-row table:number-rows-repeated="{rows}">
      <table:table-cell table:number-columns-repeated="{columns}"><text:p>{"x" * length}</text:p>
      </table:table-cell></table:table-row></table:table>"""
    with pytest.raises(InputError, match="over the limit"):
        sheets(ods_of(table), "a", TABLE)


def test_an_xlsx_file_whose_cells_share_a_long_text_is_refused():
    members = unzipped(xlsx({"a": [[1]]}))
    sheet = "xl/worksheets/sheet1.xml"
    row = b"<row>" + b'<c t="s"><v>0</v></c>' * 3000 + b"</row>"
    members[sheet] = re.sub(rb"<row.*</row>", row, members[sheet])
    members["xl/sharedStrings.xml"] = f"<sst><si><t>{'x' * 10**5}</t></si></sst>"
    with pytest.raises(InputError, match="over the limit of 50 MB when unpacked"):
        sheets(zipped(members), "a", TABLE)


# Leading zeros


def kept_days(make_folder, content, values):
    """Check logbooks with a rule that keeps these boats, which are typed without quotes."""
    rule = {"rule": "keep", "column": "boat", "values": "LIST"}
    settings = logbooks(make_folder, content, exclusions=[rule]) / "assessment.yml"
    settings.write_text(settings.read_text().replace('"LIST"', values))
    found = analysis.check(settings)
    return found.logbooks.exclusions[-1].records, found.notes


def test_a_boat_keeps_its_zeros(make_folder, write):
    rows = [DAYS[0], *([*row[:2], Padded(row[2]), *row[3:]] for row in DAYS[1:])]
    rows += [[*row[:2], 101, *row[3:]] for row in DAYS[1::6]]
    assert kept_days(make_folder, write({"a": rows}), "[0101, 0102, 0103, 0104, 0105]") == (180, [])


def test_a_listed_boat_that_matches_nothing_is_named_but_not_in_the_report(make_folder, capsys):
    values = "[0101, 0102, 0103, 0104, 0105, 0199]"
    days, (note,) = kept_days(make_folder, as_csv({"a": DAYS}), values)
    assert days == 180
    assert note.endswith("logbooks.exclusions.0: no record has the boat at place 6 in this list.")
    assert "no record has the boat 0199" in capsys.readouterr().err


def test_a_boat_whose_zeros_a_spreadsheet_dropped_still_matches(make_folder):
    rows = [DAYS[0], *([*row[:2], int(row[2]), *row[3:]] for row in DAYS[1:])]
    days, (note,) = kept_days(make_folder, xlsx({"a": rows}), "[0101, 0102, 0103, 0104, 0105]")
    assert days == 180
    assert "the same number with other zeros" in note


def test_a_lookup_matches_long_numbers_and_lost_zeros(make_folder):
    rule = {"rule": "keep", "column": "licence", "values": [12345101 + n for n in range(5)]}
    folder = logbooks(make_folder, as_csv({"a": DAYS}), lookups=["boats"], exclusions=[rule])
    boats = [["boat", "licence"], *([boat, 12345000 + boat] for boat in range(101, 107))]
    (folder / "boats").write_bytes(as_csv({"a": boats}))
    assert analysis.check(folder).logbooks.exclusions[-1].records == 180


def test_a_listed_grid_or_gear_that_matches_nothing_is_named(make_folder):
    rows = [[*DAYS[0], "grid", "gear"], *([*row, "A1", "pot"] for row in DAYS[1:])]
    groups = {"regions": {"bay": ["a1", "A2"]}, "gears": {"trap": ["Pot", "dilly"]}}
    notes = analysis.check(logbooks(make_folder, as_csv({"a": rows}), **groups)).notes
    assert [note.partition("logbooks.")[2] for note in notes] == [
        "gears.trap: no record has the gear 'dilly'.",
        "regions.bay: no record has the grid 'A2'.",
    ]


@pytest.mark.parametrize("name", ["007", "7.10", "37E5", "0x1F"])
def test_a_name_that_looks_like_a_number_is_read_as_typed(make_folder, name):
    others = [[year, 7 if name == "007" else 7.1, 1] for year, _, _ in CATCH[1:]]
    files = {
        "catch.csv": as_csv({"a": changed(CATCH, "fleet", name) + others}),
        "index.csv": as_csv({"a": [["series", *INDEX[0]], *([name, *row] for row in INDEX[1:])]}),
    }
    keys = {"tables": {"catch": {"keep": {"fleet": ["@"]}}}, "series": {"@": {"unit": "kg"}}}
    settings = make_folder(files, **keys) / "assessment.yml"
    text = settings.read_text().replace('"@"', name)
    settings.write_text(text.replace('step": 12', 'step": 012').replace("0.25", "0.250"))
    found = analysis.check(settings)
    assert (found.catch.fleets, found.index_unit(name)) == ((name,), "kg")
    assert (found.steps_per_year, found.settings.biology.natural_mortality_per_year) == (1, 0.25)


def test_a_padded_column_that_is_fitted_as_a_number_draws_a_warning(tmp_path):
    path = saved(tmp_path, as_csv({"a": DAYS}))
    assert "Write factor(boat)" in analysis.standardise(path, "kg ~ year + boat").warnings[0]
    assert analysis.standardise(path, "kg ~ year + factor(boat)").warnings == []


# Parquet


def with_odd_columns(rows):
    count = len(rows) - 1
    odd = {
        "tags": pa.array([["a", "b"]] * count),
        "place": pa.array([{"x": 1.0, "kg": 2.0}] * count),
        "pairs": pa.array([[("a", 1)]] * count, pa.map_(pa.string(), pa.int8())),
        "picture": pa.array([bytes([0, 255, n % 256]) * 500 for n in range(count)]),
        "outline": pa.array(["1 2," * 30_000] * count),
        "key": pa.array([n.to_bytes(16) for n in range(count)], pa.binary(16)),
        "nothing": pa.nulls(count),
        "half": pa.array(np.ones(count, np.float16)),
        "far": pa.array([2**60] * count, pa.timestamp("us")),
        "local": pa.array([0] * count, pa.timestamp("us", tz="No/Where")),
        "soak": pa.array([5] * count, pa.duration("s")),
        "cost": pa.array([decimal.Decimal("1.50")] * count),
    }
    plain = pd.DataFrame(rows[1:], columns=rows[0]).to_dict("list")
    pq.write_table(pa.table(odd | plain), file := io.BytesIO())
    return file.getvalue()


def test_parquet_columns_that_are_not_used_may_be_of_any_type(make_folder, tmp_path):
    catch = analysis.check(make_folder({"catch.csv": with_odd_columns(CATCH)})).catch
    assert catch.kg.sum() == 1000 * sum(CATCH_T)
    days = with_odd_columns(DAYS)
    indices = {"survey": {"formula": "kg ~ year", "records": "days"}}
    logged = analysis.check(logbooks(make_folder, days, indices=indices))
    assert (logged.catch.kg.sum(), list(logged.index.value)) == (LOGGED_KG, [17] * 3)
    path = saved(tmp_path, days)
    assert analysis.standardise(path, "kg ~ year").index.estimate == pytest.approx([17] * 3)
    assert len(sizes(path)) == len(DAYS) - 1
    with pytest.raises(InputError, match="row 2, column tags: it is not a number, a date or text"):
        analysis.standardise(path, "kg ~ year + tags")
    path = saved(tmp_path, with_odd_columns(BOTH))
    drafted = analysis.check(analysis.new(tmp_path / "stock", data=path))
    assert drafted.catch.kg.sum() == 1000 * sum(CATCH_T)
