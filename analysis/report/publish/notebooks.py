"""Running the chapters through papermill, and keeping the results."""

import ast
import json
import logging
import os
import textwrap
from concurrent.futures import wait
from contextlib import closing, suppress
from typing import Any

import jupytext
import nbformat
import papermill
from nbformat import NotebookNode
from rich.text import Text

from analysis.core import cache, progress
from analysis.core.cached_steps import MANY_KEPT, Stage
from analysis.core.errors import BuildError
from analysis.inputs.chapters import read_notebook
from analysis.report.publish.book import Book
from analysis.report.publish.contents import Chapter
from analysis.report.publish.crew import MOST_KERNELS, Crew  # noqa: F401 (released here)
from analysis.report.publish.kernel import PrivateKernel

CHAPTERS_KEPT = MANY_KEPT // 10
# A chapter is given these only if it declares them.
OPTIONAL_PARAMETERS = {"past"}
# A chapter must not see the last one's names. %reset would also collect garbage, which is slow.
_FORGET = "[globals().pop(x) for x in set(globals()) - set(get_ipython().user_ns_hidden)];"

# What papermill would log, a BuildError reports.
logging.getLogger("papermill").addHandler(logging.NullHandler())


def run_chapters(
    book: Book, chapters: list[Chapter], only: str | None, crew: Crew | None = None
) -> list[NotebookNode]:
    """Each chapter's executed notebook. All but `only` come from the cache if they can."""
    if crew is None:
        with Crew(book.trusted) as own:
            return run_chapters(book, chapters, only, own)

    progress.begin(progress.Phase.CHAPTERS)
    # The longest go first, so that no kernel is left with a slow one at the end.
    waiting = iter(sorted(chapters, key=lambda item: item.source.stat().st_size, reverse=True))
    notebooks: dict[str, NotebookNode] = {}
    reused: list[str] = []

    def work(kernel: PrivateKernel) -> None:
        """One kernel serves chapter after chapter, since its imports take longer than most do."""
        try:
            for chapter in waiting:
                notebook, was_saved = _saved_or_run(book, chapter, kernel, only)
                notebooks[chapter.name] = notebook
                if was_saved:
                    reused.append(chapter.name)
                progress.count("chapters", done=len(notebooks), total=len(chapters))
        finally:
            list(waiting)  # empties the queue, so that after a failure the others take no more

    progress.count("chapters", done=0, total=len(chapters))
    workers = crew.on_each_kernel(work)
    crew.dismiss_kernels()
    try:
        wait(workers)
    finally:
        list(waiting)  # likewise after an interrupt
    for worker in workers:
        worker.result()
    if reused:
        progress.detail(f"Reusing {len(reused)} of {len(chapters)} chapters")
    return [notebooks[chapter.name] for chapter in chapters]


def _saved_or_run(
    book: Book, chapter: Chapter, kernel: PrivateKernel, only: str | None
) -> tuple[NotebookNode, bool]:
    """One chapter's executed notebook, and whether it came from the cache."""
    source = chapter.source.read_text(encoding="utf-8")
    stage = Stage(
        kind="chapters",
        label=f"chapter {chapter.name}",
        owner=book.owner,
        parts={
            "the results or code": book.fingerprint,
            "the notebook": source,
            "its text": book.depends.get(chapter.name, ""),
            "--trust": str(book.trusted is not None),
        },
        kept=CHAPTERS_KEPT,
    )
    saved = stage.directory / "chapter.ipynb"
    reason = stage.reason()
    if only == chapter.name:
        reason = "asked for"
    elif cache.is_whole(stage.directory, [saved.name]):
        with suppress(OSError, ValueError):
            return nbformat.reader.reads(saved.read_text(encoding="utf-8")), True

    progress.running(f"chapter {chapter.name}", reason)
    if chapter.is_own:
        notebook = _run_own(book, chapter)
    else:
        notebook = jupytext.reads(source, fmt="py:percent")
        if _has_code(notebook):
            parameters = _checked_parameters(chapter.name, notebook, book.parameters)
            notebook = _run(chapter.name, notebook, parameters, kernel, first=_FORGET)
    text = nbformat.writes(notebook)
    with cache.replacing(saved) as partial:
        partial.write_text(text, encoding="utf-8")
    cache.seal(stage.directory, [saved.name])
    # Saving reorders keys. Reading it back gives this build the same notebook as a later one.
    return nbformat.reader.reads(text), False


