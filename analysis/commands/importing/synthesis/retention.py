"""Restates what each fleet keeps, and how many of the rest die."""

import math
from typing import Any

import numpy as np
from scipy.special import expit

from analysis.commands.importing.draft import Draft
from analysis.commands.importing.synthesis.contents import Data
from analysis.commands.importing.synthesis.curves import Curve
from analysis.commands.importing.synthesis.named import add_parameter
from analysis.commands.importing.synthesis.parameters import Line
from analysis.commands.importing.synthesis.selectivity import above_zero
from analysis.core.arrays import Array

_ALL_DIE, _SOME_DIE, _NONE_IS_KEPT, _DOME = range(1, 5)
"""The options for discards. A negative one mirrors an earlier fleet."""


def retention_settings(
    by_size: list[Curve], by_age: list[Curve], data: Data, draft: Draft
) -> dict[int, dict[str, Any]]:
    """Return the `retention` setting of each fleet that has one, and mark those in `data`."""
    settings: dict[int, dict[str, Any]] = {}
    for fleet, curve in enumerate(by_size):
        name = data.names[fleet]
        option = curve.discard_option
        if not data.lands(fleet):
            continue
        if by_age[fleet].discard_option:
            draft.alter(f"The retention by age of {name}", "it keeps every age")
        if option < 0 and -option - 1 in settings:
            settings[fleet] = settings[-option - 1]
        elif option in (_ALL_DIE, _SOME_DIE, _DOME) and _rises(curve.retention_lines, data):
            settings[fleet] = {
                "curve": _curve(curve.retention_lines[:4], fleet, data, draft),
                "discard_mortality": (
                    1.0 if option == _ALL_DIE else _deaths(curve.retention_lines, name, data, draft)
                ),
            }
            draft.alter(f"The falling limb of the retention of {name}", when=option == _DOME)
        elif option > 0 or (option < 0 and by_size[-option - 1].discard_option):
            draft.alter(f"The retention of {name}", "all that it selects is landed")
    data.releasing = set(settings)
    return settings


def _rises(lines: list[Line], data: Data) -> bool:
    """Return whether a retention curve rises through a size above zero, in every year."""
    return all(line.in_year(year).value > 0 for line in lines[:2] for year in data.years)


def _curve(lines: list[Line], fleet: int, data: Data, draft: Draft) -> dict[str, str]:
    """Add the parameters of a retention curve, and return the curve that names them."""
    inflection, scale, logit_of_top, male_offset = lines
    slots = {
        "l50": ("inflection", above_zero(inflection), None),
        "width": ("width", above_zero(scale), lambda value: value * math.log(19)),
        "asymptote": ("asymptote", logit_of_top, expit),
    }
    if data.sexes == 2 and (male_offset.value or male_offset.estimated or male_offset.varies):
        slots["male_offset"] = ("male offset", male_offset, None)
    return {
        slot: add_parameter(
            key=f"kept_{slot}_{fleet + 1}",
            line=line,
            name=f"the {word} of the retention of {data.names[fleet]}",
            years=data.years,
            draft=draft,
            ours=ours,
        )
        for slot, (word, line, ours) in slots.items()
    }


def _deaths(lines: list[Line], fleet: str, data: Data, draft: Draft) -> Any:
    """Return the share of released animals that die, by sex and size wherever those matter.

    It is that of the last year, and is given by the last four of a fleet's `lines`.
    """
    name = f"the discard mortality of {fleet}"
    for line in lines[-4:]:
        line.note_held(name, draft)
    by_year = np.array([_dying(lines[-4:], year, data) for year in data.years])
    if np.ptp(by_year, axis=0).any() or any(line.irregular for line in lines[-4:]):
        draft.alter(f"The change over time in {name}", "every year has that of the last")
    by_sex = [shares if np.ptp(shares) else shares[0] for shares in by_year[-1]]
    if np.array_equal(by_sex[0], by_sex[-1]):
        return by_sex[0]
    return dict(zip(data.sex_names, by_sex, strict=True))


def _dying(lines: list[Line], year: int, data: Data) -> Array:
    """Return discard mortality by sex and size, as it falls from 1 to the level of the largest."""
    inflection, scale, level, male_offset = (line.in_year(year).value for line in lines)
    inflections = inflection + male_offset * np.arange(abs(data.sexes))
    fallen = expit((data.source_sizes - inflections[:, None]) / (scale or 1e-9))
    return data.by_class(np.clip(1 - (1 - level) * fallen, 0, 1)).round(6)
