"""How often a first fit raises an alarm that it should not, and stays quiet when it is wrong."""

import json
import tempfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import redirect_stderr
from functools import partial
from io import StringIO
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

import analysis
from benchmarks import stocks
from benchmarks.page import paragraph, table

REPLICATES = 100
RECRUITMENT_SDS = (0.0, 0.45)


class FirstFit(NamedTuple):
    """What a user was told of one stock, and whether its interval missed the truth."""

    alarm: bool
    ok: bool
    warned: bool
    told: bool
    wrong: bool


def write_first_assessment(seed: int, folder: Path, recruitment_sd: float) -> dict[str, float]:
    """Write a simulated annual stock whose settings give only its biology, and return its truth."""
    truth = stocks.write_stock("delay-difference", seed, folder, recruitment_sd)
    path = folder / "assessment.yml"
    settings = json.loads(path.read_bytes())
    del settings["recruitment"], settings["advice"]
    path.write_text(json.dumps(settings, indent=1), encoding="utf-8")
    return truth


def first_fit(recruitment_sd: float, seed: int) -> FirstFit:
    """Simulate a stock and fit it with every default, which has no variation in recruitment."""
    with tempfile.TemporaryDirectory() as scratch, redirect_stderr(StringIO()):
        truth = write_first_assessment(seed, Path(scratch), recruitment_sd)["depletion"]
        results = analysis.fit(scratch)
    last = results.depletion.at(-1)
    return FirstFit(
        alarm=any(check.key.startswith("assumption_") for check in results.checks),
        ok=results.status == "ok",
        warned=bool(results.warnings),
        told=bool(results.assumptions and results.assumptions.wider),
        wrong=not (last.lower or 0) <= truth <= (last.upper or 0),
    )


def section() -> Iterator[str]:
    """Counts over stocks whose recruitment is steady, as assumed, and over some where it varies."""
    rows = []
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        for sd in RECRUITMENT_SDS:
            fits = list(pool.map(partial(first_fit, sd), range(REPLICATES)))
            counts = [
                sum(fit.alarm for fit in fits),
                sum(fit.warned for fit in fits),
                sum(not fit.ok for fit in fits),
                sum(fit.wrong for fit in fits),
                sum(fit.ok and fit.wrong and not fit.warned for fit in fits),
                sum(fit.ok and fit.wrong and not (fit.warned or fit.told) for fit in fits),
            ]
            rows.append([f"{sd:g}", *map(str, counts)])
    yield paragraph(
        f"Each row is of {REPLICATES} simulated delay-difference stocks, made as for the "
        "calibration. Their settings give only the biology, so each fit assumes steady recruitment "
        "and an unfished start. A fit is wrong if its 95% interval for final depletion misses the "
        "truth. The last column leaves out the fits whose headline is followed by the wider "
        "interval of a structure that the data allow."
    )
    header = ["True SD of recruitment", "Another structure is named", "Any warning", "Unreliable"]
    yield table([*header, "Wrong", "Ok, unwarned and wrong", "And not told"], rows)
