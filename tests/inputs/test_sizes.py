"""Size compositions, growth matrices and the length-structured settings, as users give them."""

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from analysis import check
from analysis.inputs.validation.findings import Findings
from analysis.models.sized.samples import samples
from tests.folders import monthly_tables, problems
from tests.length_folders import BIOLOGY, LOGISTIC, SETTINGS, write_length_assessment

HEAD = "year,month,fleet,sex,type,size_cm,count\n"
MOULTS = {
    "files": SETTINGS["files"] | {"growth": "growth.csv"},
    "biology": BIOLOGY | {"male": BIOLOGY["male"] | {"growth": {"moult_months": [3]}}},
}
STAYS = "from_class,to_class,probability\n" + "".join(f"{i},{i},1\n" for i in range(1, 13))


def proportions(folder, text, **changes):
    assessment = check(write_length_assessment(folder, {"compositions.csv": text}, **changes))
    (sample,) = samples(assessment, Findings())
    return sample.amounts / sample.amounts.sum(), sample.size


@given(st.lists(st.integers(15, 134), min_size=1, max_size=40))
@settings(max_examples=10, suppress_health_check=[HealthCheck.function_scoped_fixture])
def test_individuals_counts_bins_and_proportions_are_one_histogram(tmp_path, widths):
    counts = np.histogram(widths, np.arange(15, 136, 10))[0]
    classes = list(zip(range(20, 131, 10), counts, strict=True))
    forms = [
        "year,fleet,width_mm\n" + "".join(f"2003,survey,{w}\n" for w in widths),
        "Year;Fleet;Size (cm);Count\n"
        + "".join(f"2003;survey;{mm // 10},0;{n}\n" for mm, n in classes),
        "year,fleet,length_lo_mm,length_hi_mm,count\n"
        + "".join(f"2003,survey,{mm - 5},{mm + 5},{n}\n" for mm, n in classes),
        "year,fleet,size_mm,proportion,sample_size\n"
        + "".join(f"2003,survey,{mm},{n / len(widths)},{len(widths)}\n" for mm, n in classes),
    ]
    for text in forms:
        shares, size = proportions(tmp_path, text)
        np.testing.assert_allclose(shares, counts / counts.sum())
        assert size == len(widths)


def test_another_measure_is_converted_before_it_is_classed(tmp_path):
    surveys = {"survey": SETTINGS["surveys"]["survey"] | {"measure": "inner"}}
    shares, _ = proportions(tmp_path, "year,fleet,size_mm\n2003,survey,67\n", surveys=surveys)
    assert shares[6] == 1  # (67 + 5) / 0.9 is 80 mm


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            HEAD + "2003,,pott,m,total,9,5",
            "row 2: 'pott' is not under fleets or surveys. Write 'pot'",
        ),
        (HEAD + "2003,,pot,x,total,9,5", "row 2, column sex: 'x' is not a sex"),
        (
            HEAD + "2003,,pot,m,,9,5",
            "row 2: 'pot' releases some animals, and the sample has no type",
        ),
        (HEAD + "2003,,pot,m,total,9,0", "row 2: this sample holds no animals"),
        (
            HEAD + "2003,,pot,m,total,90,5",
            "row 2: 100% of the animals of 'pot' are above the last class",
        ),
        (
            HEAD + "2003,,pot,m,retained,4,5",
            "row 2: 100% of the animals of 'pot' are of a size or sex",
        ),
        (HEAD + "2003,,pot,m,total,9,-999", "row 2, column count: -999 is negative"),
        (HEAD + "1990,,pot,m,total,9,5", "row 2: the catch covers only"),
        (HEAD + "".join(f"2003,,pot,m,total,{cm},5\n" for cm in range(2, 13, 2)), "steps wider"),
        ("year,fleet,size_cm,n\n2003,survey,9,5", "it has no count or proportion column"),
        ("year,fleet,size,count\n2003,survey,9,5", "it has no size_mm or size_cm"),
        (
            "year,fleet,size_lo_cm,size_hi_cm,count\n2003,survey,4,7,5",
            "row 2: its size class is wider",
        ),
    ],
)
def test_a_bad_composition_is_named_with_its_row(tmp_path, text, expected):
    assert any(
        expected in p
        for p in problems(write_length_assessment(tmp_path, {"compositions.csv": text}))
    )


