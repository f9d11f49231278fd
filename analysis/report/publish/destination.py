"""The output folder, in which only what an earlier build made is ever replaced or removed."""

import json
import os
import shutil
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path

from analysis.core import cache
from analysis.core.errors import BuildError, InputError, Problem
from analysis.report.publish.lock import turn_at

MANIFEST = ".stockbook-files.json"
SITE = "html"
PDF = "report.pdf"
WORD = "report.docx"
# Holds the hash of the Word document as it was built, because people edit it where it lies.
_WORD_AS_BUILT = ".stockbook-word.sha256"
_USUAL_NAMES = (SITE, PDF, WORD, "results.json", "posterior.nc", "inputs.json")
_STAGING = ".stockbook-staging-"
_ABANDONED_AFTER_S = 3600
_ELSEWHERE = "Choose another folder with --out"


def check_destination(out: Path, extra_names: Iterable[str] = ()) -> None:
    """Raise InputError unless a report can go in `out` and harm nothing. Creates nothing."""
    _check_writable(out)
    if out.is_dir():
        with turn_at(out):
            _make_ready(out, extra_names)


def install(products: dict[str, Path], out: Path) -> None:
    """Put the products in `out` by name, in place of the last build's: all of them or none."""
    _check_writable(out)
    try:
        out.mkdir(parents=True, exist_ok=True)
        with turn_at(out):
            _make_ready(out, products)
            _install(products, out)
    except OSError as error:
        raise BuildError(
            f"The report could not be written to {out}: {error}. "
            "If another program has one of its files open, close it and build again."
        ) from error


def built_names(out: Path) -> set[str]:
    """The names of the files and folders that the last build put in `out`, if there was one."""
    return _top_level(_made_before(out))


def _check_writable(out: Path) -> None:
    """Raise InputError unless `out` is a folder that can be written to, or can be made."""
    nearest = next(path for path in (out, *out.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir():
        raise InputError(Problem(str(nearest), "this is a file, not a folder", _ELSEWHERE))
    try:
        tempfile.TemporaryFile(dir=nearest).close()
    except OSError as error:
        fault = f"this folder cannot be written to ({error.strerror})"
        raise InputError(Problem(str(nearest), fault, _ELSEWHERE)) from error


def _make_ready(out: Path, extra_names: Iterable[str]) -> None:
    """Tidy up after a killed build, and raise InputError if a user's file is in the way."""
    _recover(out)
    ours = built_names(out)
    if (out / SITE).is_symlink():  # whatever it leads to would be carried into the site
        ours.discard(SITE)
    names = {*_USUAL_NAMES, *extra_names} - ours
    if foreign := [out / name for name in sorted(names) if os.path.lexists(out / name)]:
        raise InputError(map(_in_the_way, foreign))
    if _word_was_edited(out):
        fault = "it has been edited since it was built, and building again would lose the edits"
        remedy = "Rename or delete it, or choose another folder with --out"
        raise InputError(Problem(str(out / WORD), fault, remedy))


def _word_was_edited(out: Path) -> bool:
    """Whether the Word document differs from the one that the last build wrote."""
    record = out / _WORD_AS_BUILT
    if not (record.is_file() and (out / WORD).is_file()):
        return False
    return record.read_bytes() != cache.file_hash(out / WORD).encode()


def _install(products: dict[str, Path], out: Path) -> None:
    """Copy the products to a staging folder, then swap them with the last build's by renaming."""
    made_before = _made_before(out)
    # Staging inside `out` makes each move a rename within one file system.
    with cache.staging(out, _STAGING) as staging:
        new = staging / "new"
        old = staging / "old"
        new.mkdir()
        old.mkdir()
        for name, path in products.items():
            _copy(path, new / name)
        if WORD in products:
            (new / _WORD_AS_BUILT).write_bytes(cache.file_hash(new / WORD).encode())
        (new / MANIFEST).write_text(json.dumps(_files_in(new), indent=0), encoding="utf-8")
        _carry_over_additions(out, new, made_before)
        ours = _top_level(made_before) | {MANIFEST}
        leaving = [(path, old / path.name) for path in out.iterdir() if path.name in ours]
        arriving = [(path, out / path.name) for path in sorted(new.iterdir())]
        _move_all(leaving + arriving)


def _copy(origin: Path, target: Path) -> None:
    """Copy a file or a folder without its permissions, so that it takes those of its new place."""
    if origin.is_dir():
        target.mkdir()
        for path in origin.iterdir():
            _copy(path, target / path.name)
    else:
        shutil.copyfile(origin, target)


def _recover(out: Path) -> None:
    """Finish the swap of a build that was killed during it, and clear abandoned staging folders."""
    for staging in out.glob(f"{_STAGING}*"):
        new = staging / "new"
        old = staging / "old"
        if any(path.is_symlink() for path in (staging, new, old)):  # no build made this
            continue
        swapping = old.is_dir() and any(old.iterdir())
        if swapping and new.is_dir():
            for path in new.iterdir():
                if os.path.lexists(out / path.name):
                    (out / path.name).rename(old / path.name)
                path.rename(out / path.name)
        if swapping or time.time() - staging.stat().st_mtime > _ABANDONED_AFTER_S:
            shutil.rmtree(staging, ignore_errors=True)


def _in_the_way(path: Path) -> Problem:
    fault = "Stockbook did not make this and will not overwrite it"
    return Problem(str(path), fault, "Move it away, or choose another folder with --out")


def _made_before(out: Path) -> set[str]:
    """The files of the last build, relative to `out`. A damaged manifest claims nothing."""
    try:
        return set(map(str, json.loads((out / MANIFEST).read_text(encoding="utf-8"))))
    except (OSError, ValueError, TypeError):
        return set()


def _top_level(files: set[str]) -> set[str]:
    """The first part of each relative path, such as `html` for `html/index.html`."""
    return {file.partition("/")[0] for file in files}


def _files_in(folder: Path) -> list[str]:
    """The relative path of every file and link in a folder, at any depth."""
    files = (path for path in folder.rglob("*") if path.is_symlink() or path.is_file())
    return sorted(path.relative_to(folder).as_posix() for path in files)


def _carry_over_additions(out: Path, new: Path, made_before: set[str]) -> None:
    """Keep whatever the user has put inside the site, such as the files a web host asks for."""
    for file in {f"{SITE}/{name}" for name in _files_in(out / SITE)} - made_before:
        if (new / file).exists():
            raise InputError(_in_the_way(out / file))
        (new / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(out / file, new / file, follow_symlinks=False)


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    """Make every move, or undo those made."""
    done = []
    try:
        for origin, target in moves:
            origin.rename(target)
            done.append((origin, target))
    except BaseException:
        for origin, target in reversed(done):
            target.rename(origin)
        raise
