"""No cache serves what other code made, and none is emptied by an edit that cannot affect it."""

import json
import os
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import pytest

import analysis
from analysis.core import cache, sources
from analysis.core.resources import PACKAGE
from tests.fishery.growth.study import crabs
from tests.fishery.logbooks.folders import logbook_rows, write_logbooks

# A user's model, outside Stockbook. Only `dynamics` and `other` import the compiler.
MODEL = {
    "crab/__init__.py": "from crab.words import TITLE",
    "crab/words.py": "TITLE = 'Crab'",
    "units.py": "KG_PER_TONNE = 1000.0",
    "crab/constants.py": "import units\nSCALE = units.KG_PER_TONNE",
    "crab/layout.py": """
from typing import NamedTuple

class Rates(NamedTuple):
    births: float
    deaths: float
""",
    "crab/dynamics.py": """
from typing import TYPE_CHECKING
from analysis.core.compiled import kernel
from . import constants

if TYPE_CHECKING:
    from crab.layout import Rates

@kernel
def surplus(rates: "Rates"):
    return constants.SCALE * (rates.births - rates.deaths)
""",
    "crab/other.py": """
from analysis.core.compiled import kernel

@kernel
def double(x):
    return 2 * x
""",
}
RUN = """
import json
from crab.dynamics import surplus
from crab.layout import Rates
from crab.other import double

answer = surplus(Rates(births=5.0, deaths=3.0))
double(1.0)
compiled = [kernel.__name__ for kernel in (surplus, double) if not kernel.stats.cache_hits]
print(json.dumps([answer, compiled]))
"""


@pytest.fixture
def model(tmp_path):
    for name, text in MODEL.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")
    return tmp_path


def run(folder, program=RUN):
    """What the program prints, in a process of its own with the folder's own cache."""
    environment = os.environ | {
        "STOCKBOOK_CACHE_DIR": str(folder / "cache"),
        "PYTHONPATH": str(PACKAGE.parent),
    }
    command = [sys.executable, "-B", "-c", program]
    return json.loads(subprocess.check_output(command, cwd=folder, env=environment))


def edit(file, old, new):
    text = file.read_text(encoding="utf-8")
    assert old in text
    file.write_text(text.replace(old, new), encoding="utf-8")


def test_an_edit_recompiles_the_kernels_that_could_freeze_it_and_no_others(model):
    assert run(model) == [2000, ["surplus", "double"]]

    edit(model / "crab/words.py", "Crab", "Rock crab")
    assert run(model) == [2000, []]

    # Stale code would read the fields by their old positions, and give -2000.
    edit(
        model / "crab/layout.py",
        "births: float\n    deaths: float",
        "deaths: float\n    births: float",
    )
    assert run(model) == [2000, ["surplus"]]

    edit(model / "units.py", "1000.0", "7000.0")
    assert run(model) == [14000, ["surplus"]]

    upgraded = "import llvmlite; llvmlite.__version__ += '.1'\n"
    assert run(model, upgraded + RUN) == [14000, ["surplus", "double"]]


def test_code_that_was_edited_after_its_import_is_not_saved_as_the_new_code(model):
    edit_while_running = """
import pathlib, time, analysis.core.compiled, crab.constants
time.sleep(0.05)  # the file system's clock is coarser than Python's
pathlib.Path("units.py").write_text("KG_PER_TONNE = 7000.0")
"""
    assert run(model, edit_while_running + RUN)[0] == 2000
    assert run(model)[0] == 14000


def test_many_edits_to_one_module_do_not_push_out_another(model):
    edits = """
import importlib, os, pathlib, crab.dynamics, crab.other
from analysis.core.compiled import VERSIONS_KEPT
from analysis.core.cache import ENTRIES_KEPT

crab.other.double(1.0)
for number in range(ENTRIES_KEPT + 1):
    pathlib.Path("units.py").write_text(f"KG_PER_TONNE = {number}")
    os.utime("units.py", (number, number))
    importlib.reload(crab.dynamics)
print(len(os.listdir("cache/kernels/crab.dynamics")) - VERSIONS_KEPT)
"""
    assert run(model, edits) == 0
    assert run(model) == [2 * cache.ENTRIES_KEPT, ["surplus"]]


