"""A folder that is not trusted reads and writes no file outside itself."""

import json

import pandas as pd
import pytest

import analysis
from analysis.inputs.screening.paths import outside_files
from analysis.inputs.snapshot import read_snapshot, take_snapshot, write_folder
from tests.folders import CATCH, problems, write_assessment


@pytest.fixture
def outside(tmp_path):
    (tmp_path / "private.csv").write_text(CATCH, encoding="utf-8")
    return tmp_path / "private.csv"


@pytest.mark.parametrize("name", ["../private.csv", "ABSOLUTE", "link.csv", "up/private.csv"])
def test_a_table_outside_the_folder_is_read_and_named(tmp_path, outside, name):
    files = {"catch": name.replace("ABSOLUTE", str(outside)), "index": "index.csv"}
    folder = write_assessment(tmp_path / "stock", files=files)
    (folder / "link.csv").symlink_to(outside)
    (folder / "up").symlink_to(tmp_path)
    assessment = analysis.check(folder)
    assert assessment.years == range(2000, 2016)
    (note,) = assessment.notes
    assert note.startswith("assessment.yml, line 8, files.catch: ")
    assert "is outside the folder" in note
    assert analysis.check(folder, trust=True).notes == []


@pytest.mark.parametrize(
    "settings",
    [
        {"logbooks": {"lookups": ["../../absent.csv"]}},
        {"logbooks": {"gear_power": {"table": "../private.csv"}}},
        {"growth_samples": {"file": "..\\absent.csv"}},
        {"scenarios": {"a": {"settings": {"title": "../private.csv"}}}},
        {"comparison": {"models": {"a": {"files": {"catch": "/absent.csv"}}}}},
    ],
)
def test_every_setting_is_tried(tmp_path, outside, settings):
    assert len(outside_files(write_assessment(tmp_path / "stock", **settings))) == 1


def test_words_that_only_look_like_paths_pass(tmp_path, outside):
    series = {"../a": {"unit": "/pot"}, "b: c": {"unit": "x" * 5000 + "\0"}}
    folder = write_assessment(tmp_path / "stock", title="../private.csv", series=series)
    (folder / "catch.csv").rename(folder / "2024.csv")
    (folder / "catch.csv").symlink_to("2024.csv")
    assert outside_files(folder) == []


@pytest.mark.parametrize(
    "name", ["text", "text/data.md", "text/maps/a.png", "text/history.csv", "published.yml"]
)
def test_a_link_out_of_the_folder_is_named_and_not_read(tmp_path, outside, name):
    link = write_assessment(tmp_path / "stock") / name
    link.parent.mkdir(parents=True, exist_ok=True)
    link.symlink_to(tmp_path if name == "text" else outside)
    (problem,) = problems(tmp_path / "stock")
    assert problem.startswith(f"{name}: it is a link to outside the folder")


def test_simulate_writes_nothing_outside(tmp_path, outside):
    files = {"catch": str(outside), "index": "index.csv"}
    folder = write_assessment(tmp_path / "stock", {"simulation.yml": "seed: 1"}, files=files)
    with pytest.raises(analysis.InputError, match="not a plain path"):
        analysis.simulate(folder)
    assert outside.read_text(encoding="utf-8") == CATCH


def test_an_earlier_build_names_no_file(tmp_path, make_folder):
    saved = take_snapshot(analysis.check(make_folder())).model_dump()
    saved["tables"]["../marker"] = {"year": [1]}
    (tmp_path / "inputs.json").write_text(json.dumps(saved), encoding="utf-8")
    with pytest.raises(analysis.InputError, match="no readable"):
        read_snapshot(tmp_path)

    (tmp_path / "step").mkdir()
    settings = {"title": "A", "logbooks": {"file": "../a.csv"}, "growth_samples": {"file": "/a"}}
    write_folder(tmp_path / "step", settings, {"catch": pd.DataFrame({"year": [1]})})
    written = json.loads((tmp_path / "step" / "assessment.yml").read_bytes())
    assert written == {"title": "A", "files": {"catch": "catch.csv"}}
