"""What a draft cannot work out from the tables, and the answers that the user has given."""

import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from analysis.core.errors import Problem

Answers = Mapping[str, Sequence[str]]
"""The values given for each argument of `analysis.new`, such as `catch_unit`, as text."""


class Question(NamedTuple):
    """Something to ask. `argument` takes its answer, of which `example` is one."""

    argument: str
    where: str
    fault: str
    wanted: str
    example: str

    @property
    def flag(self) -> str:
        """The command line's spelling of the argument."""
        return "--" + self.argument.replace("_", "-")

    def as_problem(self) -> Problem:
        """Return the question as the problem that it is when nobody can be asked."""
        remedy = f"Give {self.wanted}, as in {self.flag} {shlex.quote(self.example)}"
        return Problem(self.where, self.fault, remedy)


class UnansweredError(Exception):
    """The draft cannot go on until these questions are answered."""

    def __init__(self, *questions: Question) -> None:
        super().__init__(*questions)
        self.questions = questions


@dataclass
class Plan:
    """A draft as it takes shape: its settings, what was decided, and what is still to be asked."""

    answers: Answers
    files: dict[str, str] = field(default_factory=dict)
    tables: dict[str, dict[str, Any]] = field(default_factory=dict)
    year_start_month: int | None = None
    decisions: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)

    def answer(self, argument: str) -> str | None:
        """Return the answer to a question that takes one, or None if there is none."""
        given = self.answers.get(argument)
        return given[-1] if given else None

    def stop_to_ask(self, *questions: Question) -> UnansweredError:
        """Return the error for questions that the rest depends on, with those already open."""
        return UnansweredError(*self.questions, *questions)
