"""Learn the table of features, by word and tag, and by ending."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping

from fst_tagger.formats.analyses import NO_FEATURES
from fst_tagger.grammar.morphology import Table
from fst_tagger.learn.characters import CHARACTERS
from fst_tagger.learn.endings import by_ending, likeliest_by_ending

Counts = Mapping[str, Counter[str]]  # how often each word of one tag has which features


def learn_feature_table(
    tokens: Iterable[tuple[str, str, str]],
    endings_from: Callable[[Counts], dict[str, str]] = likeliest_by_ending,
    margin_for: Callable[[Counts, Mapping[str, str]], int] = lambda counts, guessed: 1,
) -> Table:
    """A token is a word in normal form, its tag and its features.

    A word is listed if it beats what its ending says by the margin, in tokens.
    """
    seen: dict[str, dict[str, Counter[str]]] = defaultdict(lambda: defaultdict(Counter))
    for word, tag, features in tokens:
        seen[tag][CHARACTERS.lowercase(word)][features] += 1
    words: dict[tuple[str, str], str] = {}
    endings: dict[tuple[str, str], str] = {}
    for tag, counts in seen.items():
        best = {word: each.most_common(1)[0][0] for word, each in counts.items()}
        rules = endings_from(counts)
        guessed = {word: by_ending(rules, word, NO_FEATURES) for word in counts}
        margin = margin_for(counts, guessed)
        endings |= {(ending, tag): features for ending, features in rules.items()}
        for word, features in best.items():
            if counts[word][features] - counts[word][guessed[word]] >= margin:
                words[word, tag] = features
    return Table(words, endings)