@pytest.mark.parametrize(
    ("matrix", "expected"),
    [
        (STAYS + "3,2,0.5", "row 14: animals cannot shrink"),
        (STAYS + "3,4,0.5", "from class 3 sum to 1.5"),
        (STAYS + "13,13,1", "row 14: the model has only 12 size classes"),
        (STAYS.replace("5,5,1\n", ""), "no growth is given from class 5"),
    ],
)
def test_a_bad_growth_matrix_is_refused(tmp_path, matrix, expected):
    assert any(
        expected in p
        for p in problems(write_length_assessment(tmp_path, {"growth.csv": matrix}, **MOULTS))
    )


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"fleets": {"pot": {"selectivity": LOGISTIC}}}, "'net' is not here, but has catch"),
        ({"parameters": {"l50_pots": {"start": 5}}}, "unknown parameter. Write 'l50_pot'"),
        ({"parameters": {"l50_pot": {"start": 70}}}, "outside the default bounds"),
        ({"parameters": {"l50_pot": {"start": 7, "below": "x"}}}, "there is no such parameter"),
        ({"parameters": {"mu": {"start": 3}}}, "the timing of recruitment is not clear"),
        ({"retention": {"legal_sizes": [{"min_cm": 80}]}}, "'pot' may keep no size class in 2000"),
        ({"retention": {"legal_sizes": [{"min_cm": 8, "measure": "iner"}]}}, "Write 'inner'"),
        ({"series": {"cpue": {"observes": "pot"}}}, "annual.observes: it does not say"),
        ({"sizes": {"first_cm": 2, "last_cm": 13.3, "width_cm": 1}}, "not a whole number"),
        ({"biology": BIOLOGY | {"natural_mortality_per_year": [1, 2]}}, "2 values for 12 size"),
        ({"surveys": {"survey": {"selectivity": LOGISTIC | {"l50": 7}}}}, "not a parameter's name"),
        (
            {"surveys": {"survey": {"selectivity": LOGISTIC | {"l50": "xi"}}}},
            "means something else",
        ),
        (
            {
                "series": SETTINGS["series"]
                | {"survey": {"quantity": "weight", "sizes": [{"max_cm": 7, "months": [6]}]}}
            },
            "its months do not cover index.csv, row",
        ),
        ({"tables": {"catch": {"keep": {"fleet": ["pots"]}}}}, "no such fleet. Write 'pot'"),
    ],
)
def test_settings_that_disagree_are_refused(tmp_path, changes, expected):
    assert any(expected in p for p in problems(write_length_assessment(tmp_path, **changes)))


def test_sectors_add_up_to_their_fleet(tmp_path):
    header, *rows = monthly_tables(1, seed=5)["catch.csv"].split("\n")
    whole = check(write_length_assessment(tmp_path)).catch
    split = [f"{header},sector", *(f"{row},{sector}" for row in rows for sector in "ab")]
    catch = check(write_length_assessment(tmp_path, {"catch.csv": "\n".join(split)})).catch
    np.testing.assert_allclose(catch.kg, 2 * whole.kg)


def test_a_fleet_cannot_mix_weight_and_numbers(tmp_path):
    text = "year,fleet,catch_kg,catch_numbers\n2000,pot,5,\n2001,pot,,5\n2002,pot,5,\n"
    folder = write_length_assessment(tmp_path, {"catch.csv": text})
    assert "row 3: 'pot' has catch in both weight and numbers" in problems(folder)[0]
