"""The Sphinx extension that gives a page the data and scripts of its interactive figures.

A chapter attaches a figure's chart as a JSON file. No markup asks for one, and a folder's `text/`
supplies only images, so a folder's own words can neither add a chart nor change one. The data goes
in the page's head, which leaves the article as the PDF reads it.
"""

import json
import shutil
from importlib import metadata
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from analysis.core.markup import CHART_SUFFIX

PLOTLY_SCRIPT = "plotly.min.js"
_DATA_TYPE = "application/vnd.stockbook.charts+json"


def setup(app: Sphinx) -> dict[str, Any]:
    """Sphinx's entry point."""
    app.connect("html-page-context", _add_charts)
    app.connect("build-finished", _copy_plotly)
    return {"parallel_read_safe": True}


def _chart_files(app: Sphinx) -> dict[str, Path]:
    """Each chart's file, by the id of its figure."""
    paths = Path(app.srcdir).glob(f"*/*{CHART_SUFFIX}")
    return {nodes.make_id(path.name.removesuffix(CHART_SUFFIX)): path for path in paths}


def _add_charts(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: nodes.document | None
) -> None:
    """Give a page the charts of its figures and, only if it has any, the scripts that draw them."""
    if doctree is None:
        return
    files = _chart_files(app)
    charts = {
        name: json.loads(files[name].read_bytes())
        for figure in doctree.findall(nodes.figure)
        for name in figure["ids"]
        if name in files
    }
    if not charts:
        return
    # With no "<" in the data, nothing in a name can end the element that holds it.
    data = json.dumps(charts, separators=(",", ":")).replace("<", "\\u003c")
    app.add_js_file(None, body=data, type=_DATA_TYPE)
    app.add_js_file(PLOTLY_SCRIPT, loading_method="defer")
    app.add_js_file("charts.js", loading_method="defer")
    app.add_css_file("charts.css")


def _copy_plotly(app: Sphinx, error: Exception | None) -> None:
    """Copy the plotting script from its wheel, if any page uses it."""
    if error is None and _chart_files(app):
        wheel = metadata.distribution("plotly")
        script = wheel.locate_file(f"plotly/package_data/{PLOTLY_SCRIPT}")
        shutil.copyfile(str(script), app.outdir / "_static" / PLOTLY_SCRIPT)
