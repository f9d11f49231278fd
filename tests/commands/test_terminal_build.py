"""A build as a person at a terminal sees it, and with its other processes started early."""

import os
import subprocess
import sys
from contextlib import suppress

import pytest
from rich.text import Text

import analysis
from analysis.core import resources
from tests.folders import BRIEF, ROOT
from tests.reports import pages, words

pty = pytest.importorskip("pty")


def on_terminal(*arguments):
    """What the command writes to a terminal, without the codes that move and colour it."""
    screen, terminal = pty.openpty()
    command = [sys.executable, "-m", "analysis", *map(str, arguments)]
    settings = os.environ | {"TERM": "xterm", "COLUMNS": "100"}
    shown = b""
    with subprocess.Popen(command, cwd=ROOT, env=settings, stdout=terminal, stderr=terminal) as run:
        os.close(terminal)
        with suppress(OSError):  # which is how a terminal says that the command has ended
            while more := os.read(screen, 4096):
                shown += more
    os.close(screen)
    assert run.returncode == 0, shown
    return Text.from_ansi(shown.decode().replace("\r", "\n")).plain


def test_a_terminal_has_one_line_of_progress_unless_verbose(make_folder, tmp_path, monkeypatch):
    folder = make_folder(**BRIEF, title=f"Crab of {tmp_path.name}", advice={"buffer": 0.937})
    out = tmp_path / "out"
    shown = on_terminal("build", folder, "--out", out, "--workers", 2)
    for stage in ("Refitting and checking", "Running the chapters", "Making the site"):
        assert stage in shown
    assert " of 24 chapters" in shown
    assert "no earlier result" not in shown
    assert "Reusing" not in shown
    assert "Status: " in shown

    shown = on_terminal("build", folder, "--out", out, "--only", "summary", "--verbose")
    assert "Running chapter summary (asked for)" in shown
    assert "Running the chapters" not in shown

    # A chapter is the same after others, in a kernel that has waited for it, as it was then.
    before = words(pages(out)["index"])
    monkeypatch.setattr(resources, "cores", lambda: 2)
    (folder / "text").mkdir()
    (folder / "text" / "discussion.md").write_text("One more sentence.", encoding="utf-8")
    analysis.build(folder, out, only="summary")
    assert words(pages(out)["index"]) == before
    assert "One more sentence." in words(pages(out)["discussion"])
