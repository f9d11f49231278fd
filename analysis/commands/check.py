"""The `stockbook check` command, which validates a folder without fitting it."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from analysis.core.errors import InputError
from analysis.fishery.growth.samples import read_sizes
from analysis.fishery.side_analyses import analyse_tables
from analysis.inputs.assessment import Assessment, locate
from analysis.inputs.past import read_past
from analysis.inputs.screening.folder import screen, screen_trusted
from analysis.inputs.validation.findings import Findings
from analysis.models import load


def check(source: str | Path, *, trust: bool = False) -> Assessment[Any]:
    """Validate a folder and each of its scenarios. Raises `InputError` with every problem.

    Without `trust`, the problems include whatever `build` would refuse without it.
    """
    findings = screen_trusted(locate(source)) if trust else screen(locate(source))
    try:
        assessment = _load_every_scenario(source)
    except InputError as error:
        raise InputError(dict.fromkeys(error.problems + findings.problems)) from None
    findings.raise_problems()
    return replace(assessment, notes=assessment.notes + findings.notes)


def _load_every_scenario(source: str | Path) -> Assessment[Any]:
    """Read a folder's settings and tables, and those of each scenario. Raises `InputError`."""
    assessment = load(source).assessment
    analyse_tables(assessment)
    read_past(assessment)
    if plan := assessment.settings.growth_samples:
        read_sizes(assessment.folder / plan.file, plan.file, plan, Findings())
    problems = []
    for scenario in _scenarios_to_try(assessment):
        try:
            load(source, scenario=scenario)
        except InputError as error:
            for problem in error.problems:
                problems.append(replace(problem, where=f"{problem.where} (scenario {scenario})"))
    if problems:
        raise InputError(problems)
    return assessment


def _scenarios_to_try(assessment: Assessment[Any]) -> list[str]:
    """Return every named scenario, and enough of a comparison to try each model and level once.

    A fault that needs a combination of levels shows only in the report.
    """
    settings = assessment.settings
    first_variant_with: dict[str, str] = {}
    if settings.comparison:
        for variant in settings.comparison.variants():
            for part in (variant.model, *variant.levels):
                first_variant_with.setdefault(part, variant.name)
    return list(settings.scenarios) + sorted(set(first_variant_with.values()))
