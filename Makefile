PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
export SPECBRIDGE_DATA ?= $(wildcard $(abspath ../shared))
RIGS ?= hil/rigs/virtual.toml hil/rigs/wasm.toml
STUBS := micropython-rp2-rpi-pico-stubs==1.29.0.post1

.PHONY: demo test lint generate accuracy soak bench

demo: $(VENV)/installed
	$(BIN)/specbridge demo

test: $(VENV)/installed-dev
	$(BIN)/pytest -n auto $(addprefix --rig=,$(RIGS))

lint: $(VENV)/installed-dev .typings
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --config-file firmware/mypy.ini

generate: $(VENV)/installed-dev
	$(BIN)/python -m tools.generate

accuracy soak bench: $(VENV)/installed-dev
	$(BIN)/python -m benchmarks.$@

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ $(VENV)/installed

.typings: | $(BIN)/python
	$(BIN)/python -m pip install --quiet --target $@ $(STUBS)
