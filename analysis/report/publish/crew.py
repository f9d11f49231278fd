"""The other processes that a build needs: kernels for the chapters, and Sphinx for the site.

Each takes seconds to import its libraries. So they can be started early, and do that on a spare
core while the model is fitted.
"""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Self

from analysis.core import resources
from analysis.report.publish.kernel import PrivateKernel
from analysis.report.publish.sphinx_process import SphinxProcess

MOST_KERNELS = 4


class Crew:
    """Serves one build, whose `trusted` folder is as in its `Book`. Leaving it stops everything.

    Nothing is started until it is needed, or `start_early` is called.
    """

    def __init__(self, trusted: Path | None = None) -> None:
        self.sphinx = SphinxProcess()
        # A kernel's connections belong to the event loop of one thread, so each has its own.
        self._kernels: dict[ThreadPoolExecutor, PrivateKernel] = {}
        for _ in range(min(resources.cores(), MOST_KERNELS)):
            kernel = PrivateKernel()
            kernel.trusted = trusted
            kernel.serves_book = True
            self._kernels[ThreadPoolExecutor(max_workers=1)] = kernel

    def start_early(self) -> None:
        """Start every process now, if there is a core to spare for them."""
        if resources.cores() > 1:
            self.on_each_kernel(PrivateKernel.start)  # one that fails is tried again when needed
            self.sphinx.start()

    def on_each_kernel(self, work: Callable[[PrivateKernel], None]) -> list[Future[None]]:
        """Have `work` called with each kernel, all at once."""
        return [thread.submit(work, kernel) for thread, kernel in self._kernels.items()]

    def dismiss_kernels(self) -> None:
        """Stop the kernels once their work is done, without waiting for that."""
        self.on_each_kernel(PrivateKernel.close)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.sphinx.stop()
        self.dismiss_kernels()
        for thread in self._kernels:
            thread.shutdown()
