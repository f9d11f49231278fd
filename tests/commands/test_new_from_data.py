"""`new --data` reads simulated tables as they were made, and asks where it would have to guess."""

import os
import re
import shlex
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import analysis
from tests.folders import CATCH_T, RATES, ROOT, real, stockbook

YEARS = list(range(2000, 2016))
CATCH = np.array(CATCH_T, float)
RATE = np.array(RATES)
EFFORT = CATCH / RATE
SPREAD = np.linspace(0.1, 0.3, 16)
SHARE = np.linspace(0.2, 0.7, 16)


def table(**columns):
    return pd.DataFrame({"Year": YEARS} | columns)


def saved(directory, tables):
    for name, content in tables.items():
        content.to_csv(directory / name, index=False, na_rep="NA")
    return [directory / name for name in tables]


def drafted(directory, tables, **answers):
    return analysis.check(analysis.new(directory / "new", data=saved(directory, tables), **answers))


LAYOUTS = {
    "tidy": ({"a.csv": table(catch_t=CATCH), "b.csv": table(index=RATE)}, {}),
    "one": ({"a.csv": table(**{"Landings (t)": CATCH, "kg/day": RATE, "TAC (t)": 9})}, {}),
    "no unit": ({"a.csv": table(catch=CATCH / 1000, cpue=RATE, geom=2)}, {"catch_unit": "kt"}),
    "unit column": ({"a.csv": table(catch=CATCH * 1000, unit="kg", cpue=RATE)}, {}),
    "two times": (
        {"a.csv": pd.DataFrame({"obsC": CATCH, "timeC": YEARS, "obsI": RATE, "timeI": YEARS})},
        {"catch_unit": "t"},
    ),
    "fleets and their total": (
        {
            "CatchNorth.csv": table(Pot=CATCH * SHARE, Net=CATCH * (1 - SHARE), Total=CATCH),
            "cpueNorth.csv": table(Pot=RATE),
        },
        {"catch_unit": "t"},
    ),
    "gears in rows": (
        {
            "landings.csv": pd.concat(
                [
                    table(gear="pot", tonnes=CATCH * SHARE),
                    table(gear="net", tonnes=CATCH * (1 - SHARE)),
                ]
            ),
            "survey.csv": table(index="spring", value=RATE),
        },
        {},
    ),
    "row numbers": (
        {"catch.csv": table(X=range(1, 17), pot=CATCH), "cpue.csv": table(X=range(16), pot=RATE)},
        {"catch_unit": "t"},
    ),
    "effort": ({"a.csv": table(catch_t=CATCH, boats=7, boatdays=EFFORT)}, {}),
    "effort apart": ({"catch.csv": table(t=CATCH), "effort.csv": table(pots=EFFORT)}, {}),
    "effort, not the index": (
        {"a.csv": table(catch_t=CATCH, index=5, f=EFFORT)},
        {"effort": "f"},
    ),
    "one species of two": (
        {"a.csv": table(blue=CATCH, red=CATCH[::-1], days=EFFORT)},
        {"catch": "blue", "catch_unit": "t"},
    ),
    "one stock of two": (
        {
            "a.csv": pd.concat(
                [table(stock="A", catch_t=CATCH, cpue=RATE), table(stock="B", catch_t=-9)]
            )
        },
        {"keep": "stock=A"},
    ),
    "odd year": (
        {"a.csv": table(catch_t=CATCH, cpue=RATE).rename(columns={"Year": "Vuosi"})},
        {"year": "vuosi"},
    ),
    "fishing years": (
        {"a.csv": table(catch_t=CATCH, cpue=RATE, Year=[f"{y - 1}/{y % 100:02d}" for y in YEARS])},
        {"year_start_month": 7},
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(tmp_path, layout):
    tables, answers = LAYOUTS[layout]
    found = drafted(tmp_path, tables, **answers)
    assert list(found.years) == found.index.year.tolist() == YEARS
    assert found.catch.annual_kg == pytest.approx(1000 * CATCH)
    assert found.index.value.tolist() == pytest.approx(RATES)
    assert (found.settings.model, found.settings.data_status) == ("surplus-production", "real")
    for name in tables:
        assert (found.folder / name).read_bytes() == (tmp_path / name).read_bytes()


@pytest.mark.parametrize(
    "layout", [name for name in LAYOUTS if LAYOUTS[name][1] and "," not in name]
)
def test_what_the_tables_do_not_show_is_asked(tmp_path, layout):
    tables, answers = LAYOUTS[layout]
    files = saved(tmp_path, tables)
    with pytest.raises(analysis.InputError) as caught:
        analysis.new(tmp_path / "new", data=files)
    flags = {"--" + argument.replace("_", "-") for argument in answers}
    assert set(re.findall(r"as in (--\S+)", str(caught.value))) == flags
    assert not (tmp_path / "new").exists()

    folder = analysis.new(tmp_path / "new", data=files, ask=lambda x: str(answers[x.argument]))
    assert analysis.check(folder).catch.annual_kg == pytest.approx(1000 * CATCH)


@pytest.mark.parametrize(
    ("columns", "flag"),
    [
        ({"catch_t": CATCH, "catch_kg": 1000 * CATCH, "cpue": RATE}, "--catch catch_t"),
        ({"catch_t": CATCH, "landings_t": SHARE * CATCH, "cpue": RATE}, "--catch catch_t"),
        ({"reported_t": CATCH, "adjusted_t": CATCH / SHARE, "cpue": RATE}, "--catch reported_t"),
        ({"pot_t": CATCH, "net_t": 3, "total_t": 2 * CATCH, "cpue": RATE}, "--catch pot_t"),
        ({"Catch (tons)": CATCH, "cpue": RATE}, "--catch-unit t"),
        ({"catch_t": CATCH, "cpue_nominal": RATE, "cpue_std": RATE}, "--index cpue_nominal"),
        ({"catch_t": CATCH, "log_cpue": RATE}, "--index log_cpue"),
        ({"catch_t": CATCH, "x": RATE}, "--index x"),
        ({"catch_t": CATCH, "days": EFFORT, "hooks": EFFORT}, "--effort days"),
        ({"catch_t": CATCH, "cpue": RATE, "se": SPREAD}, "--error-type log-se"),
        ({"catch_t": CATCH, "cpue": RATE, "cv": 100 * SPREAD}, "--error-type log-se"),
        ({"catch_t": CATCH, "cpue": RATE, "survey": RATE, "se": SPREAD}, "--errors se"),
    ],
)
def test_what_has_two_readings_is_asked(tmp_path, columns, flag):
    with pytest.raises(analysis.InputError, match=rf"as in {flag}\.$"):
        drafted(tmp_path, {"a.csv": table(**columns)})


@pytest.mark.parametrize(
    ("columns", "answers", "cv"),
    [
        ({"cpue": RATE, "cv": SPREAD}, {}, SPREAD),
        ({"index": RATE, "cv": SPREAD}, {"errors": "none"}, 0 * SPREAD),
        ({"cpue": RATE, "CV (%)": 100 * SPREAD}, {}, SPREAD),
        ({"cpue": RATE, "cpue_cv": SPREAD, "catch_cv": 0.05}, {}, SPREAD),
        ({"cpue": 500 * RATE, "se": 500 * RATE * SPREAD}, {}, SPREAD),
        ({"cpue": RATE, "se": RATE * SPREAD}, {"error_type": "se"}, SPREAD),
        ({"cpue": 500 * RATE, "se": np.log1p(SPREAD**2) ** 0.5}, {}, SPREAD),
        ({"cpue": RATE, "log_se": np.log1p(SPREAD**2) ** 0.5}, {}, SPREAD),
        ({"cpue": RATE, "se": 0.2}, {}, 0 * SPREAD),
    ],
)
def test_errors_beside_the_index(tmp_path, columns, answers, cv):
    found = drafted(tmp_path, {"a.csv": table(catch_t=CATCH, **columns)}, **answers)
    assert found.index.cv.tolist() == pytest.approx(cv)


def test_a_workbook_with_a_sheet_for_each_table(tmp_path):
    with pd.ExcelWriter(tmp_path / "stock.xlsx") as book:
        pd.DataFrame({"Notes": ["Simulated"]}).to_excel(book, sheet_name="About", index=False)
        table(pot_t=CATCH, net_t=5).to_excel(book, sheet_name="Landings", index=False)
        table(pot=RATE, net=2 * RATE).to_excel(book, sheet_name="CPUE", index=False)
        table(net=SPREAD, pot=0.2).to_excel(book, sheet_name="CV", index=False)
    found = analysis.check(analysis.new(tmp_path / "new", data=tmp_path / "stock.xlsx"))
    assert found.catch.annual_kg == pytest.approx(1000 * (CATCH + 5))
    nets = found.index[found.index.name == "net"]
    assert nets.value.tolist() == pytest.approx(2 * RATE)
    assert nets.cv.tolist() == pytest.approx(SPREAD)


def test_each_fleets_effort_goes_with_its_own_catch(tmp_path):
    columns = {"pot_t": CATCH, "net_t": 6.0, "net_days": 3.0, "pot_days": EFFORT}
    index = drafted(tmp_path, {"a.csv": table(**columns)}).index
    assert index.value[index.name == "pot"].tolist() == pytest.approx(RATES)
    assert index.value[index.name == "net"].tolist() == pytest.approx([2] * 16)


def test_years_that_cannot_be_read_are_shown(tmp_path):
    grouped = table(Year=[f"{year:,}" for year in YEARS], catch_t=CATCH, cpue=RATE)
    with pytest.raises(analysis.InputError, match="row 2 has '2,000' for its Year, not a year"):
        drafted(tmp_path, {"a.csv": grouped})


def test_a_monthly_catch_from_a_september_to_an_august_raises_the_question(tmp_path):
    months = pd.period_range("2000-09", "2005-08", freq="M")
    tables = {
        "a.csv": pd.DataFrame({"year": months.year, "month": months.month, "catch_t": 1, "cpue": 2})
    }
    with pytest.raises(analysis.InputError, match="as in --year-start-month 9"):
        drafted(tmp_path, tables)
    assert drafted(tmp_path, tables, year_start_month=9).catch.annual_kg.tolist() == [12_000] * 5


def test_a_file_with_no_use_is_refused(tmp_path):
    tables = {"a.csv": table(catch_t=CATCH, cpue=RATE), "b.csv": table(rain=RATE)}
    with pytest.raises(analysis.InputError, match=r"b\.csv: it is not the table of the catch"):
        drafted(tmp_path, tables)


def test_the_choices_in_the_comments_can_be_made(tmp_path):
    folder = drafted(tmp_path, LAYOUTS["tidy"][0]).folder
    text = (folder / "assessment.yml").read_text()
    (folder / "assessment.yml").write_text(re.sub(r"(?m)^# (?=\w+:$|  \w+: )", "", text))
    settings = analysis.check(folder).settings
    assert not settings.advice.has_default_target
    assert settings.parameters.first_depletion.prior.mean == 0.5


def test_the_command_takes_files_after_one_flag_or_after_each(tmp_path):
    saved(tmp_path, {"catch.csv": table(catch=CATCH), "cpue.csv": table(pots=RATE)})
    folder = tmp_path / "new"
    catch = tmp_path / "catch.csv"
    index = tmp_path / "cpue.csv"
    refused = stockbook("new", folder, "--data", catch, "--data", index)
    assert refused.returncode == 2
    assert "--catch-unit t" in refused.stderr
    assert not folder.exists()

    done = stockbook("new", folder, "--data", catch, index, "--catch-unit", "thousand_lb")
    assert done.returncode == 0
    assert "Catch: column catch of catch.csv, in thousands of pounds." in done.stderr


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="there is no pseudo-terminal")
def test_at_a_terminal_the_unit_is_asked_until_it_is_one(tmp_path):
    (file,) = saved(tmp_path, {"a.csv": table(catch=CATCH, cpue=RATE)})
    keyboard, terminal = os.openpty()
    os.write(keyboard, b"tons\nlb\n")
    command = [sys.executable, "-m", "analysis", "new", tmp_path / "new", "--data", file]
    subprocess.run(command, cwd=ROOT, stdin=terminal, stderr=terminal, check=True, timeout=300)
    shown = os.read(keyboard, 10_000).decode()
    os.close(keyboard)
    os.close(terminal)
    assert "its heading gives no unit" in shown
    assert analysis.check(tmp_path / "new").catch.annual_kg == pytest.approx(0.45359237 * CATCH)


@pytest.mark.parametrize(
    ("stock", "answers"),
    [
        ("albacore", {"catch_unit": "thousand_t"}),
        ("deep-water-fish", {"catch_unit": "t"}),
        ("northern-prawn", {"catch_unit": "t", "catch": "tiger"}),
        ("pink-ling", {"catch_unit": "t"}),
        ("swordfish", {"catch_unit": "t"}),
    ],
)
def test_public_tables_as_found_agree_with_their_tidy_copies(tmp_path, stock, answers):
    source = real(f"stocks/{stock}")
    files = sorted((source / "as-found").iterdir())
    found = analysis.check(analysis.new(tmp_path / "new", data=files, **answers))
    catch = pd.read_csv(source / "catch.csv")
    assert list(found.years) == catch.year.tolist()
    assert found.catch.annual_kg == pytest.approx(1000 * catch.catch_t.to_numpy())

    tidy = pd.read_csv(source / "index.csv")
    tidy = tidy.sort_values(["year", "series"] if "series" in tidy else "year")
    assert found.index.year.tolist() == tidy.year.tolist()
    assert found.index.value.tolist() == pytest.approx(tidy["index"].tolist())
    if "cv" in tidy:
        # The tidy copy has the source's standard errors of the log under the heading cv.
        assert found.index.name.tolist() == tidy.series.tolist()
        assert np.sqrt(np.log1p(found.index.cv**2)).tolist() == pytest.approx(tidy.cv.tolist())
    else:
        assert not found.index.cv.any()


def test_the_readme_leads_from_one_table_to_a_fit(tmp_path):
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    tutorial = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    shown = re.search(r"```csv\n(.*?)```", readme, re.DOTALL)[1].splitlines()
    catch, index = (x.split()[1:] for x in re.findall(r"```csv\n(.*?)```", tutorial, re.DOTALL)[:2])
    rest = [f"{row},{rate.split(',')[1]}" for row, rate in zip(catch, index, strict=True)]
    new, build = (
        shlex.split(line, comments=True)[1:]
        for line in re.findall(r"(?m)^stockbook .*", readme)[:2]
    )
    (tmp_path / new[-1]).write_text("\n".join([*shown, *rest[len(shown) - 1 :]]))
    in_place = [tmp_path / word if word in (new[1], new[-1]) else word for word in new]
    assert stockbook(*in_place).returncode == 0

    assert build == ["build", new[1]]
    results = analysis.fit(tmp_path / build[1])
    assert results.status == "ok"
    assert results.catch_t == pytest.approx([float(row.split(",")[1]) for row in catch])
