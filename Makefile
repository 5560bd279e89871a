PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --only-binary panda3d,imgui-bundle

.PHONY: run test lint bench assets gallery reference

run: .venv/.run
	$(BIN)/python main.py $(ARGS)

test: .venv/.dev .venv/.system node_modules/.installed
	$(BIN)/python -m pytest -n auto --maxprocesses 4 --dist worksteal $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: .venv/.dev .venv/.system benchmarks/peer/node_modules/.installed
	$(BIN)/python -m benchmarks $(ARGS)

assets: .venv/.dev
	$(BIN)/python -m tools.assets $(ARGS)

gallery: .venv/.dev
	$(BIN)/python -m tools.gallery $(ARGS)

reference: .venv/.dev
	$(BIN)/python -m tools.reference

$(BIN)/python:
	$(PYTHON) -m venv .venv

# The forest does not need the editor's extra, which has no wheel for some machines.
.venv/.run: pyproject.toml | $(BIN)/python
	$(INSTALL) -e ".[editor]" || { $(INSTALL) -e . && echo "Going on without the editor; see docs/editor.md." >&2; }
	touch $@

.venv/.dev: pyproject.toml | $(BIN)/python
	$(INSTALL) -e ".[editor,dev]"
	touch $@ .venv/.run

.venv/.system: tools/system-packages.sh | $(BIN)/python
	sh tools/system-packages.sh
	touch $@

node_modules/.installed: package.json | .venv/.system
	npm install --no-package-lock --no-audit --no-fund
	touch $@

benchmarks/peer/node_modules/.installed: benchmarks/peer/package.json | .venv/.system
	cd benchmarks/peer && npm install --no-package-lock --no-audit --no-fund
	touch $@
