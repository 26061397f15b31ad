PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint bench migration

run: .venv/.runs
	$(BIN)/mobdesk sandbox

test: .venv/.tests
	$(BIN)/pytest -n auto $(ARGS)

lint: .venv/.tests
	$(BIN)/ruff format --check .
	$(BIN)/ruff check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.tests
	$(BIN)/python -m benchmarks $(ARGS)

migration: .venv/.tests
	$(BIN)/python -m storage.migrations "$(NAME)"
	$(BIN)/ruff format storage/migrations

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit("mobdesk needs Python 3.11 or later: try make PYTHON=python3.11" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv .venv

.venv/.runs: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/.tests: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@ .venv/.runs
