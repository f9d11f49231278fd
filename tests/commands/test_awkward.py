"""Awkward names, places and accidents. None changes a word or loses a file."""

import csv
import io
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import analysis
from analysis.core import cache
from analysis.report import fonts
from tests.folders import BRIEF, CATCH, INDEX, ROOT, stockbook, write_assessment
from tests.reports import assert_sound, pages, pdf_pages, words

CRAB = "" if fonts.unprintable("蟹") else "蟹"  # where the machine has a Chinese font
TITLE = "Crabe vert 50% _a_ $x$ #1 | `b` {{ 7*7 }} <b>é</b> краб" + CRAB
FLEET, SERIES, SCENARIO = "=1+1 $p$ *é*" + CRAB, "../<i>_c_</i> {{x}} | \\ κ", "@[a](b) $5 #2"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    files = {
        "catch.csv": CATCH.replace("pot", FLEET) + "2003,net,40\n",
        "index.csv": INDEX.replace("cpue", SERIES),
        "text/summary.md": "It is {{ depletion }}, and \\{{ 6*7 }} stays.",
    }
    scenarios = {SCENARIO: {"description": TITLE, "settings": {"biology": {"rho": 0.7}}}}
    place = tmp_path_factory.mktemp("awkward") / "mon crabe é [1]"
    return write_assessment(
        place, files, title=TITLE, authors=[FLEET], scenarios=scenarios, **BRIEF
    )


@pytest.fixture(scope="module")
def out(folder):
    """Two builds at once, into one folder."""
    arguments = ("build", folder, "--quick", "--out", folder.parent / "mon rapport é")
    with ThreadPoolExecutor() as pool:
        done = list(pool.map(lambda _: stockbook(*arguments), range(2)))
    assert [run.returncode for run in done] == [0, 0], done
    return arguments[-1]


def test_names_show_as_typed(out):
    site, pdf = pages(out), "".join(pdf_pages(out)).replace(" ", "")
    text = " ".join(map(words, site.values()))
    for name in (TITLE, FLEET, SERIES, SCENARIO, "{{ 6*7 }}"):
        assert name in text
        assert name.replace(" ", "") in pdf
    assert TITLE in site["index"].title.get_text()
    assert not any(
        page.select("article b, article i:not([class]), a[href='b']") for page in site.values()
    )
    drawings = "".join(path.read_text("utf-8") for path in (out / "html" / "_images").glob("*.svg"))
    assert f"Catch: {FLEET}" in drawings
    assert_sound(out)


def test_a_download_holds_no_formula(out):
    tables = [path.read_text("utf-8-sig") for path in (out / "html" / "_downloads").rglob("*.csv")]
    cells = {cell for table in tables for row in csv.reader(io.StringIO(table)) for cell in row}
    assert "'" + SCENARIO in cells
    assert not any(cell.startswith(("=", "@", "+")) for cell in cells)


def test_a_placeholder_is_only_looked_up(make_folder):
    with pytest.raises(analysis.InputError, match="line 1: unknown placeholder"):
        analysis.check(make_folder({"text/data.md": "{{ title.__class__ }}"}))


def test_a_full_disk_leaves_the_last_report(folder, out):
    pytest.importorskip("resource", reason="this system cannot cap a file's size")
    before = {path: path.read_bytes() for path in out.rglob("*") if path.is_file()}
    program = (
        "import resource as r; r.setrlimit(r.RLIMIT_FSIZE, (300_000,) * 2); import "
        "analysis.__main__"
    )
    command = [sys.executable, "-c", program, "build", folder, "--quick", "--out", out]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode in (1, 2)
    assert "too large" in done.stderr
    assert "Traceback" not in done.stderr
    assert {path: path.read_bytes() for path in out.rglob("*") if path.is_file()} == before


def test_a_damaged_cache_is_made_again(make_folder, tmp_path, monkeypatch):
    kernels = cache.entry("kernels", "0" * 24).parent
    monkeypatch.setenv("STOCKBOOK_CACHE_DIR", str(tmp_path))
    folder = make_folder()
    (tmp_path / "kernels").symlink_to(kernels)  # shared, to save compiling them
    first = analysis.fit(folder)
    (tmp_path / "kernels").unlink()
    for path in tmp_path.rglob("result.json"):
        path.write_text(path.read_text("utf-8").replace("0.", "1."), "utf-8")
    assert analysis.fit(folder) == first

    program = [
        sys.executable,
        "-c",
        "import numpy; from analysis.core.compiled import dot; print(dot(*numpy.ones((2, 3))))",
    ]
    for _ in range(2):
        assert (
            subprocess.run(program, cwd=ROOT, capture_output=True, check=True).stdout.strip()
            == b"3.0"
        )
        for path in tmp_path.rglob("*.nb[ic]"):
            path.write_bytes(path.read_bytes()[:99])
