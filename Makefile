PYTHON ?= python3
VENV ?= .venv
# A requirement that chooses the build of PyTorch for the slow tests.
TORCH ?=
# Arguments that choose some of the slow tests.
SLOW ?=
BIN := $(VENV)/bin
COMPILED := $(shell find spacy_bgtag -name '*.pyx' -o -name '*.pxd' -o -name '*.h')

.PHONY: demo test test-slow lint docs check-install model benchmark

demo: $(VENV)/.installed
	$(BIN)/bgtag tag examples/sample.txt

test: $(VENV)/.dev
	$(BIN)/python -m pytest -m 'not slow'

test-slow: $(VENV)/.transformer
	$(BIN)/python -m pytest -m slow $(SLOW)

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
	$(BIN)/python -m pip install --quiet --editable '.[benchmark,transformer]' $(TORCH)
	$(BIN)/python benchmarks/compare.py --data '$(DATA)' --peers '$(PEERS)'
	$(BIN)/python benchmarks/genres.py --data '$(DATA)' --models default accurate rules

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml setup.py $(COMPILED) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.dev: pyproject.toml setup.py $(COMPILED) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev,docs]'
	touch $(VENV)/.installed $@

# The requirements are installed by name, since installing the extra would compile the package again.
LIST_TRANSFORMER := import tomllib; \
    extras = tomllib.load(open('pyproject.toml', 'rb'))['project']['optional-dependencies']; \
    print(*(item for name in extras if 'transformer' in name for item in extras[name]), sep='\n')

$(VENV)/.transformer: $(VENV)/.dev
	$(BIN)/python -c "$(LIST_TRANSFORMER)" >$@.txt
	$(BIN)/python -m pip install --quiet --requirement $@.txt $(TORCH)
	touch $@
