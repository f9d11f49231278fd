PYTHON ?= python3
STOCK ?= blue-swimmer-crab
SCRIPTS := $(if $(filter Windows_NT,$(OS)),Scripts,bin)
BIN := .venv/$(SCRIPTS)
LOWEST ?= _build/lowest
LOWEST_TESTS ?= tests/inputs/test_forms.py tests/inputs/test_workbooks.py \
	tests/fishery/regression/test_effort.py tests/commands/test_libraries.py \
	tests/fishery/logbooks/test_confidentiality.py

.PHONY: report test test-fast test-lowest install lint benchmark pins

report: install
	$(BIN)/stockbook build $(STOCK)

test: install lint
	$(BIN)/pytest -n 2 --dist loadfile --no-loadscope-reorder

test-fast: install
	$(BIN)/pytest --fast -n 2 --dist loadfile --no-loadscope-reorder

# Each library at the lowest version that pyproject.toml allows, in an environment of its own.
test-lowest: install
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python $(LOWEST)
	$(BIN)/uv pip install --quiet --python $(LOWEST) --resolution lowest-direct \
		--only-binary :all: --extra dask --requirements pyproject.toml
	$(BIN)/uv pip install --quiet --python $(LOWEST) --editable . \
		hypothesis openpyxl pypdf pypdfium2 pytest xlwt
	$(LOWEST)/$(SCRIPTS)/python -m pytest $(LOWEST_TESTS)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: install
	$(BIN)/python -m pip install --quiet -c requirements.txt jax psutil
	$(BIN)/python -m benchmarks $(SECTIONS)

install: .venv/.installed

.venv/.installed: requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@

pins:
	$(BIN)/uv pip compile --quiet --universal --no-header --no-annotate --python-version 3.11 \
		--extra dev pyproject.toml --output-file requirements.txt
