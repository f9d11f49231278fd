"""Standardising many records, against lme4, which needs R.

Each fit runs in a process of its own, from a CSV file, so that its peak memory can be measured.
"""

import json
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.page import paragraph, table
from benchmarks.timing import STOCKBOOK, Run, run
from tests.regression.records import made_up_records

RECORDS = 570_000
YEARS = 31
BOATS = 1000
FORMULA = "log(catch) ~ year * month + (1 | boat)"
LME4 = f"""
suppressMessages(library(lme4))
d <- read.csv(commandArgs(TRUE)[1]); d$year <- factor(d$year); d$month <- factor(d$month)
m <- lmer({FORMULA}, d, control = lmerControl(calc.derivs = FALSE))
grid <- expand.grid(year = levels(d$year), month = levels(d$month))
rates <- matrix(exp(predict(m, grid, re.form = NA)), ncol = 12) %*% prop.table(table(d$month))
cat(sprintf("%.10g", c(attr(VarCorr(m)$boat, "stddev"), rates / rates[1])))
"""


def _ours(path: Path) -> Run:
    return run(*STOCKBOOK, "standardise", path, "--formula", FORMULA, "--json")


def section() -> Iterator[str]:
    """Yield the Markdown that gives the time and memory of standardising, beside lme4's."""
    yield paragraph(
        f"`{FORMULA}` on made-up records of {YEARS} years and {BOATS:,} boats. Times are for the "
        "whole command, from a CSV file."
    )
    with tempfile.TemporaryDirectory() as scratch:
        small = Path(scratch, "small.csv")
        large = Path(scratch, "large.csv")
        for path, count in ((small, RECORDS), (large, 10 * RECORDS)):
            made_up_records(count, YEARS, BOATS).to_csv(path, index=False)
        ours = _ours(small)
        runs = {f"{RECORDS:,} records": ours, "Ten times as many": _ours(large)}
        if shutil.which("Rscript"):
            program = LME4.strip().replace("\n", "; ")
            theirs = run("Rscript", "-e", program, small)
            runs[f"lme4, {RECORDS:,} records"] = theirs
    rows = [
        (name, f"{r.seconds:.1f} s", f"{r.seconds / ours.seconds:.1f}", f"{r.gb:.2f} GB")
        for name, r in runs.items()
    ]
    yield table(("Fit", "Time", "Ratio", "Memory"), rows)
    if shutil.which("Rscript"):
        results = json.loads(ours.output)
        expected = np.array(theirs.output.split(), dtype=float)
        found = [results["random_sd"]["boat"], *results["index"]["relative"]]
        yield paragraph(
            "lme4 used R's default BLAS. The index and the boats' SD agree with it to "
            f"{np.abs(found / expected - 1).max():.0e}, relatively."
        )
