"""Learn a bundled grammar from EWT and the teachers' labels: `python -m recipes.student en-ptb`.

The model's folder here has its templates, and what is written rather than learned. Those files
have the syntax of a grammar's, and their lines go at the end of the learned ones.
"""

from __future__ import annotations

import argparse
import gc
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from random import Random

from fst_tagger import Grammar, write_grammar
from fst_tagger.cli.console import ProgressLine
from fst_tagger.compiler.build import build_image
from fst_tagger.formats.files.decoding import read_lines
from fst_tagger.formats.readers.corpus import read_corpus
from fst_tagger.formats.sentence import Sentence
from fst_tagger.grammar.fields import Line
from fst_tagger.grammar.model import Entry
from fst_tagger.grammar.read import parsed_lines
from fst_tagger.grammar.syntax import parse_guesser_rule, parse_rule
from fst_tagger.learn.labels import SAMPLE_TOKENS, Labels
from fst_tagger.learn.learner import RuleOptions, learn_rules, learn_start_tags, training_text
from fst_tagger.learn.templates import TemplateSet, read_templates
from fst_tagger.learn.text import TaggedText
from recipes.corrections import mend_signs, with_whole_compounds
from recipes.data import ROOT, ewt
from recipes.idle_rules import without_idle_rules
from recipes.implied_tags import with_implied_tags
from recipes.label_files import COLUMNS, LABELS, label_names, read_labels
from recipes.name_rules import without_weak_name_rules
from recipes.rare_words import with_rare_words
from recipes.vocabulary import choose_vocabulary

CREDIT = (
    "Learned from UD_English-EWT (commit 15d613d), by Silveira et al. 2014 and the Universal "
    "Dependencies contributors, and from model-labelled text whose sources grammars/README.md "
    "credits. CC BY-SA 4.0."
)
# Each model's column, and the most rules that keep its artifact quick to load.
MODELS = {"en-ptb": ("xpos", 2500), "en-upos": ("upos", 2000)}
# The small model has en-ptb's templates and written words.
SMALL = "en-small"
_SMALL_WORDS, _SMALL_GUESSER, _SMALL_RULES = 13_000, 180, 660
_SMALL_BYTES, _SMALL_STEP = 815_000, 40
_SMALL_SYMBOL_COST, _SMALL_SAMPLE_TOKENS = 0.25, 2_500_000
_GENERATED = "generated"
# Generated sentences use few words, and more of them would distort those words' entries.
_GENERATED_FOR_RULES, _GENERATED_FOR_LEXICON = 0.5, 0.2
_COMPOUNDS_FOR_RULES = 0.25
_LEAST_SCORE, _STRONG = 9, 3
_K_BEST_ADDED = 0.38


def main() -> None:
    parser = argparse.ArgumentParser(description="Learn one of the bundled grammars.")
    parser.add_argument("model", choices=[*MODELS, SMALL], help="the grammar to learn")
    parser.add_argument("--labels", type=Path, default=LABELS, help="the teachers' labels")
    arguments = parser.parse_args()
    gc.disable()  # it would walk millions of sentences again and again, and find nothing
    is_small = arguments.model == SMALL
    folder = Path(__file__).with_name("en-ptb" if is_small else arguments.model)
    column, most = MODELS[folder.name]
    templates = read_templates(folder / "templates.txt")
    sample_tokens = _SMALL_SAMPLE_TOKENS if is_small else SAMPLE_TOKENS
    labels = gather_labels(arguments.labels, column, sample_tokens)
    corpus = read_corpus(ewt("train"), column)
    text = training_text(corpus, labels)
    if is_small:
        grammar = _small_grammar(corpus, labels, text, templates, folder)
    else:
        options = RuleOptions(
            templates, most, _LEAST_SCORE, k_best=True, k_best_added=_K_BEST_ADDED, strong=_STRONG
        )
        start = with_implied_tags(learn_start_tags(text, labels, options, ProgressLine()), column)
        grammar = _credited(learn_rules(start, text, options, ProgressLine()), column)
        grammar = with_rare_words(with_written_lines(grammar, folder), labels.counts())
        grammar = without_idle_rules(without_weak_name_rules(grammar), text)
    write_grammar(grammar, ROOT / "grammars" / arguments.model)


def _small_grammar(
    corpus: Sequence[Sentence],
    labels: Labels,
    text: TaggedText,
    templates: TemplateSet,
    folder: Path,
) -> Grammar:
    """It has no room for shares, written rules or rare words, and gives up rules until it fits."""
    plain = (x for x in templates.templates if all(slot.feature != "share" for slot in x.slots))
    templates = templates._replace(templates=tuple(plain), symbol_cost=_SMALL_SYMBOL_COST)
    options = RuleOptions(templates, _SMALL_RULES, _LEAST_SCORE, guesser_rules=_SMALL_GUESSER)
    options = options._replace(vocabulary=choose_vocabulary(corpus, labels, options, _SMALL_WORDS))
    start = learn_start_tags(text, labels, options, ProgressLine())
    for most in range(_SMALL_RULES, 0, -_SMALL_STEP):
        learned = learn_rules(start, text, options._replace(max_rules=most), ProgressLine())
        grammar = with_written_lines(_credited(learned, "xpos"), folder)
        grammar = without_idle_rules(replace(grammar, rules=learned.rules), text)
        if len(build_image(grammar, single=True)) <= _SMALL_BYTES:
            return grammar
    raise SystemExit(f"{SMALL} passes {_SMALL_BYTES:,} bytes even with {most} rules")


def _credited(grammar: Grammar, column: str) -> Grammar:
    return replace(grammar, settings=replace(grammar.settings, column=column, credit=CREDIT))


def gather_labels(folder: Path, column: str, sample_tokens: int = SAMPLE_TOKENS) -> Labels:
    """The encoder's labels all go to the rules, and the relay's fill the room that is left."""
    labels, chance, n = Labels(sample_tokens), Random(0), COLUMNS.index(column)
    for name in label_names(folder):
        source = name.removesuffix(".strong")
        rank = int(name != source or name == _GENERATED)
        for example in read_labels(folder, name):
            mend_signs(example)
            draw = chance.random() if name == _GENERATED else 0
            if draw < _GENERATED_FOR_LEXICON:
                labels.count(source, example.words, example.columns[n])
            if "HYPH" in example.columns[0]:
                whole = with_whole_compounds(example)
                new = [i for i, word in enumerate(whole.words) if word not in example.words]
                labels.count(source, *([x[i] for i in new] for x in (whole[0], whole[1][n])))
                example = whole if chance.random() < _COMPOUNDS_FOR_RULES else example
            if draw < _GENERATED_FOR_RULES:
                labels.offer(example.words, example.columns[n], rank)
    if not labels:
        raise SystemExit(f"{folder} has no labels; `make models` writes them")
    return labels


def with_written_lines(grammar: Grammar, folder: Path) -> Grammar:
    def lines(name: str) -> Iterator[Line]:
        return parsed_lines(read_lines(folder / name), str(folder / name))

    entries = ([field.text for field in line.fields] for line in lines("written-lexicon.txt"))
    return replace(
        grammar,
        lexicon={
            **(grammar.lexicon or {}),
            **{word: Entry(tuple(tags)) for word, *tags in entries},
        },
        guesser=(*grammar.guesser, *map(parse_guesser_rule, lines("written-guesser.rules"))),
        rules=(*grammar.rules, *(parse_rule(line)[0] for line in lines("written.rules"))),
    )


if __name__ == "__main__":
    main()
