"""Simulated logbooks for shipped assessments, which are made on first use and kept in the cache."""

from pathlib import Path

from analysis import cache
from analysis.errors import InputError
from analysis.inputs.calendar import Calendar
from analysis.inputs.document import Document, read_document
from analysis.inputs.findings import Findings
from analysis.inputs.simulation import SIMULATION_FILE
from analysis.logbooks.simulated.recipe import Recipe
from analysis.progress import say

SETS_KEPT = 6


def read_recipe(folder: Path, settings: Document) -> Recipe | None:
    """Read the recipe for logbooks, if this is a simulated assessment that has one."""
    simulated = settings.content.get("data_status") == "simulated"
    if not simulated or not (folder / SIMULATION_FILE).exists():
        return None
    findings = Findings()
    document = read_document(folder, SIMULATION_FILE, findings)
    recipe = None
    if document and "logbooks" in document.content:
        recipe = document.validate(Recipe, findings)
    if findings.problems:
        raise InputError(findings.problems)
    return recipe


def simulated_files(folder: Path, settings: Document, wanted: list[str]) -> dict[str, Path]:
    """Find those of the `wanted` files that the folder's recipe makes, making them if need be."""
    recipe = read_recipe(folder, settings) if wanted else None
    if recipe is None:
        return {}
    truth = [
        (folder / name).read_bytes() for name in (recipe.logbooks.catch, recipe.logbooks.index)
    ]
    calendar = Calendar(settings.content.get("year_start_month", 1))
    code = str(cache.code_parts(__file__))
    key = cache.digest([code, recipe.model_dump_json(), str(calendar), *truth])
    directory = cache.entry("simulated", key, kept=SETS_KEPT)
    if not cache.is_whole(directory):
        from analysis.logbooks.simulated.files import simulate_files

        say("Simulating the logbooks (this happens once)")
        tables = simulate_files(folder, recipe, calendar)
        for name, table in tables.items():
            with cache.replacing(directory / name) as path:
                table.to_csv(path, index=False, lineterminator="\n", float_format="%g")
        cache.seal(directory, tables)
    return {name: directory / name for name in wanted if (directory / name).is_file()}
