"""Stockbook: from a folder of fishery data to a stock assessment report.

Each command is also a function here. `source` is an assessment's folder, or the name of a shipped
one. Bad input raises `InputError`. Imports are made on use, so that `check` loads no compiler.
"""

import importlib
from typing import TYPE_CHECKING, Any

from analysis.core.errors import BuildError, InputError
from analysis.core.forwarding import forward_old_paths

if TYPE_CHECKING:
    from analysis.commands.build import build
    from analysis.commands.build_all import build_all
    from analysis.commands.check import check
    from analysis.commands.evaluate import evaluate
    from analysis.commands.fit import fit
    from analysis.commands.growth import estimate_growth
    from analysis.commands.import_model import import_model
    from analysis.commands.new import new
    from analysis.commands.simulate import simulate
    from analysis.commands.standardise import standardise
    from analysis.results import read_results

__all__ = [
    "BuildError",
    "InputError",
    "build",
    "build_all",
    "check",
    "estimate_growth",
    "evaluate",
    "fit",
    "import_model",
    "new",
    "read_results",
    "simulate",
    "standardise",
]

forward_old_paths()


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = {"read_results": "results", "estimate_growth": "commands.growth"}.get(
        name, f"commands.{name}"
    )
    return getattr(importlib.import_module(f"{__name__}.{module}"), name)
