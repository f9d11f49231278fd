"""Reads a YAML file into a pydantic model, reporting each fault with its line."""

import itertools
import typing
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError
from ruamel.yaml import YAML
from ruamel.yaml.constructor import RoundTripConstructor
from ruamel.yaml.scalarfloat import ScalarFloat
from ruamel.yaml.scalarint import ScalarInt

from analysis.inputs.reading.encoding import read_text
from analysis.inputs.validation.findings import Findings, suggest
from analysis.inputs.validation.limits import MOST_SETTINGS, SETTINGS_BYTES

Keys = Sequence[str | int]
Schema = TypeVar("Schema", bound=BaseModel)


class Section(BaseModel):
    """A block of settings in which an unknown key is an error.

    A validator raises `ValueError("The fault. The remedy")`.
    """

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True
    )


@dataclass(frozen=True)
class Document:
    """A parsed YAML file: `content` is its values and `source` remembers their lines."""

    name: str
    content: dict[str, Any]
    source: Any
    scenario: str | None = None

    def where(self, *keys: str | int) -> str:
        """Name the place of a setting for a message, as in "assessment.yml, line 9, advice.buffer".

        The line is that of the deepest of `keys` that the file holds.
        """
        node = self.source
        line = ""
        for key in keys:
            try:
                number = node.lc.data[key][0] + 1
                node = node[key]
            except (AttributeError, KeyError, TypeError):
                break
            line = f"line {number}"
        path = ".".join(map(str, keys))
        return ", ".join(part for part in (self.name, line, path) if part)

    def overridden(self, changes: Mapping[str, Any]) -> "Document":
        """Return a copy with `changes` merged in, key by key.

        A null removes a key. Giving `fixed` removes `start`, and giving `start` or `prior` removes
        `fixed`.
        """
        return replace(self, content=_merged(self.content, changes))

    def validate(self, schema: type[Schema], findings: Findings) -> Schema | None:
        """Return the content as an instance of `schema`, or None once its faults are recorded."""
        try:
            return schema.model_validate(self.content)
        except ValidationError as error:
            for item in error.errors():
                fault, remedy = _explain(item, schema)
                findings.problem(self.where(*item["loc"]), fault, remedy)
            return None


def read_document(folder: Path, name: str, findings: Findings) -> Document | None:
    """Read a YAML file of settings. Returns None once a problem is recorded."""
    text = read_text(folder, name, findings, SETTINGS_BYTES)
    if text is None:
        return None
    parser = YAML(typ="rt")
    parser.Constructor = _Constructor
    try:
        source = parser.load(text.replace("\N{NO-BREAK SPACE}", " "))
        content = _plain(source, itertools.count())
    except Exception as error:  # a tag that does not suit its value can raise almost anything
        mark = getattr(error, "problem_mark", None)
        findings.problem(
            f"{name}, line {mark.line + 1}" if mark else name,
            f"this is not valid YAML ({getattr(error, 'problem', None) or error})",
            "Indent with spaces, give each key once, and put quotes round text that holds ': '",
        )
        return None
    if not isinstance(content, dict):
        findings.problem(name, "it holds no settings", "Write one 'key: value' on each line")
        return None
    return Document(name=name, content=content, source=source)


class _Constructor(RoundTripConstructor):
    """Builds values from YAML, and gives a number such as 0101 or 37E5 its text `as_typed`."""

    def construct_object(self, node: Any, deep: bool = False) -> Any:
        value = super().construct_object(node, deep)
        if isinstance(value, ScalarInt | ScalarFloat) and not node.tag.endswith("bool"):
            vars(value)["as_typed"] = node.value
        return value


class _AsTyped:
    """A number that is its text `as_typed` to a setting that takes a name."""

    as_typed: str

    def __str__(self) -> str:
        return self.as_typed


class _WholeAsTyped(_AsTyped, int):
    """A whole number such as 0101, which may be a boat."""


class _DecimalAsTyped(_AsTyped, float):
    """A number such as 7.10 or 37E5, which may be an area."""


def _plain(node: Any, count: Iterator[int]) -> Any:
    """Return parsed YAML as plain dicts and lists, counting its values against the limit."""
    if next(count) > MOST_SETTINGS:  # aliases can multiply a short file without end
        raise ValueError(f"it is over the limit of {MOST_SETTINGS:,} values")
    if isinstance(node, Mapping):
        return {str(_scalar(key)): _plain(value, count) for key, value in node.items()}
    if isinstance(node, list):
        return [_plain(item, count) for item in node]
    return _scalar(node)


def _scalar(node: Any) -> Any:
    """Return one value. A number that Python would write otherwise keeps its text."""
    text = getattr(node, "as_typed", None)
    if text is None or text == str(node):
        return node
    number = _WholeAsTyped(node) if isinstance(node, int) else _DecimalAsTyped(node)
    number.as_typed = text
    return number


def _merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Return `base` with `changes` merged in, as `Document.overridden` describes."""
    rivals = {"fixed": ("start", "prior"), "start": ("fixed",)}
    result = {
        key: value
        for key, value in base.items()
        if all(changes.get(rival) is None for rival in rivals.get(key, ()))
    }
    for key, value in changes.items():
        if value is None:
            result.pop(key, None)
        elif isinstance(value, Mapping) and isinstance(result.get(key), Mapping):
            result[key] = _merged(result[key], value)
        else:
            result[key] = value
    return result


def _explain(error: Mapping[str, Any], schema: type[BaseModel]) -> tuple[str, str]:
    """Return the fault and the remedy for one of pydantic's errors."""
    if error["type"] == "extra_forbidden":
        return "unknown key", suggest(str(error["loc"][-1]), _keys_at(schema, error["loc"][:-1]))
    if error["type"] == "missing":
        return "this key is missing", "Add it"
    if error["type"] == "value_error":
        fault, _, remedy = str(error["ctx"]["error"]).partition(". ")
        return fault, remedy or "Correct it"
    if error["type"] in ("model_type", "dict_type"):
        keys = ", ".join(_keys_at(schema, error["loc"]))
        remedy = "Write it as 'key: value' pairs"
        if keys:
            remedy += f", with keys from: {keys}"
        return f"{error['input']!r} is not a block of settings", remedy
    return f"{error['input']!r} is not allowed", error["msg"].replace("Input should", "It should")


def _keys_at(schema: type[BaseModel], path: Keys) -> list[str]:
    """Return the keys that the section at `path` accepts."""
    for key in path:
        if key in schema.model_fields:
            inner = _section_in(schema.model_fields[str(key)].annotation)
            if inner is None:
                return []
            schema = inner
    return [field.alias or name for name, field in schema.model_fields.items()]


def _section_in(annotation: Any) -> type[BaseModel] | None:
    """Return the first settings class within a type annotation, if it has one."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    for argument in typing.get_args(annotation):
        if section := _section_in(argument):
            return section
    return None
