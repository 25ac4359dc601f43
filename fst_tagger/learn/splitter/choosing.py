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
_MOST_LEARNED_FROM, _MOST_COMPARED_ON = 250_000, 30_000
_RUN = 20  # neighbouring sentences that are kept together in a sample
# To win, the learned splitter must save this share of the English one's errors, and this many.
_CLEAR_SHARE, _CLEAR_COUNT = 0.2, 10
# In a script without spaces, more than this share of the tokens start inside a run of letters.
_UNSPACED_SHARE = 0.2
_SPLIT_IT = "split the text yourself, and tag it with --input tokens"


def add_splitter(
    grammar: Grammar, corpus: Sequence[Sentence], choice: str | None, progress: Progress
) -> Grammar:
    """`choice` is "learned", "english", or None for whichever does better on the corpus."""
    if choice == "english":
        progress(f"{NOTE}raw text will be split as English, as asked")
        return replace(grammar, splitter=None)
    sentences = [tokens for each in corpus if (tokens := written_tokens(each))]
    gold = GoldText(_sample(sentences, _MOST_LEARNED_FROM))
    obstacle = _obstacle(gold)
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
    progress("learning the splitter: tokens, sentences and multiword tokens")
    splitter = learn_splitter(gold if _has_spacing(gold) else GoldText([]))
    progress(f"{NOTE}raw text will be split by a learned splitter ({splitter.summary()}), {reason}")
    return replace(grammar, splitter=splitter)


def _has_spacing(gold: GoldText) -> bool:
    return any(not token.written.is_spaced or token.written.words for token in gold.tokens)


def _obstacle(gold: GoldText) -> str:
    if not _has_spacing(gold):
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
    """Of splitters that are learned from one half and tried on the other, and of the English."""
    sample = _sample(sentences, _MOST_COMPARED_ON)
    halves = GoldText(sample[: len(sample) // 2]), GoldText(sample[len(sample) // 2 :])
    learned = (
        count_errors(held, split_all(Grammar(SETTINGS, splitter=learn_splitter(rest)), held))
        for held, rest in (halves, halves[::-1])
    )
    totals = (map(sum, zip(*each, strict=True)) for each in (learned, map(_english_errors, halves)))
    return Errors(*next(totals)), Errors(*next(totals))


def _english_errors(gold: GoldText) -> Errors:
    found = ([SplitToken(*span) for span in each] for each in split_english(gold.text))
    return count_errors(gold, found)


def _is_better(learned: Errors, english: Errors) -> bool:
    """Words come first. A small lead may be chance, and English text must not lose by it."""

    def is_clear(fewer: int, more: int) -> bool:
        return more - fewer >= max(_CLEAR_COUNT, _CLEAR_SHARE * more)

    if learned.words > english.words:
        return False
    return (
        is_clear(learned.words, english.words)
        or is_clear(learned.sentences, english.sentences)
        or english.respelt > 0  # however few, only a table can give those
    )
