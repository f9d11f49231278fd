"""Lays the user's entries under `parameters` over a model's defaults."""

import re
from collections.abc import Collection, Mapping, Sequence
from types import MappingProxyType
from typing import Any

from analysis.core.formatting import listing
from analysis.inputs.assessment import Assessment
from analysis.inputs.validation.findings import Findings, suggest
from analysis.models.own_units import NONE_DERIVED, OWN_UNITS, with_own_units
from analysis.models.parameters import Parameter

ONE_STEP = "there is one step a year"
"""The reason why the seasonal parameters of an annual model are unused."""
DEVIATION_NAME = re.compile(r"(zeta|epsilon)_\d+|z_\d{4}")


def configure_parameters(
    assessment: Assessment[Any],
    defaults: Sequence[Parameter],
    findings: Findings,
    *,
    optional: Collection[str] = (),
    unused: Mapping[str, str] = MappingProxyType({}),
    refused: Mapping[str, str] = NONE_DERIVED,
) -> tuple[Parameter, ...]:
    """A model's `defaults`, in the same order, as the user has set them.

    An `optional` parameter is switched off unless it has an entry. `unused` gives the reason why
    each of its parameters has no part in this configuration: they are switched off, with a note if
    they have an entry. The entry of a spread that the model has already switched off is ignored.

    Steepness, depletion and unfished biomass may be set as well. `refused` gives the reason against
    any of those, and by default rules out the ones that need a `derived.Likelihood`.
    """
    entries = {name: entry for name, entry in dict(assessment.settings.parameters).items() if entry}
    where = assessment.document.where

    # An entry for a deviation may outlast its year, as when the last years are left out.
    names = [*(p.name for p in defaults), *OWN_UNITS]
    for name in entries:
        if name not in names and not DEVIATION_NAME.fullmatch(name):
            findings.problem(where("parameters", name), "unknown parameter", suggest(name, names))
    _note_ignored(entries, unused, findings)

    result = []
    for parameter in defaults:
        name = parameter.name
        is_idle_spread = parameter.role == "spread" and not parameter.shown
        if name in unused:
            result.append(parameter.switched_off())
        elif name in entries and not is_idle_spread:
            result.append(parameter.configured(entries[name], where("parameters", name), findings))
        elif name in optional:
            result.append(parameter.switched_off())
        else:
            result.append(parameter)
    return with_own_units(assessment, result, findings, refused)


def _note_ignored(given: Collection[str], unused: Mapping[str, str], findings: Findings) -> None:
    """Note the parameters that are `given` and yet `unused`, with one note for each reason."""
    ignored: dict[str, list[str]] = {}
    for name, reason in unused.items():
        if name in given:
            ignored.setdefault(reason, []).append(name)
    for reason, names in ignored.items():
        findings.note(f"Not used, because {reason}: {listing(names)}.")
