"""Growth from length frequencies, against the published tables and simulated crabs."""

import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import analysis
from analysis.fishery.growth import curve
from tests.fishery.growth.study import MID_MONTHS, TRUTH, crabs, recovered
from tests.folders import real, stockbook
from tests.length_folders import write_length_assessment


def test_the_curve_gives_tables_12_16_and_17():
    juveniles = [60.0, 89.2, 110.6, 123.7, 129.9, 131.0, 131.0, 131.0, 131.0, 131.0, 132.1, 137.2]
    males = [1.53, 1.33, 0.955, 0.512, 0.116, 0, 0, 0.055, 0.429, 0.872, 1.27, 1.51]
    females = [1.11, 1.03, 0.863, 0.670, 0.498, 0.393, 0.383, 0.471, 0.633, 0.826, 0.998, 1.10]
    assert curve.mean_size(MID_MONTHS[0], MID_MONTHS, 60, 170, 1, 2, 2) == pytest.approx(
        juveniles, abs=0.1
    )
    assert curve.rate(MID_MONTHS, 0.692, 0.867, 0.0436) == pytest.approx(males, abs=0.02)
    assert curve.rate(MID_MONTHS, 0.748, 0.377, 0.019) == pytest.approx(females, abs=0.02)


@given(st.floats(0.05, 3), st.floats(-4, 4), st.floats(-4, 4), st.floats(-1, 1), st.floats(0, 3))
def test_the_closed_form_is_the_integral_of_the_rate(k, cosine, sine, start, length):
    times = np.linspace(start, start + length, 20001)
    expected = np.trapezoid(curve.rate(times, k, cosine, sine), times)
    assert np.diff(curve.accumulated(times[[0, -1]], k, cosine, sine))[0] == pytest.approx(
        expected, abs=1e-5
    )


@pytest.mark.parametrize("seed", range(2))
def test_the_truth_is_recovered_and_the_likelihood_never_falls(seed):
    estimates, path = recovered(seed)
    assert [estimates[key] for key in TRUTH] == pytest.approx(list(TRUTH.values()), rel=0.1)
    assert np.diff(path).min() > -1e-8


def test_frequencies_are_individuals_and_a_model_can_use_the_result(tmp_path):
    table = crabs(3, each=30).assign(
        size_mm=lambda t: (0.7 * t.size_mm).round(), sex=["F", "M"] * 540
    )
    counted = table.groupby(["year", "month", "sex", "size_mm"], as_index=False)["count"].sum()
    plan = {"bootstraps": 20, "oldest_age": 4}
    tables = {
        "one.csv": table.drop(columns="count").to_csv(index=False),
        "many.csv": counted.to_csv(index=False),
    }
    folder = write_length_assessment(
        tmp_path, tables, growth_samples=plan | {"file": "many.csv", "use": True}
    )
    fits = analysis.estimate_growth(folder / "one.csv", **plan).fits
    used = analysis.check(folder).settings.biology.male.growth
    assert used.l_inf_mm == pytest.approx(fits["male"].parameters["l_inf_mm"].estimate, rel=1e-3)
    assert used.l_inf_mm == pytest.approx(0.7 * 170, rel=0.03)
    peaks = [fit.parameters["peak_day"].estimate for fit in fits.values()]
    assert peaks == pytest.approx([peaks[0]] * 3)


def test_thin_real_samples_say_what_they_cannot_determine():
    done = stockbook(
        "growth", real("green-crab-widths") / "widths.csv", "--json", "--bootstraps", 20
    )
    results = json.loads(done.stdout)
    assert (results["status"], results["first_month"]) == ("unreliable", 9)
    assert "k_per_year" in results["fits"]["female"]["undetermined"]
    peak = results["fits"]["combined"]["parameters"]["peak_day"]
    assert peak["lower"] < 182 < peak["upper"]  # the authors' 1 July


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("date,width\n2020-01-01,4", "which column has the sizes"),
        ("date,width_mm\n2020-01-01,40\n2020-01-01,-999", "row 3, column width_mm"),
        ("year,month,width_mm\n2020,1,40", "too little"),
    ],
)
def test_bad_tables_are_explained(tmp_path, text, expected):
    (tmp_path / "sizes.csv").write_text(text)
    with pytest.raises(analysis.InputError, match=expected):
        analysis.estimate_growth(tmp_path / "sizes.csv")
