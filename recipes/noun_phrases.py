"""Base noun phrases, from the trees of Universal Dependencies. docs/using/chunking.md defines them.

    [My sister 's two old dogs] bark at [the man] from [New York] and [his cat]

A phrase is a nominal head, the modifiers before it, and the rest of its name or number after it.
Heads nearer the root choose first, so a noun inside such a phrase heads none of its own.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from fst_tagger.formats.iob import Chunk
from fst_tagger.formats.readers.conllu import is_word
from fst_tagger.formats.sentence import Sentence

_NOMINAL_TAGS = {"NOUN", "PROPN", "PRON", "NUM"}
# These head a phrase only in a noun's role: `[this] is [the best] of [them]`, `[$ 5]`.
_STAND_IN_TAGS = {"DET", "ADJ", "SYM"}
_NOMINAL_ROLES = {"nsubj", "obj", "iobj", "obl", "nmod", "appos"}
_BEFORE = {"det", "det:predet", "amod", "compound", "nummod", "nmod:poss", "nmod:desc"}
_AFTER = {"flat", "goeswith", "nummod", "compound", "nmod:desc"}
# No phrase reaches past a dependent in one of these roles, or takes a modifier that holds one.
_BARRIERS = {"nsubj", "cop", "aux", "mark", "acl", "advcl", "appos", "parataxis"}


class _Word(NamedTuple):
    upos: str
    xpos: str
    head: int  # -1 for the root
    relation: str

    @property
    def role(self) -> str:
        return self.relation.partition(":")[0]


def noun_phrases(sentence: Sentence) -> list[Chunk]:
    rows = [row for row in sentence.rows or () if is_word(row, sentence.fields)]
    words = [_Word(row[3], row[4], int(row[6]) - 1, row[7]) for row in rows]

    @cache
    def children(head: int) -> list[int]:
        return [place for place, word in enumerate(words) if word.head == head]

    def subtree(head: int) -> Iterator[int]:
        yield head
        for child in children(head):
            yield from subtree(child)

    def stays_outside(child: int) -> bool:
        inside = [words[place] for place in subtree(child)]
        is_hyphenated = any(word.xpos == "HYPH" for word in inside)
        has_preposition = any(word.role == "case" and word.xpos != "POS" for word in inside)
        return any(w.role in _BARRIERS for w in inside) or (has_preposition and not is_hyphenated)

    def reach(dependents: Iterable[int], relations: set[str], past_others: bool) -> Iterator[int]:
        """The words that join a head, given its dependents on one side from the nearest on."""
        for child in dependents:
            word = words[child]
            if stays_outside(child) or word.role == "cc":
                return
            if word.relation in relations:
                yield from (x for x in subtree(child) if words[x].upos != "PUNCT")
            elif not past_others and word.xpos != "HYPH":
                return

    phrases: list[Chunk] = []
    taken: set[int] = set()
    for head in subtree(children(-1)[0]):
        if head in taken or not _is_nominal(words[head]):
            continue
        before = reach((x for x in reversed(children(head)) if x < head), _BEFORE, True)
        after = reach((x for x in children(head) if x > head), _AFTER, False)
        members = [head, *before, *after]
        span = range(min(members), max(members) + 1)
        if not taken.isdisjoint(span):  # the tree's arcs cross
            span = range(head, head + 1)
        taken.update(span)
        phrases.append(Chunk("NP", span.start, span.stop))
    return sorted(phrases)


def _is_nominal(word: _Word) -> bool:
    if word.upos in _STAND_IN_TAGS:
        return word.role in _NOMINAL_ROLES or word.xpos in ("$", "NN")
    return word.upos in _NOMINAL_TAGS and word.xpos != "LS"
