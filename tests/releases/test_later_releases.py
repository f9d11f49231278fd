"""The names, flags, settings and chapters of each release after the first still work."""

import importlib
import inspect
from pathlib import Path

import jupytext
import pytest

import analysis
from analysis.report import show
from tests.folders import ROOT
from tests.releases import offered

STOCK = Path(__file__).parent / "14fa85e" / "sized" / "assessment"


@pytest.fixture(params=["cd94bdf", "c992ffe"])
def release(request):
    return Path(__file__).parent / request.param


def test_every_module_and_public_name_imports(release):
    released = offered.read_list(release / "public_names.txt")
    assert len(released) > 400
    gone = []
    for name, attributes in released.items():
        module = importlib.import_module(name)
        gone += [f"{name}.{each}" for each in attributes if not hasattr(module, each)]
    assert gone == []


@pytest.mark.parametrize("listing", [offered.flags, offered.settings])
def test_every_flag_and_setting_remains(release, listing):
    today = listing()
    for holder, items in offered.read_list(release / f"{listing.__name__}.txt").items():
        assert set(items) - set(today[holder]) == set()


def test_every_call_takes_its_old_arguments_by_position_and_by_name(release):
    for name, arguments in offered.read_list(release / "arguments.txt").items():
        star = arguments.index("*")
        positional = arguments[:star]
        keywords = dict.fromkeys(arguments[star + 1 :])
        bound = inspect.signature(getattr(analysis, name)).bind(*positional, **keywords)
        assert [bound.arguments[each] for each in positional] == positional


def test_a_copy_of_each_chapter_that_has_since_changed_runs(release, monkeypatch):
    displays = []
    changed = 0
    monkeypatch.setattr(show, "publish_display_data", displays.append)
    for path in sorted((release / "book").glob("*.py")):
        today = ROOT / "book" / path.name
        if today.exists() and today.read_bytes() == path.read_bytes():
            continue
        changed += 1
        names = {}
        for cell in jupytext.read(path, fmt="py:percent").cells:
            if cell.cell_type == "code":
                exec(compile(cell.source, path.name, "exec"), names)
            if "parameters" in cell.metadata.get("tags", []):
                names["assessment"] = str(STOCK)
    assert len(displays) >= changed
    if release.name == "cd94bdf":
        assert len(displays) > 30
