"""Clocks and memory."""

import subprocess
import sys
import time
import timeit
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any, NamedTuple

import psutil

STOCKBOOK = (sys.executable, "-m", "analysis")


def seconds(function: Callable[[], object], repeats: int = 7) -> float:
    """Time one call, from the best of several timings of at least 0.2 s each."""
    function()
    timer = timeit.Timer(function)
    calls, first = timer.autorange()
    return min([first, *timer.repeat(repeats - 1, calls)]) / calls


class Run(NamedTuple):
    """A finished command, with its output, time and memory.

    `progress` has the time of each line of standard error. `gb` is the peak resident memory of the
    command and its children together.
    """

    output: str
    progress: list[tuple[float, str]]
    seconds: float
    gb: float


def run(*command: object, **options: Any) -> Run:
    """Run a command and measure it. Raises `RuntimeError` if it fails."""
    began = time.perf_counter()
    peak = 0
    process = psutil.Popen(
        list(map(str, command)),
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        **options,
    )
    with process, ThreadPoolExecutor() as pool:
        output = pool.submit(process.stdout.read)
        lines = pool.submit(lambda: [(time.perf_counter() - began, x) for x in process.stderr])
        while process.poll() is None:
            with suppress(psutil.Error):
                family = (process, *process.children(recursive=True))
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(0.03 if time.perf_counter() - began < 10 else 0.2)
        took = time.perf_counter() - began
    if process.returncode:
        raise RuntimeError("".join(line for _, line in lines.result()))
    return Run(output=output.result(), progress=lines.result(), seconds=took, gb=peak / 1e9)
