"""WordNet's lists of words, as Debian's `wordnet-base` has them. WNSEARCHDIR names their folder."""

from __future__ import annotations

import os
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path

FOLDER = Path(os.environ.get("WNSEARCHDIR", "/usr/share/wordnet"))
_PHRASAL = re.compile("[a-z]+_(up|out|off|down|in|on|away|over)")
_CLASS_OF_SENSE = {"1": "noun", "2": "verb", "3": "adj", "4": "adv", "5": "adj"}


@cache
def words(word_class: str) -> frozenset[str]:
    """The single words of `noun`, `verb`, `adj` or `adv`, with their capitals."""
    spelt = (word for fields in _rows(f"data.{word_class}") for word in _synonyms(fields))
    if word_class == "verb":  # "eke" is only in "eke_out"
        spelt = (word.partition("_")[0] if _PHRASAL.fullmatch(word) else word for word in spelt)
    return frozenset(filter(re.compile("[A-Za-z][a-z]+").fullmatch, spelt))


def frames() -> dict[str, set[int]]:
    """The numbers of the kinds of sentence that each verb fits, in any of its senses."""
    found = defaultdict(set)
    for fields in _rows("data.verb"):
        pairs = re.findall(r" \+ (\d\d) ([0-9a-f]{2})\b", " ".join(fields[: fields.index("|")]))
        for number, verb in enumerate(_synonyms(fields), 1):
            found[verb].update(int(frame) for frame, of in pairs if int(of, 16) in (0, number))
    return found


def irregular_forms(word_class: str) -> Iterator[tuple[str, str]]:
    """Each with its lemma. A form that WordNet calls its own lemma only looks inflected."""
    for form, *lemmas in _rows(f"{word_class}.exc"):
        yield from ((form, x) for x in lemmas if (form + x).isalpha() and x != form)


@cache
def uses(word_class: str) -> Counter[str]:
    """How often each lemma occurs in the text that WordNet's makers labelled."""
    counts: Counter[str] = Counter()
    for sense, _, count in _rows("cntlist.rev"):
        word, _, kind = sense.partition("%")
        if _CLASS_OF_SENSE[kind[0]] == word_class:
            counts[word] += int(count)
    return counts


def _synonyms(fields: list[str]) -> list[str]:
    return [word.partition("(")[0] for word in fields[4 : 4 + 2 * int(fields[3], 16) : 2]]


def _rows(name: str) -> Iterator[list[str]]:
    if not (FOLDER / name).exists():
        remedy = "install Debian's wordnet-base, or set WNSEARCHDIR to WordNet 3.0's `dict` folder"
        raise SystemExit(f"English lemmas need {FOLDER / name}; {remedy}")
    with open(FOLDER / name, encoding="utf-8") as stream:
        yield from (line.split() for line in stream if not line.startswith(" "))


if __name__ == "__main__":  # `make models` asks first, so as not to fail at its end
    uses("noun")
