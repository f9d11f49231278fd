"""A table gives the same result in any ordinary form, and a doubtful one is refused."""

import datetime
import gzip
import io
import json

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import analysis
from analysis.models import load
from tests.folders import (
    CATCH,
    CATCH_T,
    INDEX,
    RATES,
    SETTINGS,
    monthly_tables,
    problems,
    write_assessment,
)
from tests.length_folders import write_length_assessment

MONTHLY = pd.read_csv(io.StringIO(monthly_tables(1, seed=5)["catch.csv"])).eval(
    "catch_kg = catch_kg / 8"
)
DAYS = pd.to_datetime(MONTHLY[["year", "month"]].assign(day=28))


def dated(dates):
    return MONTHLY[["fleet", "catch_kg"]].assign(Date=dates)


def workbook(**sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for name, table in sheets.items():
        sheet = book.create_sheet(name)
        for row in [["Landings by year"], [], list(table), *table.to_numpy(object).tolist()]:
            sheet.append(row)
    book.save(saved)
    return saved.getvalue()


FORMS = {
    "gzip": lambda: gzip.compress(MONTHLY.to_csv(index=False).encode()),
    "xlsx": lambda: workbook(notes=pd.DataFrame({"a": [1], "b": [2]}), landings=MONTHLY),
    "xlsx of two tables": lambda: workbook(Index=MONTHLY[:5], Catch=MONTHLY),
    "xlsx with dates": lambda: workbook(landings=dated(DAYS.dt.date)),
    "parquet": lambda: MONTHLY.astype({"fleet": "category"}).to_parquet(),
    "parquet with dates": lambda: dated(DAYS).to_parquet(),
    "UTF-16 with no mark": lambda: MONTHLY.to_csv(index=False, sep="\t").encode("utf-16-le"),
    "write.csv": lambda: MONTHLY.to_csv(quoting=2),
    "write.table": lambda: MONTHLY.set_axis(MONTHLY.index + 1).to_csv(
        sep=" ", quoting=2, index_label=False
    ),
    "day first": lambda: dated(DAYS.dt.strftime("%d/%m/%Y")).to_csv(index=False),
    "months only": lambda: dated(DAYS.dt.strftime("%b %Y")).to_csv(index=False),
    "serial dates": lambda: dated((DAYS - datetime.datetime(1899, 12, 30)).dt.days).to_csv(
        index=False
    ),
    "wrapped heading": lambda: MONTHLY.rename(columns={"catch_kg": "Catch\n(kgs)"}).to_csv(
        index=False
    ),
    "pounds": lambda: (
        MONTHLY.assign(CatchLb=MONTHLY.catch_kg / 0.45359237).drop(columns="catch_kg").to_csv()
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_forms(make_folder, form):
    index = {"index.csv": "year,index\n2001,2\n2002,1"}
    clean = analysis.check(make_folder({"catch.csv": MONTHLY.to_csv(index=False)} | index)).catch
    catch = analysis.check(make_folder({"catch.csv": FORMS[form]()} | index)).catch
    assert (catch.years, catch.fleets) == (clean.years, clean.fleets)
    np.testing.assert_allclose(catch.kg, clean.kg)


def test_a_code_page_can_be_named(make_folder):
    files = {"catch.csv": CATCH.replace("pot", "ловушки").encode("cp1251")}
    assert "Windows-1252" in analysis.check(make_folder(files)).notes[0]
    named = analysis.check(make_folder(files, tables={"catch": {"encoding": "cp1251"}}))
    assert (named.catch.fleets, named.notes) == (("ловушки",), [])


@pytest.mark.parametrize("heading", ["{}mm", "X{}", "L{} (mm)"])
def test_wide_compositions_are_the_long_ones(tmp_path, heading):
    counts = {("2003", "M"): [4, 0, 9], ("2004", "female"): [1, 7, 2]}
    long = [
        f"{y},survey,{sex},{30 + 10 * i},{n}"
        for (y, sex), row in counts.items()
        for i, n in enumerate(row)
    ]
    wide = [f"{y},survey,{sex},{','.join(map(str, row))}" for (y, sex), row in counts.items()]
    texts = (
        ["year,fleet,sex,size_mm,count", *long],
        ["year,fleet,sex," + ",".join(heading.format(mm) for mm in (30, 40, 50)), *wide],
    )
    unit = {"compositions": {"size_unit": "mm"}}
    found = [
        analysis.check(
            write_length_assessment(tmp_path, {"compositions.csv": "\n".join(text)}, tables=unit)
        )
        for text in texts
    ]
    pd.testing.assert_frame_equal(*(x.compositions.drop(columns="row") for x in found))
    if "mm" not in heading:
        unitless = write_length_assessment(tmp_path, {"compositions.csv": "\n".join(texts[1])})
        assert "column x30: its size classes have no unit" in problems(unitless)[0]


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("index.csv", INDEX + "2003,cpue,0.9", "row 18: it repeats the series and date of row 5"),
        (
            "index.csv",
            INDEX.replace("2003,cpue", "2003,cpeu"),
            "row 5, column series: 'cpeu' looks like a slip",
        ),
        (
            "index.csv",
            INDEX.replace("series", "seris"),
            "column seris: it would not be read. Write 'series'",
        ),
        (
            "index.csv",
            INDEX.replace("0.84", "#DIV/0!"),
            "row 5, column index: '#DIV/0!' comes from dividing",
        ),
        ("index.csv", INDEX.replace("0.84", "-0.84"), "row 5, column index: -0.84 is negative"),
        ("catch.csv", CATCH.replace("260000", "NA"), "row 5, column catch_kg: there is no value"),
        ("index.csv", INDEX.replace("0.84", '"0.84'), "row 5: a quote is not closed"),
        (
            "catch.csv",
            CATCH + "2016,pot,75",
            "row 18, column catch_kg: 'pot' is about 933 times smaller",
        ),
        ("catch.csv", CATCH + ",,2040000", "row 18, column fleet: there is no name"),
        ("catch.csv", CATCH + "2015,Total,70000", "row 18, column fleet: 'Total' looks like a sum"),
        (
            "catch.csv",
            dated(DAYS.dt.strftime("01/%m/%Y")).to_csv(index=False),
            "row 4, column date: '01/02/2000' could",
        ),
        ("catch.csv", workbook(a=MONTHLY, b=MONTHLY), "sheets a and b could each be the table"),
        ("catch.csv", workbook(a=MONTHLY)[:-50], "cannot be read as a workbook"),
        ("catch.csv", gzip.compress(CATCH.encode())[:-9], "cannot be read"),
    ],
    ids=range(14),
)
def test_faults(make_folder, name, content, expected):
    found = problems(make_folder({name: content}))[0]
    assert found.startswith(name)
    assert expected in found


def test_months_in_another_unit_are_refused_unless_that_is_meant(make_folder):
    table = MONTHLY.assign(
        catch_kg=np.where((MONTHLY.year == 2007) & (MONTHLY.month > 9), 2.1, 2000)
    )
    files = {"catch.csv": table.to_csv(index=False), "index.csv": "year,index\n2001,2\n2002,1"}
    assert "as if its unit had changed" in problems(make_folder(files))[0]
    assert (
        analysis.check(make_folder(files, tables={"catch": {"check_slips": False}})).years[-1]
        == 2007
    )


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("2003,survey,femail,40,5", "row 2, column sex: 'femail' is not a sex"),
        ("2003,survy,F,40,5", "row 2: 'survy' is not under fleets or surveys. Write 'survey'"),
        ("2003,survey,F,40,0\n2003,survey,F,50,0", "row 2: this sample holds no animals"),
    ],
)
def test_faults_in_compositions(tmp_path, rows, expected):
    tables = {"compositions.csv": "year,fleet,sex,size_mm,count\n" + rows}
    assert expected in problems(write_length_assessment(tmp_path, tables))[0]


