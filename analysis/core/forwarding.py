"""Keeps every import path that a release has offered working, wherever its module is today.

An old path gives the very same module as its present one. One table does the work of some two
hundred forwarding files, which would otherwise fill the top of the package.
"""

import importlib
import sys
from collections.abc import Sequence
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType

MOVED = {
    "arrays": "core.arrays",
    "errors": "core.errors",
    "estimates": "core.estimates",
    "formatting": "core.formatting",
    "progress": "core.progress",
    "resources": "core.resources",
    "cache": "core.cache",
    "compiled": "core.compiled",
    "stages": "core.cached_steps",
    "blocks": "core.markup",
    "economic_results": "results.economics",
    "growth_results": "results.growth",
    "logbook_results": "results.logbooks",
    "review_results": "results.refits",
    "supporting_results": "results.side_analyses",
    "inputs.abundance": "inputs.reading.abundance",
    "inputs.adapt": "inputs.reading.adapt",
    "inputs.adjust": "inputs.reading.adjust",
    "inputs.catch": "inputs.reading.catch",
    "inputs.compositions": "inputs.reading.compositions",
    "inputs.containers": "inputs.reading.containers",
    "inputs.dates": "inputs.reading.dates",
    "inputs.delimited": "inputs.reading.delimited",
    "inputs.encoding": "inputs.reading.encoding",
    "inputs.frames": "inputs.reading.frames",
    "inputs.growth": "inputs.reading.growth",
    "inputs.numbers": "inputs.reading.numbers",
    "inputs.records": "inputs.reading.records",
    "inputs.table": "inputs.reading.table",
    "inputs.tables": "inputs.reading.tables",
    "inputs.wide": "inputs.reading.wide",
    "inputs.words": "inputs.reading.words",
    "inputs.comparison": "inputs.settings.comparison",
    "inputs.document": "inputs.settings.document",
    "inputs.economics": "inputs.settings.economics",
    "inputs.growth_samples": "inputs.settings.growth_samples",
    "inputs.published": "inputs.settings.published",
    "inputs.scenarios": "inputs.settings.scenarios",
    "inputs.simulation": "inputs.settings.simulation",
    "inputs.sizes": "inputs.settings.sizes",
    "inputs.table_options": "inputs.settings.table_options",
    "inputs.values": "inputs.settings.values",
    "inputs.logbook_settings": "inputs.settings.logbooks",
    "inputs.supporting": "inputs.settings.side_analyses",
    "inputs.findings": "inputs.validation.findings",
    "inputs.limits": "inputs.validation.limits",
    "logbooks": "fishery.logbooks",
    "regression": "fishery.regression",
    "growth": "fishery.growth",
    "supporting": "fishery.side_analyses",
    "biology": "models.biology",
    "diagnostics": "inference.diagnostics",
    "study": "workflow.base_fit",
    "study.keys": "workflow.keys",
    "review": "workflow.refits",
    "review.refits": "workflow.refits.tasks",
    "review.pool": "workflow.pool",
    "simulation": "workflow.simulation",
    "figures": "report.figures",
    "tables": "report.tables",
    "prose": "report.prose",
    "publish": "report.publish",
    "show": "report.show",
    "fonts": "report.fonts",
    "cli": "commands.cli",
    "terminal": "commands.terminal",
    "importing": "commands.importing",
}
"""The present path of each old one, below `analysis`. A package takes its modules with it."""


def present_name(name: str) -> str:
    """The full name of a module today, given any name that it has had."""
    package, *parts = name.split(".")
    if package != "analysis":
        return name
    for length in range(len(parts), 0, -1):
        old = ".".join(parts[:length])
        if old in MOVED:
            return ".".join([package, MOVED[old], *parts[length:]])
    return name


class _Forwarder(MetaPathFinder, Loader):
    """Answers an import of an old path with the module at its present one."""

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        present = present_name(fullname)
        if present == fullname or find_spec(present) is None:
            return None
        return ModuleSpec(fullname, loader=self)

    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__
        present = present_name(old)
        sys.modules[old] = importlib.import_module(present)
        # Importing one of a package's modules a second time would set it as an attribute again,
        # and so hide a function of the same name, such as `figures.fits`.
        for name, loaded in list(sys.modules.items()):
            if name.startswith(f"{present}."):
                sys.modules.setdefault(old + name.removeprefix(present), loaded)


def forward_old_paths() -> None:
    """Make the old paths importable. Python must ask here first, or it would load a second copy."""
    if not any(isinstance(finder, _Forwarder) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Forwarder())
