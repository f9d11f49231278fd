"""Reads the values of a Stock Synthesis file in order, past its comments."""

import re
from collections import deque
from pathlib import Path

import numpy as np

from analysis.arrays import Array, Matrix
from analysis.errors import InputError, Problem
from analysis.inputs.encoding import read_text
from analysis.inputs.findings import Findings

END_OF_LIST = -9999


def text_of(folder: Path, name: str) -> str:
    """Names are matched in any case, since many of these models were made on Windows."""
    findings = Findings()
    same = [path.name for path in folder.iterdir() if path.name.lower() == name.lower()]
    text = read_text(folder, name if name in same or not same else same[0], findings)
    findings.raise_problems()
    return text or ""


class Stream:
    def __init__(self, folder: Path, name: str) -> None:
        lines = (line.partition("#")[0].split() for line in text_of(folder, name).split("\n"))
        self._lines = deque(
            (number, deque(words)) for number, words in enumerate(lines, 1) if words
        )
        self.name, self.line = name, 0

    def refuse(self, fault: str, remedy: str = "Set this model up by hand") -> InputError:
        return InputError(Problem(f"{self.name}, line {self.line}", fault, remedy))

    def misread(self, fault: str) -> InputError:
        return self.refuse(
            fault, "Run it in Stock Synthesis 3.30, and import the files that it rewrites"
        )

    @property
    def width(self) -> int:
        """The number of values left on the line that comes next."""
        return len(self._lines[0][1]) if self._lines else 0

    def word(self) -> str:
        if not self._lines:
            raise self.misread("the file ends too soon")
        self.line, words = self._lines[0]
        word = words.popleft()
        if not words:
            self._lines.popleft()
        return word

    def number(self) -> float:
        word = self.word()
        if not re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,2})?", word):
            raise self.misread(f"'{word}' is not a number")
        return float(word)

    def whole(self) -> int:
        if (value := self.number()) % 1:
            raise self.misread(f"{value:g} should be a whole number")
        return int(value)

    def numbers(self, count: int) -> Array:
        return np.array([self.number() for _ in range(count)])

    def end_line(self) -> None:
        if self._lines and self._lines[0][0] == self.line:
            self._lines.popleft()

    def rows(self, width: int) -> Matrix:
        """A list that ends with a line of -9999."""
        rows = []
        while (first := self.number()) != END_OF_LIST:
            rows.append([first, *self.numbers(width - 1)])
            self.end_line()
        self.end_line()
        return np.reshape(rows, (-1, width))

    def lines(self, width: int) -> Matrix:
        """As many lines of this width as come next."""
        rows = []
        while self.width == width:
            rows.append(self.numbers(width))
        return np.reshape(rows, (-1, width))
