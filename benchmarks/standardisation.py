"""Prints the standardisation figures of docs/performance.md. The baseline needs R with lme4.

Each fit runs in a process of its own, from a CSV file, so that its peak memory can be measured.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from tests.regression.records import made_up_records

RECORDS, YEARS, BOATS = 570_000, 31, 1000
FORMULA = "log(catch) ~ year * month + (1 | boat)"
LME4 = f"""
suppressMessages(library(lme4))
d <- read.csv(commandArgs(TRUE)[1]); d$year <- factor(d$year); d$month <- factor(d$month)
m <- lmer({FORMULA}, d, control = lmerControl(calc.derivs = FALSE))
grid <- expand.grid(year = levels(d$year), month = levels(d$month))
rates <- matrix(exp(predict(m, grid, re.form = NA)), ncol = 12) %*% prop.table(table(d$month))
cat(sprintf("%.10g", c(attr(VarCorr(m)$boat, "stddev"), rates / rates[1])))
"""


def measured(command: list[str]) -> tuple[str, float, float]:
    """The command's output, its seconds and its peak memory in GB."""
    began = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        output = process.stdout.read()
        usage = os.wait4(process.pid, 0)[2]
    return output, time.perf_counter() - began, usage.ru_maxrss / 1e6


def ours(path: Path) -> tuple[str, float, float]:
    command = ["standardise", str(path), "--formula", FORMULA, "--json"]
    return measured([sys.executable, "-m", "analysis", *command])


def main() -> None:
    if sys.argv[1:]:  # written by a child, so that this process stays small
        made_up_records(int(sys.argv[1]), YEARS, BOATS).to_csv(sys.argv[2], index=False)
        return
    with tempfile.TemporaryDirectory() as scratch:
        small, large = Path(scratch, "small.csv"), Path(scratch, "large.csv")
        for path, count in ((small, RECORDS), (large, 10 * RECORDS)):
            subprocess.run([sys.executable, "-m", __spec__.name, str(count), str(path)], check=True)
        output, seconds, memory = ours(small)
        print(f"{RECORDS:,} records: {seconds:.1f} s and {memory:.2f} GB")
        _, longer, larger = ours(large)
        print(
            f"Ten times as many: {longer / seconds:.1f} times the time, {larger / memory:.1f} "
            f"times the memory"
        )
        if not shutil.which("Rscript"):
            print("R is not installed, so there is no comparison with lme4")
            return
        text, their_seconds, their_memory = measured(
            ["Rscript", "-e", LME4.strip().replace("\n", "; "), str(small)]
        )
    results, theirs = json.loads(output), np.array(text.split(), dtype=float)
    gap = np.abs([results["random_sd"]["boat"], *results["index"]["relative"]] / theirs - 1).max()
    print(
        f"lme4: {their_seconds:.0f} s ({their_seconds / seconds:.0f} times as long) and "
        f"{their_memory:.1f} GB; the index and the boats' SD agree within {gap:.1e}"
    )


if __name__ == "__main__":
    main()
