"""The names and footnotes that figures of scenarios share."""

import textwrap

from matplotlib.figure import Figure as Drawing
from matplotlib.font_manager import FontProperties

from analysis.report.figures import style
from analysis.report.scenario_views import View


def line_name(view: View) -> str:
    """What a scenario's line or row is called: its title, cut short if need be, and its mark."""
    lines = textwrap.wrap(view.title, width=38, max_lines=1, placeholder="…")
    return style.plain("".join(lines)) + view.mark


def footnotes(drawing: Drawing, notes: list[str]) -> None:
    """Write notes above the legend, so that they stay with a figure that is copied."""
    if not notes:
        return
    if not drawing.legends:
        drawing.legend(handles=[], loc="outside lower center")
    text = "\n".join(textwrap.fill(note, width=115) for note in notes)
    drawing.legends[0].set_title(style.plain(text), prop=FontProperties(size=7))
