"""Runs the benchmarks and writes docs/performance.md: `python -m benchmarks [SECTION ...]`."""

import argparse
import importlib
import platform
import re
from contextlib import suppress
from pathlib import Path

from analysis.core.resources import ROOT, cores
from benchmarks.page import paragraph

PAGE = ROOT / "docs" / "performance.md"
SECTIONS = (
    "agreement",
    "importing",
    "calibration",
    "baseline",
    "assumptions",
    "slips",
    "growth",
    "kernels",
    "scaling",
    "ddust",
    "production",
    "sampling",
    "cores",
    "projections",
    "loop",
    "standardisation",
    "effort",
    "fuzzing",
    "compiling",
    "builds",
)
_HEADINGS = {name: name.title() for name in SECTIONS} | {"ddust": "DDUST"}


def _machine() -> str:
    processor = platform.processor() or platform.machine()
    with suppress(OSError, IndexError):
        processor = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[0]
    python = platform.python_version()
    return f"{cores()} cores ({processor}), {platform.system()} and Python {python}"


def _opening() -> str:
    return "# Performance\n\n" + paragraph(
        "`make benchmark` measures these figures and writes this page; "
        "`make benchmark SECTIONS=kernels` rewrites one section. Unless a section says otherwise, "
        f"the machine had {_machine()}, times are after compilation, and each baseline ran in the "
        "same run."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help=", ".join(SECTIONS))
    names = parser.parse_args().sections or SECTIONS
    if unknown := set(names) - set(SECTIONS):
        parser.error(f"there is no section {unknown.pop()}")
    for name in names:
        body = "\n\n".join(importlib.import_module(f"benchmarks.{name}").section())
        print(body or f"Skipped {name}, which cannot be run here.", flush=True)
        if not body:
            continue
        opening, *parts = re.split(r"(?m)^## (\w+)\n", PAGE.read_text(encoding="utf-8"))
        if set(names) == set(SECTIONS):
            opening = _opening()
        elif _machine() not in " ".join(opening.split()):
            body += "\n\n" + paragraph(f"For this section, the machine had {_machine()}.")
        bodies = dict(zip(map(str.lower, parts[::2]), parts[1::2], strict=True)) | {name: body}
        kept = [f"## {_HEADINGS[n]}\n\n{bodies[n].strip()}" for n in SECTIONS if n in bodies]
        PAGE.write_text("\n\n".join([opening.strip(), *kept]) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
