"""Give a word the tags that its other forms imply, though the texts never show it with them.

Texts that have `ferries` only as a noun may have `ferried`, so it can be a verb too. Such a tag
gets no share, so a rule needs a strong context to choose it.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

from fst_tagger.grammar.model import Entry
from fst_tagger.learn.learner import Start
from recipes.inflection import in_column, inflect

_AUXILIARIES = ("be", "have", "do")


def with_implied_tags(start: Start, column: str) -> Start:
    """Both the lexicon and the tokens that the rules will learn from."""
    lexicon = start.grammar.lexicon or {}
    implied: dict[str, dict[str, None]] = {}
    for word, tag in _forms(lexicon, column):
        implied.setdefault(word, {})[in_column(tag, column)] = None

    def completed(word: str, entry: Entry) -> Entry:
        return entry._replace(
            tags=tuple(dict.fromkeys([*entry.tags, *implied.get(word.lower(), ())]))
        )

    tokens = [
        token._replace(allowed=token.allowed.union(implied.get(token.caseless or "", ())))
        for token in start.tokens
    ]
    whole = {word: completed(word, entry) for word, entry in lexicon.items()}
    return start._replace(grammar=replace(start.grammar, lexicon=whole), tokens=tokens)


def _forms(lexicon: Mapping[str, Entry], column: str) -> Iterator[tuple[str, str]]:
    def can(word: str, *tags: str) -> bool:
        return word in lexicon and any(in_column(tag, column) in lexicon[word].tags for tag in tags)

    for word, entry in lexicon.items():
        if len(word) < 3 or not (word.isalpha() and word.islower()) or word in _AUXILIARIES:
            continue
        if entry.tags[0] not in (in_column(tag, column) for tag in ("NN", "JJ", "VB", "VBP")):
            continue
        past, ing = inflect(word, "VBD"), inflect(word, "VBG")
        if can(word, "VB", "VBP") + can(past, "VBD", "VBN") + can(ing, "VBG") >= 2:
            for tag in "VB", "VBP", "VBZ", "VBD", "VBN", "VBG":
                yield inflect(word, tag), tag
        if can(word, "NN") and can(inflect(word, "NNS"), "VBZ"):
            yield inflect(word, "NNS"), "NNS"
