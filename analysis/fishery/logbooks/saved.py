"""Finds the derived tables in the cache, or has them made. The records themselves are not kept."""

from pathlib import Path

from analysis.core import cache
from analysis.core.cached_steps import Stage
from analysis.core.errors import InputError
from analysis.fishery.logbooks.simulated import simulated_files
from analysis.inputs.calendar import Calendar
from analysis.inputs.derived import Derived
from analysis.inputs.settings import Layout
from analysis.inputs.settings.document import Document
from analysis.inputs.settings.logbooks import Logbooks
from analysis.inputs.validation.findings import Findings
from analysis.results.logbooks import LogbookSummary


def derive(
    folder: Path, document: Document, layout: Layout, through: int | None, findings: Findings
) -> Derived | None:
    """None once the problems have been recorded."""
    settings = layout.logbooks
    assert settings is not None
    try:
        paths = {name: folder / name for name in settings.files}
        paths |= simulated_files(folder, document, [n for n, p in paths.items() if not p.exists()])
        hashes = {name: cache.file_hash(path) for name, path in paths.items() if path.is_file()}
        for name in paths.keys() - hashes.keys():
            findings.problem(
                name, f"there is no such file in {folder}", "Add it, or correct its name"
            )
        if len(hashes) < len(paths):
            return None
        parts = {
            **cache.code_parts(__file__),
            "its settings": settings.model_dump_json(),
            **hashes,
        }
        parts["the years"] = str((layout.year_start_month, through))
        label = "the logbook steps"
        if document.scenario:
            label += f" of scenario {document.scenario}"
        stage = Stage("logbooks", label, str(folder), parts)
        directory = stage.directory
        tables = {kind: directory / f"{kind}.csv" for kind in _kinds_of_table(settings)}

        def made() -> LogbookSummary:
            from analysis.fishery.logbooks.context import Context  # these are slow to import
            from analysis.fishery.logbooks.pipeline import run

            context = Context(settings, Calendar(layout.year_start_month), document, paths, through)
            derived, summary = run(context)
            for kind, table in derived.items():
                with cache.replacing(tables[kind]) as path:
                    table.to_csv(path, index=False, float_format="%.8g")
            return summary

        summary = stage.result(
            LogbookSummary,
            made,
            *(p.name for p in tables.values()),
            quietly=bool(document.scenario),
        )
    except InputError as error:
        findings.problems += error.problems
        return None
    return Derived({kind: path for kind, path in tables.items() if path.exists()}, hashes, summary)


def _kinds_of_table(settings: Logbooks) -> list[str]:
    """Which of the catch and index tables these settings derive."""
    kinds = []
    if settings.harvest or settings.recreational:
        kinds.append("catch")
    if settings.indices:
        kinds.append("index")
    return kinds
