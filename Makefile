PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
TAGGER := $(BIN)/fst-tagger
C_FILES := $(wildcard fst_tagger/*/csrc/*.[ch])

.PHONY: setup demo test lint compiled

setup: $(VENV)/installed-dev

# One stamp for each extra. Installing also builds the C modules.
$(VENV)/installed-%: pyproject.toml setup.py $(C_FILES)
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	$(BIN)/python -c 'import fst_tagger.runtime._native, fst_tagger.compiler._kernels'
	touch $@

demo: $(VENV)/installed-compile
	$(TAGGER) compile grammars/chapman -o build/chapman.fst
	$(TAGGER) verify grammars/chapman build/chapman.fst
	printf 'Chapman killed John Lennon\nHe witnessed Lennon killed by Chapman\n' \
		| $(TAGGER) tag -m build/chapman.fst --input tokens

test: setup
	$(BIN)/python -m pytest

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

compiled: $(VENV)/installed-compile
	for grammar in grammars/*/ $(wildcard grammars/*.rules); do \
		$(TAGGER) compile --single $$grammar -o compiled/$$(basename $$grammar .rules).fst || exit; \
	done
