"""A first fit says that it is compiling, and compiles nothing that it does not use."""

from analysis.core.compiled import COMPILING
from tests.folders import stockbook


def test_only_the_first_fit_compiles_and_only_what_it_needs(make_folder, tmp_path, monkeypatch):
    monkeypatch.setenv("STOCKBOOK_CACHE_DIR", str(tmp_path))
    folder = make_folder(recruitment={"deviations": "none"})
    assert COMPILING not in stockbook("check", folder).stderr
    assert stockbook("fit", folder).stderr.count(COMPILING) == 1

    compiled = " ".join(str(path.relative_to(tmp_path)) for path in tmp_path.rglob("*.nbi"))
    assert "objective.objective" in compiled
    for unused in ("scarcity", "log_derived", "unconstrained", "nuts", "length_structured"):
        assert unused not in compiled

    again = stockbook("fit", folder, "--through", 2014).stderr
    assert "Running the fit" in again
    assert COMPILING not in again
