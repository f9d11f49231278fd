"""Where the chapters, book settings and shipped assessments are, in a wheel or a checkout."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
ROOT = PACKAGE / "shipped" if (PACKAGE / "shipped").is_dir() else PACKAGE.parent


def shipped_assessments() -> dict[str, Path]:
    """The folder of each shipped assessment, by name."""
    return {path.parent.name: path.parent for path in sorted(ROOT.glob("data/*/assessment.yml"))}
