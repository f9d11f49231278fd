"""Each step from the records to the tables, against a worked example or plain arithmetic."""

import gzip

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from analysis import check
from analysis.fishery.logbooks.context import Context
from analysis.fishery.logbooks.days import fisher_days
from analysis.fishery.logbooks.exclusions import exclude
from analysis.fishery.logbooks.mixture import best_mixture
from analysis.fishery.logbooks.moon import moonlight
from analysis.fishery.logbooks.records import read_records
from analysis.fishery.logbooks.targeting import classify
from analysis.inputs.calendar import Calendar
from analysis.inputs.settings.document import Document
from analysis.inputs.settings.logbooks import Logbooks
from analysis.models import load
from tests.fishery.logbooks.folders import logbook_rows, write_logbooks
from tests.folders import problems

ROWS = logbook_rows()
ANNUAL_KG = ROWS.groupby(ROWS.date.dt.year).kg.sum().to_numpy()
WORKED = """date,boat,grid,species,kg,number,hours,gear
2001-03-01,a,A1,crab,10,,4,pot
2001-03-01,A,B1,Crab ,6,,3,pot
2001-03-01,a,B1,prawn,30,,3,pot
2001-03-02,a,A1,crab,,40,5,
2001-03-02,b,A1,bugs,50,,,
2001-03-03,b,B1,bugs,50,,8,
2001-03-03,b,B1,prawn,2,,8,
2001-03-04,b,A2,prawn,60,,8,
"""


def worked(tmp_path, tables=None, **settings):
    for name, text in ({"logbooks.csv": WORKED} | (tables or {})).items():
        (tmp_path / name).write_text(text)
    usual = {"file": "logbooks.csv", "stock": "crab", "kg_per_animal": 0.5, "least_boats": 1}
    usual["species"] = {name: [name] for name in ("crab", "prawn", "bugs")}
    plan = Logbooks(**usual | settings)
    context = Context(
        plan, Calendar(), Document("x", {}, None), {n: tmp_path / n for n in plan.files}, None
    )
    records = read_records(context)[0]
    table, kg, _ = fisher_days(context, records)
    return context, classify(context, records, table, kg)[0]


def test_a_day_sums_its_catch_and_sits_where_most_was_caught(tmp_path):
    days = worked(tmp_path)[1]
    assert days["catch"].tolist() == [16, 20, 0, 0, 0]
    assert days.grid.tolist() == ["B1", "A1", "A1", "B1", "A2"]
    np.testing.assert_equal(days.hours.to_numpy(), [7, 5, np.nan, 8, 8])


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ({"share": 0.2}, [10, 10]),
        ({"table": "shares.csv"}, [45, 5]),
        ({"against": ["prawn"], "ratio_years": [2001, 2001]}, [50, 50 * 6 / 38]),
        ({"share": 1, "where": {"grid": ["B1"]}}, [0, 50]),
    ],
)
def test_a_broader_group_is_allocated(tmp_path, rule, expected):
    tables = {"shares.csv": "grid,share\na1,0.9\nB1,0.1\n"}
    days = worked(tmp_path, tables, allocations=[{"group": "bugs"} | rule])[1]
    assert days["catch"].tolist()[2:4] == pytest.approx(expected)


def test_gear_targeting_and_zeros_follow_the_catch(tmp_path):
    days = worked(
        tmp_path,
        {
            "prices.csv": "year,group,price\n2000,crab,10\n2002,crab,30\n2001,prawn,10\n",
            "open.csv": "grid,open\nA1,0.5\n",
        },
        gear_from_catch={
            "groups": ["prawn"],
            "below": "scallop",
            "above": "prawn",
            "threshold_kg": 3.266,
        },
        lookups=["open.csv"],
        targeting={
            "proportion": {"relative_prices": {"prawn": 0.25}, "cutoff": 0.7},
            "revenue": {"prices": "prices.csv"},
            "zeros": {"associated": ["bugs"], "indicators_kg": {"prawn": None}},
        },
    )[1]
    assert days.gear.tolist() == ["pot", "scallop", "scallop", "scallop", "prawn"]
    assert days.on_target.tolist()[:2] == [False, True]  # 16 / (16 + 7.5) is 68%
    assert days.target.tolist()[:3] == ["mixed", "target", "non-target"]
    assert days.false_zero.tolist() == [False, False, False, False, True]
    np.testing.assert_equal(days.open.to_numpy(), [np.nan, 0.5, 0.5, np.nan, np.nan])


