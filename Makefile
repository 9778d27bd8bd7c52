PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt
LINUX := manylinux_2_28_x86_64 --platform manylinux2014_x86_64

.PHONY: demo test lint benchmark wheels

demo: .venv/installed
	$(BIN)/gearmark demo

test: .venv/installed-dev
	$(BIN)/python -m pytest -q -rs --numprocesses auto --dist loadfile

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

benchmark: .venv/installed-dev
	$(BIN)/python benchmarks/speed.py

# Every pinned version must come ready-built for every Python and system that the README names.
wheels: | $(BIN)/python
	for python in 3.11 3.12 3.13 3.14 3.15; do \
	    for system in win_amd64 macosx_14_0_arm64 macosx_14_0_x86_64 "$(LINUX)"; do \
	        $(BIN)/python -m pip download --quiet --constraint constraints.txt --only-binary :all: ".[dev]" \
	            --dest build/wheels --python-version $$python --platform $$system || exit 1; \
	    done; \
	done

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable .
	touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable ".[dev]"
	touch $@ .venv/installed
