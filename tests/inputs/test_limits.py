"""Input past a limit is refused at once, within a cap on memory and on processor time."""

import gzip
import io
import subprocess
import sys
import zipfile

import openpyxl
import pandas as pd
import pytest

from tests.folders import CATCH, ROOT, write_assessment
from tests.length_folders import write_length_assessment

pytest.importorskip("resource", reason="this system cannot cap a process")
CAPPED = """
import resource
resource.setrlimit(resource.RLIMIT_DATA, (2 * 10**9, 2 * 10**9))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
from analysis.commands.cli import main
main()
"""


def far_cell():
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"], book.active["XFD1048576"] = "year", 1
    book.save(saved)
    return saved.getvalue()


def swollen_workbook():
    with zipfile.ZipFile(
        saved := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as archive:
        archive.writestr("xl/workbook.xml", b" " * 260_000_000)
    return saved.getvalue()


TABLES = {
    "limit of 50 MB.": lambda: b"0" * 51_000_000,
    "limit of 50 MB when unpacked": lambda: gzip.compress(b"0" * 10_000_000) * 500,
    "limit of 500,000 rows.": lambda: CATCH + "1,1,1\n" * 500_000,
    "limit of 1,000 columns": lambda: "year" + ",x" * 1000 + "\n2000,1",
    "limit of 10,000,000 cells, counting the empty ones.": lambda: CATCH + "," * 9000 + "\n" * 9000,
    "10,000,000 cells, counting the empty ones": far_cell,
    "limit of 250 MB when unpacked": swollen_workbook,
    "500,000 rows and": lambda: pd.DataFrame({"year": [2000] * 500_001}).to_parquet(),
    "over the limit of 100.": lambda: CATCH + "".join(f"2000,boat {n},1\n" for n in range(5000)),
    "'9999' is not a year": lambda: CATCH + "9999,pot,1",
}
SETTINGS = {
    "limit of 1 MB": "title: " + "x" * 2_000_000,
    "limit of 100,000 values": "a0: &a0 [1]\n"
    + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n},' * 9}]\n" for n in range(30)),
}


def refusal(*arguments):
    command = [sys.executable, "-c", CAPPED, *map(str, arguments)]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", check=False)
    assert (done.returncode, "Traceback" in done.stderr) == (2, False)
    return done.stderr


@pytest.mark.parametrize("said", [*TABLES, *SETTINGS])
def test_a_folder(tmp_path, said):
    files = {"catch.csv": TABLES[said]()} if said in TABLES else {"assessment.yml": SETTINGS[said]}
    assert said in refusal("check", write_assessment(tmp_path, files))


def test_sizes(tmp_path):
    sizes = {"first_mm": 1, "last_mm": 1e9, "width_mm": 1}
    assert "Use from 2 to 200" in refusal("check", write_length_assessment(tmp_path, sizes=sizes))
    rows = (f"{1800 + n // 120},{n % 12 + 1},gear {n // 12 % 10},50" for n in range(10_001))
    tables = {"compositions.csv": "\n".join(["year,month,fleet,size_mm", *rows])}
    assert "limit of 10,000 samples" in refusal("check", write_length_assessment(tmp_path, tables))


@pytest.mark.parametrize(
    ("row", "said"), [(b"1,1\n", "10,000,000 rows"), (b"0" * 100, "1,000 MB when unpacked")]
)
def test_records(tmp_path, row, said):
    (tmp_path / "days.gz").write_bytes(
        gzip.compress(b"year,catch\n") + gzip.compress(row * 100_000) * 101
    )
    assert said in refusal("standardise", tmp_path / "days.gz", "--formula", "catch ~ year")
