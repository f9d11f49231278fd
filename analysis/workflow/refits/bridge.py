"""From an earlier report to this one, a change at a time."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from analysis.core.errors import InputError
from analysis.core.formatting import listing
from analysis.inputs.snapshot import Snapshot, take_snapshot, write_folder
from analysis.models import load
from analysis.models.protocol import Setup
from analysis.results import Results
from analysis.results.refits import Bridge, BridgeStep, DataChange, Run, SettingChange
from analysis.workflow import keys
from analysis.workflow.pool import Pool
from analysis.workflow.refits.scenarios import fit_job

Tables = dict[str, pd.DataFrame]
_State = tuple[str, dict[str, Any], Tables]
"""A state is the name of a change, with the settings and tables once it has been made."""
_Values = dict[tuple[Any, ...], list[float]]
"""The numbers in each row of one fleet or series, under the row's other cells."""
_NAMES = {
    "catch": "catch",
    "index": "indices",
    "biomass": "biomass estimates",
    "compositions": "size samples",
    "growth": "growth matrix",
}
_VALUES = (
    "catch_kg",
    "catch_numbers",
    "index",
    "biomass_kg",
    "count",
    "proportion",
    "probability",
    "cv",
    "sample_size",
)
_LABELS = ("title", "authors", "data_status")
_ABSENT = "not set"


def bridge(
    setup: Setup, results: Results, old: Snapshot, old_results: Results, pool: Pool
) -> Bridge:
    """List what has changed since an earlier report, and refit the model after each change.

    `old` is the earlier report's snapshot of its settings and tables.
    """
    new = take_snapshot(setup.assessment)
    recoded = old_results.provenance.code != results.provenance.code
    setups, last_name = _setups(_states(old, new, recoded=recoded))
    jobs = [fit_job(f"bridge {name}", own) for name, own in setups]
    fits = pool.run("bridging steps", owner=keys.owner(setup.assessment), jobs=jobs)

    steps = [_from_results("Earlier report", old_results)]
    for (name, own), fit in zip(setups, fits, strict=True):
        steps.append(_from_run(name, own, fit.run))
    steps.append(_from_results(last_name, results))

    before = old.frames()
    after = new.frames()
    data = []
    for kind in _NAMES:
        data += _data_changes(kind, old=before.get(kind), new=after.get(kind))
    return Bridge(data=data, settings=_setting_changes(old, new), steps=steps)


def _setups(states: Iterator[_State]) -> tuple[list[tuple[str, Setup]], str]:
    """Load the states that need a fit, each with its name, and name the last step.

    The last state is this report, whose own fit is exact where a snapshot blurs small cells.
    """
    setups = []
    names = []
    for name, settings, tables in states:
        names.append(name)
        with tempfile.TemporaryDirectory() as scratch:
            write_folder(Path(scratch), settings, tables)
            try:
                setups.append((listing(names, most=4), load(scratch)))
            except InputError:  # this change makes sense only with the next
                continue
        names = []
    if names:
        return setups, listing(names, most=4)
    if not setups:
        return setups, "No change"
    last_name, _ = setups.pop()
    return setups, last_name


def _setting_changes(old: Snapshot, new: Snapshot) -> list[SettingChange]:
    """List the settings that differ. Those that shaped the tables are given without values."""
    changes = [
        SettingChange(key=".".join(path), before=_text(before), after=_text(after))
        for path, before, after in _differences(old.settings, new.settings)
    ]
    changes += [
        SettingChange(
            key=path[0],
            before=_ABSENT if before is None else "as it was",
            after=_ABSENT if after is None else "changed",
        )
        for path, before, after in _differences(old.derivation, new.derivation)
    ]
    return changes


def _states(old: Snapshot, new: Snapshot, recoded: bool) -> Iterator[_State]:
    """Yield the state after each change: the code, revised data, each setting, and then new data.

    Each state builds on the last, and its settings are good only until the next is asked for.
    """
    settings = json.loads(json.dumps(old.settings))
    tables = old.frames()
    latest = new.frames()
    if recoded:
        yield "This version of Stockbook", settings, tables
    if new.last_year < old.last_year:
        tables = {kind: _until(table, new.last_year) for kind, table in tables.items()}
        yield "Later years removed", settings, tables
    for kind, name in _NAMES.items():
        revised = _until(latest.get(kind, pd.DataFrame()), old.last_year)
        if _data_changes(kind, old=tables.get(kind), new=revised):
            tables = tables | {kind: revised}
            yield f"Revised {name}", settings, tables
    # One parameter's or fleet's keys move together.
    for path in dict.fromkeys(path[:2] for path, _, _ in _differences(old.settings, new.settings)):
        _copy_setting(path, source=new.settings, target=settings)
        if path[0] not in _LABELS:
            yield f"Setting {'.'.join(path)}", settings, tables
    for kind, table in latest.items():
        if "fishing_year" in table and (table.fishing_year > old.last_year).any():
            tables = tables | {kind: table}
            yield f"New {_NAMES[kind]}", settings, tables


