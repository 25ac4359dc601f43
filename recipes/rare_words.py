"""List the rare words that the guesser or case fallback would get wrong.

`gadfly` ends like an adverb, and the texts have `Cobbler` mostly as a name. WordNet knows better,
and so do the few times that a teacher saw them. All other rare words are left to the guesser.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Mapping
from dataclasses import replace

from fst_tagger import reference
from fst_tagger.compiler.guesser import CompiledGuesser
from fst_tagger.grammar.model import Entry, Grammar
from recipes import wordnet
from recipes.inflection import in_column, inflect

# Each class's tags, with their weights where nothing else is known of a word.
_TAGS = {
    "noun": {"NN": 4, "NNS": 4},
    "adj": {"JJ": 5},
    "verb": {"VB": 2, "VBP": 1, "VBZ": 2, "VBN": 3, "VBD": 2, "VBG": 3},
    "adv": {"RB": 3},
}
_SHORTEST = 4  # shorter strings are more often abbreviations and slips than WordNet's words
_SIGHTING = 4  # the weight of a teacher's token
_LEAST_SIGHTINGS, _SELDOM = 2, 30


def with_rare_words(grammar: Grammar, labelled: Mapping[str, Counter[str]]) -> Grammar:
    """`labelled` has how often the teachers gave each word each tag."""
    lexicon, guess = grammar.lexicon or {}, CompiledGuesser(grammar).guess
    weights: dict[str, Counter[str]] = defaultdict(Counter)
    for word, tag, weight in _dictionary(labelled):
        weights[word][in_column(tag, grammar.settings.column)] += weight
    added = dict(_mended(lexicon, weights, labelled))
    for word, tags in labelled.items():
        is_word = word.isalpha() and word.islower() and tags.total() >= _LEAST_SIGHTINGS
        if is_word or word in weights:
            weights[word].update({tag: _SIGHTING * times for tag, times in tags.items()})
    for word in sorted(x for x in weights if len(x) >= _SHORTEST and x not in lexicon):
        is_found = word in grammar.headwords
        start = reference.look_up(grammar, word).start if is_found else guess(word)
        if start not in weights[word] and not (is_found and _is_name(word)):
            added[word] = _entry(weights[word])
    # A word's other cases go on borrowing from the entry that the texts gave it.
    kept = {grammar.headwords.get(word, word) for word in added} - added.keys()
    chosen = grammar.chosen_headwords | kept
    return replace(grammar, lexicon={**lexicon, **added}, chosen_headwords=chosen)


def _mended(
    lexicon: Mapping[str, Entry],
    weights: Mapping[str, Counter[str]],
    labelled: Mapping[str, Counter[str]],
) -> Iterator[tuple[str, Entry]]:
    """The teachers are least sure of the words that they seldom saw, and WordNet overrules them."""
    for word in sorted(weights.keys() & lexicon.keys() & labelled.keys()):
        old, known = lexicon[word], weights[word]
        is_rare = len(word) >= _SHORTEST and labelled[word].total() < _SELDOM
        if is_rare and old.tags[0] not in known and not _is_name(word):
            if agreed := [tag for tag in old.tags if tag in known]:
                tags = tuple(dict.fromkeys([*agreed, *old.tags]))
                yield word, Entry(tags, old.open, tuple(x for x in old.shares if x[0] != tags[0]))


def _dictionary(seen: Container[str]) -> Iterator[tuple[str, str, int]]:
    plurals = {form for form, _ in wordnet.irregular_forms("noun")}
    pasts = {form for form, _ in wordnet.irregular_forms("verb") if not form.endswith(("ing", "s"))}
    yield from ((form, "NNS", _TAGS["noun"]["NNS"]) for form in plurals)
    yield from ((form, tag, _TAGS["verb"][tag]) for form in pasts for tag in ("VBN", "VBD"))
    for name, tags in _TAGS.items():
        # WordNet lists some plurals, such as `dice`, as nouns of their own.
        for word in sorted(wordnet.words(name) - (plurals if name == "noun" else set())):
            forms, more = {tag: inflect(word, tag) for tag in tags}, wordnet.uses(name)[word]
            if not (more or any(form in seen for form in forms.values())):
                forms = {"NN": word} if name == "noun" else {}  # too obscure to be worth more room
            if word.islower():
                yield from ((form, tag, tags[tag] + more) for tag, form in forms.items())


def _is_name(word: str) -> bool:
    return word.capitalize() in wordnet.words("noun")


def _entry(weights: Counter[str]) -> Entry:
    tags = [tag for tag, _ in weights.most_common()]
    shares = tuple((tag, 100 * weights[tag] // weights.total()) for tag in tags[1:])
    return Entry(tuple(tags), shares=shares)
