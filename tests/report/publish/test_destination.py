"""The output folder loses nothing that a build did not put there."""

from pathlib import Path

import pytest

from analysis.core.errors import BuildError, InputError
from analysis.report.publish import check_destination
from analysis.report.publish.destination import MANIFEST, install


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return {path.name: path for path in folder.iterdir()}


def read(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != MANIFEST)
    return {path.relative_to(folder).as_posix(): path.read_text("utf-8") for path in files}


def test_a_rebuild_removes_its_stale_files_and_keeps_the_users(tmp_path):
    out = tmp_path / "new" / "out"
    install(write(tmp_path / "a", {"html/old.html": "1", "posterior.nc": "1"}), out)
    users = {"notes.txt": "mine", "html/CNAME": "mine"}
    write(out, users)
    for build in "bc":
        install(write(tmp_path / build, {"html/index.html": build}), out)
        assert read(out) == {"html/index.html": build, **users}


@pytest.mark.parametrize("name", ["html/index.html", "report.pdf", "results.json", "posterior.nc"])
def test_a_foreign_file_is_refused(tmp_path, name):
    write(tmp_path, {name: "mine"})
    with pytest.raises(InputError, match="did not make this"):
        check_destination(tmp_path)


def test_a_file_is_not_a_folder(tmp_path):
    write(tmp_path, {"file": ""})
    for out in [tmp_path / "file", tmp_path / "file" / "below"]:
        with pytest.raises(InputError, match="not a folder"):
            check_destination(out)


def test_checking_creates_nothing(tmp_path):
    check_destination(tmp_path / "a" / "b")
    assert not list(tmp_path.iterdir())


def test_a_swap_that_fails_halfway_is_undone(tmp_path, monkeypatch):
    out, first = tmp_path / "out", {"html/index.html": "1", "report.pdf": "1"}
    install(write(tmp_path / "a", first), out)
    rename = Path.rename

    def refuse_new_pdf(path, target):
        if path.parts[-2:] == ("new", "report.pdf"):
            raise PermissionError("in use")
        return rename(path, target)

    monkeypatch.setattr(Path, "rename", refuse_new_pdf)
    with pytest.raises(BuildError, match="in use"):
        install(write(tmp_path / "b", dict.fromkeys(first, "2")), out)
    assert read(out) == first
    check_destination(out)
