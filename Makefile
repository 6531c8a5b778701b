PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin

.PHONY: install demo test test-postgres lint bench bench-load bench-maps pins

install: .venv/installed
	@.ci/system-packages pdf

# Installing compiles the kernel, and Python prefers that to its source, so an edit there installs again.
.venv/installed: pyproject.toml requirements.txt hatch_build.py $(wildcard hydraulics/kernel/*.py)
	@PYTHON=$(PYTHON) .ci/system-packages compiler || echo "Going on without a compiler: profiles will be slower."
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --requirement requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps --editable .
	$(BIN)/python -m compileall -q hydraulics floodreview
	touch $@

demo: install
	$(BIN)/floodreview demo --port $(PORT)

test: install
	@.ci/system-packages tests
	$(BIN)/pytest --numprocesses 2 --dist worksteal

test-postgres: install
	@.ci/system-packages postgres
	POSTGRES_OPTIONS="-c fsync=off" .ci/with-postgres $(BIN)/pytest --numprocesses 2 --dist worksteal -m database tests/floodreview

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: install bench-load bench-maps
	$(BIN)/python -m benchmarks.profiles
	$(BIN)/python -m benchmarks.frequency
	$(BIN)/python -m benchmarks.uncertainty
	$(BIN)/python -m benchmarks.verdicts
	$(BIN)/python -m benchmarks.ground
	$(BIN)/python -m benchmarks.terrain

bench-load: install
	@.ci/system-packages postgres
	.ci/with-postgres $(BIN)/python -m benchmarks.load

bench-maps: install
	$(BIN)/python -m benchmarks.maps
	@.ci/system-packages postgres
	.ci/with-postgres $(BIN)/python -m benchmarks.maps

# Needs uv. With no header the file names no package index.
pins:
	uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate --all-extras \
		pyproject.toml --output-file requirements.txt
