"""Finds the columns that hold a table's catch, index or biomass, and gives each value a row."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace

from analysis.core.formatting import listing
from analysis.inputs.reading.table import ANIMALS, Table, as_cell, in_kilograms
from analysis.inputs.reading.units import KILOGRAMS, in_words, split_unit
from analysis.inputs.reading.words import column_name

NOT_OBSERVED = "Give a value above zero, or leave it blank if nothing was observed"
_DATES = ("year", "month")


@dataclass(frozen=True)
class Arrangement:
    """Which of a table's columns hold its values.

    `quantity` is catch, index, biomass or effort. A wide table has its columns in `by_name`, under
    the fleet or series that each one is. A long table has them in `values`. `group` is the column
    that names each row's fleet or series, if the table has it.
    """

    quantity: str
    group: str
    values: list[str] = field(default_factory=list)
    by_name: dict[str, str] = field(default_factory=dict)

    @property
    def describing(self) -> list[str]:
        """The columns that may say when a row applies, and to what."""
        columns = [*_DATES, self.group]
        if self.quantity == "catch":
            columns.append("sector")
        return columns

    @property
    def holding(self) -> list[str]:
        """The columns that hold the values, in either arrangement."""
        return [*self.values, *self.by_name.values()]


def arrangement(table: Table, kind: str, *, shared: bool) -> Arrangement | None:
    """Find the values of a catch, index or biomass table. Returns None once a problem is recorded.

    A table is `shared` if it is read as another kind too. Its fleets are then also its series.
    """
    options = table.options
    from_effort = kind == "index" and _gives_effort(table)
    group = "series"
    if kind == "catch" or ((shared or from_effort) and "series" not in table.columns):
        group = "fleet"
    quantity = "effort" if from_effort else kind

    if options.effort or options.columns:
        columns = table.named(options.effort.values() or options.columns)
        if columns is None:
            return None
        names = list(options.effort) or _names(table, columns, kind)
        if len(set(names)) < len(names):
            fault = f"two of the columns {listing(map(table.label, columns))} have one name"
            table.findings.problem(table.name, fault, f"List each once under tables.{kind}.columns")
            return None
        return Arrangement(quantity, group, by_name=dict(zip(names, columns, strict=True)))

    if from_effort:
        return Arrangement(quantity, group, values=["effort", *_weights(table, "catch")[:1]])
    if kind == "index":
        values = [column for column in table.columns if column == "index"]
    else:
        values = _weights(table, kind)
    if not values:
        _report_no_values(table, kind)
        return None
    return Arrangement(quantity, group, values=values)


def in_rows(table: Table, found: Arrangement) -> Table | None:
    """Return only the columns that were `found`, with a row for each value, under our own names.

    Returns None once a problem is recorded.
    """
    if found.by_name:
        long = _stacked(table, found)
    else:
        long = table.with_columns([*found.describing, *found.values])
        if found.quantity in ("catch", "biomass"):
            long = _with_unit_in_name(long, found)
    if long is not None and found.quantity != "catch":
        long = long.renamed("fleet", "series")
    return long


def headings_of(table: Table, columns: Iterable[str]) -> set[str]:
    """Return these columns' headings as typed, which are the same however a table is renamed."""
    return {table.headings.get(column, column) for column in columns}


def note_unread(table: Table, read: Collection[str], read_elsewhere: Collection[str]) -> None:
    """Note the columns that are not `read`, unless the same file is read for them as another kind.

    `read_elsewhere` has headings, as `headings_of` gives them.
    """
    known = set(read)
    known.update(table.find(heading) or heading for heading in table.options.keep)
    known.update(name for name in table.columns if table.headings.get(name) in read_elsewhere)
    table.note_unused(known)


def _gives_effort(table: Table) -> bool:
    """Return whether an index table has effort in place of an index."""
    if table.options.effort:
        return True
    return not table.options.columns and "effort" in table.columns and "index" not in table.columns


def _weights(table: Table, quantity: str) -> list[str]:
    """Return the columns of catch or biomass: under our own names, or else with any unit."""
    own_names = list(in_kilograms(quantity))
    if quantity == "catch":
        own_names += ANIMALS
    if columns := [name for name in own_names if name in table.columns]:
        return columns
    return [name for name in table.columns if column_name(split_unit(name)[0]) == quantity]


