# Every target sets up what it needs in .venv.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: run test lint bench build clean

run: build
	@$(BIN)/lpdeck solve decks/figure16.dat

test: $(VENV)/.dev build
	$(BIN)/python -m pytest -q -n 2

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

# make bench MODELS=folder/of/mps/files
bench: $(VENV)/.dev build
	$(BIN)/python -m tests.benchmarks $(MODELS) --picture build/profile.png

# A stale extension would hide an edited .py, so this always runs; it compiles only what changed.
build: $(VENV)/.installed
	@$(BIN)/python setup.py -q build_ext --inplace >&2

$(VENV)/.installed: pyproject.toml
	@echo "Setting up $(VENV) and compiling the engine; this takes a minute or two." >&2
	@$(PYTHON) -m venv $(VENV)
	@$(BIN)/pip install -q --disable-pip-version-check "setuptools>=77" "cython>=3.1,<4" >&2
	@LPDECK_BUILD=interpreted $(BIN)/pip install -q --disable-pip-version-check -e . >&2
	@touch $@

$(VENV)/.dev: $(VENV)/.installed
	LPDECK_BUILD=interpreted $(BIN)/pip install -q --disable-pip-version-check -e ".[dev]"
	@touch $@

clean:
	rm -rf build dist *.egg-info
	find lpdeck -name '*.so' -delete
