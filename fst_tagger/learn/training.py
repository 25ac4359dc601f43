"""Learn a grammar that fits one machine. The learner is imported only when it is called."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from fst_tagger.errors import TaggerError
from fst_tagger.extras import needing_extras
from fst_tagger.formats.decoding import read_lines
from fst_tagger.formats.plain import read_tokens
from fst_tagger.formats.sentence import Sentence
from fst_tagger.formats.tagged import Corpus, Path, tagged_sentences
from fst_tagger.grammar.model import Grammar
from fst_tagger.learn.templates import read_built_in, read_templates
from fst_tagger.limits import DEFAULT_STATES, MAX_RULES
from fst_tagger.progress import Progress, silent
from fst_tagger.text.characters import normalize

# Weaker rules would gain a tenth of a point on a large corpus, and take minutes to compile.
LOWEST_DEFAULT_SCORE, TOKENS_PER_SCORE = 2, 300_000
_UNIVERSAL_TAGS = frozenset(
    "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split()
)


def train(
    corpus: Corpus,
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
) -> Grammar:
    """Learn a lexicon, a guesser and rules from files, or from sentences of (word, tag) pairs.

    The list ends before the rule that would take its machine past `max_states`. Without that, the
    default templates keep to the compiler's default budget, and others are not checked.
    """
    if (min_score is not None and min_score < 1) or (max_rules or 0) < 0:
        raise TaggerError("the least score must be 1 or more, and the most rules 0 or more")
    with needing_extras("training"):
        from fst_tagger.compiler.build import check_budget, rules_in_one_machine
        from fst_tagger.learn.learner import learn_start_tags
        from fst_tagger.learn.text import TaggedText
    if max_states is None and templates == "default":
        max_states = DEFAULT_STATES
    if max_states is not None:
        check_budget(max_states)
    chosen = read_templates(templates, encoding)
    progress("reading: the corpus")
    sentences = tagged_sentences(corpus, column or "upos", encoding)
    bigrams = _bigrams(read_tokens(read_lines(untagged, encoding)) if untagged else ())

    text = TaggedText(sentences)
    grammar, learner = learn_start_tags(text, chosen.restricted, bigrams, progress)
    column = column or ("upos" if _is_universal(sentences, text.tags[1:]) else "xpos")
    most = MAX_RULES if max_rules is None else min(max_rules, MAX_RULES)
    min_score = min_score or max(LOWEST_DEFAULT_SCORE, len(text.word) // TOKENS_PER_SCORE)
    rules = learner.rules(chosen.templates, most, min_score)
    settings = replace(grammar.settings, column=column, credit=credit)
    grammar = replace(grammar, settings=settings, rules=rules)

    fitting = rules_in_one_machine(grammar, max_states, progress) if max_states else len(rules)
    if fitting < len(rules):
        progress(f"stopping: only {fitting} of {len(rules)} rules fit {max_states:,} states")
        grammar = replace(grammar, rules=learner.rules(chosen.templates, fitting, min_score))
    if k_best:
        added = learner.k_best_rules(read_built_in("k-best").templates, MAX_RULES - fitting)
        grammar = replace(grammar, k_best=added)
    return grammar


def _bigrams(sentences: Iterable[Sentence]) -> set[tuple[str, str]]:
    return {pair for each in sentences for pair in pairwise(map(normalize, each.words))}


def _is_universal(sentences: Sequence[Sentence], tags: Sequence[str]) -> bool:
    is_conllu = sentences[0].rows is not None
    return is_conllu or _UNIVERSAL_TAGS.issuperset(tags)
