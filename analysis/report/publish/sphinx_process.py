"""Jupyter Book in a process of its own, since Sphinx patches docutils and logging where it runs."""

import json
import os
import subprocess
import sys
from pathlib import Path

# It imports all that it can before it is told where the pages are. The process is short-lived, so
# collecting its garbage would only slow it.
_PROGRAM = """
import gc, json, sys
gc.disable()
from jupyter_book.cli.main import main
import jupyter_book.sphinx, myst_nb.sphinx_ext, sphinx.builders.html, sphinx.search.en
import sphinx_book_theme, sphinx_external_toc.events, sphinxcontrib.bibtex

if source := sys.stdin.read():
    gc.freeze()
    main(["build", json.loads(source), "-W", "--keep-going", "-q"])
"""


class SphinxProcess:
    """Builds one site. It can be started before the pages exist."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[str] | None = None

    def start(self) -> subprocess.Popen[str]:
        """Start the process, unless that has been done."""
        if self._process is None:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _PROGRAM],
                env=os.environ | {"PYTHONUTF8": "1", "PYTHONWARNINGS": "ignore"},
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.PIPE,
                encoding="utf-8",
                errors="replace",
            )
        return self._process

    def build(self, source: Path) -> str | None:
        """Build the site in `source`. Returns Sphinx's log if it fails or warns of anything."""
        process = self.start()
        try:
            _, log = process.communicate(json.dumps(str(source)))
        finally:
            self.stop()
        return log if process.returncode else None

    def stop(self) -> None:
        """End the process, if there is one."""
        if self._process is not None:
            with self._process as process:  # leaving this closes its pipes, and waits for it
                process.kill()
            self._process = None
