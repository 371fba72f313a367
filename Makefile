PYTHON ?= python3
BIN := .venv/bin
SAMPLE := samples/tour.brick

.PHONY: setup demo test lint fuzz bench clean

# An editable install leaves the bytecode to the first run, which may not be allowed to write it.
setup: .venv/installed
	$(BIN)/python -m compileall -q brick

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[dev]"
	touch $@

demo: setup
	$(BIN)/brick check --types $(SAMPLE)
	$(BIN)/brick run $(SAMPLE)
	mkdir -p build
	$(BIN)/brick build $(SAMPLE) -o build/tour
	build/tour

test: setup
	$(BIN)/pytest --numprocesses auto --dist worksteal --quiet

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

fuzz: setup
	PYTHONPATH=tests $(BIN)/python -m fuzz $(ARGS)

bench: setup
	$(BIN)/python bench/run.py $(ARGS)

clean:
	rm -rf .venv build dist .*_cache .hypothesis
