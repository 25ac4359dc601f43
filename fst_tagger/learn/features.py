"""Learn the table of features, by word and tag, and by ending."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping

from fst_tagger.formats.analyses import NO_FEATURES
from fst_tagger.grammar.morphology import Table
from fst_tagger.learn.characters import CHARACTERS
from fst_tagger.learn.endings import by_ending, likeliest_by_ending

_MARGIN = 6  # in tokens, by which a word must beat its ending where context decides


def learn_feature_table(
    tokens: Iterable[tuple[str, str, str]],
    endings_from: Callable[[Mapping[str, Counter[str]]], dict[str, str]] = likeliest_by_ending,
) -> Table:
    """A token is a word in normal form, its tag and its features."""
    seen: dict[str, dict[str, Counter[str]]] = defaultdict(lambda: defaultdict(Counter))
    for word, tag, features in tokens:
        seen[tag][CHARACTERS.lowercase(word)][features] += 1
    words: dict[tuple[str, str], str] = {}
    endings: dict[tuple[str, str], str] = {}
    for tag, counts in seen.items():
        best = {word: each.most_common(1)[0][0] for word, each in counts.items()}
        rules = endings_from(counts)
        guessed = {word: by_ending(rules, word, NO_FEATURES) for word in counts}
        margin = 1 if _words_decide(counts, guessed) else _MARGIN
        endings |= {(ending, tag): features for ending, features in rules.items()}
        for word, features in best.items():
            if counts[word][features] - counts[word][guessed[word]] >= margin:
                words[word, tag] = features
    return Table(words, endings)


def _words_decide(counts: Mapping[str, Counter[str]], guessed: Mapping[str, str]) -> bool:
    """Whether a word that once differs from its ending's rule mostly does so again.

    A noun's gender does. A verb's person does not, and to list it would hide it from the rules.
    """
    lead = 0.0
    for word, each in counts.items():
        for features, count in each.items():
            if features != guessed[word] and each.total() > 1:
                lead += (
                    count * (count - 1 - each[guessed[word]]) / each.total() / (each.total() - 1)
                )
    return lead >= 0
