"""The `stockbook import` command, which makes an assessment from another program's model."""

from pathlib import Path
from typing import NamedTuple

from analysis.commands.importing.ddust import SUFFIXES, read_ddust
from analysis.commands.importing.draft import Draft
from analysis.commands.importing.synthesis.model import STARTER, read_synthesis
from analysis.commands.new import empty_folder
from analysis.core.errors import InputError, Problem
from analysis.inputs.settings.document import read_document
from analysis.inputs.settings.origin import ORIGIN_FILE, Origin
from analysis.inputs.validation.findings import Findings
from analysis.models import load
from analysis.models.protocol import Setup
from analysis.workflow.base_fit.options import Options
from analysis.workflow.base_fit.origin import check_reproduction, fingerprint, gap_at_stored_values
from analysis.workflow.base_fit.saved import saved_results


class Imported(NamedTuple):
    """The folder that an import wrote, and what its user should know about it.

    `left_out` names all that was dropped or changed. `problems` are those that `check` finds.
    """

    folder: Path
    left_out: list[str]
    problems: list[Problem]


def import_model(path: str | Path, out: str | Path) -> Imported:
    """Make an assessment folder from a Stock Synthesis directory, or from DDUST's saved lists.

    A Stock Synthesis model is then evaluated at its stored values, and compared with its own
    output. The folder's `imported.yml` records the result, and every fit of the folder reports it.
    """
    source = Path(path).expanduser()
    folder = empty_folder(out)
    files = _files_at(source)
    if starters := [file for file in files if file.name.lower() == STARTER]:
        draft = read_synthesis(starters[0].parent)
    elif any(file.suffix.lower() in SUFFIXES for file in files):
        draft = read_ddust(source)
    else:
        fault = "it is not a model that can be imported" if files else "there is nothing there"
        remedy = f"Give a folder with a {STARTER}, or DDUST's lists in an .rda or .rds file"
        raise InputError(Problem(str(path), fault, remedy))
    for name, text in draft.files().items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    try:
        setup = load(folder)  # with no scenarios or side analyses, this is all that `check` does
    except InputError as error:
        return Imported(folder=folder, left_out=draft.left_out, problems=list(error.problems))
    _compare_with_source(setup, draft)
    return Imported(folder=folder, left_out=draft.left_out, problems=[])


def verdict(folder: Path) -> list[str]:
    """Return sentences on whether an imported folder reproduces its source, and what it lacks."""
    findings = Findings()
    is_there = (folder / ORIGIN_FILE).exists()
    document = read_document(folder, ORIGIN_FILE, findings) if is_there else None
    origin = document.validate(Origin, findings) if document else None
    if origin is None:
        return []
    reproduction = check_reproduction(origin, origin.largest_gap)
    lines = [reproduction.finding]
    if reproduction.outcome != "pass":
        lines.append("Every page of a report from this folder will say so.")
    if origin.dropped_data:
        lines.append(
            "A refit lacks some data that the source fitted, as every page of its report will say: "
            f"{'; '.join(origin.dropped_data)}."
        )
    return lines


def _compare_with_source(setup: Setup, draft: Draft) -> None:
    """Evaluate the new folder at its stored values, and record how far it is from its source."""
    origin = setup.assessment.origin
    if draft.origin is None or origin is None:
        return
    draft.origin["fingerprint"] = fingerprint(setup)
    has_stored_values = all(p.published is not None for p in setup.parameters if p.estimated)
    if has_stored_values and origin.spawning_biomass_t:
        results = saved_results(setup, Options(at_published=True)).results
        gap = gap_at_stored_values(origin, results)
        draft.origin["largest_gap"] = gap.model_dump() if gap else None
    (setup.assessment.folder / ORIGIN_FILE).write_text(draft.origin_text(), encoding="utf-8")


def _files_at(path: Path) -> list[Path]:
    """Return the contents of a folder, or a file by itself, or nothing if there is neither."""
    if path.is_dir():
        return list(path.iterdir())
    return [path] if path.exists() else []
