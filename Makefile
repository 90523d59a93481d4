PYTHON ?= python3
COMPOSE ?= $(if $(shell command -v docker-compose),docker-compose,docker compose)
BIN := .venv/bin
FOLDERS := answers api cli common coordinator formats kernel tools worker
CPP := $(shell find kernel/src -name '*.cpp')
HPP := $(shell find kernel/src -name '*.hpp')
SEARCH_CPP := $(filter kernel/src/search/%,$(CPP))
TEST_CPP := $(shell find tests -name '*.cpp')

.PHONY: build run test test-newest test-arm64 lint format chaos releases differential bench up down clean
.DEFAULT_GOAL := run

# Start-up is most of a small job, so the bytecode is kept even where Python is told not to.
build: .venv/built
	@$(BIN)/python -m compileall -q src $(FOLDERS)

.venv/installed: pyproject.toml setup.py
	@command -v $(CXX) >/dev/null || { echo "Cofactor needs a C++ compiler: install the package g++ (on macOS, run xcode-select --install)." >&2; exit 1; }
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch $@ .venv/built

.venv/built: .venv/installed $(CPP) $(HPP)
	@[ -z "$(filter-out .venv/installed,$?)" ] || [ -z "$$(find kernel/src -newer $@)" ] || $(BIN)/python setup.py --quiet build_ext --inplace
	@touch $@

run: build
	@$(BIN)/python examples/demo.py $(FILE)

test: build
	$(BIN)/pytest --quiet -rfEs --numprocesses 3

test-newest test-arm64: build
	.ci/platform $(@:test-%=%)

lint: build
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	@$(BIN)/clang-format --dry-run --Werror $(CPP) $(HPP) $(TEST_CPP)
	@mkdir -p build && printf '#include "../%s"\n' $(SEARCH_CPP) > build/search.cpp  # far faster as one unit
	@printf '%s\n' build/search.cpp $(filter-out $(SEARCH_CPP),$(CPP)) $(TEST_CPP) | xargs -P 2 -n 1 $(CXX) -std=c++17 -fsyntax-only -Wall -Wextra -Werror \
		-Ikernel/src $$($(BIN)/python -m pybind11 --includes | sed 's/-I/-isystem /g')

format: .venv/installed
	$(BIN)/ruff check --fix --quiet .
	$(BIN)/ruff format --quiet .
	@$(BIN)/clang-format -i $(CPP) $(HPP) $(TEST_CPP)

chaos: build
	PYTHONPATH=. $(BIN)/python tests/chaos.py

# Each earlier release, from this repository's history.
.venv/releases/%/bin/cofactor:
	mkdir -p .venv/releases/$*/source && git archive $* | tar -x -C .venv/releases/$*/source
	$(PYTHON) -m venv .venv/releases/$*
	.venv/releases/$*/bin/pip install --quiet --disable-pip-version-check .venv/releases/$*/source

OLDER ?= $(foreach commit,7da77b7 f38183c,.venv/releases/$(commit)/bin/cofactor)
releases: build $(OLDER)
	PYTHONPATH=.:tests $(BIN)/python tests/releases/check.py $(OLDER)

differential: build
	PYTHONPATH=tests $(BIN)/python tests/kernel/differential.py 100000

.venv/peers: .venv/installed
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[bench]'
	@touch $@

bench: build .venv/peers
	@command -v clasp >/dev/null || { echo "The benchmark needs clasp: install the package clasp." >&2; exit 1; }
	@$(BIN)/python -m benchmarks $(CORPUS) $(if $(ONLY),--only $(ONLY)) \
		$(if $(COMPETITION),--competition $(COMPETITION)) $(if $(LIMIT),--limit $(LIMIT))

up:
	$(COMPOSE) --profile cli build
	$(COMPOSE) up --detach

down:
	$(COMPOSE) down

clean:
	rm -rf .venv build dist src/*.egg-info kernel/*.so
