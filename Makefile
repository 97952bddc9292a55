PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# The tests that need no search kernel, browser or brute force.
QUICK := tests/formats tests/scoring/test_judge.py tests/solvers tests/test_translations.py

.PHONY: demo serve test quick seeds lint format clean

demo: $(VENV)/.runtime
	$(BIN)/horarium solve examples/small.yaml -o out/demo
	$(BIN)/horarium show examples/small.yaml out/demo/plan.json --cohort mat-1

serve: $(VENV)/.runtime
	$(BIN)/horarium serve

test: $(VENV)/.dev
	$(BIN)/python -m compileall -q src  # many tests start the command afresh
	$(BIN)/pytest -n 2 --dist worksteal -q

quick: $(VENV)/.dev
	$(BIN)/pytest -n 2 --dist worksteal -q $(QUICK)

# Run it when a change to the random problems has made the property tests slow.
seeds: $(VENV)/.dev
	HORARIUM_NOTE_SEEDS=1 $(BIN)/pytest -n 2 --dist worksteal -q
	$(BIN)/python -m tests.seeds

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict src
	$(BIN)/lint-imports

format: $(VENV)/.dev
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .

clean:
	rm -rf $(VENV) build dist out *.egg-info

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.runtime: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e .
	touch $@

$(VENV)/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e ".[dev]"
	touch $@ $(VENV)/.runtime