def _until(table: pd.DataFrame, year: int) -> pd.DataFrame:
    """Keep a table's rows up to this fishing year, or all of them if they are not dated."""
    if "fishing_year" not in table:
        return table
    return table[table.fishing_year <= year]


def _copy_setting(path: tuple[str, ...], source: dict[str, Any], target: dict[str, Any]) -> None:
    """Make `target` agree with `source` at a path of one or two keys, even in having no value."""
    if len(path) > 1:
        source = source.get(path[0], {})
        target = target.setdefault(path[0], {})
    key = path[-1]
    if key in source:
        target[key] = source[key]
    else:
        del target[key]


def _differences(
    old: Any, new: Any, path: tuple[str, ...] = ()
) -> Iterator[tuple[tuple[str, ...], Any, Any]]:
    """Yield the path to each nested setting that differs, with its old and new values."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old | new:
            yield from _differences(old.get(key), new.get(key), (*path, key))
    elif old != new:
        yield path, old, new


def _text(value: Any) -> str:
    """Write a setting's value for a table, cut to 120 characters."""
    text = _ABSENT if value is None else json.dumps(value, ensure_ascii=False).replace('"', "")
    return text if len(text) <= 120 else f"{text[:119]}…"


def _data_changes(
    kind: str, old: pd.DataFrame | None, new: pd.DataFrame | None
) -> list[DataChange]:
    """Count the values that were revised, added and removed in each fleet or series of a table."""
    old_values = _values(old)
    new_values = _values(new)
    changes = []
    for name in old_values | new_values:
        before = old_values.get(name, {})
        after = new_values.get(name, {})
        revisions = [
            abs(after[place][0] / before[place][0] - 1)
            for place in before.keys() & after.keys()
            if not _same(before[place], after[place])
        ]
        added = len(after.keys() - before.keys())
        removed = len(before.keys() - after.keys())
        if revisions or added or removed:
            change = DataChange(
                table=_NAMES[kind],
                name=name,
                revised=len(revisions),
                largest=max(revisions, default=None),
                added=added,
                removed=removed,
            )
            changes.append(change)
    return changes


def _values(table: pd.DataFrame | None) -> dict[str, _Values]:
    """Gather a table's numbers by fleet or series. A month without catch is no value."""
    found: dict[str, _Values] = {}
    if table is None:
        return found
    for row in table.to_dict("records"):
        numbers = [row[column] for column in _VALUES if row.get(column, "") != ""]
        place = tuple(
            cell
            for column, cell in row.items()
            if column not in _VALUES and column != "fishing_year"
        )
        if numbers[0]:
            name = row.get("series") or row.get("fleet") or ""
            found.setdefault(name, {})[place] = numbers
    return found


def _same(before: list[float], after: list[float]) -> bool:
    """Say whether a row's numbers are unchanged, rounding aside."""
    return len(before) == len(after) and np.allclose(before, after, rtol=1e-9, atol=0)


def _from_results(name: str, results: Results) -> BridgeStep:
    """Make the first or last step of the bridge from a report's own results."""
    return BridgeStep(
        name=name,
        year=results.depletion.year[-1],
        status=results.status,
        depletion=results.depletion if results.has_stock_size else None,
        reference_points=results.reference_points,
        rests_on=results.rests_on,
        stock_size_determined=results.stock_size_determined,
    )


def _from_run(name: str, setup: Setup, run: Run | None) -> BridgeStep:
    """Make a step of the bridge from a refit, which is None if it failed."""
    year = setup.assessment.years[-1]
    if run is None:
        return BridgeStep(
            name=name, year=year, status="unreliable", depletion=None, reference_points={}
        )
    return BridgeStep(
        name=name,
        year=year,
        status="ok" if run.converged else "unreliable",
        depletion=run.annual["depletion"] if run.has_stock_size else None,
        reference_points={key: value.estimate for key, value in run.reference_points.items()},
        rests_on=run.rests_on,
        stock_size_determined=run.stock_size_determined,
    )
