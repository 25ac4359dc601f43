"""The five trainers behind `train`. Each reads its own kind of corpus, and names the column."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from fst_tagger.formats.files.decoding import display_name, files_in
from fst_tagger.formats.readers.chunked import stream_chunked
from fst_tagger.formats.readers.headings import UNIVERSAL_TAGS
from fst_tagger.formats.readers.tagged import Path, check_column, stream_tagged, tagged_sentences
from fst_tagger.formats.sentence import Sentence
from fst_tagger.grammar.checks import tag_set
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.restriction import barred_rules
from fst_tagger.learn.adapting import adapt_grammar
from fst_tagger.learn.chunks import learn_chunker
from fst_tagger.learn.hmm.approximation import approximate_hmm
from fst_tagger.learn.labels import Labels
from fst_tagger.learn.learner import RuleOptions, learn_grammar
from fst_tagger.learn.morphology import add_morphology
from fst_tagger.learn.small_corpora import is_small, learn_from_small_corpus
from fst_tagger.learn.splitter.choosing import add_splitter
from fst_tagger.learn.teachers.function import TagFunction
from fst_tagger.learn.teachers.labelling import DEFAULT_ENCODER, label_raw
from fst_tagger.learn.unsupervised.inputs import read_dictionary, untagged_sentences
from fst_tagger.learn.unsupervised.learner import learn_unsupervised
from fst_tagger.progress import Progress


class Job(NamedTuple):
    """The arguments of `train` that the trainers share."""

    corpus: Any
    column: str | None
    encoding: str | None
    input: str | None
    credit: str
    tags_only: bool
    options: RuleOptions
    progress: Progress
    splitter: str | None = None


def train_chunker(job: Job) -> Grammar:
    corpus = list(stream_chunked(job.corpus, job.encoding, job.input))
    return _named(learn_chunker(corpus, job.options, job.progress), "chunk", job.credit)


def train_unsupervised(job: Job, lexicon: Path, method: str) -> Grammar:
    check_column(job.column or "upos")
    dictionary = read_dictionary(lexicon, job.encoding)
    text = untagged_sentences(job.corpus, job.encoding, job.input)
    grammar = learn_unsupervised(text, dictionary, method, job.options, job.progress)
    likely = "upos" if UNIVERSAL_TAGS.issuperset(tag_set(grammar)) else "xpos"
    return _named(grammar, job.column or likely, job.credit)


def train_from_base(job: Job, base: Grammar) -> Grammar:
    column, credit = job.column or base.settings.column, f"{base.settings.credit} {job.credit}"
    corpus = tagged_sentences(job.corpus, column, job.encoding, job.input)
    grammar = adapt_grammar(base, corpus, job.options, job.progress)
    if job.splitter:
        grammar = add_splitter(grammar, corpus, job.splitter, job.progress)
    return _named(grammar, column, credit.strip())


def train_hmm(job: Job) -> Grammar:
    corpus = tagged_sentences(job.corpus, job.column or "upos", job.encoding, job.input)
    return _finished(approximate_hmm(corpus, job.options, job.progress)[0], corpus, job)


def train_brill(
    job: Job,
    labelled: Path | Iterable[Path],
    raw: Path | Iterable[Path],
    teacher: Path | TagFunction | None,
    work: Path | None,
) -> Grammar:
    """From the corpus, and from whatever other taggers or a teacher have labelled."""
    column, encoding, progress = job.column or "upos", job.encoding, job.progress
    corpus, labels = tagged_sentences(job.corpus, column, encoding, job.input), Labels()
    for path in _paths(labelled):
        progress(f"reading: {display_name(path)}")
        for each in stream_tagged(path, column, encoding, job.input):
            labels.add(os.fspath(path), each.words, each.tags or [])
        labels.check_tags(_tags(corpus), display_name(path))
    if (paths := _paths(raw)) or teacher is not None:
        teacher = DEFAULT_ENCODER if teacher is None else teacher
        taught = label_raw(corpus, paths, teacher, work=work, encoding=encoding, progress=progress)
        for source, words, tags in taught:
            labels.add(source, words, tags)
        labels.check_tags(_tags(corpus), None)
    if job.options.suits_size and not labels and is_small(corpus):
        grammar = learn_from_small_corpus(corpus, job.options, progress)
    else:
        grammar = learn_grammar(corpus, labels, job.options, progress)
    return _finished(_without_barred_rules(grammar), corpus, job)


def _without_barred_rules(grammar: Grammar) -> Grammar:
    """Rules are learned with parts of the lexicon held out, so the whole lexicon may bar a few."""
    barred = {id(rule) for rule, _ in barred_rules(grammar)}
    rules, k_best = (
        tuple(rule for rule in each if id(rule) not in barred)
        for each in (grammar.rules, grammar.k_best)
    )
    return replace(grammar, rules=rules, k_best=k_best)


def _finished(grammar: Grammar, corpus: list[Sentence], job: Job) -> Grammar:
    if not job.tags_only:
        grammar = add_morphology(grammar, corpus, job.progress)
    grammar = add_splitter(grammar, corpus, job.splitter, job.progress)
    is_universal = corpus[0].rows is not None or UNIVERSAL_TAGS.issuperset(_tags(corpus))
    return _named(grammar, job.column or ("upos" if is_universal else "xpos"), job.credit)


def _named(grammar: Grammar, column: str, credit: str) -> Grammar:
    return replace(grammar, settings=replace(grammar.settings, column=column, credit=credit))


def _tags(corpus: list[Sentence]) -> set[str]:
    return {tag for each in corpus for tag in each.tags or () if tag}


def _paths(paths: Path | Iterable[Path]) -> list[Path]:
    """Each file of a folder is a source of its own."""
    listed = [paths] if isinstance(paths, str | os.PathLike) else paths
    return [file for path in listed for file in files_in(path)]
