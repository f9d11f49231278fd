"""`stockbook new --data`, which drafts an assessment around a user's own tables."""

import re
import shutil
from collections.abc import Callable, Sequence
from pathlib import Path

from analysis.core.errors import InputError, Problem
from analysis.inputs.drafting.plan import make_plan, settings_text
from analysis.inputs.drafting.questions import Answers, Plan, Question, UnansweredError
from analysis.inputs.settings import SETTINGS_FILE

Ask = Callable[[Question], str]
_ADDED_TO = ("year", "keep")
"""The arguments that may need an answer for each table, so a reply does not replace the last."""


def draft(
    folder: Path, data: Sequence[str | Path], answers: Answers, ask: Ask | None = None
) -> list[str]:
    """Copy tables into an empty folder, write its settings, and return what was decided.

    What the tables and `answers` leave open is put to `ask`. Without that, it raises `InputError`,
    and nothing is written.
    """
    paths = _distinct_files(data)
    plan = _settled(paths, answers, ask)
    settings = settings_text(plan, title=_title(folder))

    was_there = folder.exists()
    folder.mkdir(parents=True, exist_ok=True)
    try:
        for path in paths:
            shutil.copyfile(path, folder / path.name)
        (folder / SETTINGS_FILE).write_text(settings, encoding="utf-8")
    except OSError:
        for name in (*(path.name for path in paths), SETTINGS_FILE):
            (folder / name).unlink(missing_ok=True)
        if not was_there:
            folder.rmdir()
        raise
    return plan.decisions


def _distinct_files(data: Sequence[str | Path]) -> list[Path]:
    """Return each file once, and refuse one whose copy would overwrite another file."""
    by_name = {SETTINGS_FILE: Path()}
    for file in data:
        path = Path(file).expanduser()
        if by_name.setdefault(path.name.casefold(), path).resolve() != path.resolve():
            fault = f"the folder would have two files called {path.name}"
            raise InputError(Problem(str(file), fault, "Rename it"))
    del by_name[SETTINGS_FILE]
    if not by_name:
        raise InputError(Problem("--data", "no file is named", "Give one or more tables"))
    return list(by_name.values())


def _settled(paths: list[Path], answers: Answers, ask: Ask | None) -> Plan:
    """Make the plan, starting again with each reply until no question is left."""
    known = {argument: list(values) for argument, values in answers.items()}
    while True:
        try:
            return make_plan(paths, known)
        except UnansweredError as error:
            if ask is None:
                raise InputError(question.as_problem() for question in error.questions) from None
            question = error.questions[0]
        earlier = known.get(question.argument, []) if question.argument in _ADDED_TO else []
        known[question.argument] = [*earlier, ask(question).strip()]


def _title(folder: Path) -> str:
    """Return a title from a folder's name, such as "Pink ling" from `pink-ling`."""
    words = re.sub(r"[-_\s]+", " ", folder.resolve().name).strip() or "My stock"
    return words[0].upper() + words[1:]
