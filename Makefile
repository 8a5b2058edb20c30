PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
JS_READY := node_modules/.ready
# The oldest client that this Python can run, which the tests open a warehouse with.
OLD_DUCKDB := .venv/duckdb-1
OLD_CLIENT := "duckdb==1.0.0; python_version < '3.13'" "duckdb==1.1.3; python_version >= '3.13'"

# Environments for the tests that CI does not run.
LOWEST ?= .venv/lowest
WINE ?= .venv/wine

.PHONY: demo test test-lowest test-wine lint benchmark example reference

demo: $(READY)
	$(BIN)/pyanalytics demo

test: $(READY)-dev
	$(BIN)/pytest -n 2 --dist loadfile

# Each "name>=version" of pyproject.toml is held at exactly that version.
test-lowest: $(LOWEST)/.ready
	$(LOWEST)/bin/python -m pytest -n 2 --dist loadfile $(ARGS)

test-wine: $(WINE)/.ready
	scripts/wine.sh python $(WINE) -m pytest $(ARGS)

lint: $(READY)-dev $(JS_READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache
	$(BIN)/mypy
	npx biome check --error-on-warnings
	npx tsc

benchmark: $(READY)-dev
	$(BIN)/python -m benchmarks $(ARGS)

example: $(READY)
	$(BIN)/python -m tests.helpers.example_warehouse

reference: $(READY)-dev
	$(BIN)/python -m tests.helpers.reference

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(READY)-dev: $(READY)
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	$(BIN)/python -m pip install --quiet --upgrade --no-warn-conflicts --target $(OLD_DUCKDB) $(OLD_CLIENT)
	touch $@

$(JS_READY): package.json
	npm install --silent --no-package-lock --no-audit --no-fund
	touch $@

$(LOWEST)/.ready: pyproject.toml
	$(PYTHON) -m venv $(LOWEST)
	grep -oE '[a-z0-9-]+>=[0-9.]+' pyproject.toml | sed 's/>=/==/' >$(LOWEST)/constraints.txt
	$(LOWEST)/bin/python -m pip install --quiet --constraint $(LOWEST)/constraints.txt --editable ".[dev]"
	touch $@

$(WINE)/.ready: pyproject.toml scripts/wine.sh
	scripts/wine.sh install $(WINE)
	touch $@
