"""Lays a named scenario over the base settings."""

from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import replace
from typing import Any

from pydantic import ValidationError

from analysis.core.errors import InputError, Problem
from analysis.inputs.settings import SETTINGS_FILE, Settings
from analysis.inputs.settings.comparison import Comparison
from analysis.inputs.settings.document import Document
from analysis.inputs.validation.findings import suggest

_OF_ONE_MODEL = ("biology", "recruitment", "parameters", "initial")


def with_scenario(
    document: Document,
    scenario: str | None,
    keys_of: Callable[[Any], Collection[str]],
    schema_of: Callable[[Any], type[Settings]] = lambda _: Settings,
) -> Document:
    """Return the document with a scenario's changes made, or as it is if there is no scenario.

    A scenario that changes the model starts afresh the blocks that mean something else in each
    model. It also loses the keys that the new model lacks; `keys_of` gives a model's keys from its
    name. `schema_of` gives its settings class, which may ask for more changes.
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
            document = document.overridden(schema_of(model).changes_on_inheriting(document.content))
            document = document.overridden(dict.fromkeys(document.content.keys() - kept))
        document = document.overridden(changes)
    return replace(document, scenario=scenario)


def _changes(document: Document) -> dict[str, tuple[dict[str, Any], ...]]:
    """Return the changes that each scenario or comparison makes, by its name.

    Anything malformed is passed over here, and reported when the settings are validated.
    """
    known: dict[str, tuple[dict[str, Any], ...]] = {}
    scenarios = document.content.get("scenarios")
    with suppress(ValidationError):
        for variant in Comparison.model_validate(document.content.get("comparison")).variants():
            known.setdefault(variant.model, variant.changes)
            known[variant.name] = variant.changes
    if isinstance(scenarios, dict):
        for name, plan in scenarios.items():
            changes = plan.get("settings") if isinstance(plan, dict) else None
            known[name] = (changes,) if isinstance(changes, dict) else ()
    return known
