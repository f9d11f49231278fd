"""Lays a named scenario over the base settings."""

from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import replace
from typing import Any

from pydantic import ValidationError

from analysis.errors import InputError, Problem
from analysis.inputs.comparison import Comparison
from analysis.inputs.document import Document
from analysis.inputs.findings import suggest
from analysis.inputs.settings import SETTINGS_FILE

_OF_ONE_MODEL = ("biology", "recruitment", "parameters", "initial")


def with_scenario(
    document: Document, scenario: str | None, keys_of: Callable[[Any], Collection[str]]
) -> Document:
    """One that changes the model starts those blocks afresh that mean something else in each.

    It also loses the keys that the new model does not have, which `keys_of` tells by its name.
    """
    if scenario is None:
        return document
    known = _changes(document)
    if scenario not in known:
        fault = f"it is not in {SETTINGS_FILE}"
        raise InputError(Problem(f"scenario '{scenario}'", fault, suggest(scenario, known)))
    for changes in known[scenario]:
        model = changes.get("model", document.content.get("model"))
        if model != document.content.get("model"):
            kept = set(keys_of(model) or document.content) - set(_OF_ONE_MODEL)
            document = document.overridden(dict.fromkeys(document.content.keys() - kept))
        document = document.overridden(changes)
    return replace(document, scenario=scenario)


def _changes(document: Document) -> dict[str, tuple[dict[str, Any], ...]]:
    """By name. What is malformed is reported when the settings are validated."""
    known: dict[str, tuple[dict[str, Any], ...]] = {}
    scenarios = document.content.get("scenarios")
    with suppress(ValidationError):
        for variant in Comparison.model_validate(document.content.get("comparison")).variants():
            known.setdefault(variant.model, variant.changes)
            known[variant.name] = variant.changes
    for name, plan in scenarios.items() if isinstance(scenarios, dict) else ():
        changes = isinstance(plan, dict) and plan.get("settings")
        known[name] = (changes,) if isinstance(changes, dict) else ()
    return known