@pytest.mark.parametrize(
    ("rule", "records", "kg"),
    [
        ({"rule": "no-catch"}, 3, 0),
        ({"rule": "missing", "columns": ["hours", "gear"]}, 4, 20),
        ({"rule": "range", "column": "number", "limits": [0, 30]}, 1, 20),
        ({"rule": "keep", "column": "grid", "values": ["A1"]}, 3, 16),
        ({"rule": "few-days", "least": 3}, 2, 36),
        ({"rule": "minor-fishers", "share": 0.01}, 3, 0),
        ({"rule": "minor-grids", "share": 0.45}, 3, 16),
    ],
)
def test_each_rule_reports_what_it_removes(tmp_path, rule, records, kg):
    first, removed, last = exclude(*worked(tmp_path, exclusions=[rule]))[1]
    assert (removed.records, removed.catch_t) == (records, kg / 1000)
    assert first.records - records == last.records


def test_the_moon_is_full_and_new_at_known_eclipses():
    assert moonlight(pd.to_datetime(["2018-01-31", "2012-11-14"])) == pytest.approx(
        [1, 0], abs=0.01
    )


def test_the_mixture_finds_its_components_and_their_boundary():
    rng, edges = np.random.default_rng(1), np.linspace(-8, 8, 81)
    values = np.concatenate([rng.normal(mean, 0.7, 20000) for mean in (-3, 0, 2)])
    counts = np.histogram(values, edges)[0].astype(float)
    fits = [best_mixture(edges[1:] - 0.1, counts, k) for k in (1, 2, 3)]
    assert fits[0][1] > fits[1][1] > fits[2][1]
    assert expit(fits[2][0].top_boundary()) == pytest.approx(expit(1), abs=0.01)


def test_the_harvest_keeps_the_records_that_the_catch_rates_exclude(tmp_path):
    rule = {"rule": "keep", "column": "region", "values": ["bay"]}
    fleets = [{"fleet": "reef", "where": {"region": ["reef"]}}, {"fleet": "rest"}]
    catch = check(write_logbooks(tmp_path, ROWS, exclusions=[rule], harvest=fleets)).catch
    np.testing.assert_allclose(catch.annual_kg, ANNUAL_KG)
    reef = ROWS[ROWS.grid == "B1"]
    np.testing.assert_allclose(
        catch.kg[catch.fleets.index("reef")].sum(axis=0), reef.groupby(reef.date.dt.month).kg.sum()
    )


def test_recreational_harvest_follows_the_published_steps(tmp_path):
    surveys = (
        "year,method,catch_t,identified,unspecified\n"
        "2001,old,40,80,0\n2002,new,10,50,25\n2003,old,20,80,0\n"
    )
    rule = {"fleet": "rec", "surveys": "rec.csv", "index": "cpue", "standard_method": "new"}
    assessment = check(write_logbooks(tmp_path, ROWS, {"rec.csv": surveys}, recreational=rule))
    rate, known = assessment.index.value.to_numpy(), np.array([20, 15, 10])  # 15 t against 30 t
    expected = rate * (known / rate[1:4]).mean()
    expected[1:4] = known
    pot, rec = assessment.catch.kg
    np.testing.assert_allclose(
        rec, 1000 * expected[:, None] * pot / pot.sum(axis=1, keepdims=True), rtol=1e-6
    )


