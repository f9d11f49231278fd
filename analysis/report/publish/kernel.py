"""A Jupyter kernel that is this interpreter, whatever kernels and profiles the user has."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from jupyter_client.asynchronous import AsyncKernelClient
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import run_sync

from analysis.core.resources import PACKAGE
from analysis.inputs.text import TRUST_VARIABLE

# The limit on a socket's path is 104 bytes on macOS, and the kernel adds a suffix.
LONGEST_SOCKET_PATH = 96
# The chapters must import the Stockbook that is building them, though another may be installed.
_LAUNCH = f"""
import sys
sys.path.insert(0, {str(PACKAGE.parent)!r})
import analysis
del sys.path[0]
"""
# What the book's chapters need is imported at once, since the kernel may be started early.
_FOR_THE_BOOK = """
import gc, os
os.environ.setdefault("MPLBACKEND", "module://matplotlib_inline.backend_inline")
gc.disable()
import ipykernel.kernelapp, matplotlib.backends.backend_svg
from analysis.report import context, figures, prose, show, tables
context.keep_open_reports()
gc.freeze()
gc.enable()
"""
_SERVE = """
from ipykernel.kernelapp import launch_new_instance
launch_new_instance()
"""


class _LastingClient(AsyncKernelClient):
    """One connection for notebook after notebook. Making each anew takes a fifth of a second."""

    _has_started = False
    _is_ready = False

    def start_channels(self, *channels: bool, **named: bool) -> None:
        if not self._has_started:
            self._has_started = True
            super().start_channels(*channels, **named)

    async def wait_for_ready(self, timeout: float | None = None) -> None:
        if not self._is_ready:
            await super().wait_for_ready(timeout)
            self._is_ready = True


class PrivateKernel(AsyncKernelManager):
    """A silent kernel with its own sockets, so that parallel kernels cannot race for a port.

    Where socket files are unavailable it uses TCP, and jupyter_client's register of the ports that
    this process has handed out keeps the kernels apart. Its chapters screen the text of every
    folder but `trusted`. If it `serves_book`, its chapters share one reading of their assessment.
    """

    trusted: Path | None = None
    serves_book = False

    @property
    def kernel_spec(self) -> KernelSpec:
        # Keeping the working folder off the path stops a user's files from hiding a library.
        program = _LAUNCH + (_FOR_THE_BOOK if self.serves_book else "") + _SERVE
        command = [sys.executable, "-P", "-c", program, "-f", "{connection_file}"]
        command.append("--InteractiveShellApp.ignore_cwd=True")
        command.append("--HistoryManager.enabled=False")
        return KernelSpec(argv=command, language="python")

    async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
        self._scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        scratch = Path(self._scratch.name)
        self.connection_file = str(scratch / "kernel.json")
        if os.name == "posix" and len(bytes(scratch / "socket")) <= LONGEST_SOCKET_PATH:
            self.transport = "ipc"
            self.ip = str(scratch / "socket")
            self.cache_ports = False
        await super().start_kernel(
            **options,
            env=os.environ | {"IPYTHONDIR": str(scratch), TRUST_VARIABLE: str(self.trusted or "")},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )

    async def cleanup_resources(self, restart: bool = False) -> None:  # type: ignore[override]
        await super().cleanup_resources(restart)
        self._scratch.cleanup()

    def start(self) -> None:
        """Start the kernel now, without waiting for it to be ready."""
        run_sync(self.start_kernel)()

    def client(self, **options: Any) -> Any:
        """The connection to the kernel, which all its notebooks share."""
        if "_client" not in vars(self):
            self.client_factory = _LastingClient
            self._client = super().client(**options)
        return self._client

    def _disconnect(self) -> None:
        if client := vars(self).pop("_client", None):
            client.stop_channels()

    def close(self) -> None:
        """Stop the kernel, if it was ever started."""
        self._disconnect()
        if self.has_kernel:
            run_sync(self.shutdown_kernel)(now=True)
