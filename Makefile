PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin

.PHONY: demo test test-slow quick lint install

demo: install  ## start a local Neo4j and run the main job
	$(BIN)/kplex demo
	@echo "To have kplex on your PATH:  source $(BIN)/activate"

test: install  ## the tests, with real servers and a real browser
	$(BIN)/pytest -n 2 -m "not slow"

test-slow: install  ## the rest: faults, clusters, and the images' steps
	$(BIN)/pytest -n 2 -m slow

quick: install  ## a minute and a half once the kernels are compiled
	$(BIN)/pytest -n 2 -m "not slow and not neo4j"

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
