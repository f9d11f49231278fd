"""The output folder loses nothing that a build did not put there."""

import errno
import os
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import pytest
from filelock import FileLock, Timeout

from analysis.core.errors import BuildError, InputError
from analysis.report.publish import check_destination, destination
from analysis.report.publish.destination import MANIFEST, install
from analysis.report.publish.lock import LOCK
from analysis.report.publish.shelf import write_front_page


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


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such modes")
def test_a_report_is_staged_in_a_folder_that_others_may_open(tmp_path, monkeypatch):
    products = write(tmp_path / "a", {"html/index.html": "1"})
    products["html"].chmod(0o700)
    ordinary = (tmp_path / "a").stat().st_mode
    modes = []

    def watched(move):
        def moving(path, target):
            modes.extend(p.stat().st_mode for p in path.parents if tmp_path in p.parents)
            return move(path, target)

        return moving

    monkeypatch.setattr(Path, "rename", watched(Path.rename))
    monkeypatch.setattr(Path, "replace", watched(Path.replace))
    install(products, tmp_path / "out")
    write_front_page([], tmp_path / "out")
    assert set(modes) == {ordinary}
    assert (tmp_path / "out" / "html").stat().st_mode == ordinary


def test_the_lock_is_in_the_output_folder_for_anyone_to_open(tmp_path, monkeypatch):
    out = tmp_path / "out"
    seen = []

    def another_person_tries(*_):
        with pytest.raises(Timeout), FileLock(out / LOCK, timeout=0):
            pass
        seen.append((out / LOCK).stat().st_mode & 0o666)

    monkeypatch.setattr(destination, "_install", another_person_tries)
    install({}, out)
    assert seen == [0o666]
    assert not list(out.iterdir())


def test_builds_take_turns_though_each_removes_the_lock(tmp_path, monkeypatch):
    inside, crowds = [], []

    def work(*_):
        inside.append(1)
        time.sleep(0.02)
        crowds.append(len(inside))
        inside.pop()

    monkeypatch.setattr(destination, "_install", work)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda _: install({}, tmp_path), range(16)))
    assert crowds == [1] * 16


def test_a_drive_without_locks_still_takes_a_report(tmp_path, monkeypatch, capsys):
    def no_locks(path):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr("analysis.report.publish.lock._locked", no_locks)
    install(write(tmp_path / "a", {"report.pdf": "1"}), tmp_path / "out")
    assert read(tmp_path / "out") == {"report.pdf": "1"}
    assert "cannot be locked" in capsys.readouterr().err


@pytest.mark.parametrize("link", ["html", ".stockbook-staging-a/new"])
def test_a_link_in_the_output_folder_brings_nothing_into_the_report(tmp_path, link):
    out = tmp_path / "out"
    write(tmp_path / "private", {"marker.txt": "mine"})
    write(out, {MANIFEST: '["html/index.html"]', ".stockbook-staging-a/old/a": ""})
    (out / link).symlink_to(tmp_path / "private")
    with suppress(InputError):
        install(write(tmp_path / "a", {"html/index.html": "1"}), out)
    assert read(tmp_path / "private") == {"marker.txt": "mine"}
    assert not [folder for folder, _, names in os.walk(out) if "marker.txt" in names]


def test_a_word_document_that_has_been_edited_is_never_overwritten(tmp_path):
    out = tmp_path / "out"
    install(write(tmp_path / "a", {"report.docx": "1"}), out)
    install(write(tmp_path / "b", {"report.docx": "2"}), out)
    (out / "report.docx").write_text("with the director's changes")
    with pytest.raises(InputError, match=r"report\.docx: it has been edited"):
        install(write(tmp_path / "c", {"report.docx": "3"}), out)
    (out / "report.docx").rename(out / "approved.docx")
    install(write(tmp_path / "d", {"report.docx": "4"}), out)
    assert (out / "approved.docx").read_text() == "with the director's changes"
    assert (out / "report.docx").read_text() == "4"
