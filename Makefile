PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin

.PHONY: demo run test lint bench

demo: .venv/product
	$(BIN)/watchdesk demo --port $(PORT)

run: .venv/product
	$(BIN)/watchdesk serve --port $(PORT)

test: .venv/tools
	$(BIN)/pytest -n 2 --dist worksteal $(ARGS)

# The checks load the settings, which must not touch a department's data folder.
lint: export WATCHDESK_DATA_DIR := .venv/lint-data
lint: export DATABASE_URL :=
lint: .venv/tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/watchdesk makemigrations --check --dry-run

bench: .venv/tools
	$(BIN)/python -m benchmarks $(ARGS)

.venv/product: requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -e .
	touch $@

.venv/tools: .venv/product
	$(BIN)/pip install --quiet --disable-pip-version-check -e '.[dev]'
	touch $@
