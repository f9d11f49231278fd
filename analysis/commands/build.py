"""`stockbook build`, which writes an assessment's report as a site, a PDF and a Word document."""

import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from analysis.core.cache import digest
from analysis.core.errors import InputError, Problem
from analysis.core.progress import say
from analysis.core.progress_line import progress_line
from analysis.inputs.assessment import Assessment, locate
from analysis.inputs.chapters import own_chapters
from analysis.inputs.screening.folder import screen, screen_trusted
from analysis.inputs.snapshot import SNAPSHOT_FILE, take_snapshot
from analysis.inputs.text import FOR_REVIEWERS, HISTORY_FILE, TEXT_FOLDER
from analysis.inputs.validation.findings import Findings, suggest
from analysis.inputs.word_styles import word_styles_file
from analysis.report.context import Report, open_report
from analysis.report.publish import Book, Notice, chapter_names, check_destination, publish
from analysis.report.publish.contents import own_chapter
from analysis.report.publish.crew import Crew
from analysis.report.publish.own_chapters import folder_hash
from analysis.report.publish.private import json_without, private_paths
from analysis.results import Results
from analysis.workflow.base_fit.options import POSTERIOR_FILE, RESULTS_FILE
from analysis.workflow.pool import Pool


def build(
    source: str | Path,
    out: str | Path | None = None,
    *,
    quick: bool = False,
    through: int | None = None,
    only: str | None = None,
    since: str | Path | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    trust: bool = False,
    past: Sequence[str | Path] = (),
    verbose: bool = False,
) -> Path:
    """Write the site, PDF, Word document and results into `out`, by default `_build/<folder name>`.

    `since` is an earlier build to bridge from. Scenarios and diagnostics run on `workers` local
    processes, by default one for each core, or on the Dask cluster at `scheduler`. `past` names
    earlier builds to lay over this one, besides those in the settings.

    The folder is only data: the notebooks in its `chapters/` are not run, and its text may use only
    the listed markup, and no file outside the folder. `trust` lifts these limits, and is for a
    folder of your own.

    A terminal shows one line of progress. With `verbose`, or with no terminal, each step is listed
    with the reason that it is run.
    """
    folder = locate(source)
    destination = Path("_build", folder.name) if out is None else Path(out).expanduser()
    check_destination(destination)
    findings = screen_trusted(folder) if trust else screen(folder)
    findings.raise_problems()
    for note in findings.notes:
        say(f"Note: {note}")
    names = chapter_names(own=own_chapters(folder, Findings()) if trust else ())
    if only is not None and only not in names:
        fault = "there is no such chapter"
        raise InputError(Problem(f"--only {only}", fault, suggest(only, names)))

    earlier = Path(since).expanduser().resolve() if since else None
    outputs = [Path(output).expanduser().resolve() for output in past]
    pool = Pool(workers, scheduler)
    line = progress_line(str((folder, quick, through)), verbose=verbose)
    with line, Crew(trusted=folder if trust else None) as crew:
        crew.start_early()
        report = open_report(
            folder, quick=quick, through=through, since=earlier, pool=pool, past=outputs
        )
        book = as_book(report, quick=quick, through=through, since=earlier, trust=trust)
        if outputs:
            book = replace(book, parameters=book.parameters | {"past": outputs})
        with tempfile.TemporaryDirectory() as scratch:
            files = _result_files(report, book, Path(scratch))
            publish(replace(book, files=files), destination, only, crew)
    return destination


def _result_files(report: Report, book: Book, scratch: Path) -> dict[str, Path]:
    """The files that go beside the report, by name. Those not in the cache are put in `scratch`."""
    contents = {
        RESULTS_FILE: report.results.model_dump_json(indent=1),
        SNAPSHOT_FILE: take_snapshot(report.assessment).model_dump_json(),
    }
    files = {name: scratch / name for name in contents}
    for name, content in contents.items():
        files[name].write_text(json_without(book.private, content), encoding="utf-8")
    if report.results.posterior:
        files[POSTERIOR_FILE] = report.directory / POSTERIOR_FILE
    return files


def as_book(
    report: Report,
    *,
    quick: bool,
    through: int | None = None,
    since: Path | None = None,
    trust: bool = False,
) -> Book:
    """What the publisher needs to know of a report that was opened with these options."""
    folder = report.assessment.folder
    text = folder / TEXT_FOLDER
    notebooks = own_chapters(folder, Findings()) if trust else []
    return Book(
        title=report.results.title,
        subtitle=f"Stock assessment with data to {report.year(-1)}",
        authors=report.assessment.settings.authors,
        notices=notices(report.results),
        parameters={"assessment": str(folder), "quick": quick, "through": through, "since": since},
        fingerprint=_fingerprint(report, take_snapshot(report.assessment).model_dump_json()),
        depends=_chapter_inputs(report, notebooks),
        owner=str(folder),
        text_folder=text if text.is_dir() else None,
        trusted=folder if trust else None,
        private=private_paths(folder),
        marked_title=marked_title(report.assessment),
        own_chapters=tuple(notebooks),
        word_styles=word_styles_file(folder, Findings(), trust=trust),
    )


def marked_title(assessment: Assessment[Any]) -> str:
    """The title as the settings file has it, with any asterisks that mark a species."""
    return str(assessment.document.content["title"])


def _fingerprint(report: Report, snapshot: str) -> str:
    """Hash all that chapters show, apart from the stock's own words and its files' hashes."""
    assessment = report.assessment
    numeric = {
        name: h for name, h in assessment.hashes.items() if not name.startswith(f"{TEXT_FOLDER}/")
    }
    results = report.results.model_dump_json(exclude={"provenance": {"inputs"}})
    earlier = str(report.earlier.headline) if report.earlier else ""
    past = str([(item.source, item.is_option, item.results.model_dump()) for item in report.past])
    return digest([results, earlier, past, snapshot, str(numeric), assessment.folder.name])


def _chapter_inputs(report: Report, notebooks: list[Path]) -> dict[str, str]:
    """Return, by chapter, what it depends on besides the fingerprint."""
    assessment = report.assessment
    own = dict(assessment.text) | {"provenance": str(assessment.hashes)}
    own["introduction"] = own.get("introduction", "") + assessment.hashes.get(HISTORY_FILE, "")
    if notebooks:
        files = folder_hash(assessment.folder)
        own |= {own_chapter(notebook).name: files for notebook in notebooks}
    own["discussion"] = str([own.get(name) for name in ("discussion", *FOR_REVIEWERS)])
    return own


def notices(results: Results) -> tuple[Notice, ...]:
    """Return the cautions that every page carries, such as that the fit is unreliable."""
    found = []
    if results.status == "unreliable":
        text = "The fit fails its checks, and should not be used to set a catch."
        if not results.has_stock_size:
            text = "The data do not determine stock size, so the stock's status is undefined."
        if results.search_failed:
            text = "The search for the best fit failed, so this should not be used to set a catch."
        found.append(Notice(kind="unreliable", heading="Unreliable fit", text=text))
    if results.rests_on:
        text = f"This result {results.reliance}."
        found.append(Notice(kind="assumed", heading="Rests on an assumption", text=text))
    if doubts := results.import_doubts:
        text = " ".join(check.finding for check in doubts)
        found.append(Notice(kind="assumed", heading="Imported model", text=text))
    if results.data_status == "simulated":
        text = "These results do not describe a real stock, and are not for management."
        found.append(Notice(kind="simulated", heading="Simulated data", text=text))
    if results.draft:
        text = "Sampling was shortened, so ranges and probabilities are rough."
        found.append(Notice(kind="draft", heading="Draft", text=text))
    return tuple(found)
