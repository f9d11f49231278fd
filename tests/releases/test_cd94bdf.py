"""The names, flags, settings and chapters of release cd94bdf still work."""

import importlib
import inspect
from pathlib import Path

import jupytext
import pytest

import analysis
from analysis.report import show
from tests.folders import ROOT
from tests.releases import offered

RELEASE = Path(__file__).parent / "cd94bdf"
STOCK = Path(__file__).parent / "14fa85e" / "sized" / "assessment"


def test_every_module_and_public_name_imports():
    released = offered.read_list(RELEASE / "public_names.txt")
    assert len(released) > 400
    gone = []
    for name, attributes in released.items():
        module = importlib.import_module(name)
        gone += [f"{name}.{each}" for each in attributes if not hasattr(module, each)]
    assert gone == []


@pytest.mark.parametrize("listing", [offered.flags, offered.settings])
def test_every_flag_and_setting_remains(listing):
    today = listing()
    for holder, items in offered.read_list(RELEASE / f"{listing.__name__}.txt").items():
        assert set(items) - set(today[holder]) == set()


def test_every_call_takes_its_old_arguments_by_position_and_by_name():
    for name, arguments in offered.read_list(RELEASE / "arguments.txt").items():
        star = arguments.index("*")
        positional = arguments[:star]
        keywords = dict.fromkeys(arguments[star + 1 :])
        bound = inspect.signature(getattr(analysis, name)).bind(*positional, **keywords)
        assert [bound.arguments[each] for each in positional] == positional


def test_a_copy_of_each_chapter_that_has_since_changed_runs(monkeypatch):
    displays = []
    monkeypatch.setattr(show, "publish_display_data", displays.append)
    for path in sorted((RELEASE / "book").glob("*.py")):
        today = ROOT / "book" / path.name
        if today.exists() and today.read_bytes() == path.read_bytes():
            continue
        names = {}
        for cell in jupytext.read(path, fmt="py:percent").cells:
            if cell.cell_type == "code":
                exec(compile(cell.source, path.name, "exec"), names)
            if "parameters" in cell.metadata.get("tags", []):
                names["assessment"] = str(STOCK)
    assert len(displays) > 30
