"""A rule for a bare list that changes one token of a tagged sentence, and no other."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from fst_tagger import reference
from fst_tagger.grammar.model import Grammar, Settings
from fst_tagger.grammar.rules import EDGE, Condition, Rule
from fst_tagger.limits import MAX_CONDITIONS, MAX_OFFSET

# The nearest first, and the left before the right, for which a machine must wait.
_OFFSETS = [sign * distance for distance in range(1, MAX_OFFSET + 1) for sign in (-1, 1)]


def suggest_rule(
    settings: Settings,
    words: Sequence[str],
    tags: Sequence[str],
    position: int,
    tag: str,
    changing: Collection[int] = (),
) -> Rule | None:
    """None if the sentence repeats itself further than a rule can see.

    The rule names the word and a neighbour, and more only to tell the token from others. It holds
    whether or not the tokens that are `changing` have been given the tag by then.
    """
    bare = Grammar(settings)
    tokens = reference.look_up_all(bare, words, tags)
    later = [tag if i == position or i in changing else old for i, old in enumerate(tags)]

    def holds(test: Condition, i: int) -> list[bool]:
        normal = replace(test, values=(_normal(bare, test),))
        return [reference.holds_at(bare, normal, tokens, seen, i) for seen in (tags, later)]

    tests = [Condition("word", (0,), (words[position],))]
    alike = (i for i, old in enumerate(tags) if old == tags[position] and i != position)
    rivals = [i for i in alike if tokens[i].word == tokens[position].word]
    choices = [test for test in _context(words, tags, position) if all(holds(test, position))]
    while choices and len(tests) < MAX_CONDITIONS and (rivals or len(tests) == 1):
        left = [[i for i in rivals if any(holds(test, i))] for test in choices]
        best = left.index(min(left, key=len))
        if rivals and left[best] == rivals:
            break
        tests.append(choices.pop(best))
        rivals = left[best]
    return None if rivals else Rule(tags[position], tag, tuple(tests))


def _context(words: Sequence[str], tags: Sequence[str], position: int) -> Iterator[Condition]:
    """What is true of a token's neighbours. A tag comes before a word, as it fits more text."""
    for offset in _OFFSETS:
        if 0 <= position + offset < len(words):
            yield Condition("tag", (offset,), (tags[position + offset],))
            yield Condition("word", (offset,), (words[position + offset],))
        else:
            yield Condition("tag", (offset,), (EDGE,))


def _normal(bare: Grammar, test: Condition) -> str | None:
    """A word is written as it was typed, and the list that reads it puts it in its normal form."""
    value = test.values[0]
    if not isinstance(value, str):
        return EDGE
    return reference.normal_form(bare, value) if test.attribute == "word" else value
