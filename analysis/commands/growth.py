"""The `stockbook growth` command, which estimates growth from a table of dated sizes."""

from pathlib import Path
from typing import Any

from analysis.core.errors import InputError
from analysis.fishery.growth.saved import saved_growth
from analysis.inputs.settings.document import Document
from analysis.inputs.settings.growth_samples import GrowthOptions
from analysis.inputs.validation.findings import Findings
from analysis.results.growth import GrowthResults


def estimate_growth(file: str | Path, **options: Any) -> GrowthResults:
    """Estimate seasonal growth from dated sizes. The options are the keys of `growth_samples`."""
    findings = Findings()
    document = Document(name="options", content=options, source=None)
    checked = document.validate(GrowthOptions, findings)
    if checked is None:
        raise InputError(findings.problems)
    return saved_growth(Path(file).expanduser(), str(file), checked)
