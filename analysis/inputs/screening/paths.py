"""Finds the files that a folder's settings name outside it, before any of them is opened."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path, PureWindowsPath
from typing import Any

from analysis.core.errors import Problem
from analysis.inputs.settings import SETTINGS_FILE
from analysis.inputs.settings.document import Document, read_document
from analysis.inputs.settings.published import PUBLISHED_FILE
from analysis.inputs.settings.simulation import SIMULATION_FILE
from analysis.inputs.validation.findings import Findings

OR_TRUST = "If the folder is your own, --trust allows it"
_YAML_FILES = (SETTINGS_FILE, PUBLISHED_FILE, SIMULATION_FILE, "source.yml")
_PROSE = {"title", "authors", "description", "label", "note", "unit", "citation", "source"}
# Any text among these settings is tried as a file's name.
_TRIED = {"settings", "comparison", "files", "logbooks"}

Keys = tuple[str | int, ...]


def leaves(folder: Path, name: str | Path) -> bool:
    """Return whether a name is absolute, climbs with `..`, or leaves the folder through a link."""
    written = PureWindowsPath(name)  # which reads the paths of every system
    if written.root or ".." in written.parts or Path(name).drive:
        return True
    try:
        return not Path(os.path.realpath(folder / name)).is_relative_to(os.path.realpath(folder))
    except (OSError, ValueError):  # no file can have this name
        return False


def outside_files(folder: Path) -> list[Problem]:
    """Return a problem for each YAML file that links out of the folder, or names a file there."""
    return _linked_settings(folder) or [named_outside(*found) for found in _named_outside(folder)]


def note_outside_tables(folder: Path, findings: Findings) -> list[Problem]:
    """Note each table that the settings keep outside the folder, as on a team's shared drive.

    Returns what must not even be opened: a YAML file that is a link out, or a file on another host.
    """
    problems = _linked_settings(folder)
    if problems:
        return problems
    for where, name in _named_outside(folder):
        if _is_remote(name):
            problems.append(named_outside(where, name))
        else:
            findings.note(f"{where}: '{name}' is outside the folder, and its data will be shown.")
    return problems


def _linked_settings(folder: Path) -> list[Problem]:
    """Return a problem for each YAML file that is a link out of the folder."""
    names = [path.name for path in _yaml_files(folder)]
    return [linked_outside(name) for name in names if leaves(folder, name)]


def _named_outside(folder: Path) -> Iterator[tuple[str, str]]:
    """Yield the place and the name of each setting that leads out of the folder.

    Every value is tried, whichever setting it belongs to, so that no setting can be overlooked.
    """
    for document in _documents(folder):
        for keys, name in _texts(document.content, ()):
            if _names_a_file_outside(folder, keys, name):
                yield document.where(*keys), name


def named_outside(where: str, name: str) -> Problem:
    """Return the problem of a setting that names a file outside the folder."""
    remedy = f"Keep the file in the folder, and give its name within it. {OR_TRUST}"
    return Problem(where, f"'{name}' is not a plain path to a file in the folder", remedy)


def linked_outside(name: str) -> Problem:
    """Return the problem of a symbolic link that leads out of the folder."""
    return Problem(
        name, "it is a link to outside the folder", f"Put a copy in its place. {OR_TRUST}"
    )


def absolute_names(folder: Path) -> list[str]:
    """Return the files that a folder's settings name by an absolute path."""
    texts = [item for document in _documents(folder) for item in _texts(document.content, ())]
    names = [name for keys, name in texts if not _is_prose(keys)]
    return sorted({name for name in names if Path(name).is_absolute() and _exists(Path(name))})


def _documents(folder: Path) -> Iterator[Document]:
    """Yield the folder's YAML files. Any that cannot be read is reported where it is used."""
    for path in _yaml_files(folder):
        if document := read_document(folder, path.name, Findings()):
            yield document


def _yaml_files(folder: Path) -> list[Path]:
    """Return the YAML files that Stockbook reads. Some systems would open `Source.YML` too."""
    return sorted(path for path in folder.iterdir() if path.name.casefold() in _YAML_FILES)


def _texts(node: Any, keys: Keys) -> Iterator[tuple[Keys, str]]:
    """Yield every key and value in some settings as text, with the keys that lead to it."""
    if isinstance(node, dict):
        for key, value in node.items():
            yield (*keys, key), key
            yield from _texts(value, (*keys, key))
    elif isinstance(node, list):
        for position, value in enumerate(node):
            yield from _texts(value, (*keys, position))
    elif isinstance(node, bytes):  # YAML's !!binary, which pydantic takes for text
        yield keys, node.decode(errors="replace")
    elif isinstance(node, Iterable) and not isinstance(node, str):  # !!set, which can be a list
        yield from _texts(list(node), keys)
    else:
        yield keys, str(node)


def _is_prose(keys: Keys) -> bool:
    """Return whether a setting is only ever shown, as a title or a note is."""
    words = [key for key in keys if isinstance(key, str)]
    return words[-1] in _PROSE and _TRIED.isdisjoint(words)


def _names_a_file_outside(folder: Path, keys: Keys, name: str) -> bool:
    """Return whether a setting leads out of the folder, and is not just words such as "/pot"."""
    if _is_prose(keys) or not leaves(folder, name):
        return False
    climbs = ".." in PureWindowsPath(name).parts
    is_path = keys[-1] == "file" or "files" in keys or keys[0] == "past_assessments"
    if _is_remote(name) or is_path or (climbs and "logbooks" in keys):
        return True
    return _exists(folder / name)


def _is_remote(name: str) -> bool:
    """Return whether a path is on another host. To ask if it exists would call on that host."""
    return PureWindowsPath(name).drive.startswith("\\\\")


def _exists(path: Path) -> bool:
    """Return whether there is anything but a folder at a path, however malformed that is."""
    return os.path.exists(path) and not os.path.isdir(path)  # noqa: PTH110, PTH112
