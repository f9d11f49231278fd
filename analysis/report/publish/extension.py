"""The Sphinx extension that letters appendices and gives the site its look and its MathJax."""

import shutil
from importlib.resources import files
from pathlib import Path
from string import ascii_uppercase
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment

from analysis.report.publish import citations, typography

HERE = Path(__file__).parent
# The build with every TeX package included, which therefore loads nothing else but fonts.
MATHJAX_SCRIPT = "tex-chtml-full.js"
MATHJAX_FONTS = "output/chtml/fonts/woff-v2"
LONG_CELL = 30
_WEB = ("https://", "http://", "ftp://", "mailto:")


def setup(app: Sphinx) -> dict[str, Any]:
    """Sphinx's entry point."""
    citations.register()
    app.add_config_value("stockbook_appendices", [], "env")
    app.add_config_value("stockbook_trust", False, "env")
    app.add_css_file("report.css")
    app.connect("config-inited", _add_assets)
    app.connect("env-get-updated", _letter_appendices, priority=900)  # after Sphinx's numbering
    app.connect("doctree-read", _mark_sentences)
    app.connect("doctree-resolved", _unlink_references)
    app.connect("doctree-resolved", _keep_years_whole)
    app.connect("html-page-context", _mend_roles)
    app.connect("html-page-context", _offer_typography)
    app.connect("build-finished", _copy_mathjax)
    return {"parallel_read_safe": True}


def _add_assets(app: Sphinx, config: Config) -> None:
    """Point Sphinx at the templates, the style sheet and the site's own copy of MathJax."""
    config.templates_path.insert(0, str(HERE / "templates"))
    config.html_static_path.append(str(HERE / "static"))
    config.mathjax_path = f"mathjax/{MATHJAX_SCRIPT}"


def _letter_appendices(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Put a letter in place of the chapter's number, wherever Sphinx has recorded that number."""
    for letter, page in zip(ascii_uppercase, app.config.stockbook_appendices, strict=False):
        if page not in env.toc_secnumbers:
            continue
        records: list[dict[str, Any]] = [env.toc_secnumbers[page]]
        records += env.toc_fignumbers.get(page, {}).values()
        for numbers in records:
            for key, number in numbers.items():
                if number:
                    numbers[key] = (letter, *number[1:])
        for node in [env.titles[page], *env.tocs[page].findall(nodes.reference)]:
            if node.get("secnumber"):
                node["secnumber"] = [letter, *node["secnumber"][1:]]
    return []


def _copy_mathjax(app: Sphinx, error: Exception | None) -> None:
    """Copy the 2 MB of MathJax that the pages use; the package's own hook copies all 24 MB."""
    if error is None:
        origin = Path(str(files("sphinx-mathjax-offline"))) / "static" / "mathjax"
        target = app.outdir / "_static" / "mathjax"
        shutil.copytree(origin / MATHJAX_FONTS, target / MATHJAX_FONTS, dirs_exist_ok=True)
        shutil.copyfile(origin / MATHJAX_SCRIPT, target / MATHJAX_SCRIPT)


def _mend_roles(app: Sphinx, page: str, template: str, context: dict[str, Any], _: Any) -> None:
    """Make each reference a list item. The role that docutils gives it stops a screen reader."""
    if "body" in context:
        context["body"] = context["body"].replace('role="doc-biblioentry"', 'role="listitem"')


def _offer_typography(
    app: Sphinx, page: str, template: str, context: dict[str, Any], _: Any
) -> None:
    """Give the templates the functions that set titles and notices."""
    context["title_html"] = typography.title_html
    context["words_html"] = typography.words_html


def _keep_years_whole(app: Sphinx, doctree: nodes.document, page: str) -> None:
    """Mark each year such as 2018–19, outside code and maths, so that no line ends within it."""
    verbatim = (nodes.FixedTextElement, nodes.literal, nodes.math, nodes.raw)
    for text in list(doctree.findall(nodes.Text)):
        runs = typography.SPLIT_YEAR.split(text.astext())
        if len(runs) == 1 or isinstance(text.parent, verbatim):
            continue
        pieces = [
            nodes.inline(text=run, classes=[typography.UNBROKEN])
            if position % 2
            else nodes.Text(run)
            for position, run in enumerate(runs)
        ]
        # Equal texts compare equal, so docutils' own replace could take the wrong one.
        place = next(n for n, child in enumerate(text.parent.children) if child is text)
        text.parent[place : place + 1] = pieces


def _mark_sentences(app: Sphinx, doctree: nodes.document) -> None:
    """Give the class `sentence` to each table cell that holds more than a few words.

    A narrow screen then scrolls the table, and does not set one word to a line.
    """
    for cell in doctree.findall(nodes.entry):
        texts = cell.findall(nodes.Text)
        length = sum(len(text) for text in texts if not isinstance(text.parent, nodes.math))
        if length > LONG_CELL:
            cell["classes"].append("sentence")


def _unlink_references(app: Sphinx, doctree: nodes.document, page: str) -> None:
    """Show as plain words any link in the list of references that does not lead to the web.

    `check` names such links, but TeX has more ways to spell one than it can foresee.
    """
    if app.config.stockbook_trust:
        return
    for citation in doctree.findall(nodes.citation):
        for link in list(citation.findall(nodes.reference)):
            if not link.get("refuri", "").startswith(_WEB):
                link.replace_self(nodes.inline("", "", *link.children))
