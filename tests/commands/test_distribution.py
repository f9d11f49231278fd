"""The wheel works away from the checkout, and the files that list dependencies agree."""

import json
import os
import subprocess
import sys
import tomllib
import zipfile

from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name
from ruamel.yaml import YAML

from tests.folders import BRIEF, ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def test_pins_and_the_conda_environment_agree_with_pyproject():
    pins = list(map(Requirement, (ROOT / "requirements.txt").read_text().splitlines()))
    needs = list(
        map(Requirement, PROJECT["dependencies"] + PROJECT["optional-dependencies"]["dev"])
    )
    for system, machine in (("linux", "x86_64"), ("darwin", "x86_64"), ("darwin", "arm64")):
        computer = {"sys_platform": system, "platform_machine": machine}
        versions = {
            canonicalize_name(pin.name): next(iter(pin.specifier)).version
            for pin in pins
            if pin.marker is None or pin.marker.evaluate(computer)
        }
        for wanted in needs:
            if wanted.marker is None or wanted.marker.evaluate(computer):
                assert versions[canonicalize_name(wanted.name)] in wanted.specifier, wanted
    python, _, pip = YAML(typ="safe").load(ROOT / "environment.yml")["dependencies"]
    assert python.removeprefix("python=") in SpecifierSet(PROJECT["requires-python"])
    assert pip["pip"] == ["-r requirements.txt", "-e ."]


def test_the_wheel_starts_and_builds_an_assessment(tmp_path):
    command = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, ROOT]
    subprocess.run(command, check=True, capture_output=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    (empty := tmp_path / "empty").mkdir()

    def run(*arguments):
        environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
        return subprocess.check_output(
            [sys.executable, *arguments], cwd=empty, env=environment, text=True
        )

    assert str(tmp_path) in run("-c", "from analysis.core.resources import ROOT; print(ROOT)")
    run("-m", "analysis", "new", "my stock", "--from", "sand-bug")
    with (empty / "my stock" / "assessment.yml").open("a", encoding="utf-8") as settings:
        settings.writelines(f"{key}: {json.dumps(value)}\n" for key, value in BRIEF.items())
    run("-m", "analysis", "build", "my stock", "--quick")
    out = empty / "_build" / "my stock"
    assert "Thenus australiensis" in (out / "html" / "introduction.html").read_text(
        encoding="utf-8"
    )
    assert (out / "report.pdf").read_bytes().startswith(b"%PDF")
    assert not (empty / "my stock" / "simulation.yml").exists()
