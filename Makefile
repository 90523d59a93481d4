PYTHON ?= python3
COMPOSE ?= $(if $(shell command -v docker-compose),docker-compose,docker compose)
BIN := .venv/bin
PIP := $(BIN)/pip --quiet --disable-pip-version-check
COMPILE := $(BIN)/python setup.py --quiet build_ext
FOLDERS := $(dir $(wildcard */__init__.py))
TEST_CPP := $(shell find tests -name '*.cpp')
CPP := $(shell find kernel/src -name '*.[ch]pp') $(TEST_CPP)

.PHONY: build wheel run test test-newest test-arm64 lint format chaos releases differential bench up down clean
.DEFAULT_GOAL := run

# Start-up is most of a small job, so the bytecode is kept even where Python is told not to.
build: .venv/built
	@$(BIN)/python -m compileall -q src $(FOLDERS)

# pip hides a build's progress, so the kernel is compiled first. pip then finds its objects.
.venv/installed: pyproject.toml setup.py
	@command -v $(CXX) >/dev/null || { echo "Cofactor needs a C++ compiler: install the package g++ (on macOS, run xcode-select --install)." >&2; exit 1; }
	@$(PYTHON) -c 'import tomllib' 2>/dev/null || { echo "Cofactor needs Python 3.11 or later: name one, as in make PYTHON=python3.12." >&2; exit 1; }
	@echo "Setting up .venv, once." >&2
	@$(PYTHON) -m venv .venv
	@$(PIP) install $$($(PYTHON) -c 'import tomllib; print(*tomllib.load(open("pyproject.toml", "rb"))["build-system"]["requires"])')
	@$(COMPILE) --inplace
	@echo "Installing the Python packages." >&2
	@$(PIP) install --no-build-isolation --editable '.[dev]'
	@touch $@ .venv/built

# With the folders, whose times tell of a file that was removed.
.venv/built: $(shell find kernel/src) | .venv/installed
	@[ -z "$$(find kernel/src -newer $@)" ] || $(COMPILE) --inplace
	@touch $@

wheel: build
	$(PIP) install 'auditwheel>=6.8,<7'
	rm -rf build/lib.* build/wheel
	$(PIP) wheel --no-build-isolation --no-deps --wheel-dir build/wheel .
	$(BIN)/auditwheel repair --patcher none --wheel-dir dist build/wheel/*.whl

run: build
	@$(BIN)/python examples/demo.py $(FILE)

test: build
	$(BIN)/pytest --quiet -rfEs --numprocesses 4 --dist worksteal

test-newest test-arm64: build
	.ci/platform $(@:test-%=%)

lint: build
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	@$(BIN)/clang-format --dry-run --Werror $(CPP)
	@$(COMPILE) 2>build/warnings && ! grep -q '[0-9]: warning:' build/warnings || { cat build/warnings; exit 1; }
	@$(CXX) -std=c++17 -fsyntax-only -Wall -Wextra -Werror -Ikernel/src $(TEST_CPP)

format: .venv/installed
	$(BIN)/ruff check --fix --quiet .
	$(BIN)/ruff format --quiet .
	@$(BIN)/clang-format -i $(CPP)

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
	$(PIP) install --no-build-isolation --editable '.[bench]'
	@touch $@

bench: build .venv/peers
	@command -v clasp >/dev/null || { echo "The benchmark needs clasp: install the package clasp." >&2; exit 1; }
	@$(BIN)/python -m benchmarks $(CORPUS) $(if $(ONLY),--only $(ONLY)) \
		$(if $(COMPETITION),--competition $(COMPETITION)) $(if $(LIMIT),--limit $(LIMIT)) \
		$(if $(MODELS),--models $(MODELS))

up:
	$(COMPOSE) --profile cli build
	$(COMPOSE) up --detach

down:
	$(COMPOSE) down

clean:
	rm -rf .venv build dist src/*.egg-info kernel/*.so
