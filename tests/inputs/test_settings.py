import pytest

from analysis import check
from tests.folders import BIOLOGY, CASES, CATCH, INDEX, problems


def test_every_problem_is_listed_at_once(make_folder):
    files = {
        "catch.csv": CATCH.replace("260000", "?"),
        "index.csv": INDEX.replace("0.84", "-1"),
        "text/summary.md": "Fine.\n{{ depleton }} and {{ __import__('os') }}",
    }
    found = problems(make_folder(files, months_per_step=5, parameters={"logr0": {"start": 1}}))
    assert [problem.split(",")[0] for problem in found] == [
        *["assessment.yml"] * 2,
        *["text/summary.md"] * 2,
        "catch.csv",
        "index.csv",
    ]
    assert "Write 'log_r0'" in found[1]
    assert "line 2: unknown placeholder 'depleton'. Write 'depletion'" in found[2]


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"model": "delay_diference"}, "Write 'delay-difference'"),
        ({"format": 2}, "line 2, format"),
        ({"parameters": {"xi": {"start": 1, "fixed": 1}}}, "exactly one of fixed and start"),
        ({"parameters": {"xi": {"start": 1, "bounds": [1, 2]}}}, "on or outside the bounds"),
        ({"parameters": {"sigma_index": {"fixed": -1}}}, "between 0 and 10"),
        ({"parameters": {"m": {"start": 0.2}}}, "natural mortality must be given once"),
        ({"parameters": {"mu": {"start": 0}}}, "needs both mu and kappa"),
        ({"recruitment": {"deviations": "fixed"}}, "sigma_r: it cannot be estimated"),
        ({"recruitment": {"deviations": "random", "first_year": 1990}}, "2000 to 2015"),
        ({"biology": BIOLOGY | {"spawning_by_month": [1] * 11}}, "needs 12 values"),
        ({"biology": BIOLOGY | {"asymptotic_weight_kg": 3}}, "given in one way"),
        ({"series": {"cpu": {"unit": "kg"}}}, "Write 'cpue'"),
        ({"advice": {"limit_depletion": 0.7}}, "not below target_depletion"),
        ({"scenarios": {"low": {"settings": {"biology": {"roh": 1}}}}}, "(scenario low)"),
    ],
)
def test_faults(make_folder, settings, expected):
    (found,) = problems(make_folder(**settings))
    assert found.startswith("assessment.yml")
    assert expected in found


def test_a_repeated_key_is_refused_and_exponents_are_numbers(make_folder):
    names = ("assessment.yml", "catch.csv", "index.csv")
    files = {name: (CASES / "quarterly-fixed" / name).read_text() for name in names}
    text = files["assessment.yml"]
    assert "line 28" in problems(make_folder(files | {"assessment.yml": text + "format: 1\n"}))[0]
    folder = make_folder(
        files | {"assessment.yml": text.replace("0.83", "83e-2").encode("utf-8-sig")}
    )
    assert check(folder).settings.biology.rho == 0.83
