"""The `stockbook new` command, which starts an assessment from tables or a shipped one."""

import io
import shutil
from collections.abc import Sequence
from pathlib import Path

import pandas as pd
from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap

from analysis.commands.draft import Ask, draft
from analysis.core.errors import InputError, Problem
from analysis.core.progress import say
from analysis.core.resources import shipped_assessments
from analysis.fishery.logbooks.simulated import read_recipe, simulated_files
from analysis.inputs.settings import SETTINGS_FILE
from analysis.inputs.settings.document import Document, read_document
from analysis.inputs.settings.logbooks import Logbooks
from analysis.inputs.settings.published import PUBLISHED_FILE
from analysis.inputs.settings.simulation import SIMULATION_FILE
from analysis.inputs.settings.source import SOURCE_FILE
from analysis.inputs.validation.findings import Findings, suggest

DEFAULT_TEMPLATE = "sand-bug"
Names = str | Sequence[str] | None


def new(
    folder: str | Path,
    template: str = DEFAULT_TEMPLATE,
    *,
    logbooks: bool = False,
    data: str | Path | Sequence[str | Path] | None = None,
    catch_unit: str | None = None,
    catch: Names = None,
    index: Names = None,
    effort: Names = None,
    errors: Names = None,
    error_type: str | None = None,
    year: Names = None,
    year_start_month: int | None = None,
    keep: Names = None,
    ask: Ask | None = None,
) -> Path:
    """Start an assessment in a new or empty folder, from your own tables or a shipped assessment.

    With `data`, those files are copied unchanged, and settings are drafted that read them for the
    surplus-production model. What was decided is said on standard error, and in the settings'
    comments. The arguments after `data` answer what the tables leave open, as the flags of the same
    names do. Any other question is put to `ask`; without that, it raises `InputError` and nothing
    is written. The tables' rows are not judged until `check`.

    Otherwise the folder is a copy of the shipped `template`. It has catch and index tables, or with
    `logbooks` the records and the settings that derive them.
    """
    given = {
        "catch_unit": catch_unit,
        "catch": catch,
        "index": index,
        "effort": effort,
        "errors": errors,
        "error_type": error_type,
        "year": year,
        "year_start_month": None if year_start_month is None else str(year_start_month),
        "keep": keep,
    }
    answers = {
        argument: [value] if isinstance(value, str) else value
        for argument, value in given.items()
        if value
    }
    path = empty_folder(folder)
    if data is None:
        if answers:
            flag = "--" + next(iter(answers)).replace("_", "-")
            raise InputError(Problem(flag, "it describes your tables", "Name them with --data"))
        return _copy_of_shipped(path, template, logbooks=logbooks)
    if logbooks or template != DEFAULT_TEMPLATE:
        fault = "it cannot go with --from or --logbooks"
        raise InputError(Problem("--data", fault, "Leave those out"))
    files = [data] if isinstance(data, str | Path) else data
    for decision in draft(path, files, answers, ask):
        say(decision)
    return path


def _copy_of_shipped(path: Path, template: str, *, logbooks: bool) -> Path:
    """Copy a shipped assessment into an empty folder.

    The published figures and the simulation recipe stay behind: they belong to the shipped stock.
    """
    shipped = shipped_assessments()
    if template not in shipped:
        fault = "there is no such shipped assessment"
        raise InputError(Problem(f"--from {template}", fault, suggest(template, shipped)))
    source = shipped[template]
    document = read_document(source, SETTINGS_FILE, Findings())
    assert document is not None
    recipe = read_recipe(source, document)
    if logbooks and recipe is None:
        raise InputError(Problem("--logbooks", f"{template} has no logbooks", "Leave it out"))

    files = {
        item.relative_to(source).as_posix(): item for item in source.rglob("*") if item.is_file()
    }
    for name in (PUBLISHED_FILE, SIMULATION_FILE, SOURCE_FILE):
        files.pop(name, None)
    settings = (source / SETTINGS_FILE).read_text(encoding="utf-8")
    if recipe:
        # The simulation's own catch and index are copied only when they stand in for logbooks.
        catch = files.pop(recipe.logbooks.catch)
        index = files.pop(recipe.logbooks.index)
        if logbooks:
            plan = Logbooks.model_validate(document.content["logbooks"])
            files |= simulated_files(source, document, plan.files)
        else:
            for model in document.content.get("comparison", {}).get("models", {}).values():
                files.pop(model["files"]["compositions"], None)
            files["catch.csv"] = catch
            files["index.csv"] = index
            settings = _from_tables(document, index)
    for name, original in files.items():
        (path / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(original, path / name)  # contents only: an installed copy may be read-only
    (path / SETTINGS_FILE).write_text(settings, encoding="utf-8")
    return path


def empty_folder(folder: str | Path) -> Path:
    """Return the folder's path, and refuse it if anything there could be overwritten."""
    path = Path(folder).expanduser()
    if path.exists() and (not path.is_dir() or any(path.iterdir())):
        raise InputError(Problem(str(folder), "this already exists", "Name a new or empty folder"))
    return path


def _from_tables(document: Document, index: Path) -> str:
    """Return the text of the settings, changed to read tables in place of logbooks.

    The comments are kept, and the scenarios are removed.
    """
    content = document.source
    for key in ("logbooks", "splits", "scenarios", "comparison"):
        content.pop(key, None)
    for name in set(content.get("series", {})) - set(pd.read_csv(index).series):
        del content["series"][name]
    if "files" not in content:
        content.insert(list(content).index("months_per_step"), "files", CommentedMap())
    files = content["files"]
    files.insert(0, "index", "index.csv", comment="year, month, series, index, and optionally cv")
    files.insert(0, "catch", "catch.csv", comment="year, month, fleet, catch_kg")
    text = io.StringIO()
    yaml = YAML()
    yaml.width = 200
    yaml.indent(sequence=4, offset=2)
    yaml.dump(content, text)
    return text.getvalue()