def test_history_is_carried_back_along_a_trend(tmp_path):
    variants = {"boats": {"trend": "boats.csv"}, "tapered": {"taper_until": 1999, "multiplier": 2}}
    rule = {
        "fleet": "pot",
        "first_year": 1995,
        "variants": variants,
        "reported": "early.csv",
        "share": 0.5,
    }
    tables = {"boats.csv": "year,value\n1996,10\n2000,50\n", "early.csv": "year,catch_t\n1995,2\n"}
    assessment, first = check(write_logbooks(tmp_path, ROWS, tables, history=rule)), ANNUAL_KG[0]
    np.testing.assert_allclose(
        assessment.catch.annual_kg[:6], [1000, *(first * np.arange(1, 6) / 5)]
    )
    tapered = list(assessment.logbooks.history["tapered"].values())
    np.testing.assert_allclose(tapered, 2 * np.linspace(1, first / 1000, 5))


def test_effort_and_gear_corrections_undo_a_planted_creep(tmp_path):
    plain = check(write_logbooks(tmp_path, ROWS)).index.value.to_numpy()
    age, boat = ROWS.date.dt.year - 2000, ROWS.boat.str[9:].astype(int)
    gear = pd.DataFrame(
        {"boat": ROWS.boat, "year": age + 2000, "hp": 100 + 3 * age * (1 + boat % 4)}
    )
    crept = ROWS.assign(
        kg=ROWS.kg * (1 + age / 15) * gear.hp / 100, hours=ROWS.hours.mask(age % 3 == 0)
    )
    tables = {
        "gear.csv": gear.drop_duplicates().to_csv(index=False),
        "pots.csv": "year,region,pots\n" + "2000,bay,50\n2015,bay,100\n" * 3,
    }
    assessment = check(
        write_logbooks(
            *(tmp_path, crept, tables),
            impute={"hours": "region"},
            effort_offset={"observations": "pots.csv", "reference": 50, "same_as": {"reef": "bay"}},
            gear_power={"table": "gear.csv", "formula": "log(catch) ~ year + log(hp) + (1 | boat)"},
            indices={
                "cpue": {
                    "formula": "log(catch) ~ year + hours + offset(log(effort_offset * "
                    "fishing_power)) + (1 | boat)"
                }
            },
        )
    )
    assert assessment.logbooks.indices[0].rows == len(ROWS)
    corrected = assessment.index.value.to_numpy()
    np.testing.assert_allclose(corrected / corrected.mean(), plain / plain.mean(), rtol=0.05)


def test_through_is_the_same_as_deleting_the_later_records(tmp_path):
    cut = load(write_logbooks(tmp_path, ROWS), through=2010).assessment
    alone = check(write_logbooks(tmp_path, ROWS[ROWS.date.dt.year <= 2010]))
    pd.testing.assert_frame_equal(cut.index, alone.index)
    assert cut.logbooks.reading == alone.logbooks.reading


def test_an_unfinished_year_is_left_out(tmp_path):
    assessment = check(write_logbooks(tmp_path, ROWS[ROWS.date < "2015-06-01"]))
    assert (assessment.years[-1], assessment.index.year.max()) == (2014, 2014)
    assert "2015 stops at May" in assessment.notes[0]


