"""Running chapters, reusing them, and what a failed build says and leaves behind."""

import json
import sys
from dataclasses import replace

import pytest

from analysis.errors import BuildError, InputError
from analysis.publish import chapter_names, publish
from analysis.publish.contents import read_contents
from analysis.publish.destination import install
from analysis.publish.notebooks import run_chapters
from analysis.resources import PACKAGE

RANDOM = "# %%\nimport uuid\nprint(uuid.uuid4())"


def printed(book, only=None):
    notebooks = run_chapters(book, read_contents(book.root).chapters, only)
    return [notebook.cells[-1].outputs[0].text.strip() for notebook in notebooks]


def test_a_failing_chapter_names_its_cell_and_spares_the_last_report(make_book, tmp_path):
    out = tmp_path / "out"
    (tmp_path / "old.pdf").write_bytes(b"old")
    install({"report.pdf": tmp_path / "old.pdf"}, out)
    before = sorted(out.iterdir())
    cells = '# %% tags=["parameters"]\nboats = 1\n\n# %%\nrate = 5 / boats'
    with pytest.raises(BuildError) as failure:
        publish(make_book({"effort": cells}, parameters={"boats": 0}), out)
    for part in ["Chapter effort", "cell 3", "rate = 5 / boats", "ZeroDivisionError"]:
        assert part in str(failure.value)
    assert "\x1b" not in str(failure.value)
    assert sorted(out.iterdir()) == before
    assert (out / "report.pdf").read_bytes() == b"old"


@pytest.mark.parametrize("code", ["os._exit(1)", "raise SystemExit(0)"])
def test_a_chapter_that_stops_early_is_a_failure(make_book, code):
    with pytest.raises(BuildError, match="Chapter home failed in cell 2"):
        printed(make_book({"home": f"# %%\nimport os\n{code}\n\n# %%\nprint(1)"}))


def test_an_unknown_parameter_is_an_error(make_book, tmp_path):
    book = make_book({"home": '# %% tags=["parameters"]\nstock = ""'}, parameters={"stok": "x"})
    with pytest.raises(BuildError, match="no parameter called stok"):
        publish(book, tmp_path / "out")


def test_an_unknown_chapter_lists_the_known(make_book, tmp_path):
    book = make_book({"home": "", "data": ""})
    assert chapter_names(book.root) == ["home", "data"]
    with pytest.raises(InputError, match="home, data"):
        publish(book, tmp_path / "out", only="date")


def test_only_reuses_the_other_chapters_unless_they_are_stale(make_book):
    book = make_book({"home": RANDOM, "data": RANDOM})
    first = printed(book)
    second = printed(book, only="data")
    assert second[0] == first[0]
    assert second[1] != first[1]
    assert printed(replace(book, fingerprint="new data"), only="data")[0] != first[0]
    edited = make_book({"home": "# %%\nprint('edited')", "data": RANDOM})
    assert printed(edited, only="data")[0] == "edited"


def test_the_kernel_is_this_interpreter_and_is_quiet(make_book, tmp_path, monkeypatch, capfd):
    spec = tmp_path / "kernels" / "python3"
    spec.mkdir(parents=True)
    (spec / "kernel.json").write_text(json.dumps({"argv": ["missing"]}), encoding="utf-8")
    (tmp_path / "analysis.py").write_text("raise ImportError", encoding="utf-8")
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    cells = "# %%\nimport sys, analysis.blocks\nprint(sys.executable)"
    assert printed(make_book({"home": cells})) == [sys.executable]
    out, err = capfd.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert err.startswith("Running chapter home")


def test_the_chapters_import_this_stockbook_and_not_another(make_book, tmp_path, monkeypatch):
    (tmp_path / "other" / "analysis").mkdir(parents=True)
    (tmp_path / "other" / "analysis" / "__init__.py").touch()
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "other"))
    cells = "# %%\nimport analysis\nprint(analysis.__path__[0])"
    assert printed(make_book({"home": cells})) == [str(PACKAGE)]


def test_a_chapter_sees_nothing_of_the_one_before(make_book, monkeypatch):
    monkeypatch.setattr("analysis.resources.cores", lambda: 1)
    cells = "# %%\nprint('left' in dir())\nleft = {}"
    assert printed(make_book({"home": cells.format(1), "data": cells.format(2)})) == ["False"] * 2


def test_a_sphinx_warning_quotes_the_line_at_fault(make_book, tmp_path):
    cells = "# %% [markdown]\n# A paragraph whose\n# second line cites {numref}`fig-missing`."
    with pytest.raises(BuildError) as failure:
        publish(make_book({"home": cells}), tmp_path / "out")
    for part in ["undefined label", "> second line cites {numref}`fig-missing`.", "text/*.md"]:
        assert part in str(failure.value)
    assert "Traceback" not in str(failure.value)
    assert not (tmp_path / "out").exists()


def test_maths_that_cannot_be_set_is_an_error(make_book, tmp_path):
    with pytest.raises(BuildError, match="nonsense"):
        publish(make_book({"home": "# %% [markdown]\n# $\\nonsense{x}$"}), tmp_path / "out")
