"""Gives each reader damaged copies of good files. Each must end in a result or a clear refusal.

`fuzz` does that in a process of its own, under a cap on memory and on the time for each file. To
add a reader, add a `Target` to `TARGETS`.
"""

import datetime
import io
import json
import os
import random
import re
import signal
import subprocess
import sys
import tempfile
import traceback
from collections import Counter
from collections.abc import Callable
from contextlib import redirect_stderr
from pathlib import Path
from typing import NamedTuple

import pandas as pd

import analysis
from analysis.fishery.growth.samples import read_sizes
from analysis.fishery.regression.standardisation import FAMILY_NAMES
from analysis.fishery.regression.syntax import FUNCTIONS
from analysis.inputs.drafting.plan import make_plan
from analysis.inputs.drafting.questions import UnansweredError
from analysis.inputs.settings.growth_samples import GrowthOptions
from analysis.inputs.validation.findings import Findings
from tests.folders import CATCH, CATCH_T, INDEX, RATES, ROOT, write_assessment
from tests.inputs import workbooks
from tests.inputs.workbooks import Error, Formula, Padded

MEMORY_GB = 2
SECONDS_A_FILE = 10

NUMBERS = [
    *("0", "-1", "1e308", "1e-320", "1e999", "nan", "inf", "-999", "007", "1,234", "1.5", "٣", "²"),
    *("9" * 30, "9" * 5000, "2147483648", "1048577", "99999", "1800", "2200", "2018/19", ""),
]
PIECES = [
    *NUMBERS,
    *"\"',;\t|\n\r\0\x01 #=-:&*!?%@`[]{}()<>/\\~+^.\ufeff\u2028é",
    *("#REF!", "#N/A", "NA", "year", "month", "date", "fleet", "cv", "Total", "2019-02-30"),
    *("log(", "offset(", "factor(", "I(", "(1 | ", "exp(", "hours", "boat", "count", " * ", " + "),
    *("!!binary ", "!!set ", "!!omap ", "!!int ", "!!float ", "!!bool ", "!!timestamp ", "!x "),
    *("&a ", "*a", "<<: ", "? ", "- ", ": ", "null", "true", ".inf", "---\n", "%YAML 1.1\n---\n"),
]
VALUES = [
    *(
        "[]",
        "{}",
        "[[1]]",
        "[1, 2]",
        "{a: 1}",
        "{[1]: 2}",
        "{{a: 1}: 2}",
        "&a [*a]",
        "null",
        "true",
    ),
    *(
        ".inf",
        ".nan",
        "0x",
        "0o9",
        "_",
        "1_0",
        "+.",
        "2019-02-30",
        "2019-02-03",
        '"\\0"',
        '"\\ud800"',
    ),
    *("!!bool x", "!!int x", "!!binary /w==", "!!set {a}", "!!omap [a]", "!!timestamp x", "!x y"),
]
_WORD = re.compile(rb"[\w.]+")
_NUMBER = re.compile(rb"\d+(\.\d+)?")


class Target(NamedTuple):
    """A reader, with a function that makes good files for it.

    `read` is given an empty folder and a file's content. `damage` spoils that content first.
    """

    name: str
    samples: Callable[[], list[bytes]]
    read: Callable[[Path, bytes], object]
    damage: Callable[[random.Random, bytes], bytes]


# Ways to damage a file


def in_text(rng, content):
    """Make a few of the changes that a slip, or a faulty program, might."""
    for _ in range(rng.choice([1, 1, 1, 2, 4])):
        start = rng.randrange(len(content) + 1)
        stop = start + rng.choice([0, 0, 1, 3, 40])
        piece = rng.choice(PIECES).encode()
        way = rng.randrange(7)
        if way < 2 and (found := _NUMBER.search(content, start)):
            (start, stop), piece = found.span(), rng.choice(NUMBERS).encode()
        elif way == 2 and (found := _WORD.search(content, start)):
            start, stop = found.span()
        elif way == 3:
            other = rng.randrange(len(content) + 1)
            piece = content[other : other + rng.randrange(60)] * rng.choice([1, 1, 2, 300])
        elif way == 4:
            piece = rng.choice([b"", rng.randbytes(2)])
        content = content[:start] + piece + content[stop:]
    return content


def in_settings(rng, content):
    """Give a key a value of another kind, so that the file is still YAML. Or spoil it."""
    if rng.random() < 0.4:
        return in_text(rng, content)
    found = rng.choice(list(re.finditer(rb"(?<=: )(\{[^{}]*\}|\[.*?\]|[^,{}\n]+)", content)))
    value = rng.choice(rng.choice([NUMBERS, VALUES]))
    return content[: found.start()] + value.encode() + content[found.end() :]


