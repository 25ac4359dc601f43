"""Score a model on tagged text: CoNLL-U, word/TAG, columns, CSV, JSON lines or trees."""

from __future__ import annotations

import argparse
import json
from dataclasses import asdict

from fst_tagger import TaggerError, evaluate, evaluate_baseline, load, train
from fst_tagger.cli import options
from fst_tagger.cli.console import ProgressLine
from fst_tagger.evaluation.baselines.names import NAMES
from fst_tagger.evaluation.scoring import OwnRulesEvaluation, side_by_side
from fst_tagger.formats.files.saving import check_standard_output
from fst_tagger.grammar.own_rules import followed_by
from fst_tagger.models.grammars import model_files
from fst_tagger.models.loading import DEFAULT_MODEL
from fst_tagger.models.reference_engine import reference_tagger

EXAMPLE = "fst-tagger evaluate test.conllu -m en-upos"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "gold",
        nargs="+",
        metavar="GOLD",
        help="tagged files or folders that hold the right answers",
    )
    add("-m", "--model", help=f"{options.MODEL_HELP} (default: {DEFAULT_MODEL})")
    options.add_own_rules(parser)
    options.add_corpus_input(parser)
    options.add_column(parser, "the model's")
    add("--k-best", action="store_true", help="a token is right if any of its tags is")
    add(
        "--from-text",
        action="store_true",
        help="split CoNLL-U's raw text too, and score tokens, sentences, words and every column",
    )
    add("--json", action="store_true", help="print one JSON object")
    add(
        "--baseline",
        action="append",
        default=[],
        choices=NAMES,
        metavar="NAME",
        help=f"score a stochastic tagger too: {', '.join(NAMES)}",
    )
    add(
        "--train",
        action="append",
        metavar="CORPUS",
        help="what baselines learn from; without -m, a grammar is learned from it too",
    )
    options.add_encoding(parser)


def run(arguments: argparse.Namespace) -> None:
    if arguments.from_text and (arguments.baseline or arguments.k_best):
        cause = "--from-text scores the best answer of a model that splits text"
        raise TaggerError(f"{cause}; leave out --baseline and --k-best")
    if arguments.baseline and not arguments.train:
        raise TaggerError("a baseline has to be trained; name its corpus with --train")
    if arguments.train and arguments.model and not arguments.baseline:
        raise TaggerError("nothing would learn from --train; add --baseline, or leave out -m")
    if arguments.baseline and "-" in (*arguments.gold, *arguments.train):
        raise TaggerError("each baseline reads the corpus again; name a file in place of `-`")
    corpora = options.named_files(arguments.gold, arguments.train, arguments.rules)
    check_standard_output(corpora + model_files(arguments.model or DEFAULT_MODEL))
    column, k_best = arguments.column, arguments.k_best
    reading = {"encoding": arguments.encoding, "input": arguments.input}
    if arguments.train and not arguments.model:
        grammar = train(
            arguments.train,
            column=column,
            k_best=k_best,
            tags_only=bool(arguments.baseline),
            progress=ProgressLine(),
            **reading,
        )
        tagger = reference_tagger(followed_by(grammar, arguments.rules))
    else:
        tagger = load(arguments.model or DEFAULT_MODEL, rules=arguments.rules)
    if arguments.from_text:
        # With --train, the column has chosen what is learned.
        column = None if arguments.train else column
        scores = evaluate(arguments.gold, tagger, column=column, from_text=True, **reading)
        print(json.dumps(asdict(scores), indent=2) if arguments.json else scores)
        return
    column = column or tagger.column
    result = evaluate(arguments.gold, tagger, column=column, k_best=k_best, **reading)
    baselines = {
        name: evaluate_baseline(arguments.gold, name, arguments.train, column=column, **reading)
        for name in arguments.baseline
    }
    if arguments.json:
        more = {"baselines": {name: asdict(each) for name, each in baselines.items()}}
        print(json.dumps(asdict(result) | (more if baselines else {}), indent=2))
    else:
        print(side_by_side({"rules": result} | baselines) if baselines else result)
        if baselines and isinstance(result, OwnRulesEvaluation):
            print("", result.of_own_rules(), sep="\n")
