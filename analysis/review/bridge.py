"""From an earlier report to this one, a change at a time."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from analysis.errors import InputError
from analysis.formatting import listing
from analysis.inputs.snapshot import Snapshot, take_snapshot, write_folder
from analysis.models import load
from analysis.models.protocol import Setup
from analysis.results import Results
from analysis.review.pool import Pool
from analysis.review.scenarios import fit_job
from analysis.review_results import Bridge, BridgeStep, DataChange, Run, SettingChange
from analysis.study import keys

Tables = dict[str, pd.DataFrame]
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
    new = take_snapshot(setup.assessment)
    setups, names = [], []
    for name, settings, tables in _states(
        old, new, old_results.provenance.code != results.provenance.code
    ):
        names.append(name)
        with tempfile.TemporaryDirectory() as scratch:
            write_folder(Path(scratch), settings, tables)
            try:
                setups.append((listing(names, 4), load(scratch)))
            except InputError:  # this change makes sense only with the next
                continue
        names = []
    # The last state is this report, whose own fit is exact where a snapshot blurs small cells.
    last = listing(names, 4) if names else setups.pop()[0] if setups else "No change"
    runs = pool.run(
        "bridging steps",
        keys.owner(setup.assessment),
        [fit_job(f"bridge {name}", own) for name, own in setups],
    )
    steps = [_from_run(name, own, item.run) for (name, own), item in zip(setups, runs, strict=True)]
    before, after = old.frames(), new.frames()
    changes = [
        SettingChange(key=".".join(path), before=_text(a), after=_text(b))
        for path, a, b in _differences(old.settings, new.settings)
    ]
    changes += [
        SettingChange(
            key=path[0],
            before=_ABSENT if a is None else "as it was",
            after=_ABSENT if b is None else "changed",
        )
        for path, a, b in _differences(old.derivation, new.derivation)
    ]
    return Bridge(
        data=[
            change
            for kind in _NAMES
            for change in _data_changes(kind, before.get(kind), after.get(kind))
        ],
        settings=changes,
        steps=[_from_results("Earlier report", old_results), *steps, _from_results(last, results)],
    )


def _states(
    old: Snapshot, new: Snapshot, recoded: bool
) -> Iterator[tuple[str, dict[str, Any], Tables]]:
    """The code, then revised data, then each setting, then new data. Each builds on the last."""
    settings, tables, latest = json.loads(json.dumps(old.settings)), old.frames(), new.frames()
    if recoded:
        yield "This version of Stockbook", settings, tables

    def until(table: pd.DataFrame | None, year: int) -> pd.DataFrame | None:
        return (
            table
            if table is None or "fishing_year" not in table
            else table[table.fishing_year <= year]
        )

    if new.last_year < old.last_year:
        tables = {kind: until(table, new.last_year) for kind, table in tables.items()}
        yield "Later years removed", settings, tables
    for kind, name in _NAMES.items():
        revised = until(latest.get(kind), old.last_year)
        if _data_changes(kind, tables.get(kind), revised):
            tables = tables | {kind: pd.DataFrame() if revised is None else revised}
            yield f"Revised {name}", settings, tables
    # One parameter's or fleet's keys move together.
    for path in dict.fromkeys(path[:2] for path, _, _ in _differences(old.settings, new.settings)):
        target, source = (
            (settings, new.settings)
            if len(path) == 1
            else (settings.setdefault(path[0], {}), new.settings.get(path[0], {}))
        )
        if path[-1] in source:
            target[path[-1]] = source[path[-1]]
        else:
            del target[path[-1]]
        if path[0] not in _LABELS:
            yield f"Setting {'.'.join(path)}", settings, tables
    for kind, table in latest.items():
        if "fishing_year" in table and (table.fishing_year > old.last_year).any():
            tables = tables | {kind: table}
            yield f"New {_NAMES[kind]}", settings, tables


def _differences(
    old: Any, new: Any, path: tuple[str, ...] = ()
) -> Iterator[tuple[tuple[str, ...], Any, Any]]:
    if isinstance(old, dict) and isinstance(new, dict):
        for key in {**old, **new}:
            yield from _differences(old.get(key), new.get(key), (*path, key))
    elif old != new:
        yield path, old, new


def _text(value: Any) -> str:
    text = _ABSENT if value is None else json.dumps(value, ensure_ascii=False).replace('"', "")
    return text if len(text) <= 120 else f"{text[:119]}…"


def _data_changes(
    kind: str, old: pd.DataFrame | None, new: pd.DataFrame | None
) -> list[DataChange]:
    """By fleet or series. A month without catch is no value."""

    def values(table: pd.DataFrame | None) -> dict[str, dict[tuple[Any, ...], list[float]]]:
        found: dict[str, dict[tuple[Any, ...], list[float]]] = {}
        for row in [] if table is None else table.to_dict("records"):
            numbers = [row[column] for column in _VALUES if row.get(column, "") != ""]
            place = tuple(v for k, v in row.items() if k not in (*_VALUES, "fishing_year"))
            if numbers[0]:
                found.setdefault(row.get("series") or row.get("fleet") or "", {})[place] = numbers
        return found

    before, after, changes = values(old), values(new), []
    for name in {**before, **after}:
        a, b = before.get(name, {}), after.get(name, {})
        gaps = [
            abs(b[place][0] / a[place][0] - 1)
            for place in a.keys() & b.keys()
            if len(a[place]) != len(b[place])
            or not np.allclose(a[place], b[place], rtol=1e-9, atol=0)
        ]
        added, removed = len(b.keys() - a.keys()), len(a.keys() - b.keys())
        if gaps or added or removed:
            changes.append(
                DataChange(
                    table=_NAMES[kind],
                    name=name,
                    revised=len(gaps),
                    largest=max(gaps, default=None),
                    added=added,
                    removed=removed,
                )
            )
    return changes


def _from_results(name: str, results: Results) -> BridgeStep:
    return BridgeStep(
        name=name,
        year=results.depletion.year[-1],
        status=results.status,
        depletion=results.depletion if results.stock_size_determined else None,
        reference_points=results.reference_points,
    )


def _from_run(name: str, setup: Setup, run: Run | None) -> BridgeStep:
    return BridgeStep(
        name=name,
        year=setup.assessment.years[-1],
        status="ok" if run and run.converged else "unreliable",
        depletion=run.annual["depletion"] if run and run.stock_size_determined else None,
        reference_points={key: value.estimate for key, value in run.reference_points.items()}
        if run
        else {},
    )
