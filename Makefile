PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready

ifneq ($(wildcard ../shared/data),)
export EPILIB_DATA ?= $(abspath ../shared/data)
endif

.PHONY: figures test lint lab site bench lock

figures: $(READY)  ## every figure and table; options go in ARGS="--only 04"
	$(BIN)/python run_all.py $(ARGS)

test: .venv/ready-dev
	$(BIN)/python -m pytest -n 2 --dist worksteal $(ARGS)

lint: .venv/ready-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

lab: .venv/ready-lab  ## opens in notebooks/, with params/ and results/ within reach
	$(BIN)/jupyter lab --LabApp.default_url=/lab/tree/notebooks $(ARGS)

site: .venv/ready-site  ## the notebooks and the manual as a book, in results/site/
	$(BIN)/python docs/site/build.py

bench: .venv/ready-peers
	$(BIN)/python -m benchmarks $(ARGS)

lock:  ## needs uv
	uv pip compile pyproject.toml --extra dev --extra cluster --extra lab --extra site --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file requirements.lock
	$(PYTHON) .ci/check_wheels.py

$(READY): requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 15) and "The lock serves Python 3.11 to 3.14. Name one: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --constraint requirements.lock --editable .
	touch $@

.venv/ready-%: $(READY)
	$(BIN)/python -m pip install --quiet --constraint requirements.lock --editable ".[$*]"
	touch $@
