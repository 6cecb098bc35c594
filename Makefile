PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin

.PHONY: demo test quick lint install

demo: install  ## start a local Neo4j and run the main job
	$(BIN)/kplex demo
	@echo "To have kplex on your PATH:  source $(BIN)/activate"

test: install  ## every test, with real servers
	$(BIN)/pytest

quick: install  ## the tests that need no server
	$(BIN)/pytest -m "not neo4j"

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

install: $(VENV)/.installed

$(VENV)/.installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch $@
