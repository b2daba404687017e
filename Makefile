PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
COMPILED := $(shell find spacy_bgtag -name '*.pyx' -o -name '*.pxd' -o -name '*.h')

.PHONY: demo test test-slow lint docs check-install model benchmark

demo: $(VENV)/.installed
	$(BIN)/bgtag tag examples/sample.txt

test: $(VENV)/.dev
	$(BIN)/python -m pytest -m 'not slow'

test-slow: $(VENV)/.dev
	$(BIN)/python -m pytest -m slow

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: $(VENV)/.dev
	NO_MKDOCS_2_WARNING=1 $(BIN)/python -m mkdocs build --strict

check-install: $(VENV)/.dev
	PYTHON=$(abspath $(BIN))/python bash scripts/check_install.sh wheelhouse

# DATA is "git", or a folder that is laid out as docs/training.md says.
model: $(VENV)/.dev
	$(BIN)/python -m spacy project run all . --force --vars.data '$(or $(DATA),git)'

benchmark: | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[benchmark]'
	$(BIN)/python benchmarks/compare.py --data '$(DATA)' --peers '$(PEERS)'
	$(BIN)/python benchmarks/genres.py --data '$(DATA)'

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml setup.py $(COMPILED) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.dev: pyproject.toml setup.py $(COMPILED) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev,docs]'
	touch $(VENV)/.installed $@
