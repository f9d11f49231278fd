"""Which source files and libraries a module depends on, found by reading its import statements.

Nothing is imported to find out. Stockbook's files and a user's own are followed through every
import, including those inside functions. An installed library is known by its version alone.
"""

import ast
import hashlib
import importlib.util
import platform
import symtable
import sys
import sysconfig
import time
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib import metadata
from pathlib import Path

from analysis.resources import PACKAGE

_STARTED_NS = time.time_ns()
_INSTALLED = {Path(sysconfig.get_path(kind)).resolve() for kind in ("purelib", "platlib")}


@dataclass(frozen=True)
class Dependencies:
    """All that a module can take a value or a function from.

    `files` has the hash of each source file, starting with the module's own, and `versions` the
    version of Python and of each library. `edited` says that a file has changed since this process
    started, so that the code in memory may not be the code on disk.
    """

    files: dict[Path, str]
    versions: dict[str, str]
    edited: bool


@dataclass(frozen=True)
class _Source:
    """One file: the hash of its text, and what it imports directly."""

    text_hash: str
    files: tuple[Path, ...]
    libraries: tuple[str, ...]


def dependencies(module_file: Path) -> Dependencies:
    """Follow the imports of `module_file`, then theirs, and so on.

    Imports under `if TYPE_CHECKING:` never run, and count only in `module_file` itself. There they
    name the classes of its arguments, whose fields a compiled function reads by position.
    """
    first = module_file.resolve()
    files: dict[Path, str] = {}
    libraries: set[str] = set()
    edited = False
    waiting = [first]
    while waiting:
        file = waiting.pop()
        if file in files:
            continue
        status = file.stat()
        source = _read(file, file == first, status.st_mtime_ns, status.st_size)
        files[file] = source.text_hash
        libraries.update(source.libraries)
        waiting.extend(source.files)
        if _STARTED_NS < status.st_mtime_ns <= time.time_ns():
            edited = True
    versions = {name: _library_version(name) for name in sorted(libraries)}
    versions["python"] = platform.python_version()
    return Dependencies(files=files, versions=versions, edited=edited)


@cache
def _library_version(name: str) -> str:
    """The version of an installed library, or nothing if none is distributed under this name."""
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return ""


@cache
def _read(file: Path, with_types: bool, modified_ns: int, size: int) -> _Source:
    """Parse a file. Its time and size are given so that an edited file is parsed again."""
    text = file.read_bytes()
    files: list[Path] = []
    libraries: list[str] = []
    for statement in _imports(ast.parse(text, filename=file), with_types):
        for alias in statement.names:
            reached = _reached_by(statement, alias, importer=file)
            if isinstance(reached, str):
                libraries.append(reached)
            else:
                files += reached
    return _Source(hashlib.sha256(text).hexdigest(), tuple(files), tuple(libraries))


def _reached_by(
    statement: ast.Import | ast.ImportFrom, alias: ast.alias, importer: Path
) -> list[Path] | str:
    """The files behind one name in an import statement, or else the name of its library."""
    if isinstance(statement, ast.Import):
        module = alias.name
    else:
        module = statement.module or ""
        if statement.level:
            package = importer.parents[statement.level - 1]
            return _from_import(_within(package, module), alias.name)
    top, _, rest = module.partition(".")
    if top in sys.stdlib_module_names:
        return []
    place = _place(top, importer)
    if place is None:
        return top
    if isinstance(statement, ast.ImportFrom):
        return _from_import(_within(place, rest), alias.name)
    if alias.asname:
        return _whole_module(_within(place, rest))
    return _whole_module(place)  # `import a.b` gives the name `a`, with all that it holds


def _imports(node: ast.AST, with_types: bool) -> Iterator[ast.Import | ast.ImportFrom]:
    """The import statements at any depth. Expressions cannot hold one, and are not searched."""
    children = list(ast.iter_child_nodes(node))
    if isinstance(node, ast.If) and not with_types and _is_type_checking(node.test):
        children = list(node.orelse)
    for child in children:
        if isinstance(child, ast.Import | ast.ImportFrom):
            yield child
        elif isinstance(child, ast.stmt | ast.ExceptHandler | ast.match_case):
            yield from _imports(child, with_types)


def _is_type_checking(test: ast.expr) -> bool:
    return isinstance(test, ast.Name) and test.id == "TYPE_CHECKING"


def _place(top: str, importer: Path) -> Path | None:
    """Where a top-level module is, as its path without `.py`. None if it is a library.

    Stockbook is never a library, wherever it is installed, and nor is the importer's own package.
    """
    if top == PACKAGE.name:
        return PACKAGE
    place = _find(top)
    if place is None or importer.is_relative_to(place):
        return place
    if place.parent in _INSTALLED or place.parent.name in ("site-packages", "dist-packages"):
        return None
    return place


def _find(top: str) -> Path | None:
    """Where Python would find a top-level module, as its path without `.py`."""
    try:
        spec = importlib.util.find_spec(top)
    except ValueError:  # it was made in memory, as `__main__` is
        return None
    if spec is None:
        return None
    if spec.submodule_search_locations:
        return Path(next(iter(spec.submodule_search_locations))).resolve()
    if spec.origin and spec.origin.endswith(".py"):
        return Path(spec.origin).resolve().with_suffix("")
    return None


def _within(place: Path, dotted: str) -> Path:
    return place.joinpath(*dotted.split("."))


def _own_file(place: Path) -> list[Path]:
    """A package's `__init__.py` or a module's file, if there is one."""
    candidates = [place / "__init__.py", place.with_name(f"{place.name}.py")]
    return [file for file in candidates if file.is_file()][:1]


def _whole_module(place: Path) -> list[Path]:
    """The files that can be reached from a module's name: its own, and any submodule's."""
    return _own_file(place) + sorted(place.rglob("*.py"))


def _from_import(place: Path, name: str) -> list[Path]:
    """The files that `from place import name` can take `name` from.

    A submodule does not bring in the `__init__.py` above it, unless that binds the same name.
    Otherwise every module of a package would depend on all that the package gathers for its users.
    """
    if name == "*":
        return _whole_module(place)
    submodule = _whole_module(place / name)
    parent = _own_file(place)
    if not submodule:
        return parent
    return submodule + [file for file in parent if _binds(file, name)]


def _binds(file: Path, name: str) -> bool:
    """Whether a module assigns, defines or imports this name at its top level."""
    text = file.read_text(encoding="utf-8")
    if name not in text:  # the usual case, and much quicker to find
        return False
    table = symtable.symtable(text, str(file), "exec")
    return name in table.get_identifiers() and table.lookup(name).is_local()
