"""`stockbook check`."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from analysis.errors import InputError
from analysis.growth.samples import read_sizes
from analysis.inputs.assessment import Assessment
from analysis.inputs.findings import Findings
from analysis.models import load
from analysis.supporting import analyse_tables


def check(source: str | Path) -> Assessment[Any]:
    """Validate a folder and each of its scenarios. Raises `InputError` with every problem."""
    assessment = load(source).assessment
    analyse_tables(assessment)
    if plan := assessment.settings.growth_samples:
        read_sizes(assessment.folder / plan.file, plan.file, plan, Findings())
    problems = []
    grid = assessment.settings.comparison.variants() if assessment.settings.comparison else []
    # Each model and each level is tried once. A fault in a combination shows in the report.
    tried = {
        part: variant.name for variant in grid[::-1] for part in (variant.model, *variant.levels)
    }
    for scenario in [*assessment.settings.scenarios, *sorted(set(tried.values()))]:
        try:
            load(source, scenario=scenario)
        except InputError as error:
            problems += [
                replace(p, where=f"{p.where} (scenario {scenario})") for p in error.problems
            ]
    if problems:
        raise InputError(problems)
    return assessment
