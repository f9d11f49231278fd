"""The errors that reach a user as a message and not as a traceback."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Problem:
    """One fault in a user's input: where it is, what is wrong and what to do about it."""

    where: str
    fault: str
    remedy: str

    def __str__(self) -> str:
        return f"{self.where}: {self.fault}. {self.remedy}."


class InputError(Exception):
    """Bad input. Carries every problem found; the command line exits 2."""

    def __init__(self, problems: Problem | Iterable[Problem]) -> None:
        self.problems = [problems] if isinstance(problems, Problem) else list(problems)
        super().__init__("\n".join(map(str, self.problems)))


class BuildError(Exception):
    """A chapter, the site or the PDF could not be made; the command line exits 1."""