def _has_code(notebook: NotebookNode) -> bool:
    return any(cell.cell_type == "code" for cell in notebook.cells)


def _run_own(book: Book, chapter: Chapter) -> NotebookNode:
    """Execute a folder's notebook from `chapters/`, as JupyterLab would.

    It has a kernel to itself, so that nothing that it changes can reach another chapter.
    """
    notebook = read_notebook(chapter.source)
    if not _has_code(notebook):
        return notebook
    folder = str(chapter.source.parent)
    move = f"import os, sys\nos.chdir({folder!r})\nsys.path.append({folder!r})\n{_FORGET}"
    with closing(PrivateKernel()) as kernel:
        kernel.trusted = book.trusted
        return _run(chapter.name, notebook, book.parameters, kernel, first=move)


def _run(
    name: str,
    notebook: NotebookNode,
    parameters: dict[str, Any],
    kernel: PrivateKernel,
    *,
    first: str,
) -> NotebookNode:
    """Execute the code `first`, then a chapter. A failure raises BuildError, naming the cell."""
    numbers = {cell.id: number for number, cell in enumerate(notebook.cells, start=1)}
    started: list[NotebookNode] = []
    if not any("parameters" in cell.metadata.get("tags", []) for cell in notebook.cells):
        # Papermill would put the parameters ahead of `first`, which forgets them.
        notebook.cells.insert(0, nbformat.v4.new_code_cell(metadata={"tags": ["parameters"]}))
    notebook.cells.insert(0, nbformat.v4.new_code_cell(first))
    try:
        executed = papermill.execute_notebook(
            notebook,
            None,
            parameters=json.loads(json.dumps(parameters, default=os.fspath)),
            kernel_name="python3",
            language="python",
            progress_bar=False,
            km=kernel,
            on_cell_execute=lambda cell, cell_index: started.append(cell),
        )
    except papermill.PapermillExecutionError as error:
        traceback = Text.from_ansi("\n".join(error.traceback[1:])).plain
        fault = f"{error.ename}: {error.evalue}\n\n{traceback}"
    except RuntimeError as error:  # the kernel died, or never answered
        fault = f"Python stopped unexpectedly ({error}). It may have run out of memory."
    else:
        if not any(cell.metadata.papermill.exception for cell in executed.cells):
            del executed.cells[0]
            return executed
        fault = "It called exit(), so the rest of the chapter did not run."  # papermill allows it
    if not started:
        raise BuildError(f"Chapter {name} could not start. {fault}")
    cell = started[-1]
    where = f"cell {numbers[cell.id]}" if cell.id in numbers else "its injected parameters"
    source = textwrap.indent(cell.source, "    ")
    raise BuildError(f"Chapter {name} failed in {where}:\n\n{source}\n\n{fault}")


def _checked_parameters(
    name: str, notebook: NotebookNode, parameters: dict[str, Any]
) -> dict[str, Any]:
    """Those of `parameters` that the chapter declares. Raises BuildError if it lacks a needed one.

    Papermill only warns of an unknown parameter, and the chapter then runs on its default.
    """
    tagged = [cell for cell in notebook.cells if "parameters" in cell.metadata.get("tags", [])]
    source = "\n".join(cell.source for cell in tagged)
    try:
        nodes = list(ast.walk(ast.parse(source)))
    except SyntaxError as error:
        raise BuildError(f"Chapter {name} has a broken parameters cell: {error}") from error
    names = [node for node in nodes if isinstance(node, ast.Name)]
    declared = {node.id for node in names if isinstance(node.ctx, ast.Store)}
    if unknown := sorted(parameters.keys() - declared - OPTIONAL_PARAMETERS):
        raise BuildError(
            f"Chapter {name} has no parameter called {', '.join(unknown)}. "
            'Give each a default in the cell tagged "parameters".'
        )
    return {key: value for key, value in parameters.items() if key in declared}
