"""Give a grammar the splitter that suits its corpus, and say which that is."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from fst_tagger.formats.sentence import Sentence
from fst_tagger.grammar.model import Grammar
from fst_tagger.learn.splitter.errors import Errors, count_errors
from fst_tagger.learn.splitter.gold import GoldText, Written, written_tokens
from fst_tagger.learn.splitter.learner import learn_splitter
from fst_tagger.learn.splitter.rule_list import SETTINGS
from fst_tagger.learn.splitter.sentence_rules import split_all
from fst_tagger.progress import NOTE, Progress
from fst_tagger.reference_splitter import SplitToken
from fst_tagger.text.sentences import split as split_english

Sentences = Sequence[Sequence[Written]]
# In tokens. More would take longer, and change little.
_MOST_LEARNED_FROM, _MOST_COMPARED_ON = 250_000, 20_000
_ENOUGH_HELD_OUT = 4000  # with fewer, each half of the sample is held out in turn
_RUN = 20  # neighbouring sentences that are kept together in a sample
# To win, the learned splitter must save this share of the English one's errors, and this many.
_CLEAR_SHARE, _CLEAR_COUNT = 0.2, 10
# In a script without spaces, more than this share of the tokens start inside a run of letters.
_UNSPACED_SHARE = 0.2
_POOR_SHARE = 0.1  # errors of words, for each token
_SPLIT_IT = "split the text yourself, and tag it with --input tokens"


def add_splitter(
    grammar: Grammar, corpus: Sequence[Sentence], choice: str | None, progress: Progress
) -> Grammar:
    """`choice` is "learned", "english", or None for whichever does better on the corpus."""
    if choice == "english":
        progress(f"{NOTE}raw text will be split as English, as asked")
        return replace(grammar, splitter=None)
    sentences = [tokens for each in corpus if (tokens := written_tokens(each))]
    if not any(not token.is_spaced or token.words for each in sentences for token in each):
        sentences = []  # text that was spaced out afterwards shows nothing of the raw text
    obstacle = _obstacle(GoldText(_sample(sentences, _MOST_COMPARED_ON)))
    if choice is None and obstacle:
        progress(f"{NOTE}raw text will be split as English, since {obstacle}")
        return grammar
    reason = f"as asked, but {obstacle}" if obstacle else "as asked"
    if choice is None:
        progress("learning the splitter: comparing it with the English one")
        learned, english = _held_out_errors(sentences)
        if not _is_better(learned, english):
            cause = "which does as well on the corpus; --splitter learned would learn one"
            progress(f"{NOTE}raw text will be split by the English splitter, {cause}")
            return grammar
        reason = "which suits the corpus better than the English one"
        if learned.words > _POOR_SHARE * learned.tokens >= _CLEAR_COUNT:
            reason += f", but it got many held-out words wrong; for better, {_SPLIT_IT}"
    progress("learning the splitter: tokens, sentences and multiword tokens")
    splitter = learn_splitter(GoldText(_sample(sentences, _MOST_LEARNED_FROM)))
    progress(f"{NOTE}raw text will be split by a learned splitter ({splitter.summary()}), {reason}")
    return replace(grammar, splitter=splitter)


def _obstacle(gold: GoldText) -> str:
    if not gold.tokens:
        return (
            "the corpus shows no spacing to learn from; for another language, train on CoNLL-U "
            f"that has `# text` or SpaceAfter=No, or {_SPLIT_IT}"
        )
    starts = {unit.start for units in gold.chunks for unit in units}
    if len(gold.starts.keys() - starts) > _UNSPACED_SHARE * len(gold.tokens):
        return f"no splitter here finds the words of a script without spaces; {_SPLIT_IT}"
    return ""


def _sample(sentences: Sentences, most_tokens: int) -> Sentences:
    step = -(-sum(map(len, sentences)) // most_tokens)
    return [each for number, each in enumerate(sentences) if number // _RUN % step == 0]


def _held_out_errors(sentences: Sentences) -> tuple[Errors, Errors]:
    """Of a splitter that is learned from one half and tried on the other, and of the English."""
    sample = _sample(sentences, _MOST_COMPARED_ON)
    halves = GoldText(sample[: len(sample) // 2]), GoldText(sample[len(sample) // 2 :])
    learned = english = Errors()
    for rest, held in halves, halves[::-1]:
        if learned.tokens < _ENOUGH_HELD_OUT:
            found = split_all(Grammar(SETTINGS, splitter=learn_splitter(rest)), held)
            learned = learned.plus(count_errors(held, found))
            english = english.plus(_english_errors(held))
    return learned, english


def _english_errors(gold: GoldText) -> Errors:
    found = ([SplitToken(*span) for span in each] for each in split_english(gold.text))
    return count_errors(gold, found)


def _is_better(learned: Errors, english: Errors) -> bool:
    """Words come first. A small lead may be chance, and English text must not lose by it."""

    def is_clear(fewer: int, more: int) -> bool:
        return more - fewer >= max(_CLEAR_COUNT, _CLEAR_SHARE * more)

    if learned.words > english.words:
        is_near = not is_clear(english.words, learned.words)
        return is_near and is_clear(learned.sentences + learned.words, english.sentences)
    return (
        is_clear(learned.words, english.words)
        or is_clear(learned.sentences, english.sentences)
        or english.respelt > 0  # however few, only a table can give those
    )
