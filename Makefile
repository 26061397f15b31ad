PYTHON ?= python3
BIN := .venv/bin
OUTSIDE := browser or faults or postgres

.PHONY: run test test-all test-lowest lint bench migration

run: .venv/.runs
	$(BIN)/mobdesk sandbox

test: .venv/.tests
	$(BIN)/pytest -n auto -m "not (slow or $(OUTSIDE))" $(ARGS)

test-all: test
	$(BIN)/pytest -n auto -m "slow or $(OUTSIDE)"
	$(BIN)/pytest -n auto -m "not ($(OUTSIDE))" --postgres --wire

# The product at the lowest version of each dependency that pyproject.toml allows.
test-lowest:
	$(PYTHON) -m venv --clear .venv-lowest
	$(PYTHON) .ci/lowest.py > .venv-lowest/pins.txt
	.venv-lowest/bin/pip install --quiet --constraint .venv-lowest/pins.txt '.[test]'
	.venv-lowest/bin/mobdesk --help > /dev/null
	.venv-lowest/bin/pytest -n auto -m "wire and not ($(OUTSIDE))"
	.venv-lowest/bin/pytest -n auto tests/forms tests/timeline tests/ops/test_serve.py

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
