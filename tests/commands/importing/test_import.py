"""Other programs' models give the same answers here, and lose nothing without a word."""

import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
import rdata

import analysis
from tests.folders import CASES, stockbook

HERE = Path(__file__).parent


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