def _report_no_values(table: Table, kind: str) -> None:
    """Record that a table lacks its column of values, with the settings that would supply it."""
    wanted = "index column" if kind == "index" else f"{kind} column, such as {kind}_t"
    fault = f"it has no {wanted}, only {listing(table.columns, 12)}"
    each = "fleet" if kind == "catch" else "series"
    remedy = f"List the column of each {each} under tables.{kind}.columns"
    if kind == "index":
        remedy += ", or rename a column to effort under tables.index.rename"
    table.findings.problem(table.name, fault, remedy)


def _names(table: Table, columns: list[str], kind: str) -> list[str]:
    """Return the fleet or series of each column: its heading, without a unit of weight."""
    labels = [table.label(column) for column in columns]
    if kind == "index":
        return labels
    return [split_unit(label)[0] or label for label in labels]


def _unit(table: Table, column: str, quantity: str, *, alone: bool) -> str | None:
    """Return a column's unit, from its heading or the settings; None once a problem is recorded.

    A heading that is nothing but a unit counts only if the column is `alone`: MT is also a country.
    """
    name, in_heading = split_unit(table.label(column))
    if column in in_kilograms(quantity):
        in_heading = column.removeprefix(f"{quantity}_")
    elif not (name or alone):
        in_heading = None
    in_settings = table.options.unit
    where = f"{table.name}, column {table.typed(column)}"
    if in_heading and in_settings and in_heading != in_settings:
        fault = (
            f"its heading says {in_words(in_heading)}, but the settings say {in_words(in_settings)}"
        )
        table.findings.problem(where, fault, f"Correct or remove tables.{quantity}.unit")
        return None
    if not (in_heading or in_settings):
        remedy = f"Set tables.{quantity}.unit to one of {', '.join(KILOGRAMS)}"
        table.findings.problem(where, "its heading gives no unit", remedy)
    return in_heading or in_settings


def _with_unit_in_name(table: Table, found: Arrangement) -> Table | None:
    """Give a long table's column of weights a name with its unit, such as `catch_t`."""
    weights = [column for column in found.values if column not in ANIMALS]
    if len(weights) > 1:
        table.one_of(weights)  # records that there are several
        return None
    if not weights:
        if table.options.unit:
            fault = f"{found.values[0]} counts animals, but the settings give a unit of weight"
            table.findings.problem(table.name, fault, "Remove the unit, or rename it to catch")
            return None
        return table
    unit = _unit(table, weights[0], found.quantity, alone=True)
    if unit is None:
        return None
    name = f"{found.quantity}_{unit}"
    if name != weights[0]:
        table.note(f"column {table.typed(weights[0])} is read in {in_words(unit)}.")
    return table.renamed(weights[0], name)


def _stacked(table: Table, found: Arrangement) -> Table | None:
    """Turn a column for each fleet or series into a row for each, with any weights in kg."""
    weighed = found.quantity in ("catch", "biomass")
    alone = len(found.by_name) == 1
    if_zero = NOT_OBSERVED if found.quantity in ("index", "biomass") else None
    groups = table.columns.get(found.group)
    names: list[str] = []
    cells: list[str] = []
    described = []
    for name, column in found.by_name.items():
        factor = 1.0
        if not weighed:
            described.append(table.typed(column))
        elif unit := _unit(table, column, found.quantity, alone=alone):
            factor = KILOGRAMS[unit]
            described.append(f"{table.typed(column)} in {in_words(unit)}")
        else:
            table.faulty = True
        values = table.amounts(column, if_blank=None, if_zero=if_zero)
        cells += [as_cell(None if value is None else value * factor) for value in values]
        if groups is None:
            names += [name] * len(values)
        elif alone:
            names += groups
        else:
            names += [f"{group} {name}" for group in groups]
    if table.faulty:
        return None
    if alone and weighed:
        table.note(f"the {found.quantity} is column {described[0]}.")
    elif not alone:
        each = "fleet" if found.quantity in ("catch", "effort") else "series"
        table.note(f"the {found.quantity} has a column for each {each}: {listing(described, 12)}.")

    count = len(found.by_name)
    long = table.with_columns(found.describing)
    columns = {name: column * count for name, column in long.columns.items()}
    columns[found.group] = names
    columns[f"{found.quantity}_kg" if weighed else found.quantity] = cells
    return replace(
        long,
        rows=table.rows * count,
        columns=columns,
        origins=[column for column in found.by_name.values() for _ in table.rows],
    )
