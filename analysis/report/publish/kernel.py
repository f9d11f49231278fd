"""A Jupyter kernel that is this interpreter, whatever kernels and profiles the user has."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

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

from ipykernel.kernelapp import launch_new_instance
launch_new_instance()
"""


class PrivateKernel(AsyncKernelManager):
    """A silent kernel with its own sockets, so that parallel kernels cannot race for a port.

    Where socket files are unavailable it uses TCP, and jupyter_client's register of the ports that
    this process has handed out keeps the kernels apart. Its chapters screen the text of every
    folder but `trusted`.
    """

    trusted: Path | None = None

    @property
    def kernel_spec(self) -> KernelSpec:
        # Keeping the working folder off the path stops a user's files from hiding a library.
        command = [sys.executable, "-P", "-c", _LAUNCH, "-f", "{connection_file}"]
        command.append("--InteractiveShellApp.ignore_cwd=True")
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

    def client(self, **options: Any) -> Any:
        """Connect a notebook to the kernel, and close the connection of the one before."""
        self._disconnect()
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
