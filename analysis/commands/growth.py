"""The `stockbook growth` command, which estimates growth from a table of dated sizes."""

from pathlib import Path
from typing import Any

from analysis.errors import InputError
from analysis.growth.saved import saved_growth
from analysis.growth_results import GrowthResults
from analysis.inputs.document import Document
from analysis.inputs.findings import Findings
from analysis.inputs.growth_samples import GrowthOptions


def estimate_growth(file: str | Path, **options: Any) -> GrowthResults:
    """Estimate seasonal growth from dated sizes. The options are the keys of `growth_samples`."""
    findings = Findings()
    document = Document(name="options", content=options, source=None)
    checked = document.validate(GrowthOptions, findings)
    if checked is None:
        raise InputError(findings.problems)
    return saved_growth(Path(file).expanduser(), str(file), checked)
