"""Learn a grammar from tagged text: CoNLL-U, word/TAG, columns, CSV, JSON lines or trees."""

from __future__ import annotations

import argparse
import os
from dataclasses import replace
from typing import Any

from fst_tagger import evaluate, read_grammar, train, write_grammar
from fst_tagger.cli import options
from fst_tagger.cli.console import ProgressLine, say
from fst_tagger.evaluation.scoring import side_by_side
from fst_tagger.formats.files.saving import protecting
from fst_tagger.formats.readers.chunked import stream_chunked
from fst_tagger.formats.readers.tagged import tagged_sentences
from fst_tagger.grammar.write import check_replaceable
from fst_tagger.learn.teachers.labelling import DEFAULT_ENCODER
from fst_tagger.learn.templates import BUILT_IN, LOWEST_DEFAULT_SCORE, TOKENS_PER_SCORE
from fst_tagger.learn.training import METHODS, SPLITTERS
from fst_tagger.limits import DEFAULT_STATES

EXAMPLE = "fst-tagger train train.conllu --column xpos --dev dev.conllu -o my-grammar"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("corpus", nargs="+", metavar="CORPUS", help="the tagged files or folders to learn from")
    options.add_grammar_output(parser)
    options.add_corpus_input(parser)
    options.add_column(parser, "upos, or that of --from")
    add(
        "--from",
        dest="base",
        metavar="MODEL",
        help="add words and rules to this bundled model or grammar, rather than start afresh",
    )
    add(
        "--templates",
        default="default",
        metavar="NAME",
        help=f"the shapes that rules may take: {', '.join(BUILT_IN)} or a file",
    )
    add("--max-rules", type=options.natural, metavar="N", help="stop after N contextual rules")
    add(
        "--min-score",
        type=options.positive,
        metavar="N",
        help="stop when no rule gains this much "
        f"(default: 1 for every {TOKENS_PER_SCORE:,} tokens, and at least {LOWEST_DEFAULT_SCORE})",
    )
    add(
        "--max-states",
        type=options.positive,
        metavar="N",
        help=f"fit one machine of this size (default templates: {DEFAULT_STATES})",
    )
    add("--dev", metavar="FILE", help="report accuracy on this corpus, which is not learned from")
    add("--k-best", action="store_true", help="also learn rules that add second choices")
    add("--tags-only", action="store_true", help="learn no lemmas or features from CoNLL-U")
    add(
        "--splitter",
        choices=SPLITTERS,
        help="how the model splits raw text: as learned from CoNLL-U's spacing, or as English "
        "(default: the better on the corpus, or that of --from)",
    )
    add("--untagged", metavar="FILE", help="tokenized text, for guessing words by their neighbours")
    add("--credit", default="", metavar="TEXT", help="the corpus's source, kept with the model")
    files: dict[str, Any] = {"nargs": "+", "action": "extend", "default": [], "metavar": "FILE"}
    add("--raw", help="plain text for a teacher to label, and to learn from too", **files)
    add(
        "--teacher",
        metavar="MODEL",
        help=f"the Hugging Face encoder, by name or folder, for --raw (default: {DEFAULT_ENCODER})",
    )
    add("--labelled", help="text that another tagger has tagged, to learn from too", **files)
    add("--unsupervised", action="store_true", help="the corpus has tokens only; needs --lexicon")
    add("--lexicon", metavar="FILE", help="for --unsupervised: a word and its tags on each line")
    add(
        "--method",
        choices=METHODS,
        help="Brill's learner, or rules that imitate a hidden Markov model "
        "(default: tbl, or hmm with --unsupervised)",
    )
    options.add_encoding(parser)


def run(arguments: argparse.Namespace) -> None:
    column, encoding = arguments.column, arguments.encoding
    base = read_grammar(arguments.base) if arguments.base else None
    with protecting(_inputs(arguments)):
        check_replaceable(arguments.output)
    column = column or (base.settings.column if base else None)
    dev, chunked_dev = [], []
    if arguments.dev and column == "chunk":
        chunked_dev = [
            x.triples() for x in stream_chunked(arguments.dev, encoding, arguments.input)
        ]
    elif arguments.dev:
        dev = tagged_sentences(arguments.dev, column or "upos", encoding, arguments.input)
    grammar = train(
        arguments.corpus,
        column=column,
        templates=arguments.templates,
        max_rules=arguments.max_rules,
        min_score=arguments.min_score,
        max_states=arguments.max_states,
        k_best=arguments.k_best,
        untagged=arguments.untagged,
        credit=arguments.credit,
        encoding=encoding,
        progress=ProgressLine(),
        raw=arguments.raw,
        teacher=arguments.teacher,
        labelled=arguments.labelled,
        work=f"{os.path.abspath(arguments.output)}.work",
        input=arguments.input,
        method=arguments.method,
        unsupervised=arguments.unsupervised,
        lexicon=arguments.lexicon,
        base=base,
        tags_only=arguments.tags_only,
        splitter=arguments.splitter,
    )
    write_grammar(grammar, arguments.output)
    say(f"{arguments.output}: {grammar.summary()}")
    if chunked_dev:
        say(f"On {arguments.dev}: {evaluate(chunked_dev, grammar)}")
    if dev:
        pairs = [[(w, t or "_") for w, t in zip(x.words, x.tags or (), strict=True)] for x in dev]
        results = {
            "start tags": evaluate(pairs, replace(grammar, rules=())),
            "all rules": evaluate(pairs, grammar),
        }
        if grammar.k_best:
            results["k-best"] = evaluate(pairs, grammar, k_best=True)
        say(f"On {arguments.dev}:\n{side_by_side(results)}")


def _inputs(arguments: argparse.Namespace) -> list[str]:
    texts = arguments.corpus, arguments.dev, arguments.raw, arguments.labelled, arguments.untagged
    templates = None if arguments.templates in BUILT_IN else arguments.templates
    return options.named_files(*texts, arguments.lexicon, templates)
