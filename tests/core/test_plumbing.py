"""Text is never dropped in silence, and an old import path gives today's module."""

import importlib

import pytest

from analysis.core import sources
from analysis.core.forwarding import MOVED
from analysis.core.markup import paragraphs, sentences
from analysis.core.resources import PACKAGE


def test_only_empty_text_drops_out_quietly():
    assert sentences("It rose.", "", None, "It fell.") == "It rose. It fell."
    assert paragraphs(" One. ", " ", "Two.") == "One.\n\nTwo."
    with pytest.raises(TypeError, match="150"):
        sentences("The catch was", 150)
    with pytest.warns(DeprecationWarning, match="Left out 0"):
        assert sentences("The catch was", 0) == "The catch was"


def test_an_old_path_is_the_same_module_as_the_present_one():
    for old, present in MOVED.items():
        assert importlib.import_module(f"analysis.{old}") is importlib.import_module(
            f"analysis.{present}"
        )
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("analysis.study.nowhere")


def test_an_old_path_to_a_module_does_not_hide_the_function_of_its_name():
    importlib.import_module("analysis.figures.fits")
    assert callable(importlib.import_module("analysis.figures").fits)


@pytest.mark.parametrize(
    "line",
    ["from analysis.biology.stock_recruit import steepness", "from analysis import biology"],
)
def test_a_kernel_that_uses_an_old_path_is_keyed_on_the_present_file(tmp_path, line):
    (tmp_path / "mine.py").write_text(line, encoding="utf-8")
    files = sources.dependencies(tmp_path / "mine.py").files
    assert PACKAGE / "models" / "biology" / "stock_recruit.py" in files
