"""What a folder's own chapters depend on, besides the results."""

import os
from pathlib import Path

from analysis.core import cache
from analysis.inputs.chapters import notebook_files
from analysis.report.publish.destination import built_names

# A folder that holds this is a Python environment.
_ENVIRONMENT = "pyvenv.cfg"
_GENERATED = {"_build", "__pycache__"}


def folder_hash(folder: Path) -> str:
    """A hash of every file that a notebook could read in an assessment's folder.

    The notebooks themselves are left out, as are hidden files, built reports and environments.
    """
    notebooks = set(notebook_files(folder))
    parts = []
    seen = set()
    for name, folders, files in os.walk(folder, followlinks=True):
        here = Path(name)
        if _ENVIRONMENT in files or here.resolve() in seen:
            folders.clear()
            continue
        seen.add(here.resolve())
        skipped = _GENERATED | built_names(here)
        folders[:] = sorted(item for item in folders if item[0] != "." and item not in skipped)
        for path in sorted(here / item for item in files if item[0] != "." and item not in skipped):
            if path not in notebooks and path.is_file() and os.access(path, os.R_OK):
                parts += [path.relative_to(folder).as_posix(), cache.file_hash(path)]
    return cache.digest(parts)
