"""Lists what a release offers to programs and folders: its names, arguments, flags and settings.

To save a release's lists, run this file with that release installed, and name the folder to write.
Each line of a list is `holder: item item ...`.
"""

import ast
import importlib
import inspect
import sys
import typing
from pathlib import Path

import typer.main
from pydantic import BaseModel

import analysis
from analysis.cli import app
from analysis.models import model_names


def public_names():
    """What each module defines at its top level, with what each package gathers from below."""
    package = Path(analysis.__file__).parent
    found = {"analysis": analysis.__all__}
    for file in sorted(package.rglob("*.py")):
        module = ".".join(file.relative_to(package.parent).with_suffix("").parts)
        if module in ("analysis.__init__", "analysis.__main__"):
            continue
        holder = module.removesuffix(".__init__")
        statements = ast.parse(file.read_bytes()).body
        names = [name for statement in statements for name in _defined(statement, holder)]
        found[holder] = sorted({name for name in names if not name.startswith("_")})
    return found


def _defined(statement, holder):
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return [statement.name]
    if isinstance(statement, ast.ImportFrom) and f"{statement.module}.".startswith(f"{holder}."):
        return [alias.asname or alias.name for alias in statement.names]
    if isinstance(statement, ast.AnnAssign):
        return [statement.target.id]
    if isinstance(statement, ast.Assign):
        nodes = [node for target in statement.targets for node in ast.walk(target)]
        return [node.id for node in nodes if isinstance(node, ast.Name)]
    return []


def arguments():
    """The arguments of each public call, in order. Those after `*` must be named."""
    found = {}
    for name in analysis.__all__:
        call = getattr(analysis, name)
        if inspect.isfunction(call):
            specification = inspect.getfullargspec(call)
            found[name] = [*specification.args, "*", *specification.kwonlyargs]
    return found


def flags():
    """The options of each command."""
    found = {}
    for name, command in typer.main.get_command(app).commands.items():
        spellings = [spelling for parameter in command.params for spelling in parameter.opts]
        found[name] = [spelling for spelling in spellings if spelling.startswith("--")]
    return found


def settings():
    """The keys of `assessment.yml` for each model, dotted, without any name a user chooses."""
    found = {}
    for name in model_names():
        package = importlib.import_module(f"analysis.models.{name.replace('-', '_')}")
        found[name] = sorted(set(_keys(package.SPECIFICATION.settings)))
    return found


def _keys(annotation):
    if typing.get_origin(annotation):
        for argument in typing.get_args(annotation):
            yield from _keys(argument)
    elif isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            key = field.alias or name
            yield key
            yield from (f"{key}.{inner}" for inner in _keys(field.annotation))


def read_list(path):
    lines = (line.partition(":") for line in path.read_text(encoding="utf-8").splitlines())
    return {holder: items.split() for holder, _, items in lines}


if __name__ == "__main__":
    for listing in (public_names, arguments, flags, settings):
        lines = [" ".join([f"{holder}:", *items]) + "\n" for holder, items in listing().items()]
        Path(sys.argv[1], f"{listing.__name__}.txt").write_text("".join(lines), encoding="utf-8")
