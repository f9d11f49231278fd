"""`stockbook build`."""

import tempfile
from pathlib import Path

from analysis.cache import digest
from analysis.errors import InputError, Problem
from analysis.inputs.assessment import locate
from analysis.inputs.findings import suggest
from analysis.inputs.snapshot import SNAPSHOT_FILE, take_snapshot
from analysis.inputs.text import HISTORY_FILE, TEXT_FOLDER
from analysis.publish import Book, Notice, chapter_names, check_destination, publish
from analysis.report import Report, open_report
from analysis.results import Results
from analysis.review.pool import Pool
from analysis.study.saved import POSTERIOR_FILE, RESULTS_FILE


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
) -> Path:
    """Write the site, the PDF and the results into `out`, by default `_build/<folder name>`.

    `since` is an earlier build to bridge from. Scenarios and diagnostics run on `workers` local
    processes, by default one for each core, or on the Dask cluster at `scheduler`.
    """
    folder = locate(source)
    destination = Path("_build", folder.name) if out is None else Path(out).expanduser()
    check_destination(destination)
    if only is not None and only not in chapter_names():
        fault = "there is no such chapter"
        raise InputError(Problem(f"--only {only}", fault, suggest(only, chapter_names())))

    earlier = Path(since).expanduser().resolve() if since else None
    report = open_report(
        folder, quick=quick, through=through, since=earlier, pool=Pool(workers, scheduler)
    )
    text = folder / TEXT_FOLDER
    with tempfile.TemporaryDirectory() as scratch:
        contents = {
            RESULTS_FILE: report.results.model_dump_json(indent=1),
            SNAPSHOT_FILE: take_snapshot(report.assessment).model_dump_json(),
        }
        files = {name: Path(scratch, name) for name in contents}
        for name, content in contents.items():
            files[name].write_text(content, encoding="utf-8")
        if report.results.posterior:
            files[POSTERIOR_FILE] = report.directory / POSTERIOR_FILE
        book = Book(
            title=report.results.title,
            subtitle=f"Stock assessment with data to {report.year(-1)}",
            authors=report.assessment.settings.authors,
            notices=notices(report.results),
            parameters={
                "assessment": str(folder),
                "quick": quick,
                "through": through,
                "since": earlier,
            },
            fingerprint=_fingerprint(report, contents[SNAPSHOT_FILE]),
            depends=_chapter_inputs(report),
            owner=str(folder),
            files=files,
            text_folder=text if text.is_dir() else None,
        )
        publish(book, destination, only)
    return destination


def _fingerprint(report: Report, snapshot: str) -> str:
    """Of all that chapters show, apart from the stock's own words and the hashes of its files."""
    assessment = report.assessment
    numeric = {
        name: h for name, h in assessment.hashes.items() if not name.startswith(f"{TEXT_FOLDER}/")
    }
    results = report.results.model_dump_json(exclude={"provenance": {"inputs"}})
    return digest([results, snapshot, str(numeric), assessment.folder.name])


def _chapter_inputs(report: Report) -> dict[str, str]:
    """What single chapters depend on besides."""
    assessment = report.assessment
    own = dict(assessment.text) | {"provenance": str(assessment.hashes)}
    return own | {
        "introduction": own.get("introduction", "") + assessment.hashes.get(HISTORY_FILE, "")
    }


def notices(results: Results) -> tuple[Notice, ...]:
    found = []
    if results.status == "unreliable":
        text = "The fit fails its checks, and should not be used to set a catch."
        if not results.stock_size_determined:
            text = "The data do not determine stock size, so the stock's status is undefined."
        if results.search_failed:
            text = "The search for the best fit failed, so this should not be used to set a catch."
        found.append(Notice("unreliable", "Unreliable fit", text))
    if results.data_status == "simulated":
        text = "These results do not describe a real stock, and are not for management."
        found.append(Notice("simulated", "Simulated data", text))
    if results.draft:
        text = "Sampling was shortened, so posterior intervals and probabilities are rough."
        found.append(Notice("draft", "Draft", text))
    return tuple(found)
