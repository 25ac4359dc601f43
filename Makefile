PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check
TAGGER := $(BIN)/fst-tagger
C_FILES := $(shell find fst_tagger -name '*.[ch]' -o -name '_*.pyi')
TORCH ?= torch==2.13.0
ifndef DATA
DATA := $(or $(FST_TAGGER_DATA),../shared/data)
endif
export FST_TAGGER_DATA := $(abspath $(DATA))
EWT := $(DATA)/ewt/en_ewt-ud

.PHONY: setup demo test test-all fuzz lint compiled models web bench accuracy reproduce

setup: $(VENV)/installed-dev

# One stamp for each extra. Installing also builds the C modules.
# From 25.2, pip resumes a download that was cut short, as pynini's large wheel can be.
# TORCH goes in first, so that one can choose a build of it without CUDA's gigabytes.
$(VENV)/installed-%: pyproject.toml setup.py $(C_FILES)
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	$(INSTALL) 'pip>=25.2'
	$(if $(filter teacher dev-all,$*),$(INSTALL) $(TORCH))
	FST_TAGGER_REQUIRE_C=1 $(INSTALL) --editable '.[$*]'
	touch $@

demo: $(VENV)/installed-train
	$(TAGGER) compile grammars/en-ptb -o build/en-ptb.fst
	$(TAGGER) verify grammars/en-ptb build/en-ptb.fst
	echo "Book a flight. He witnessed Lennon killed by Chapman." \
		| $(TAGGER) tag -m build/en-ptb.fst

test: setup
	$(BIN)/python -m pytest -n auto --dist loadgroup -m 'not slow'

# The tests of the web and of Spark skip without these programs. After each comes Debian's package.
test-all: $(VENV)/installed-dev-all
	-as_root=$$([ $$(id -u) = 0 ] || echo sudo); \
	for pair in chromium:chromium npm:npm java:default-jre-headless; do \
		command -v $${pair%:*} > /dev/null || { $$as_root apt-get update -qq && \
			$$as_root apt-get install -qq --no-install-recommends $${pair#*:}; } || exit; \
	done
	$(BIN)/python -m pytest -n auto --dist loadgroup

fuzz: setup
	$(BIN)/python -m fuzz $(if $(MINUTES),--minutes $(MINUTES))

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# `en` shares the tables of en-ptb, so its recipe stores it last.
compiled: $(VENV)/installed-train
	for grammar in $(filter-out %.md %/en %/en-chunks,$(wildcard grammars/*)); do \
		$(TAGGER) compile --single $$grammar -o compiled/$$(basename $$grammar .rules).fst || exit; \
	done
	$(BIN)/python -m recipes.english

# Learns the bundled grammars again, and compiles them. Labelling resumes if it is interrupted.
models: $(VENV)/installed-teacher
	$(BIN)/python -m recipes.wordnet
	$(BIN)/python -m recipes.label_english
	$(BIN)/python -m recipes.generated
	for model in en-ptb en-upos en-small; do $(BIN)/python -m recipes.student $$model || exit; done
	$(TAGGER) compile --single grammars/en-ptb -o compiled/en-ptb.fst
	$(BIN)/python -m recipes.english_chunker
	$(BIN)/python -m recipes.english $(EWT)-train.conllu
	$(BIN)/python -m benchmarks.reproduce.roche_schabes
	$(MAKE) compiled

# The npm package and the playground, in build/web.
web: $(VENV)/installed-web
	$(BIN)/python -m web.build

# These three write their results into the docs.
bench: $(VENV)/installed-bench
	$(BIN)/python -m benchmarks.speed
	$(BIN)/python -m benchmarks.web
	$(BIN)/python -m benchmarks.treebanks
	$(BIN)/python -m benchmarks.learned_splitter

accuracy: $(VENV)/installed-bench
	$(BIN)/python -m benchmarks.model_card
	$(BIN)/python -m benchmarks.accuracy
	$(BIN)/python -m benchmarks.adapting
	$(BIN)/python -m benchmarks.chunking

reproduce: $(VENV)/installed-bench
	$(BIN)/python -m benchmarks.reproduce