def test_zero_effort_is_not_taken_as_a_catch_rate(tmp_path):
    rows = [f"{2000 + i % 4},{5 + i % 7},{0 if i == 9 else 1 + i % 3}" for i in range(60)]
    (tmp_path / "days.csv").write_text("\n".join(["year,catch,hours", *rows]))
    with pytest.raises(analysis.InputError, match="row 11"):
        analysis.standardise(tmp_path / "days.csv", "catch ~ year + offset(log(hours))", "poisson")


def test_settings_as_editors_save_them(make_folder):
    text = "".join(f"{key}: {json.dumps(value)}\r\n" for key, value in SETTINGS.items())
    for encoding in ("utf-8-sig", "utf-16"):
        folder = make_folder({"assessment.yml": text.replace("0.25", "25e-2").encode(encoding)})
        assert analysis.check(folder).settings.biology.natural_mortality_per_year == 0.25
    assert (
        'line 8: this is not valid YAML (found duplicate key "title"'
        in problems(make_folder({"assessment.yml": text + "title: Again"}))[0]
    )
    on_bound = make_folder(parameters={"xi": {"start": 1, "bounds": [1, 2]}})
    assert "parameters.xi: the start is on or outside the bounds" in problems(on_bound)[0]


@given(st.randoms(use_true_random=False), st.sampled_from(["kg", "t", "lb"]), st.floats(1e-6, 1e6))
def test_row_order_units_and_the_scale_of_an_index_change_nothing(
    tmp_path_factory, random, unit, scale
):
    def objective(catch, index):
        setup = load(
            write_assessment(
                tmp_path_factory.mktemp("stock"), {"catch.csv": catch, "index.csv": index}
            )
        )
        theta = np.array([13.0 if p.role == "size" else p.value for p in setup.parameters])
        value, gradient = setup.build().objective(theta)
        return [value, *gradient]

    per_t = {"kg": 1000, "t": 1, "lb": 1000 / 0.45359237}[unit]
    catch = [f"{year},{t * per_t:.12e}" for year, t in enumerate(CATCH_T, 2000)]
    index = [f"{year},{rate * scale:.12e}" for year, rate in enumerate(RATES, 2000)]
    random.shuffle(catch)
    random.shuffle(index)
    changed = objective(
        "\n".join([f"year,catch_{unit}", *catch]), "\n".join(["year,index", *index])
    )
    assert changed == pytest.approx(objective(CATCH, INDEX), rel=1e-8, abs=1e-8)


def test_cells_are_read_as_typed_and_never_as_the_parser_guesses(make_folder):
    grouped = "year;catch_kg\n" + "".join(f"{y};{t}.250\n" for y, t in enumerate(CATCH_T, 2000))
    assert "thousands separator" in problems(make_folder({"catch.csv": grouped}))[0]
    fleets = CATCH.replace("pot", "007") + CATCH.partition("\n")[2].replace("pot", "7.10")
    assert analysis.check(make_folder({"catch.csv": fleets})).catch.fleets == ("007", "7.10")
