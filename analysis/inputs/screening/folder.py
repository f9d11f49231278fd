"""Screens a whole folder: the files that it names, and its text, drawings and bibliographies."""

from collections.abc import Collection, Mapping
from pathlib import Path

from analysis.core.errors import InputError, Problem
from analysis.core.formatting import listing
from analysis.core.markup import literal
from analysis.inputs.chapters import note_not_run, own_chapters
from analysis.inputs.reading.encoding import read_text
from analysis.inputs.screening.allowed import IMAGE_SUFFIXES
from analysis.inputs.screening.attachments import bibliography_faults, svg_faults
from analysis.inputs.screening.cleaning import clean
from analysis.inputs.screening.markup import faults
from analysis.inputs.screening.parsing import unclosed_line
from analysis.inputs.screening.paths import OR_TRUST, leaves, linked_outside, note_outside_tables
from analysis.inputs.settings import SETTINGS_FILE
from analysis.inputs.settings.document import read_document
from analysis.inputs.settings.published import PUBLISHED_FILE
from analysis.inputs.text import PLACEHOLDERS, TEXT_FOLDER, fill
from analysis.inputs.validation.findings import Findings
from analysis.inputs.validation.limits import MB, TEXT_BYTES
from analysis.inputs.word_styles import word_styles_file

# The parser's time grows with the square of a paragraph's length.
MOST_CHARACTERS = 200_000
_ATTACHMENTS = {
    ".svg": (svg_faults, "Save it as a plain SVG or as a PNG"),
    ".bib": (bibliography_faults, "Correct it, with https:// addresses for its links"),
}


def screen(folder: Path) -> Findings:
    """Return what is not allowed in a folder's text, with notes on what is left out or as typed.

    Raises `InputError` if its text or settings lead outside it, since it must then not be loaded.
    """
    findings = Findings()
    outside = note_outside_tables(folder, findings) + _links_out_of_text(folder)
    if leaves(folder, TEXT_FOLDER) or leaves(folder, SETTINGS_FILE):
        raise InputError(outside)

    settings = read_document(folder, SETTINGS_FILE, Findings())
    title = str(settings.content.get("title", "")) if settings else ""
    values = dict.fromkeys(PLACEHOLDERS, "0") | {"title": literal(title)}
    images = image_names(folder / TEXT_FOLDER)
    for path in sorted((folder / TEXT_FOLDER).glob("[!.]*.md")):
        name = path.relative_to(folder).as_posix()
        if not leaves(folder, name):
            text = read_text(folder, name, Findings()) or ""  # loading reports what is unreadable
            screen_text(name, text, values, images, findings)
    _screen_attachments(folder, findings)
    _screen_citation(folder, images, findings)
    word_styles_file(folder, findings, trust=False)
    note_not_run(folder, findings)
    if outside:
        raise InputError(outside + findings.problems)
    return findings


def screen_trusted(folder: Path) -> Findings:
    """Return what is wrong with a trusted folder's notebooks and Word styles. Nothing is run."""
    findings = Findings()
    word_styles_file(folder, findings, trust=True)
    if names := [path.name for path in own_chapters(folder, findings)]:
        findings.note(f"The folder's own chapters are {', '.join(names)}.")
    return findings


def screen_text(
    name: str, text: str, values: Mapping[str, str], images: Collection[str], findings: Findings
) -> str:
    """Return the MyST of the file `name`, with placeholders filled and without comments or HTML.

    Whatever is not allowed is recorded in `findings`, and the text must then not be shown.
    """
    if len(text) <= MOST_CHARACTERS:
        text = fill(text, values)
    if len(text) > MOST_CHARACTERS:
        fault = f"it is over the limit of {MOST_CHARACTERS:,} characters"
        findings.problem(name, fault, f"Shorten it. {OR_TRUST}")
        return ""
    cleaned = clean(text)
    for line in cleaned.open_comments:
        findings.problem(f"{name}, line {line}", "this comment is not closed", "End it with -->")
    refused = list(faults(cleaned.myst, images))
    for line, refusal in refused:
        where = f"{name}, line {cleaned.original_line(line)}"
        findings.problem(where, refusal.fault, f"{refusal.remedy}. {OR_TRUST}")
    if not refused and (opening := unclosed_line(cleaned.myst)):
        fault = "this is never closed, and would take in the rest of the chapter"
        remedy = "End it with a line like its first"
        findings.problem(f"{name}, line {cleaned.original_line(opening)}", fault, remedy)
    if lines := cleaned.html_lines:
        place = f"line {lines[0]}" if len(lines) == 1 else f"lines {listing(lines)}"
        findings.note(f"{name}, {place}: what looks like HTML is shown as typed.")
    return cleaned.myst


def screened_section(folder: Path, section: str, text: str, values: Mapping[str, str]) -> str:
    """Return one section's MyST as a chapter may show it. Raises `InputError`."""
    findings = Findings(problems=_links_out_of_text(folder))
    findings.raise_problems()
    name = f"{TEXT_FOLDER}/{section}.md"
    myst = screen_text(name, text, values, image_names(folder / TEXT_FOLDER), findings)
    findings.raise_problems()
    return myst


def image_names(text_folder: Path) -> set[str]:
    """Return the path of each image within a `text/` folder."""
    files = (path for path in text_folder.rglob("*") if path.suffix.lower() in IMAGE_SUFFIXES)
    return {path.relative_to(text_folder).as_posix() for path in files if path.is_file()}


def _links_out_of_text(folder: Path) -> list[Problem]:
    """Return a problem if `text/` is a link to outside the folder, or for each such link in it."""
    if leaves(folder, TEXT_FOLDER):
        return [linked_outside(TEXT_FOLDER)]
    paths = sorted((folder / TEXT_FOLDER).rglob("*"))
    names = [path.relative_to(folder).as_posix() for path in paths]
    return [linked_outside(name) for name in names if leaves(folder, name)]


def _screen_attachments(folder: Path, findings: Findings) -> None:
    """Record what is not allowed in each drawing and bibliography that a build would take."""
    text = folder / TEXT_FOLDER
    drawings = [text / name for name in sorted(image_names(text)) if name.lower().endswith(".svg")]
    for path in [*drawings, *sorted(text.glob("[!.]*.bib"))]:
        name = path.relative_to(folder).as_posix()
        find, remedy = _ATTACHMENTS[path.suffix.lower()]
        if leaves(folder, name):
            continue
        if not path.is_file() or path.stat().st_size > TEXT_BYTES:
            fault = f"it is not a file of up to {TEXT_BYTES // MB} MB"
            findings.problem(name, fault, f"Replace it or remove it. {OR_TRUST}")
            continue
        for line, fault in find(path.read_bytes()):
            findings.problem(f"{name}, line {line}", fault, f"{remedy}. {OR_TRUST}")


def _screen_citation(folder: Path, images: Collection[str], findings: Findings) -> None:
    """Record what is not allowed in the publication's citation, the one setting that is MyST."""
    if leaves(folder, PUBLISHED_FILE):
        return
    if document := read_document(folder, PUBLISHED_FILE, Findings()):
        citation = str(document.content.get("citation", ""))
        for _, refusal in faults(f"From {citation}.", images):
            remedy = f"{refusal.remedy}. {OR_TRUST}"
            findings.problem(document.where("citation"), refusal.fault, remedy)