@pytest.mark.parametrize(
    "saved",
    [
        lambda rows: gzip.compress(rows.to_csv(index=False).encode()),
        lambda rows: ("Extract\n\n" + rows.to_csv(index=False, sep=";", decimal=",")).encode(
            "utf-16"
        ),
        lambda rows: rows.to_csv(date_format="%d/%m/%Y", lineterminator="\r\n"),
        lambda rows: rows.to_csv(index=False, date_format="%m/%d/%Y 0:00"),
        lambda rows: rows.rename(columns=str.upper).to_csv(
            index=False, date_format="%d-%b-%y", sep="\t"
        ),
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, saved):
    np.testing.assert_allclose(
        check(write_logbooks(tmp_path, saved(ROWS))).catch.annual_kg, ANNUAL_KG
    )


@pytest.mark.parametrize(
    ("rows", "changes", "expected"),
    [
        (
            ROWS[ROWS.date.dt.day <= 12].to_csv(date_format="%d/%m/%Y"),
            {},
            "could have the day or the month first",
        ),
        (
            ROWS.assign(kg=ROWS.kg.mask(ROWS.index % 9 == 4, -999)),
            {},
            "row 6, column kg: this cannot be read",
        ),
        (
            ROWS.assign(date=ROWS.date.mask(ROWS.index == 0, "1905-01-01")),
            {},
            "no records for 1906",
        ),
        (ROWS.assign(depth=-999), {"columns": {"depth": "depth"}}, "code for a missing value"),
        (ROWS.assign(species=ROWS.species.mask(ROWS.index == 9, "Crabs")), {}, "another spelling"),
        (ROWS.rename(columns={"grid": "Species name"}).drop(columns="species"), {}, "Add species"),
        (ROWS, {"stock": "crabs"}, "has no 'crabs'. Write 'crab'"),
        (ROWS, {"columns": {"pots": "Lifts"}}, "no column 'lifts'"),
        (ROWS, {"harvest": [{"fleet": "bay", "where": {"region": ["bay"]}}]}, "fall in no fleet"),
        (ROWS, {"exclusions": [{"rule": "off-target"}]}, "Add targeting.proportion"),
        (
            ROWS,
            {"indices": {"x": {"formula": "catch ~ year", "by": "month"}}},
            "needs year * month",
        ),
        (ROWS, {"least_boats": 13}, "too few records"),
        (ROWS, {"least_boats": 13, "indices": {}}, "under 13 boats took the whole catch"),
    ],
    ids=lambda value: value[:25] if isinstance(value, str) else "",
)
def test_bad_logbooks_are_explained(tmp_path, rows, changes, expected):
    assert any(
        expected in problem for problem in problems(write_logbooks(tmp_path, rows, **changes))
    )


@pytest.mark.parametrize("stray", ["2015-12-20", "2016-12-20"])
@pytest.mark.parametrize("changes", [{}, {"last_year": 2030}])
def test_a_mistyped_date_does_not_make_a_year_whole(tmp_path, stray, changes):
    rows = pd.concat([ROWS[ROWS.date < "2015-05-01"], ROWS[:1].assign(date=pd.Timestamp(stray))])
    assert check(write_logbooks(tmp_path, rows, **changes)).years[-1] == 2014


def test_no_catch_is_lost_to_a_mark_or_to_a_column_that_is_not_read(tmp_path):
    rows = pd.concat([ROWS.assign(haul=1), ROWS.assign(haul=2)])
    rows = rows.assign(boat="#" + rows.boat).set_index("boat").to_csv() + "#note, to self\n"
    catch = check(write_logbooks(tmp_path, rows, remove_duplicates=True)).catch
    np.testing.assert_allclose(catch.annual_kg, 2 * ANNUAL_KG)


def test_a_blank_catch_is_no_zero_and_a_second_gear_is_another_record(tmp_path):
    plan = {"formula": "catch ~ year", "family": "quasi-poisson", "where": {"gear": ["pot"]}}
    pots = ROWS.assign(
        gear=np.where(ROWS.index % 2, "pot", "Pot"), kg=ROWS.kg.mask(ROWS.index % 5 == 0)
    )
    rows = pd.concat([pots, ROWS.assign(gear="net")])
    assessment = check(write_logbooks(tmp_path, rows, indices={"cpue": plan}))
    np.testing.assert_allclose(
        assessment.index.value, pots.groupby(pots.date.dt.year).kg.mean(), 1e-6
    )
    assert "no catch is given" in assessment.notes[0]


def test_a_withheld_catch_is_not_the_gap_between_two_totals(tmp_path):
    rows = pd.concat([ROWS, ROWS[:1]])
    summary = check(write_logbooks(tmp_path, rows, remove_duplicates=True)).logbooks
    assert [step.catch_t is None for step in summary.reading] == [True, True, False]
