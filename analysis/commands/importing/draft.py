"""An assessment folder in the making, with an account of what was not carried into it."""

import io
import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from ruamel.yaml import YAML

from analysis.core.markup import literal
from analysis.inputs.settings import SETTINGS_FILE
from analysis.inputs.settings.origin import ORIGIN_FILE
from analysis.inputs.settings.published import PUBLISHED_FILE
from analysis.inputs.text import TEXT_FOLDER

ACCOUNT_FILE = f"{TEXT_FOLDER}/methods.md"


@dataclass
class Draft:
    """The settings and tables that have been read from another `program`'s model.

    `left_out` has a sentence for each thing that was dropped or changed, starting with its name.
    `dropped_data` and `altered` repeat the names that matter most. `origin` has the program's own
    results, under the keys of `imported.yml`, and is None if its files never hold any.
    """

    program: str
    settings: dict[str, Any]
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    published: dict[str, Any] | None = None
    left_out: list[str] = field(default_factory=list)
    dropped_data: list[str] = field(default_factory=list)
    altered: list[str] = field(default_factory=list)
    origin: dict[str, Any] | None = None

    def leave(self, name: str, instead: str = "not carried over", *, when: object = True) -> None:
        """Record that `name` was left out, and what happens `instead`, if `when` is true."""
        line = f"{name}: {instead}."
        if when and line not in self.left_out:
            self.left_out.append(line)

    def drop(self, name: str, instead: str = "not fitted here", *, when: object = True) -> None:
        """Record, as `leave` does, that data which the source fitted were left out."""
        self.leave(name, instead, when=when)
        if when and name not in self.dropped_data:
            self.dropped_data.append(name)

    def alter(self, name: str, instead: str = "not carried over", *, when: object = True) -> None:
        """Record, as `leave` does, a change that alters the stock at the same parameter values."""
        self.leave(name, instead, when=when)
        if when and name not in self.altered:
            self.altered.append(name)

    def files(self) -> dict[str, str]:
        """Return the text of each file of the assessment folder, by its name."""
        tables = {kind: table for kind, table in self.tables.items() if len(table)}
        settings = {"format": 1} | self.settings
        settings["files"] = {kind: f"{kind}.csv" for kind in tables}
        files = {
            f"{kind}.csv": table.to_csv(index=False, lineterminator="\n", float_format="%.12g")
            for kind, table in tables.items()
        }
        heading = (
            f"# Imported from {self.program}. {ACCOUNT_FILE} lists what was not carried over.\n"
        )
        files[SETTINGS_FILE] = heading + _yaml(settings)
        if self.published:
            files[PUBLISHED_FILE] = _yaml(self.published)
        if self.origin is not None:
            files[ORIGIN_FILE] = self.origin_text()
        files[ACCOUNT_FILE] = self._account()
        return files

    def origin_text(self) -> str:
        """Return the text of `imported.yml`."""
        heading = "# Every fit is compared with this run. Delete the file to adopt the model.\n"
        lost = {"dropped_data": self.dropped_data, "altered": self.altered}
        return heading + _yaml({"program": self.program} | (self.origin or {}) | lost)

    def _account(self) -> str:
        """Return the Markdown that tells a report's reader what the import changed."""
        origin = f"This assessment was imported from {self.program}"
        if not self.left_out:
            return f"{origin}.\n"
        bullets = "".join(f"- {literal(line)}\n" for line in self.left_out)
        return f"{origin}, with these differences.\n\n{bullets}"


def cv_of(log_sd: Any) -> Any:
    """Return the CV of a lognormal value whose log has this standard deviation."""
    return np.sqrt(np.expm1(np.square(log_sd)))


def start_between(value: float, lower: float, upper: float) -> float:
    """Return the value, moved just inside its bounds, since a start may not be on one."""
    margin = 1e-3 * (upper - lower) if math.isfinite(upper - lower) else 0
    return min(max(value, lower + margin), upper - margin)


def _yaml(content: dict[str, Any]) -> str:
    """Return settings as the text of a YAML file."""
    yaml = YAML()
    yaml.default_flow_style = None
    yaml.width = 100
    text = io.StringIO()
    yaml.dump(_plain(content), text)
    return text.getvalue()


def _plain(node: Any) -> Any:
    """Return settings as plain Python values, to 12 digits and without the keys that are None."""
    if isinstance(node, dict):
        return {_plain(key): _plain(value) for key, value in node.items() if value is not None}
    if isinstance(node, list | tuple | np.ndarray):
        return [_plain(item) for item in node]
    value = node.item() if isinstance(node, np.generic) else node
    return float(f"{value:.12g}") if isinstance(value, float) else value