@pytest.mark.parametrize(
    ("statement", "reached"),
    [
        ("from crab.layout import Rates", {"layout"}),
        ("from crab import layout", {"layout"}),
        ("import crab.layout as shapes", {"layout"}),
        ("from .layout import *", {"layout"}),
        ("from crab import TITLE", {"__init__", "words"}),
        ("def later():\n    from . import constants", {"constants", "units"}),
        ("try:\n    import absent\nexcept ImportError:\n    import units", {"units"}),
    ],
)
def test_each_form_of_import_is_followed(model, monkeypatch, statement, reached):
    monkeypatch.syspath_prepend(model)
    (model / "crab/start.py").write_text(statement, encoding="utf-8")
    found = sources.dependencies(model / "crab/start.py")
    assert {file.stem for file in found.files} == {"start", *reached}


def test_a_package_that_hides_a_submodule_is_followed(model):
    (model / "crab/__init__.py").write_text("from .words import TITLE as layout", encoding="utf-8")
    (model / "crab/start.py").write_text("from . import layout", encoding="utf-8")
    assert model / "crab/words.py" in sources.dependencies(model / "crab/start.py").files


def test_no_kernel_of_stockbook_depends_on_prose_or_on_another_model():
    modules = [file for file in PACKAGE.rglob("*.py") if "kernel\ndef " in file.read_text("utf-8")]
    models = {"delay_difference", "length_structured", "moult", "age_structured"}
    prose = {"prose", "figures", "description.py", "wording.py", "equations.py"}
    assert len(modules) > 20
    for module in modules:
        forbidden = prose | (models - set(module.parts))
        for file in sources.dependencies(module).files:
            assert forbidden.isdisjoint(file.relative_to(PACKAGE).parts), (module, file)


def test_a_prefix_that_matches_no_file_is_an_error():
    assert cache.code_hash("models/") != cache.code_hash(without=("models/",))
    with pytest.raises(ValueError, match="nowhere/"):
        cache.code_hash("models/", "nowhere/")
    with pytest.raises(ValueError, match="nowhere/"):
        cache.code_hash(without=("models/", "nowhere/"))


def test_the_logbook_and_growth_keys_hold_the_versions_of_libraries(tmp_path, monkeypatch, capsys):
    folder = write_logbooks(tmp_path / "stock", logbook_rows())
    crabs(seed=1, each=30).to_csv(tmp_path / "sizes.csv", index=False)

    def derive():
        analysis.check(folder)
        analysis.estimate_growth(tmp_path / "sizes.csv", oldest_age=4, bootstraps=20)
        return capsys.readouterr().err

    monkeypatch.setenv("STOCKBOOK_CACHE_DIR", str(tmp_path / "cache"))
    assert derive().count("no earlier result") == 2
    assert "Running" not in derive()

    read_version = sources._library_version
    with monkeypatch.context() as upgrade:
        upgrade.setattr(cache, "code_parts", cache.code_parts.__wrapped__)
        upgrade.setattr(sources, "_library_version", lambda name: read_version(name) + ".1")
        assert derive().count("the version of a library changed") == 2


@pytest.mark.parametrize(
    ("keyed", "worker", "library"),
    [
        ("fishery.logbooks.saved", "fishery.logbooks.pipeline", "scipy"),
        ("fishery.growth.saved", "fishery.growth.estimation", "numpy"),
    ],
)
def test_those_keys_cover_every_module_that_python_loads_for_the_work(
    tmp_path, keyed, worker, library
):
    program = f"""
import json, sys
from analysis.{keyed} import *
from analysis.{worker} import *

own = [module.__file__ for name, module in sys.modules.items() if name.startswith("analysis.")]
print(json.dumps([sys.modules["analysis.{keyed}"].__file__, own]))
"""
    first, loaded = run(tmp_path, program)
    found = sources.dependencies(Path(first))
    # Importing one part of the results' schema loads the rest, which the work cannot depend on.
    used = {Path(file) for file in loaded if not file.endswith("__init__.py")}
    assert {file for file in used if file.parent.name != "results"} <= set(found.files)
    assert any(file.parent.name == "results" for file in found.files)
    assert found.versions[library] == metadata.version(library)
