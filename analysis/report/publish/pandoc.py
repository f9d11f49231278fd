"""Running pandoc on the manuscript, with a filter from `typeset/`."""

import shutil
import subprocess
from pathlib import Path

import pypandoc

from analysis.core.errors import BuildError

TYPESET = Path(__file__).parent / "typeset"
HINT = "The fault may be in the maths or the images of your own text/*.md or chapters/."


def convert(html: str, *options: str, failure: str) -> str:
    """Give what pandoc prints. If it fails, raise BuildError with the words `failure`.

    A warning is a failure, because pandoc would print maths that it cannot read as raw TeX.
    """
    run = subprocess.run(
        [_program(), "--from=html-auto_identifiers", "--fail-if-warnings", *options],
        cwd=TYPESET,
        input=html,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    if run.returncode:
        raise BuildError(f"{failure}:\n\n{run.stderr}\n{HINT}")
    return run.stdout


def _program() -> str:
    """The wheel's pandoc. pypandoc would prefer a newer one on the PATH, which may differ."""
    bundled = shutil.which("pandoc", path=Path(pypandoc.__file__).parent / "files")
    return bundled or pypandoc.get_pandoc_path()
