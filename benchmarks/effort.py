"""What catch-rate models make of rising effort, and of effort that changes its unit."""

from collections.abc import Iterator

import numpy as np

from analysis.fishery.regression.standardisation import standardise
from benchmarks.page import paragraph, table
from tests.fishery.regression.effort import planted_units, rising_effort

REPLICATES = 100
TABLES = 1000
CATCHES = ("poisson", "clumped", "patchy")
OFFSET = "count ~ year + offset(log(hours))"
TERM = "count ~ year + log(hours)"
MODELS = {
    "Offset in both parts": (OFFSET, OFFSET),
    "Offset in the amount, term in presence": (OFFSET, TERM),
    "Offset in the amount alone": (OFFSET, None),
    "Term in both parts": (TERM, TERM),
}


def _miss(catches: str, formula: str, presence: str | None) -> str:
    """Give the mean error in the last year's relative index, with that mean's standard error."""
    rng = np.random.default_rng(1)
    misses = []
    for _ in range(REPLICATES):
        tows, truth = rising_effort(rng, catches)
        model = standardise(tows, formula, "hurdle-quasi-poisson", presence)
        logs = np.log(model.predict(["year"]).estimate.to_numpy() / truth)
        misses.append(logs[-1] - logs[0])
    mean = f"{np.expm1(np.mean(misses)):+z.0%}".replace("-", "−")
    return f"{mean} ± {np.std(misses) / REPLICATES**0.5:.0%}"


def section() -> Iterator[str]:
    """Yield the Markdown on hurdle models under rising effort, and on changes of unit."""
    yield paragraph(
        "Simulated tows grow five times longer over five years, with 400 tows a year. The table "
        "has the error in the last year's index from `hurdle-quasi-poisson`, over "
        f"{REPLICATES} redrawn stocks. Clumped counts are negative binomial, and half of the "
        "patchy tows are on empty ground."
    )
    rows = [(name, *(_miss(x, *formulas) for x in CATCHES)) for name, formulas in MODELS.items()]
    yield table(("Effort", *map(str.title, CATCHES)), rows)
    named, exactly, false_alarms = planted_units(TABLES, seed=1)
    yield paragraph(
        f"In {TABLES:,} simulated surveys, the effort of a random run of years was multiplied or "
        f"divided by 10 to 10,000. That was named in {named:.1%} of them, and with exactly the "
        f"right years in {exactly:.1%}. Without the slip, {false_alarms:.1%} drew an alarm, though "
        "three in ten have a real jump in effort, of up to tenfold."
    )
