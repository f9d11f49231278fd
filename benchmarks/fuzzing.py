"""Damaged files, given to each reader that `tests.fuzzing.TARGETS` lists."""

from collections.abc import Iterator

from benchmarks.page import paragraph, table
from tests.fuzzing import MEMORY_GB, SECONDS_A_FILE, TARGETS, fuzz

FILES = 2000
SEED = 1


def section() -> Iterator[str]:
    """Yield the Markdown that says how each reader's damaged files ended."""
    yield paragraph(
        f"Each reader was given {FILES:,} copies of small good files, damaged at random, with "
        f"{MEMORY_GB} GB of memory and {SECONDS_A_FILE} s of processor time for each. A refusal "
        "says where the fault is, what it is and what to do. Anything else is a failure."
    )
    rows = []
    failures = []
    for target in TARGETS:
        outcome = fuzz(FILES, SEED, names=[target.name])[target.name]
        counts = (outcome.results, outcome.refusals, len(outcome.failures))
        rows.append((target.name, *(f"{count:,}" for count in counts)))
        failures += [f"- {target.name}, file {failure}" for failure in outcome.failures[:5]]
    yield table(("Reader", "Results", "Refusals", "Failures"), rows)
    if failures:
        yield "\n".join(failures)
