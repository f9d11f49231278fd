PYTHON ?= python3
STOCK ?= blue-swimmer-crab
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

.PHONY: report test test-fast install lint benchmark pins

report: install
	$(BIN)/stockbook build $(STOCK)

test: install lint
	$(BIN)/pytest -n 2 --dist loadfile --no-loadscope-reorder

test-fast: install
	$(BIN)/pytest --fast -n 2 --dist loadfile --no-loadscope-reorder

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
