"""Where the chapters, book settings and shipped assessments are, and the cores to build with."""

import os
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
ROOT = PACKAGE / "shipped" if (PACKAGE / "shipped").is_dir() else PACKAGE.parent


def shipped_assessments() -> dict[str, Path]:
    """The folder of each shipped assessment, by name."""
    return {path.parent.name: path.parent for path in sorted(ROOT.glob("data/*/assessment.yml"))}


def cores() -> int:
    """The number of processors that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
