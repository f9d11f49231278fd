"""Reads the results of past assessments, which a report lays over its own."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import ValidationError

from analysis.inputs.assessment import Assessment
from analysis.inputs.validation.findings import Findings
from analysis.results import Results, read_results

_RESULTS_FILE = "results.json"
_REMEDY = f"Give the folder that an earlier build wrote, or its {_RESULTS_FILE}"


class Past(NamedTuple):
    """A past assessment's results, and the name of the folder or file that they came from.

    `is_option` says that only `--past` names it.
    """

    source: str
    results: Results
    is_option: bool


def read_past(
    assessment: Assessment[Any], outputs: Iterable[str | Path] = (), since: Path | None = None
) -> tuple[Past, ...]:
    """Read the past assessments of the settings, `since` and `outputs`, oldest first.

    Each is the folder of an earlier build, or a file of results. One that is named twice is kept
    once. Raises `InputError` with every one that cannot be read.
    """
    named = {}
    for position, name in enumerate(assessment.settings.past_assessments):
        named[assessment.document.where("past_assessments", position)] = assessment.folder / name
    if since:
        named[f"--since {since}"] = since
    options = {f"--past {output}": Path(output).expanduser() for output in outputs}

    findings = Findings()
    found: dict[Path, Past] = {}
    for where, path in (named | options).items():
        try:
            file = (path / _RESULTS_FILE if path.is_dir() else path).resolve()
            if not file.is_file():
                findings.problem(where, f"there is no {_RESULTS_FILE} there", _REMEDY)
                continue
            source = file.parent.name if file.name == _RESULTS_FILE else file.stem
            found.setdefault(file, Past(source, read_results(file), is_option=where in options))
        except ValidationError:
            findings.problem(where, "it does not hold the results of an assessment", _REMEDY)
        except (OSError, ValueError):
            findings.problem(where, "it cannot be read", _REMEDY)
    findings.raise_problems()
    return tuple(sorted(found.values(), key=lambda past: past.results.depletion.year[-1:]))
