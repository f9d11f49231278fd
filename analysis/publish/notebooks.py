"""Running the chapters through papermill, and keeping the results for `only`."""

import ast
import json
import logging
import os
import textwrap
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import jupytext
import nbformat
import papermill
from nbformat import NotebookNode
from rich.text import Text

from analysis import cache, progress
from analysis.errors import BuildError
from analysis.publish.book import Book
from analysis.publish.contents import Chapter
from analysis.publish.kernel import PrivateKernel

# What papermill would log, a BuildError reports.
logging.getLogger("papermill").addHandler(logging.NullHandler())


def run_chapters(book: Book, chapters: list[Chapter], only: str | None) -> list[NotebookNode]:
    """Each chapter's executed notebook. With `only`, the others come from the cache if they can."""

    def result(chapter: Chapter) -> NotebookNode:
        source = chapter.source.read_text(encoding="utf-8")
        saved = cache.entry("chapters", cache.digest([book.fingerprint, source])) / "chapter.ipynb"
        if only not in (None, chapter.name) and saved.is_file():
            return nbformat.reads(saved.read_text(encoding="utf-8"), as_version=4)
        notebook = _run(chapter.name, jupytext.reads(source, fmt="py:percent"), book.parameters)
        with cache.replacing(saved) as partial:
            partial.write_text(nbformat.writes(notebook), encoding="utf-8")
        return notebook

    # Threads are enough, because the work is done in the kernels' processes.
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    with ThreadPoolExecutor(cores) as pool:
        return list(pool.map(result, chapters))


def _run(name: str, notebook: NotebookNode, parameters: dict[str, Any]) -> NotebookNode:
    if not any(cell.cell_type == "code" for cell in notebook.cells):
        return notebook
    _check_parameters(name, notebook, parameters)
    progress.say(f"Running chapter {name}")
    numbers = {cell.id: number for number, cell in enumerate(notebook.cells, start=1)}
    started: list[NotebookNode] = []
    try:
        executed = papermill.execute_notebook(
            notebook,
            None,
            parameters=json.loads(json.dumps(parameters, default=os.fspath)),
            kernel_name="python3",
            language="python",
            progress_bar=False,
            kernel_manager_class=PrivateKernel,
            on_cell_execute=lambda cell, cell_index: started.append(cell),
        )
    except papermill.PapermillExecutionError as error:
        traceback = Text.from_ansi("\n".join(error.traceback[1:])).plain
        fault = f"{error.ename}: {error.evalue}\n\n{traceback}"
    except RuntimeError as error:  # the kernel died, or never answered
        fault = f"Python stopped unexpectedly ({error}). It may have run out of memory."
    else:
        if not any(cell.metadata.papermill.exception for cell in executed.cells):
            return executed
        fault = "It called exit(), so the rest of the chapter did not run."  # papermill allows it
    if not started:
        raise BuildError(f"Chapter {name} could not start. {fault}")
    cell = started[-1]
    where = f"cell {numbers[cell.id]}" if cell.id in numbers else "its injected parameters"
    source = textwrap.indent(cell.source, "    ")
    raise BuildError(f"Chapter {name} failed in {where}:\n\n{source}\n\n{fault}")


def _check_parameters(name: str, notebook: NotebookNode, parameters: dict[str, Any]) -> None:
    """Papermill only warns of an unknown parameter, and the chapter then runs on its default."""
    source = "\n".join(
        c.source for c in notebook.cells if "parameters" in c.metadata.get("tags", [])
    )
    try:
        nodes = list(ast.walk(ast.parse(source)))
    except SyntaxError as error:
        raise BuildError(f"Chapter {name} has a broken parameters cell: {error}") from error
    declared = {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    if unknown := sorted(parameters.keys() - declared):
        raise BuildError(
            f"Chapter {name} has no parameter called {', '.join(unknown)}. "
            'Give each a default in the cell tagged "parameters".'
        )
