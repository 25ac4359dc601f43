"""Fill the slots of `patterns.txt` with the words that labelled text has in such places.

Sentences made of these mean nothing. But rules learned from them hold for any word, while those
from the few words of `words.txt` tend to name them.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from fst_tagger.learn.teachers.examples import Example
from recipes.inflection import inflect

# A word is drawn in proportion to this power of its count, so that rare words get their turn.
_FLATTENING = 0.6
_LEAST_COUNT = 2
# Each list stands for these slots, and its words must have been seen in this form too.
_LISTS = {
    "noun": (("noun", "event", "place"), "NNS"),
    "mass": (("mass",), "NN"),
    "modifier": (("modifier",), "NN"),
    "adjective": (("adjective", "any_adjective"), "JJ"),
    "state": (("state",), "JJ"),
    "transitive": (("verb", "any_verb", "news", "involve"), "VBN"),
    "intransitive": (("happen", "behave"), "VBD"),
}
_AUXILIARIES = ("be", "have", "do")


def harvest_words(examples: Iterable[Example]) -> dict[str, list[str]]:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    seen: set[tuple[str, str]] = set()
    for words, (tags, _) in examples:
        seen.update(zip(words, tags, strict=True))
        for word, *around in zip(words, ["", *tags], tags, [*tags[1:], "."], strict=False):
            if len(word) > 2 and word.isalpha() and word.islower() and word not in _AUXILIARIES:
                for name in _lists_of(*around):
                    counts[name][word] += 1
    return {
        slot: words
        for name, (slots, form) in _LISTS.items()
        if (words := [*_by_count(counts[name], form, seen)])
        for slot in slots
    }


def _lists_of(before: str, tag: str, after: str) -> Iterator[str]:
    if tag == "NN" and after.startswith("NN"):
        yield "modifier"
    elif tag == "NN" and before in ("DT", "PRP$"):
        yield "noun"
    elif tag == "NN" and before.startswith("VB"):
        yield "mass"
    elif tag == "JJ" and after.startswith("NN"):
        yield "adjective"
    elif tag == "JJ" and after == ".":
        yield "state"
    elif tag in ("VB", "VBP") and after in ("DT", "PRP$"):
        yield "transitive"
    elif tag in ("VB", "VBP") and after in (".", "IN", "RB"):
        yield "intransitive"


def _by_count(counts: Counter[str], form: str, seen: set[tuple[str, str]]) -> Iterator[str]:
    for word, count in sorted(counts.items()):
        if count >= _LEAST_COUNT and (inflect(word, form), form) in seen:
            yield from [word] * round(count**_FLATTENING)
