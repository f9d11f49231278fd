"""Assessment folders for tests, and ways to run the command on them."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from analysis import InputError, check

ROOT = Path(__file__).parents[1]
CASES = ROOT / "tests" / "cases"
REAL = ROOT.parent / "shared" / "real"

CATCH_T = [20, 60, 150, 260, 300, 240, 150, 90, 60, 50, 50, 60, 70, 80, 80, 70]
RATES = [
    1.02,
    0.97,
    1.0,
    0.84,
    0.73,
    0.55,
    0.41,
    0.42,
    0.42,
    0.48,
    0.49,
    0.56,
    0.55,
    0.6,
    0.57,
    0.6,
]
CATCH = "year,fleet,catch_kg\n" + "".join(f"{y},pot,{t}000\n" for y, t in enumerate(CATCH_T, 2000))
INDEX = "year,series,index\n" + "".join(f"{y},cpue,{i}\n" for y, i in enumerate(RATES, 2000))
BIOLOGY = {
    "natural_mortality_per_year": 0.25,
    "weight_before_recruitment_kg": 0.8,
    "weight_at_recruitment_kg": 1.0,
    "rho": 0.8,
}
SETTINGS = {
    "format": 1,
    "title": "Made-up crab",
    "model": "delay-difference",
    "data_status": "simulated",
    "months_per_step": 12,
    "files": {"catch": "catch.csv", "index": "index.csv"},
    "biology": BIOLOGY,
}
BRIEF = {
    "diagnostics": dict.fromkeys(["peels", "jitters", "profile_points", "self_tests"], 1),
    "sampling": {"warmup": 150, "draws": 100, "retry": False},
}
"""Settings for a test of what a report shows, and not of how well it was sampled."""


def real(name):
    if not (REAL / name).is_dir():
        pytest.skip(f"the third-party data set {name} is not beside this checkout")
    return REAL / name


def write_assessment(folder, files=None, /, **settings):
    """A small made-up annual assessment, with any of its files or top-level settings replaced."""
    content = {
        "assessment.yml": json.dumps(SETTINGS | settings, indent=1),
        "catch.csv": CATCH,
        "index.csv": INDEX,
    }
    if "biomass.csv" in (files or {}):
        names = {"files": SETTINGS["files"] | {"biomass": "biomass.csv"}}
        content["assessment.yml"] = json.dumps(SETTINGS | names | settings, indent=1)
    for name, text in (content | (files or {})).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return folder


def monthly_tables(start_month, seed, years=8):
    """Random tables that use every feature: two fleets, three kinds of index, biomass, CVs."""
    rng = np.random.default_rng(seed)
    months = [divmod(2000 * 12 + start_month - 1 + i, 12) for i in range(12 * years)]
    dates = [f"{year},{month + 1}" for year, month in months]
    catch = [f"{d},{fleet},{rng.uniform(0, 3000):.0f}" for d in dates for fleet in ("pot", "net")]
    index = [f"{d},cpue,{rng.lognormal(1, 0.3):.4f}," for d in dates[14::2]]
    index += [
        f"{d},survey,{rng.lognormal(0, 0.3):.4f},{rng.uniform(0.1, 0.5):.2f}" for d in dates[3::12]
    ]
    index += [f"{year},,annual,{rng.lognormal(2, 0.2):.4f}," for year in range(2002, 2006)]
    return {
        "catch.csv": "\n".join(["year,month,fleet,catch_kg", *catch]),
        "index.csv": "\n".join(["year,month,series,index,cv", *index]),
        "biomass.csv": f"year,month,biomass_t,cv\n{dates[40]},400,0.2\n{dates[70]},300,0.3",
    }


def problems(folder):
    with pytest.raises(InputError) as caught:
        check(folder)
    return [str(problem) for problem in caught.value.problems]


def stockbook(*arguments, cwd=ROOT):
    command = [sys.executable, "-m", "analysis", *map(str, arguments)]
    return subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8", check=False)
