"""Population models, one to a subpackage. `assessment.yml` names a model with hyphens.

A subpackage exports `SPECIFICATION`, and imports no compiler until its model is built.
"""

import importlib
import pkgutil
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from analysis.core.errors import InputError
from analysis.fishery.growth.saved import with_estimated_growth
from analysis.fishery.logbooks.saved import derive
from analysis.inputs.assessment import Assessment, locate, read_assessment
from analysis.inputs.settings import SETTINGS_FILE, Settings
from analysis.inputs.settings.document import Document, read_document
from analysis.inputs.settings.scenarios import with_scenario
from analysis.inputs.validation.findings import Findings, suggest
from analysis.models.closed_loop import check_closed_loop
from analysis.models.economics import check_economics
from analysis.models.parameters import Parameter
from analysis.models.protocol import Setup, Specification
from analysis.models.sized.settings import SizedSettings

_SHARED = ("biology", "sized")
"""The subpackages that hold what models share, and are not models."""


def model_names() -> list[str]:
    """List the models, by the names that `assessment.yml` uses."""
    packages = [item.name for item in pkgutil.iter_modules(__path__) if item.ispkg]
    return [name.replace("_", "-") for name in packages if name not in _SHARED]


def _specification(name: object) -> Specification | None:
    """Import the named model's specification. Returns None if there is no such model."""
    if name not in model_names():
        return None
    return importlib.import_module(f"{__name__}.{str(name).replace('-', '_')}").SPECIFICATION


def _keys(model: object) -> list[str]:
    """List the top-level settings that the named model accepts."""
    found = _specification(model)
    return list(found.settings.model_fields) if found else []


def _schema(model: object) -> type[Settings]:
    """Return the named model's settings class, or the shared one if there is no such model."""
    found = _specification(model)
    return found.settings if found else Settings


def load(
    source: str | Path,
    *,
    through: int | None = None,
    scenario: str | None = None,
    overrides: Mapping[str, Any] | None = None,
) -> Setup:
    """Read and check a folder, with any changes to its settings.

    Raises `InputError` with every problem found.
    """
    folder = locate(source)
    findings = Findings()
    document = read_document(folder, SETTINGS_FILE, findings)
    if document is None:
        raise InputError(findings.problems)
    document = with_scenario(document, scenario, _keys, _schema).overridden(overrides or {})
    document = with_estimated_growth(folder, document, through)

    name = document.content.get("model")
    specification = _specification(name)
    if specification is None:
        fault = "this key is missing" if name is None else f"there is no model '{name}'"
        findings.problem(document.where("model"), fault, suggest(str(name), model_names()))

    schema = specification.settings if specification else None
    assessment = read_assessment(
        folder, document, schema, findings, derive, through=through, scenario=scenario
    )
    if assessment is None or specification is None:
        raise InputError(findings.problems)
    if not isinstance(assessment.settings, SizedSettings):
        _refuse_sized_data(assessment, findings)
    parameters = specification.parameters(assessment, findings)
    _check_parameter_names(assessment, parameters, document, findings)
    check_economics(assessment, findings, has_takings=specification.has_takings)
    check_closed_loop(assessment, findings)
    findings.raise_problems()
    return Setup(assessment, specification, parameters)


def _refuse_sized_data(assessment: Assessment[Any], findings: Findings) -> None:
    """For a model without sizes, report each table that needs them.

    Raises at a catch in numbers, since the model's own checks need its weight.
    """
    settings = assessment.settings
    for kind in ("compositions", "growth", "ages", "discards"):
        if getattr(settings.files, kind):
            where = assessment.document.where("files", kind)
            remedy = (
                f"Remove it, or use the {'age' if kind == 'ages' else 'length'}-structured model"
            )
            findings.problem(where, "this model has no size classes", remedy)
    if assessment.catch.counted_fleets:
        fault = f"the {settings.model} model needs the catch in weight"
        findings.problem(settings.files.name("catch"), fault, "Convert the numbers to catch_kg")
        findings.raise_problems()


def _check_parameter_names(
    assessment: Assessment[Any],
    parameters: Sequence[Parameter],
    document: Document,
    findings: Findings,
) -> None:
    """Report each `below` and each profile that names a parameter which the model lacks."""
    names = [p.name for p in parameters if p.shown]
    for parameter in parameters:
        if parameter.below and parameter.below not in names:
            where = document.where("parameters", parameter.name, "below")
            findings.problem(where, "there is no such parameter", suggest(parameter.below, names))
    free = [p.name for p in parameters if p.estimated and not p.is_deviation]
    for name in set(assessment.settings.diagnostics.profile or ()) - set(names):
        findings.problem(
            document.where("diagnostics", "profile"),
            f"there is no parameter '{name}'",
            suggest(name, free),
        )
