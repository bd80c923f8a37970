# Every target sets up what it needs in .venv.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: run test test-slow lint bench build wheel clean

run: build
	@$(BIN)/lpdeck solve decks/figure16.dat

test: $(VENV)/.dev build
	$(BIN)/python -m pytest -q -n 2 -m "not slow"

test-slow: $(VENV)/.dev build
	$(BIN)/python -m pytest -q -n 2 -m slow

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --platform win32 --cache-dir .mypy_cache/win32
	$(BIN)/lint-imports --no-cache

# make bench MODELS=folder/of/mps/files
bench: $(VENV)/.dev build
	$(BIN)/python -m tests.benchmarks $(MODELS) --picture build/profile.png

# A stale extension would hide an edited .py, so this always runs; it compiles only what changed.
build: $(VENV)/.installed
	@sh .ci/compile $(BIN)/python

# The wheel takes the modules that `build` compiled, less any left over from an earlier layout.
wheel: export LPDECK_BUILD = fast
wheel: $(VENV)/.dev build
	rm -rf build/wheel
	find build/fast/lib.* -type f -exec sh -c 'for f; do [ -e "$${f#*/*/*/}" ] || rm "$$f"; done' - {} +
	$(BIN)/python -m build --quiet --wheel --no-isolation --outdir build/wheel
	PATH="$(abspath $(BIN)):$$PATH" auditwheel repair --wheel-dir dist build/wheel/*.whl

$(VENV)/.installed: pyproject.toml
	@echo "Setting up $(VENV)." >&2
	@$(PYTHON) -m venv $(VENV)
	@$(BIN)/pip install -q --disable-pip-version-check "setuptools>=77" "cython>=3.1,<4" >&2
	@LPDECK_BUILD=interpreted $(BIN)/pip install -q --disable-pip-version-check -e . >&2
	@touch $@

$(VENV)/.dev: $(VENV)/.installed
	LPDECK_BUILD=interpreted $(BIN)/pip install -q --disable-pip-version-check --no-compile -e ".[dev]"
	@touch $@

clean:
	rm -rf build dist *.egg-info
	find lpdeck -name '*.so' -delete
