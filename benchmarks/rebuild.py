"""Rebuilds, as a share of a full build: `python -m benchmarks.rebuild [NAME]`.

The full build starts from a cache that holds only the compiled kernels and simulated logbooks.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from analysis.inputs.assessment import locate


def main(name: str = "blue-swimmer-crab") -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder, cache = Path(scratch, name), Path(scratch, "cache")
        shutil.copytree(locate(name), folder)

        def seconds(*arguments: str) -> float:
            began = time.perf_counter()
            subprocess.run(
                [sys.executable, "-m", "analysis", *arguments, str(folder)],
                cwd=scratch,
                env=os.environ | {"STOCKBOOK_CACHE_DIR": str(cache)},
                check=True,
                capture_output=True,
            )
            return time.perf_counter() - began

        seconds("fit")
        for path in cache.iterdir():
            if path.name not in ("kernels", "simulated"):
                shutil.rmtree(path)
        full, same = seconds("build"), seconds("build")
        with (folder / "text" / "discussion.md").open("a", encoding="utf-8") as text:
            text.write("\nOne more sentence.\n")
        edited = seconds("build")
    print(f"{name}: full build {full:.0f} s")
    print(f"Nothing changed: {same:.1f} s, {same / full:.1%}")
    print(f"After a prose edit: {edited:.1f} s, {edited / full:.1%}")


if __name__ == "__main__":
    main(*sys.argv[1:])
