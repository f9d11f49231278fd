"""Finds the derived tables in the cache, or has them made. The records themselves are not kept."""

import hashlib
from contextlib import suppress
from pathlib import Path

from pydantic import ValidationError

from analysis import cache
from analysis.errors import InputError
from analysis.inputs.calendar import Calendar
from analysis.inputs.derived import Derived
from analysis.inputs.document import Document
from analysis.inputs.findings import Findings
from analysis.inputs.settings import Layout
from analysis.logbook_results import LogbookSummary
from analysis.logbooks.simulated import simulated_files

SUMMARY_FILE = "summary.json"
_CODE = ("inputs", "regression", "logbooks", "logbook_results.py", "estimates.py", "formatting.py")


def derive(
    folder: Path, document: Document, layout: Layout, through: int | None, findings: Findings
) -> Derived | None:
    """None once the problems have been recorded."""
    settings = layout.logbooks
    assert settings is not None
    try:
        paths = {name: folder / name for name in settings.files}
        paths |= simulated_files(folder, document, [n for n, p in paths.items() if not p.exists()])
        hashes = {name: _hash(path) for name, path in paths.items() if path.is_file()}
        for name in paths.keys() - hashes.keys():
            findings.problem(
                name, f"there is no such file in {folder}", "Add it, or correct its name"
            )
        if len(hashes) < len(paths):
            return None
        parts = [settings.model_dump_json(), str((layout.year_start_month, through, hashes))]
        directory = cache.entry("logbooks", cache.digest([cache.code_hash(*_CODE), *parts]))
        kinds = ["catch"] * bool(settings.harvest or settings.recreational) + ["index"] * bool(
            settings.indices
        )
        tables = {kind: directory / f"{kind}.csv" for kind in kinds}
        with suppress(OSError, ValidationError):
            summary = LogbookSummary.model_validate_json((directory / SUMMARY_FILE).read_bytes())
            if all(path.is_file() for path in tables.values()):
                return Derived(tables, hashes, summary)

        from analysis.logbooks.context import Context  # these are slow to import
        from analysis.logbooks.pipeline import run

        made, summary = run(
            Context(settings, Calendar(layout.year_start_month), document, paths, through)
        )
    except InputError as error:
        findings.problems += error.problems
        return None
    for kind, table in made.items():
        with cache.replacing(tables[kind]) as path:
            table.to_csv(path, index=False, float_format="%.8g")
    with cache.replacing(directory / SUMMARY_FILE) as path:
        path.write_text(summary.model_dump_json(), encoding="utf-8")
    return Derived({kind: tables[kind] for kind in made}, hashes, summary)


def _hash(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
