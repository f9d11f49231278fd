"""The Sphinx extension that makes `jupyter-book build .` work in a clone.

Jupyter Book cannot run the chapters itself: they need their parameters, and those with nothing to
show must drop out. So this runs them as `stockbook build --quick` would, and has Sphinx read the
pages that they make in place of the clone's own files.
"""

import shutil
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config

from analysis.core.errors import BuildError, InputError
from analysis.core.progress import say

PAGES_FOLDER = ".pages"


def setup(app: Sphinx) -> dict[str, Any]:
    """Sphinx's entry point."""
    app.add_config_value("stockbook_assessment", "", "env")
    # Ahead of the other extensions, which read the table of contents and the bibliographies.
    app.connect("config-inited", _prepare, priority=100)
    return {"parallel_read_safe": True}


def _prepare(app: Sphinx, config: Config) -> None:
    """Make the pages, or stop with the message and exit code that `stockbook build` would give."""
    if not config.stockbook_assessment:  # `stockbook build` has made the pages already
        return
    try:
        _make_pages(app, config)
    except InputError as error:
        say(str(error))
        raise SystemExit(2) from None
    except BuildError as error:
        say(str(error))
        raise SystemExit(1) from None


def _make_pages(app: Sphinx, config: Config) -> None:
    """Write the draft's pages beside the site, and make them Sphinx's source."""
    # These take seconds to import, which the Sphinx of `stockbook build` need not pay.
    from analysis.commands.build import as_book
    from analysis.inputs.assessment import locate
    from analysis.inputs.screening.folder import screen, screen_trusted
    from analysis.inputs.text import is_trusted
    from analysis.report import open_report
    from analysis.report.publish import chapter_names
    from analysis.report.publish.downloads import NOTEBOOKS, notebook_files, write_notebooks
    from analysis.report.publish.pictures import Pictures
    from analysis.report.publish.pipeline import make_pages
    from analysis.report.publish.site import sphinx_settings, write_source

    root = Path(app.srcdir)
    assessment = Path(config.stockbook_assessment).expanduser()
    if (root / assessment).is_dir():
        assessment = root / assessment
    folder = locate(assessment)
    trust = is_trusted(folder)
    findings = screen_trusted(folder) if trust else screen(folder)
    findings.raise_problems()
    for note in findings.notes:
        say(f"Note: {note}")
    report = open_report(folder, quick=True)
    book = replace(as_book(report, quick=True, trust=trust), root=root)
    contents, pages = make_pages(book)

    source = Path(app.doctreedir).parent / PAGES_FOLDER
    shutil.rmtree(source, ignore_errors=True)
    write_source(book, contents, pages, source)
    # Sphinx would keep the page of a chapter that an earlier assessment had and this one lacks.
    for name in chapter_names(root):
        Path(app.outdir, f"{name}.html").unlink(missing_ok=True)
    for page in Path(app.outdir).glob("own-*.html"):
        page.unlink()
    shutil.rmtree(Path(app.outdir, NOTEBOOKS), ignore_errors=True)
    with tempfile.TemporaryDirectory() as scratch:
        notebooks = notebook_files(contents, pages, Pictures(Path(scratch, "pictures")))
    write_notebooks(notebooks, Path(app.outdir))

    app.srcdir = app.confdir = type(app.srcdir)(source)
    config.external_toc_path = (source / "_toc.yml").as_posix()
    config.html_title = book.front_matter()["title"]
    for name, value in sphinx_settings(book, contents, has_pdf=False).items():
        config[name] = value