def in_formula(rng, content):
    """Swap a formula's names and operators for others, so that most still parse. Or spoil it."""
    if rng.random() < 0.25:
        return in_text(rng, content)
    family, _, text = content.decode().partition(" ")
    if rng.random() < 0.3:
        family = rng.choice(FAMILY_NAMES)
    for _ in range(rng.choice([1, 2, 3])):
        found = rng.choice(list(re.finditer(r"\b(?:[a-z]+|\d)\b(?!\()|[+*/^]", text)))
        piece = rng.choice(["", *FUNCTIONS, "factor", "offset"]).removesuffix("negative").strip("(")
        piece = rng.choice([f"{piece}(X)", "X", "X:X", "I(X * X)", "I(X^X)", "(1 | X)"])
        piece = re.sub("X", lambda _: rng.choice([*DAYS[0], "0", "2", "1e300"]), piece)
        if found[0] in "+*/^":
            piece = rng.choice("+-*/:")
        text = text[: found.start()] + piece + text[found.end() :]
    return f"{family} {text}".encode()


def in_bytes(rng, content):
    """Overwrite a few bytes, most often near an end, where a file keeps its sizes. Or cut it."""
    if rng.random() < 0.05:
        return content[: rng.randrange(len(content))]
    damaged = bytearray(content)
    for _ in range(rng.choice([1, 1, 2, 8])):
        span = rng.choice([80, 1200, len(content), len(content)])
        place = rng.randrange(min(span, len(content) - 4))
        if rng.random() < 0.5:
            place = len(content) - 4 - place
        piece = rng.choice([rng.randbytes(1), b"\0", b"\x01\0\0\0", b"\xff\xff\xff\x7f", b"\xff"])
        damaged[place : place + len(piece)] = piece
    return bytes(damaged)


def in_archive(rng, content):
    """Damage one part of a zip file, so that the file itself still opens. Or damage the file."""
    if rng.random() < 0.15:
        return in_bytes(rng, content)
    members = workbooks.unzipped(content)
    sheets = [name for name in members if "sheet" in name or "content" in name]
    name = rng.choice(sheets if rng.random() < 0.7 else list(members))
    return workbooks.zipped(members | {name: in_text(rng, members[name])})


# Good files

ANNUAL = [["year", "fleet", "catch_t", "index", "cv"]] + [
    [2000 + place, "pot", tonnes, RATES[place], 0.2] for place, tonnes in enumerate(CATCH_T)
]
DAYS = [["date", "year", "boat", "hours", "count", "kg", "length_mm"]] + [
    [datetime.date(year, month, 9), year, Padded(boat), 1 + month % 4, month % 3, 5.5 + month, 90]
    for year in (2010, 2011, 2012)
    for month in range(1, 13)
    for boat in (101, 102)
]
FORMULAS = [
    "poisson count ~ year + offset(log(hours)) + (1 | boat)",
    "gaussian log(kg / hours + 1) ~ year * factor(boat) + I(hours^2)",
    "hurdle count ~ year + offset(log(hours))\ncount ~ year + log(hours)",
    "hurdle-gaussian log(count / hours) ~ (year + boat + kg)^2\ncount ~ year + offset(log(hours))",
]
SETTINGS = """\
format: 1
title: "Made-up crab"
model: delay-difference
data_status: simulated
year_start_month: 1
months_per_step: 12
files: {catch: catch.csv, index: index.csv}
tables:
  catch: {keep: {fleet: [pot]}, rename: {Fleet: fleet}}
biology:
  natural_mortality_per_year: 0.25
  weight_before_recruitment_kg: 0.80
  weight_at_recruitment_kg: 1.0
  rho: &rho 0.8
parameters:
  xi: {start: 1.0, bounds: [0.1, 5], prior: {mean: 1.1, sd: 1e0}}
series:
  cpue: {unit: kg a day}
advice: {target_depletion: 0.48, limit_depletion: 0.2}
scenarios:
  slow:
    settings: {biology: {rho: *rho}}
"""


def _text_of(rows, separator=","):
    return workbooks.as_csv({"a": rows}).replace(b",", separator.encode())


def _workbook(write):
    notes = [["note", Error("#REF!"), Formula("1+1"), Padded(7), datetime.date(2001, 2, 3)]]
    return [write({"a": ANNUAL, "old": ANNUAL[:3], "notes": notes}, hidden=["old"])]


def _parquet():
    table = pd.DataFrame(ANNUAL[1:], columns=ANNUAL[0])
    table = table.assign(tags=[[1, 2]] * len(table), seen=pd.Timestamp(2001, 2, 3))
    return [table.to_parquet(compression=kind) for kind in (None, "snappy")]


# Readers


def _saved(folder, content):
    (folder / "table").write_bytes(content)
    return folder / "table"


def _check_table(folder, content):
    files = {"catch": "table", "index": "table"}
    return analysis.check(write_assessment(folder, {"table": content}, files=files))


def _check_logbooks(folder, content):
    logbooks = {
        "file": "table",
        "stock": "crab",
        "least_boats": 1,
        "harvest": [{"fleet": "pot"}],
        "indices": {"cpue": {"formula": "log(catch) ~ year + log(hours)"}},
    }
    return analysis.check(write_assessment(folder, {"table": content}, files={}, logbooks=logbooks))


