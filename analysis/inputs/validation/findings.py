"""Collects what is wrong with a folder, so that a user hears of every problem at once."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass, field

from analysis.core.errors import InputError, Problem
from analysis.inputs.validation.suspect import Suspect


@dataclass
class Findings:
    """The problems and notes that have been gathered while reading some input.

    Problems stop the assessment. Notes say how input that has a clear meaning was read.
    Suspects are settings that can be used, but look like slips.
    """

    problems: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    suspects: list[Suspect] = field(default_factory=list)

    def problem(self, where: str, fault: str, remedy: str) -> None:
        """Record a fault, with where it is and what to do about it."""
        self.problems.append(Problem(where, fault, remedy))

    def note(self, text: str) -> None:
        """Record a note, unless it has been recorded already."""
        if text not in self.notes:
            self.notes.append(text)

    def raise_problems(self) -> None:
        """Raise an `InputError` with each distinct problem, if there are any."""
        if self.problems:
            raise InputError(dict.fromkeys(self.problems))


def suggest(word: str, choices: Iterable[str]) -> str:
    """Return a remedy for a name that is not among `choices`: the nearest, or a list of them."""
    options = list(choices)
    if close := difflib.get_close_matches(word.lower(), options, n=1):
        return f"Write '{close[0]}' if that is what you meant"
    return f"Use one of: {', '.join(options)}" if options else "Remove it"
