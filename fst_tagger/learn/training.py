"""Learn a grammar that fits one machine. The learner is imported only when it is called."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import cast

from fst_tagger.errors import TaggerError
from fst_tagger.extras import needing_extras
from fst_tagger.formats.files.decoding import display_name, files_in, read_lines
from fst_tagger.formats.readers.chunked import stream_chunked
from fst_tagger.formats.readers.headings import UNIVERSAL_TAGS
from fst_tagger.formats.readers.plain import read_tokens
from fst_tagger.formats.readers.tagged import (
    Corpus,
    Path,
    check_column,
    stream_tagged,
    tagged_sentences,
)
from fst_tagger.formats.sentence import Sentence
from fst_tagger.grammar.checks import tag_set
from fst_tagger.grammar.model import Grammar
from fst_tagger.learn.characters import CHARACTERS
from fst_tagger.learn.labels import Labels
from fst_tagger.learn.methods import choose_method, labels_templates
from fst_tagger.learn.teachers.function import TagFunction
from fst_tagger.learn.teachers.labelling import DEFAULT_ENCODER, label_raw
from fst_tagger.learn.templates import read_built_in, read_templates
from fst_tagger.limits import DEFAULT_STATES
from fst_tagger.models.grammars import read_grammar
from fst_tagger.progress import Progress, silent


def train(
    corpus: Corpus | Iterable[Iterable[str]],
    *,
    column: str | None = None,
    templates: Path = "default",
    max_rules: int | None = None,
    min_score: int | None = None,
    max_states: int | None = None,
    k_best: bool = False,
    untagged: Path | None = None,
    credit: str = "",
    encoding: str | None = None,
    progress: Progress = silent,
    raw: Path | Iterable[Path] = (),
    teacher: Path | TagFunction | None = None,
    labelled: Path | Iterable[Path] = (),
    work: Path | None = None,
    input: str | None = None,
    base: Grammar | Path | None = None,
    method: str | None = None,
    unsupervised: bool = False,
    lexicon: Path | None = None,
    tags_only: bool = False,
) -> Grammar:
    """Learn a lexicon, a guesser and rules from files, or from sentences of (word, tag) pairs.

    The list ends before the rule that would take its machine past `max_states`. Without that, the
    default templates keep to the compiler's default budget, and others are not checked.

    It also learns from `labelled` files, which another tagger has tagged, and from `raw` text.
    That is labelled by the `teacher`: an encoder's name or folder, or a function from a list of
    sentences to their tags. What is done of that work is kept in the folder `work`.

    With a `base`, which is a grammar or a bundled model's name, it adds words and rules to that.

    It learns lemmas and features too where CoNLL-U has them, unless it is to learn `tags_only`.

    With `column="chunk"` it learns a chunker, from files or from (word, tag, label) triples.

    `input` names the format of the tagged files. A word whose tag is `_` is only context.

    If `unsupervised`, the corpus is untagged, as files or lists of words, and the file `lexicon`
    has each word's possible tags. `method` is "tbl" or "hmm".
    """
    if (min_score is not None and min_score < 1) or (max_rules or 0) < 0:
        raise TaggerError("the least score must be 1 or more, and the most rules 0 or more")
    has_more = bool(raw or labelled) or teacher is not None or base is not None
    method = choose_method(method, unsupervised, lexicon is not None, has_more)
    with needing_extras("training"):
        from fst_tagger.compiler.build import check_budget
        from fst_tagger.learn.adapting import adapt_grammar
        from fst_tagger.learn.chunks import learn_chunker
        from fst_tagger.learn.hmm.approximation import approximate_hmm
        from fst_tagger.learn.learner import RuleOptions, learn_grammar
        from fst_tagger.learn.morphology import add_morphology
        from fst_tagger.learn.unsupervised.inputs import read_dictionary, untagged_sentences
        from fst_tagger.learn.unsupervised.learner import learn_unsupervised
    if max_states is None and templates == "default":
        max_states = DEFAULT_STATES
    if max_states is not None:
        check_budget(max_states)
    is_distilled = templates == "default" and bool(raw or labelled)
    chosen = read_templates("distilled" if is_distilled else templates, encoding)
    if templates == "default" and (unsupervised or method == "hmm"):
        chosen = labels_templates(unsupervised)
    options = RuleOptions(chosen, max_rules, min_score, max_states, k_best)
    progress("reading: the corpus")
    if column == "chunk":
        if base or raw or labelled or untagged or teacher or k_best or lexicon or method != "tbl":
            remedy = "choose only its templates and its size"
            raise TaggerError(f"a chunker is learned afresh, from its corpus alone; {remedy}")
        if templates == "default":
            options = options._replace(templates=read_built_in("chunks"))
        chunked = list(stream_chunked(cast(Corpus, corpus), encoding, input))
        return _named(learn_chunker(chunked, options, progress), column, credit)
    bigrams = _bigrams(read_tokens(read_lines(untagged, encoding)) if untagged else ())
    if lexicon is not None:
        check_column(column or "upos")
        dictionary = read_dictionary(lexicon, encoding)
        text = untagged_sentences(corpus, encoding, input)
        grammar = learn_unsupervised(text, dictionary, method, options, bigrams, progress)
        column = column or ("upos" if UNIVERSAL_TAGS.issuperset(tag_set(grammar)) else "xpos")
        return _named(grammar, column, credit)
    corpus = cast(Corpus, corpus)
    if base is not None:
        if raw or labelled or untagged or teacher is not None:
            others = "--raw, --teacher, --labelled and --untagged"
            raise TaggerError(f"--from learns from the corpus alone; leave out {others}")
        base = base if isinstance(base, Grammar) else read_grammar(base)
        column, credit = column or base.settings.column, f"{base.settings.credit} {credit}".strip()
        sentences = tagged_sentences(corpus, column, encoding, input)
        return _named(adapt_grammar(base, sentences, options, progress), column, credit)
    sentences = tagged_sentences(corpus, column or "upos", encoding, input)
    tags = {tag for each in sentences for tag in each.tags or () if tag}

    labels = Labels()
    for path in _paths(labelled):
        progress(f"reading: {display_name(path)}")
        for each in stream_tagged(path, column or "upos", encoding, input):
            labels.add(os.fspath(path), each.words, each.tags or [])
        labels.check_tags(tags, display_name(path))
    if (paths := _paths(raw)) or teacher is not None:
        chosen_teacher = DEFAULT_ENCODER if teacher is None else teacher
        for taught in label_raw(
            sentences, paths, chosen_teacher, work=work, encoding=encoding, progress=progress
        ):
            labels.add(*taught)
        labels.check_tags(tags, None)

    if method == "hmm":
        grammar, _ = approximate_hmm(sentences, options, bigrams, progress)
    else:
        grammar = learn_grammar(sentences, labels, options, bigrams, progress)
    if not tags_only:
        grammar = add_morphology(grammar, sentences, progress)
    column = column or ("upos" if _is_universal(sentences, tags) else "xpos")
    return _named(grammar, column, credit)


def _named(grammar: Grammar, column: str, credit: str) -> Grammar:
    return replace(grammar, settings=replace(grammar.settings, column=column, credit=credit))


def _paths(paths: Path | Iterable[Path]) -> list[Path]:
    """Each file of a folder is a source of its own."""
    listed = [paths] if isinstance(paths, str | os.PathLike) else paths
    return [file for path in listed for file in files_in(path)]


def _bigrams(sentences: Iterable[Sentence]) -> set[tuple[str, str]]:
    return {pair for each in sentences for pair in pairwise(map(CHARACTERS.normalize, each.words))}


def _is_universal(sentences: Sequence[Sentence], tags: Iterable[str]) -> bool:
    is_conllu = sentences[0].rows is not None
    return is_conllu or UNIVERSAL_TAGS.issuperset(tags)
