"""The output folder, in which only what an earlier build made is ever replaced or removed."""

import json
import os
import shutil
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path

from filelock import BaseFileLock, FileLock

from analysis import cache
from analysis.errors import BuildError, InputError, Problem

MANIFEST = ".stockbook-files.json"
SITE = "html"
PDF = "report.pdf"
_USUAL_NAMES = (SITE, PDF, "results.json", "posterior.nc", "inputs.json")
_STAGING = ".stockbook-staging-"
_ABANDONED_AFTER_S = 3600
_ELSEWHERE = "Choose another folder with --out"


def check_destination(out: Path, extra_names: Iterable[str] = ()) -> None:
    """Raise InputError unless a report can go in `out` and harm nothing. Creates nothing."""
    with _lock(out):
        _recover(out)
    nearest = next(path for path in (out, *out.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir():
        raise InputError(Problem(str(nearest), "this is a file, not a folder", _ELSEWHERE))
    try:
        tempfile.TemporaryFile(dir=nearest).close()
    except OSError as error:
        fault = f"this folder cannot be written to ({error.strerror})"
        raise InputError(Problem(str(nearest), fault, _ELSEWHERE)) from error
    ours = _top_level(_made_before(out))
    names = {*_USUAL_NAMES, *extra_names} - ours
    if foreign := [out / name for name in sorted(names) if os.path.lexists(out / name)]:
        raise InputError(map(_in_the_way, foreign))


def install(products: dict[str, Path], out: Path) -> None:
    """Put the products in `out` by name, in place of the last build's: all of them or none."""
    with _lock(out):
        _install(products, out)


def _lock(out: Path) -> BaseFileLock:
    """The lock by which builds take turns at `out`. The system frees that of a killed build."""
    key = cache.digest([os.path.normcase(out.resolve())])
    return FileLock(cache.entry("locks", key) / "lock", is_singleton=True)


def _install(products: dict[str, Path], out: Path) -> None:
    """Copy the products to a staging folder, then swap them with the last build's by renaming."""
    check_destination(out, products)
    made_before = _made_before(out)
    try:
        out.mkdir(parents=True, exist_ok=True)
        # Staging inside `out` makes each move a rename within one file system.
        with tempfile.TemporaryDirectory(dir=out, prefix=_STAGING) as staging:
            new = Path(staging, "new")
            old = Path(staging, "old")
            new.mkdir()
            old.mkdir()
            for name, path in products.items():
                if path.is_dir():
                    shutil.copytree(path, new / name)
                else:
                    shutil.copyfile(path, new / name)
            (new / MANIFEST).write_text(json.dumps(_files_in(new), indent=0), encoding="utf-8")
            _carry_over_additions(out, new, made_before)
            ours = _top_level(made_before) | {MANIFEST}
            leaving = [(path, old / path.name) for path in out.iterdir() if path.name in ours]
            arriving = [(path, out / path.name) for path in sorted(new.iterdir())]
            _move_all(leaving + arriving)
    except OSError as error:
        raise BuildError(
            f"The report could not be written to {out}: {error}. "
            "If another program has one of its files open, close it and build again."
        ) from error


def _recover(out: Path) -> None:
    """Finish the swap of a build that was killed during it, and clear abandoned staging folders."""
    if not out.is_dir():
        return
    for staging in out.glob(f"{_STAGING}*"):
        new = staging / "new"
        old = staging / "old"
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
