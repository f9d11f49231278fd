"""Makes an index from catch and effort, for a table that has no index of its own."""

from collections.abc import Sequence

from analysis.core.formatting import listing
from analysis.inputs.calendar import Calendar
from analysis.inputs.reading.catch import Catch, Landings
from analysis.inputs.reading.table import Table, as_cell
from analysis.inputs.validation.findings import suggest


def as_catch_rates(table: Table, catch: Catch | None, calendar: Calendar) -> Table | None:
    """Replace a table's `effort` with an `index` of catch divided by effort.

    The catch is the table's own column if it has one, and otherwise comes from `catch`. A row with
    neither catch nor effort is no observation. Returns None once a problem is recorded.
    """
    own = next((name for name in table.columns if name.startswith("catch")), None)
    efforts = table.amounts("effort", if_blank=None)
    if own:
        catches = table.amounts(own, if_blank=None)
        source = f"column {table.typed(own)}"
    elif catch:
        catches = _from_catch_table(table, catch, calendar)
        source = "each fleet's catch" if "series" in table.columns else "the whole catch"
    else:
        return None  # the catch table's problem has been recorded

    rates = {}
    for index, (caught, effort) in enumerate(zip(catches, efforts, strict=True)):
        if caught and effort:
            rates[index] = caught / effort
        elif caught and effort == 0:
            remedy = "Correct it, or leave it blank if it is not known"
            table.problem(index, "there is catch with no effort", remedy, "effort")
        elif effort and caught == 0:
            remedy = "An index cannot be zero. Correct the catch, or leave the effort blank"
            table.problem(index, "there is effort with no catch", remedy, "effort")
    if table.faulty:
        return None
    if not rates:
        fault = "no row has both a catch and an effort"
        table.findings.problem(table.name, fault, "Give the effort of years that have a catch")
        return None

    table.note(
        f"the index is {source} divided by effort. That catch rate is not standardised, so it "
        "takes any gain in fishing power for more stock."
    )
    if unfished := sorted({row for index, row in enumerate(table.rows) if index not in rates}):
        table.note(
            f"row {listing(unfished)} has no catch in the years assessed, so gives no index."
        )
    rated = table.with_rows(list(rates)).with_columns(["year", "month", "series"])
    return rated.with_cells("index", [as_cell(rate) for rate in rates.values()])


def _from_catch_table(table: Table, catch: Catch, calendar: Calendar) -> list[float | None]:
    """Return the catch that goes with each row's effort, in tonnes or thousands of animals.

    It is None for a year that is not assessed.
    """
    names = table.columns.get("series")
    fleets: Sequence[str | None] = names or [None] * len(table.rows)
    landings = {fleet: _landings_of(table, fleet, catch) for fleet in dict.fromkeys(fleets)}
    catches: list[float | None] = []
    for index, when in enumerate(table.dates(calendar)):
        parts = landings[fleets[index]]
        if when is None or when.year not in catch.years or not parts:
            catches.append(None)
            continue
        by_month = sum(part.amounts[when.year - catch.years[0]] for part in parts) / 1000
        if when.position is None:
            catches.append(float(by_month.sum()))
        elif any(part.annual for part in parts):
            fault = "the effort is by month, but the catch is by year"
            table.problem(index, fault, "Give the effort by year, or a catch beside it", "month")
            return [None] * len(table.rows)
        else:
            catches.append(float(by_month[when.position]))
    return catches


def _landings_of(table: Table, fleet: str | None, catch: Catch) -> list[Landings]:
    """Return a fleet's catch, or with no `fleet` the whole. None of it is a problem."""
    if fleet is None and 0 < len(catch.counted_fleets) < len(catch.fleets):
        fault = "it does not say whose effort it is, and the catch is in both weight and numbers"
        table.problem(0, fault, "Name the fleet and its column under tables.index.effort")
        return []
    parts = [part for part in catch.landings if fleet in (None, part.fleet)]
    if fleet is not None and not parts:
        fault = f"it has the effort of '{fleet}', but the catch has no such fleet"
        table.problem(table.columns["series"].index(fleet), fault, suggest(fleet, catch.fleets))
    return parts
