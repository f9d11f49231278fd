"""Other programs' models give the same answers here, and lose nothing without a word."""

import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
import rdata

import analysis
from tests.folders import CASES, real, stockbook

HERE = Path(__file__).parent


def test_stock_synthesis_is_reproduced_at_its_fitted_values(tmp_path):
    source = real("ss3-simple")
    imported = analysis.import_model(source, tmp_path / "stock")
    lines = map(str.split, (source / "ss_summary.sso").read_text().splitlines())
    theirs = {words[0]: words[1] for words in lines if len(words) > 1}
    results = analysis.fit(imported.folder, at_published=True)
    spawning = [float(theirs[f"SSB_{year}"]) for year in range(1971, 2002)]
    assert results.annual["spawning_biomass_t"].estimate == pytest.approx(spawning, rel=0.002)
    assert results.reference_points["msy_t"] == pytest.approx(
        float(theirs["Dead_Catch_MSY"]), rel=0.002
    )

    account = " ".join(imported.left_out)
    for name in (
        "Age compositions (40 samples)",
        "Mean size at age",
        "female VonBert_K",
        "forecast.ss",
    ):
        assert name in account
    assert "Age compositions" in analysis.check(imported.folder).text["methods"]
    refitted = analysis.fit(imported.folder)
    assert refitted.status == "ok"
    assert (
        refitted.annual["biomass_t"].lower[-1]
        < spawning[-1]
        < refitted.annual["biomass_t"].upper[-1]
    )
    assert [figure.agrees for figure in refitted.published] == [True] * 3


@pytest.mark.parametrize(
    ("file", "old", "new", "said"),
    [
        ("data.ss", "-999 1 1 0 0.01", "-999 1 1 500 0.01", "initial equilibrium catch of FISHERY"),
        ("data.ss", "1986 7 2 55221.8", "1986 7 -2 55221.8", "does not fit (1)"),
        ("data.ss", "3 0 0 0 # SURVEY2", "3 33 0 0", "The index of SURVEY2"),
        ("control.ss", " 4 2 3 1 1", " 4 2 3 0.5 1", "lambda of component 4 of fleet 2"),
        ("control.ss", " 11 0 0 0 # 3 SURVEY2", " 12 0 0 0", "Age selectivity 12 of SURVEY2"),
        ("control.ss", "3 #_Spawner-Rec", "2 #", "not the standard Beverton-Holt"),
        ("data.ss", "1 #_Nareas", "2", "data.ss, line 20: only a model of one area"),
        ("data.ss", "1 #_Nseas", "one", "'one' is not a number"),
    ],
)
def test_what_is_not_carried_over_is_named(tmp_path, file, old, new, said):
    source = shutil.copytree(real("ss3-simple"), tmp_path / "theirs", copy_function=shutil.copyfile)
    text = (source / file).read_text()
    assert old in text
    (source / file).write_text(text.replace(old, new))
    try:
        account = analysis.import_model(source, tmp_path / "stock").left_out
    except analysis.InputError as error:
        account = list(map(str, error.problems))
        assert not (tmp_path / "stock").exists()
    assert said in " ".join(account)


@pytest.mark.parametrize("name", ["monthly-random.rda", "written-now.rds"])
def test_ddust_lists_fit_to_the_same_answer(tmp_path, name):
    source = HERE / name
    if not source.exists():
        if not shutil.which("Rscript"):
            pytest.skip("R is not installed")
        subprocess.run(["Rscript", "lists.R", source := tmp_path / name], cwd=HERE, check=True)
    done = stockbook("import", source, "--out", tmp_path / "stock")
    assert done.returncode == 0
    assert "data$economic_data: not carried over" in done.stdout
    ours, theirs = analysis.fit(tmp_path / "stock"), analysis.fit(CASES / "monthly-random")
    assert ours.objective == pytest.approx(theirs.objective, abs=1e-5)
    np.testing.assert_allclose(ours.depletion.estimate, theirs.depletion.estimate, atol=1e-4)
    assert "already exists" in stockbook("import", source, "--out", tmp_path / "stock").stderr


def test_a_damaged_r_file_is_refused(tmp_path):
    (tmp_path / "model.rda").write_text("not from R")
    with pytest.raises(analysis.InputError, match="cannot be read as saved R objects"):
        analysis.import_model(tmp_path / "model.rda", tmp_path / "stock")


def imported_penalties(tmp_path, **items):
    """The penalties of the saved DDUST model, imported with these items of its data changed."""
    lists = rdata.read_rda(HERE / "monthly-random.rda")
    lists = {
        str(name): {str(k): v for k, v in lists[name].items()} for name in ("data", "parameters")
    }
    lists["data"] |= {name: np.array([float(value)]) for name, value in items.items()}
    rdata.write_rda(tmp_path / "model.rda", lists)
    imported = analysis.import_model(tmp_path / "model.rda", tmp_path / "stock")
    assert not any(f"${name}: not carried" in " ".join(imported.left_out) for name in items)
    return analysis.check(imported.folder).settings.penalties


def test_ddusts_penalty_is_imported_with_its_constants(tmp_path):
    found = imported_penalties(
        tmp_path, use_recruit_penalty=1, minimum_annual_harvest=0.1, recruit_penalty_strength=0.02
    )
    assert (found.ddust_recruitment, found.recruitment) == (True, False)
    assert (found.ddust_least_share, found.ddust_exponent, found.ddust_divisor) == (0.1, 2, 0.02)


def test_an_impossible_constant_of_the_penalty_is_named(tmp_path):
    with pytest.raises(analysis.InputError, match="recruit_penalty_strength"):
        imported_penalties(tmp_path, use_recruit_penalty=1, recruit_penalty_strength=0)
