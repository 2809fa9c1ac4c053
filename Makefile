PYTHON ?= python3
BIN := .venv/bin
ENVIRONMENT := .venv/.installed

.PHONY: book test test-site lint notebooks pdf bench lock clean

# Starting from nothing makes a failing cell or a warning fail every run, not only the first.
book: $(ENVIRONMENT)
	rm -rf _build/html _build/.doctrees _build/jupyter_execute
	$(BIN)/jupyter-book build . --all -W --keep-going

test: $(ENVIRONMENT)
	$(BIN)/pytest -q -n auto --dist loadscope --nbval --nbval-cell-timeout 600 notebooks tests src

test-site: _build/html/index.html
	$(BIN)/pytest -q -n auto -m site tests/site

lint: $(ENVIRONMENT)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

notebooks: $(ENVIRONMENT)
	$(BIN)/python scripts/refresh_notebooks.py $(ONLY)

pdf: $(ENVIRONMENT)
	$(BIN)/python scripts/browser.py
	$(MAKE) _build/html/index.html
	$(BIN)/python scripts/print_pdf.py

bench: $(ENVIRONMENT)
	set -e; for benchmark in benchmarks/bench_*.py; do $(BIN)/python $$benchmark; done

# Needs uv. The lock holds for every Python from 3.11.
lock:
	uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 \
		--no-header --no-annotate --quiet -o requirements.lock

clean:
	rm -rf _build

SOURCES := _config.yml _toc.yml $(wildcard notebooks/*.ipynb) \
	$(shell find book examples src -type f -not -path '*/__pycache__/*' -not -path '* *')

_build/html/index.html: $(ENVIRONMENT) $(SOURCES)
	$(MAKE) book

.DELETE_ON_ERROR:

$(ENVIRONMENT): requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "wagonmech needs Python 3.11 or later: try make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -r requirements.lock
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-deps -e .
	touch $@
