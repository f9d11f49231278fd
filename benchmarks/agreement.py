"""Our answers beside those of other programs, and of publications."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import analysis
from benchmarks import giant_crab
from benchmarks.page import paragraph, table
from tests.folders import BRIEF, CASES, REAL
from tests.length_folders import norton_sound_biomass, write_norton_sound
from tests.reports import assert_sound, pages, words


def section() -> Iterator[str]:
    """Yield the Markdown that compares our answers with those of others."""
    yield paragraph(
        "**DDUST**, from its stored fits. Depletion is compared from the eleventh year. The real "
        "data in this section are not distributed with Stockbook."
    )
    stored = sorted(CASES.glob("*/expected.json")) + sorted(REAL.glob("*-annual/expected.json"))
    header = ("Assessment", "Largest gap in an estimate", "In a standard error", "In depletion")
    yield table(header, map(_ddust, stored))
    msy = analysis.fit("blue-swimmer-crab", at_published=True).reference_points["msy_t"]
    yield paragraph(
        f"**Lovett et al. (2020).** From their parameters alone, MSY is {msy:.0f} t; they give "
        "722 t. Each shipped report has a table of such checks."
    )
    others = {
        "ss3-simple": _synthesis,
        "norton-sound-king-crab": _gmacs,
        "giant-crab": giant_crab.compare,
    }
    for name, compare in others.items():
        if (REAL / name).is_dir():
            with tempfile.TemporaryDirectory() as scratch:
                yield from compare(REAL / name, Path(scratch))


def _ddust(stored: Path) -> tuple[str, ...]:
    """Fit one case, and return its row of gaps from DDUST's stored fit."""
    results = analysis.fit(stored.parent)
    expected = json.loads(stored.read_bytes())
    pairs = [(results.parameters[name], item) for name, item in expected["parameters"].items()]
    shift = max(abs(ours.estimate - theirs["estimate"]) / theirs["se"] for ours, theirs in pairs)
    spread = max(abs(ours.se / theirs["se"] - 1) for ours, theirs in pairs)
    gaps = np.subtract(results.depletion.estimate, expected["depletion"]["estimate"])[10:]
    name = f"`{stored.parent.name}` ({results.data_status})"
    return name, f"{shift:.4f} SE", f"{spread:.2%}", f"{np.abs(gaps).max():.6f}"


def _synthesis(source: Path, scratch: Path) -> Iterator[str]:
    """Compare an imported Stock Synthesis model with that program's own output."""
    results = analysis.fit(analysis.import_model(source, scratch).folder, at_published=True)
    lines = map(str.split, (source / "ss_summary.sso").read_text().splitlines())
    theirs = {words[0]: words[1] for words in lines if len(words) > 1}
    spawning = np.array([theirs[f"SSB_{year}"] for year in results.depletion.year], float)
    gap = np.abs(results.annual["spawning_biomass_t"].estimate / spawning - 1).max()
    yield paragraph(
        "**Stock Synthesis.** Its `simple` example, imported and evaluated at its fitted values, "
        f"has spawning biomass within {gap:.2%} in every year. MSY is "
        f"{results.reference_points['msy_t']:,.1f} t, against "
        f"{float(theirs['Dead_Catch_MSY']):,.1f} t."
    )


def _gmacs(source: Path, scratch: Path) -> Iterator[str]:
    """Compare our biomass of Norton Sound red king crab with that of GMACS."""
    folder = write_norton_sound(scratch, source, **BRIEF)
    ours, stored = norton_sound_biomass(analysis.fit(folder), source)
    # A report of one sex, with its catch in numbers, is too slow to build among the tests.
    out = analysis.build(folder, scratch / "out", quick=True)
    site = pages(out)
    assert "is given in numbers" in words(site["data"])
    assert "Moults in October" in words(site["methods"])
    assert "order of events" not in words(site["results"]).lower()
    assert_sound(out)
    ratio = ours / stored
    correlation = np.corrcoef(np.log(ours), np.log(stored))[0, 1]
    yield paragraph(
        f"**GMACS.** On Norton Sound red king crab, log biomass has a correlation of "
        f"{correlation:.3f} with its fit. The ratio of the two has a median of "
        f"{ratio.median():.2f}, and runs from {ratio.min():.2f} to {ratio.max():.2f}."
    )
