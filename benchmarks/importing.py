"""Imports each public Stock Synthesis model, and writes the table of docs/importing.md."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import analysis
from analysis.core.formatting import listing
from analysis.core.resources import ROOT
from analysis.inputs.settings.origin import Gap
from analysis.workflow.base_fit.origin import gap_after_refit, gap_at_stored_values
from benchmarks.page import paragraph, table
from tests.folders import REAL

PAGE = ROOT / "docs" / "importing.md"
HEADING = "## Public models\n"
"""The last section of that page, which this module writes."""


def section() -> Iterator[str]:
    """Write the table of public models, if they are at hand, and yield a link to it."""
    sources = [REAL / "ss3-simple", *(REAL / "ss3-models").glob("*")]
    if len(sources) > 1:
        with tempfile.TemporaryDirectory() as scratch:
            rows = [_row(source, Path(scratch) / source.name) for source in sources]
        before, _, _ = PAGE.read_text(encoding="utf-8").partition(HEADING)
        PAGE.write_text(f"{before}{HEADING}\n{_text(rows)}\n", encoding="utf-8")
    yield paragraph(
        "[Importing a model](importing.md#public-models) has a table of public Stock Synthesis "
        "models, with how closely each is reproduced."
    )


def _text(rows: list[tuple[str, ...]]) -> str:
    """Return the section's Markdown, with the models in order of their outcome."""
    outcomes = ("Reproduced", "Flagged", "Refused")
    rows = sorted(rows, key=lambda row: (outcomes.index(row[1]), row[0].lower()))
    reproduced, flagged, refused = (sum(row[1] == each for row in rows) for each in outcomes)
    opening = paragraph(
        f"Of {len(rows)} test and example models from NOAA and r4ss, {reproduced} are reproduced, "
        f"{flagged} are flagged and {refused} are refused. A gap is our value over the source's, "
        "less one. `make benchmark SECTIONS=importing` writes this section. The models are not "
        "distributed with Stockbook."
    )
    header = (
        "Model",
        "Outcome",
        "Largest gap at the stored values, or cause",
        "Largest gap after a refit, and status",
    )
    return f"{opening}\n\n{table(header, rows)}"


def _row(source: Path, folder: Path) -> tuple[str, ...]:
    """Import one model, evaluate it at its stored values, and fit it again."""
    name = f"`{source.name}`"
    try:
        imported = analysis.import_model(source, folder)
    except analysis.InputError as error:
        fault = error.problems[0].fault
        return name, "Refused", fault[:1].upper() + fault[1:], ""
    assert not imported.problems, imported.problems
    origin = analysis.check(folder).origin
    assert origin is not None

    stored = analysis.fit(folder, at_published=True)
    finding = _described(gap_at_stored_values(origin, stored))
    if stored.import_doubts and origin.altered:
        finding += f". {listing(origin.altered, 2)} is not carried"
    refit = analysis.fit(folder)
    gap = gap_after_refit(origin, refit) if refit.has_stock_size else None
    verdict = f"{_described(gap)}; {refit.status}" if gap else "No stock size; unreliable"
    failed = [c.name for c in refit.checks if c.outcome == "fail" and c not in refit.import_doubts]
    if gap and failed:
        verdict += f" (fails {listing(failed).lower()})"
    return name, "Flagged" if stored.import_doubts else "Reproduced", finding, verdict


def _described(gap: Gap | None) -> str:
    """Write a gap as "+0.12% in MSY"."""
    if gap is None or gap.share is None:
        return "No comparison"
    if abs(gap.share) < 1e-4:
        return "Under 0.01%"
    return f"{gap.share:+.2%} in {gap.quantity}"
