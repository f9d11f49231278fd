"""Reads the parameter values that a run stored: from its .par file, or else from its summary."""

import re
from pathlib import Path

from analysis.commands.importing.synthesis.run import summary_lines
from analysis.commands.importing.synthesis.stream import text_of
from analysis.core.errors import InputError, Problem

Fitted = dict[str, list[float]]
"""The values under each heading of a .par file."""

_OLD_HEADINGS = {"SR_parm": "SRparm"}
_SUMMARY_SECTIONS = {
    "#_BIOLOGY": "MGparm",
    "#_SPAWN_RECR": "SRparm",
    "#_Init_F": "init_F",
    "#_Catchability": "Q_parm",
    "#_Selectivity": "selparm",
}
_SUMMARY_DEVIATIONS = {
    "Early_": "recdev_early",
    "Main_": "recdev1",
    "Late_": "Fcast_recruitments",
    "ForeRecr_": "Fcast_recruitments",
    "RecrDev_Cycle": "recdev_cycle_parm",
    "Impl_err": "Fcast_impl_error",
    "F_fleet": "F_rate",
}


def read_fitted(folder: Path) -> Fitted:
    """Return the values under each heading of ss3.par or ss.par.

    With neither file, they come from the summary. With no summary either, there are none.
    """
    names = [p.name for p in folder.iterdir() if p.name.lower() in ("ss3.par", "ss.par")]
    if not names:
        return _from_summary(folder)
    name = max(names, key=str.lower)  # ss3.par is the later name
    fitted: Fitted = {}
    group: list[float] = []
    for number, line in enumerate(text_of(folder, name).split("\n"), start=1):
        if heading := re.match(r"\s*#\s*(\w*)", line):
            group = fitted.setdefault(_OLD_HEADINGS.get(heading[1], heading[1]), [])
            continue
        try:
            group += map(float, line.split())
        except ValueError:
            where = f"{name}, line {number}"
            raise InputError(
                Problem(where, "this is not a list of numbers", "Run the model again")
            ) from None
    if not fitted.get("MGparm"):
        raise InputError(
            Problem(name, "it has no parameters", "Run the model again, or remove this file")
        )
    return fitted


def _from_summary(folder: Path) -> Fitted:
    """Return the summary's parameters, which have six digits, under the .par file's headings."""
    fitted: Fitted = {}
    section = None
    for label, *values in summary_lines(folder):
        if label.startswith("#"):
            section = _SUMMARY_SECTIONS.get(label)
        elif section and values and re.fullmatch(r"-?[\d.]+(e[-+]\d+)?", values[0]):
            own = [group for start, group in _SUMMARY_DEVIATIONS.items() if label.startswith(start)]
            fitted.setdefault(own[0] if own else section, []).append(float(values[0]))
    return fitted
