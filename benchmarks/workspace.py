"""Whole commands, run with a cache of the benchmarks' own."""

import os
import shutil
from pathlib import Path

from analysis.core.resources import ROOT
from benchmarks.timing import STOCKBOOK, Run, run

WORK = ROOT / "_build" / "benchmark"
_LASTING = ("kernels", "simulated")


class Stockbook:
    """The command as the `source` folder has it, with its own `cache`."""

    def __init__(self, source: Path = ROOT, cache: Path = WORK / "cache") -> None:
        self._source = source
        self._cache = cache

    def run(self, *arguments: object) -> Run:
        """Run and measure the command. Every process that it starts uses the same source."""
        settings = os.environ | {
            "STOCKBOOK_CACHE_DIR": str(self._cache),
            "PYTHONPATH": str(self._source),
        }
        # Not from the source folder, which a notebook's kernel would then take off its path.
        WORK.mkdir(parents=True, exist_ok=True)
        return run(*STOCKBOOK, *arguments, env=settings, cwd=WORK)

    def afresh(self, *arguments: object) -> Run:
        """`run`, from a cache of only the compiled kernels and the simulated logbooks."""
        for path in self._cache.glob("*"):
            if path.name not in _LASTING:
                shutil.rmtree(path)
        return self.run(*arguments)