def _check_settings(folder, content):
    files = {"assessment.yml": content, "catch.csv": CATCH, "index.csv": INDEX}
    return analysis.check(write_assessment(folder, files))


def _draft(folder, content):
    try:
        return make_plan([_saved(folder, content)], {})
    except UnansweredError as error:
        raise analysis.InputError(question.as_problem() for question in error.questions) from None


def _standardise_records(folder, content):
    formula = "count ~ year + offset(log(hours)) + (1 | boat)"
    return analysis.standardise(_saved(folder, content), formula, "hurdle")


def _read_sizes(folder, content):
    return read_sizes(_saved(folder, content), "table", GrowthOptions(), Findings())


def _standardise_by(folder, content):
    family, _, formulas = content.decode(errors="replace").partition(" ")
    formula, _, presence = formulas.partition("\n")
    path = _saved(folder, _text_of(DAYS))
    return analysis.standardise(path, formula, family, presence=presence or None)


TARGETS = [
    Target("CSV", lambda: [_text_of(ANNUAL, x) for x in ",;\t"], _check_table, in_text),
    Target("xlsx", lambda: _workbook(workbooks.xlsx), _check_table, in_archive),
    Target("xls", lambda: _workbook(workbooks.xls), _check_table, in_bytes),
    Target("ods", lambda: _workbook(workbooks.ods), _check_table, in_archive),
    Target("Parquet", _parquet, _check_table, in_bytes),
    Target("YAML", lambda: [SETTINGS.encode()], _check_settings, in_settings),
    Target("Logbooks", lambda: [_text_of(DAYS)], _check_logbooks, in_text),
    Target("Catch records", lambda: [_text_of(DAYS)], _standardise_records, in_text),
    Target("Sizes", lambda: [_text_of(DAYS)], _read_sizes, in_text),
    Target("Drafts", lambda: [_text_of(ANNUAL)], _draft, in_text),
    Target("Formulas", lambda: [x.encode() for x in FORMULAS], _standardise_by, in_formula),
]


# Running


class Outcome(NamedTuple):
    """How the files for one target ended. Each failure names its file's number and its cause."""

    results: int
    refusals: int
    failures: list[str]


def fuzz(files, seed=1, names=()):
    """Try this many damaged files on each target, or on those named, and give each its outcome."""
    command = [sys.executable, "-m", "tests.fuzzing", str(files), str(seed), *names]
    with tempfile.TemporaryDirectory() as scratch:
        places = {"STOCKBOOK_CACHE_DIR": scratch, "TMPDIR": scratch}
        done = subprocess.run(
            command, cwd=ROOT, env=os.environ | places, capture_output=True, check=False
        )
    lines = [json.loads(line) for line in done.stdout.splitlines()]
    if done.returncode:
        said = done.stderr.decode(errors="replace")[-1000:]
        raise RuntimeError(f"Status {done.returncode} on the file after {lines[-1:]}: {said}")
    outcomes = {}
    for name in dict.fromkeys(name for name, _, _ in lines):
        own = [(number, ending) for target, number, ending in lines if target == name]
        counts = Counter(ending for _, ending in own)
        failures = [f"{n}: {ending}" for n, ending in own if ending not in ("result", "refusal")]
        outcomes[name] = Outcome(counts["result"], counts["refusal"], failures)
    return outcomes


def damaged(target, samples, seed, number):
    """The file with this number, which is the same however many others are tried."""
    rng = random.Random(f"{target.name} {seed} {number}")
    return target.damage(rng, rng.choice(samples))


def _ending(target, content):
    """Read one file, and say `result`, `refusal`, or what went wrong."""
    signal.setitimer(signal.ITIMER_PROF, SECONDS_A_FILE)  # which ends the process
    try:
        with tempfile.TemporaryDirectory() as folder, redirect_stderr(io.StringIO()):
            target.read(Path(folder), content)
    except analysis.InputError as error:
        is_clear = error.problems and all(x.where and x.fault and x.remedy for x in error.problems)
        return "refusal" if is_clear else f"an unclear refusal: {error}"
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        last = [frame for frame in frames if "analysis" in frame.filename] or frames
        return f"{error!r:.200} in {Path(last[-1].filename).name}, line {last[-1].lineno}"
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    return "result"


def _main(files, seed, *names):
    import resource

    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_GB * 10**9, MEMORY_GB * 10**9))
    for target in TARGETS:
        if names and target.name not in names:
            continue
        samples = target.samples()
        for sample in samples:
            if (ending := _ending(target, sample)) != "result":
                sys.exit(f"A good file for {target.name} ends in: {ending}")
        for number in range(int(files)):
            ending = _ending(target, damaged(target, samples, seed, number))
            print(json.dumps([target.name, number, ending]), flush=True)


if __name__ == "__main__":
    _main(*sys.argv[1:])
