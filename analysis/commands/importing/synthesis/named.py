"""Adds a parameter of a curve to the draft, with any blocks of years in which it is replaced."""

from collections.abc import Callable

from analysis.commands.importing.draft import Draft
from analysis.commands.importing.synthesis.parameters import Line


def add_parameter(
    key: str,
    line: Line,
    name: str,
    years: range,
    draft: Draft,
    ours: Callable[[float], float] | None = None,
) -> str:
    """Add `line` under `parameters` as `key`, and return that key for a curve to name.

    `name` is what the source calls it, and `ours` converts it to our unit. The parameter of the
    first year takes the key, and each later one adds the first year in which it stands.
    """
    draft.alter(f"The deviations and environmental links of {name}", when=line.irregular)
    yearly = [line.in_year(year) for year in years]
    if line.estimated and not any(own.estimated or own is line for own in yearly):
        draft.leave(f"The estimation of {name}", "it is fixed at its value in each year")

    keys: dict[int, str] = {}  # by the identity of a line
    blocks = {}
    for year, own, previous in zip(years, yearly, [None, *yearly], strict=False):
        if own is previous:
            continue
        if id(own) not in keys:
            keys[id(own)] = f"{key}_{year}" if keys else key
            entry = own._replace(varies=False).setting(name, draft, ours)
            draft.settings["parameters"][keys[id(own)]] = entry
        if previous is not None:
            blocks[year] = keys[id(own)]
    if blocks:
        draft.settings.setdefault("blocks", {})[key] = blocks
    return key
