"""The keys of a folder's YAML files, with their defaults and limits, as pydantic models."""

from analysis.inputs.settings.priors import Prior
from analysis.inputs.settings.shared import (
    SETTINGS_FILE,
    Advice,
    DiagnosticPlan,
    Files,
    Layout,
    Multiplier,
    ParameterSetting,
    Sampling,
    Scenario,
    Series,
    Settings,
    Split,
    Strategy,
)

__all__ = [
    "SETTINGS_FILE",
    "Advice",
    "DiagnosticPlan",
    "Files",
    "Layout",
    "Multiplier",
    "ParameterSetting",
    "Prior",
    "Sampling",
    "Scenario",
    "Series",
    "Settings",
    "Split",
    "Strategy",
]
