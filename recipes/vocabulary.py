"""Choose the words of a small lexicon: those whose entries save the most errors.

`walking` is common, but the guesser tags it well. `ceiling` is rarer, and needs its entry more.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence

from fst_tagger.compiler.guesser import CompiledGuesser
from fst_tagger.formats.sentence import Sentence
from fst_tagger.grammar.model import Grammar
from fst_tagger.learn.characters import CHARACTERS
from fst_tagger.learn.labels import Labels
from fst_tagger.learn.learner import RuleOptions, learn_start_tags
from fst_tagger.learn.lexicon import LexiconLearner
from fst_tagger.learn.text import TaggedText
from fst_tagger.progress import silent

# An entry also steers the rules: to this share of a word's rarer tags, and off this share of all.
_FOUND_BY_RULES, _SPARED_BY_RULES = 0.4, 0.04
# The guesser is surer of a word with a capital, and case fallback of any word.
_SURER = 0.25


def choose_vocabulary(
    corpus: Sequence[Sentence], labels: Labels, options: RuleOptions, size: int
) -> set[str]:
    """`size` words, for a lexicon whose guesser is learned with these options."""
    text = TaggedText(corpus, more_tags=labels.tags())
    whole = LexiconLearner(text, labels)
    weights = {word: Counter(whole.weights(word)) for word in whole.lexicon}
    commonest = set(sorted(weights, key=lambda word: -weights[word].total())[:size])
    trial = learn_start_tags(text, labels, options._replace(vocabulary=commonest), silent)
    guess = CompiledGuesser(trial.grammar).guess

    heads = Grammar(
        trial.grammar.settings, lexicon=whole.lexicon, chosen_headwords=whole.chosen_headwords
    ).spellings
    families: dict[str, dict[str, Counter[str]]] = defaultdict(dict)
    for word, tags in weights.items():
        families[heads[CHARACTERS.lowercase(word)]][word] = tags
    worth = dict(pair for head in families for pair in _worths(head, families[head], guess))
    return set(sorted(worth, key=lambda word: -worth[word])[:size])


def _worths(
    head: str, family: Mapping[str, Counter[str]], guess: Callable[[str], str]
) -> Iterator[tuple[str, float]]:
    """A headword's entry serves all its cases. Another case's entry can only improve on that."""
    ((usual, _),) = family[head].most_common(1)
    together = sum(
        _saved(tags, guess(word), 1 if word == CHARACTERS.lowercase(word) else _SURER)
        for word, tags in family.items()
    )
    if head != CHARACTERS.lowercase(head):
        together /= 2  # case fallback needs a second key for it
    yield head, together
    for word in sorted(family.keys() - {head}):
        yield word, min(together, _saved(family[word], usual, _SURER))


def _saved(tags: Counter[str], otherwise: str, doubt: float) -> float:
    """The errors that an entry saves, if the word would `otherwise` start with that tag."""
    best, total = max(tags.values()), tags.total()
    steered = _FOUND_BY_RULES * (total - best) + _SPARED_BY_RULES * total
    return best - tags[otherwise] + doubt * steered
