"""Reads the values of a Stock Synthesis file in order, past its comments."""

import math
import re
from collections import deque
from pathlib import Path

import numpy as np

from analysis.core.arrays import Array, Matrix
from analysis.core.errors import InputError, Problem
from analysis.inputs.reading.encoding import read_text
from analysis.inputs.validation.findings import Findings

END_OF_LIST = -9999


def text_of(folder: Path, name: str) -> str:
    """Return a file's text. Its name may be in any case, as many models are made on Windows."""
    findings = Findings()
    matches = [path.name for path in folder.iterdir() if path.name.lower() == name.lower()]
    if matches and name not in matches:
        name = matches[0]
    text = read_text(folder, name, findings)
    findings.raise_problems()
    return text or ""


class Stream:
    """The values of one file, which are used up as they are read.

    `line` is the number of the line that the last value came from.
    """

    def __init__(self, folder: Path, name: str) -> None:
        lines = (line.partition("#")[0].split() for line in text_of(folder, name).split("\n"))
        self._lines = deque(
            (number, deque(words)) for number, words in enumerate(lines, 1) if words
        )
        self.name = name
        self.line = 0

    def refuse(self, fault: str, remedy: str = "Set this model up by hand") -> InputError:
        """Return the error for a model that was understood, but cannot be imported."""
        return InputError(Problem(f"{self.name}, line {self.line}", fault, remedy))

    def misread(self, fault: str) -> InputError:
        """Return the error for a file that is not laid out as Stock Synthesis 3.30 writes it."""
        return self.refuse(
            fault, "Run it in Stock Synthesis 3.30, and import the files that it rewrites"
        )

    @property
    def width(self) -> int:
        """The number of values left on the line that comes next."""
        return len(self._lines[0][1]) if self._lines else 0

    def word(self) -> str:
        """Read the next value as text."""
        if not self._lines:
            raise self.misread("the file ends too soon")
        self.line, words = self._lines[0]
        word = words.popleft()
        if not words:
            self._lines.popleft()
        return word

    def number(self) -> float:
        """Read the next value, which must be a number."""
        word = self.word()
        if not re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", word):
            raise self.misread(f"'{word}' is not a number")
        if not math.isfinite(float(word)):
            raise self.misread(f"'{word}' is too large a number")
        return float(word)

    def whole(self) -> int:
        """Read the next value, which must be a whole number."""
        value = self.number()
        if not value.is_integer():
            raise self.misread(f"{value:g} should be a whole number")
        return int(value)

    def count(self) -> int:
        """Read the next value, which says how many of something follow."""
        value = self.whole()
        if value < 0:
            raise self.misread(f"{value} should be a count")
        return value

    def numbers(self, count: int) -> Array:
        """Read the next `count` numbers, over as many lines as they take."""
        return np.array([self.number() for _ in range(count)])

    def end_line(self) -> None:
        """Discard whatever is left of the current line."""
        if self._lines and self._lines[0][0] == self.line:
            self._lines.popleft()

    def rows(self, width: int) -> Matrix:
        """Read rows of `width` numbers, up to the row of -9999 that ends the list."""
        return self.rows_until(width, ends=(END_OF_LIST,))[0]

    def rows_until(self, width: int, ends: tuple[int, ...]) -> tuple[Matrix, float]:
        """Read rows up to one that starts with any of `ends`. Returns them, and that first value.

        A row may run over several lines, and a line may hold several rows.
        """
        rows = []
        first = self.number()
        while first not in ends:
            rows.append([first, *self.numbers(width - 1)])
            if self._left_on_line < width:
                self.end_line()
            first = self.number()

        # The rest of the last row is padding, which may run on as lines of zeros.
        padding = width - 1 - self._left_on_line
        self.end_line()
        while 1 < self.width <= padding and set(self._lines[0][1]) == {"0"}:
            padding -= len(self._lines.popleft()[1])
        return np.reshape(rows, (-1, width)), first

    @property
    def _left_on_line(self) -> int:
        """The number of values that are still unread on the current line."""
        return self.width if self._lines and self._lines[0][0] == self.line else 0

    def lines(self, width: int) -> Matrix:
        """Read lines for as long as each has exactly `width` numbers."""
        rows = []
        while self.width == width:
            rows.append(self.numbers(width))
        return np.reshape(rows, (-1, width))
