"""The steps of learning a grammar, in order."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from fst_tagger.grammar.attributes import Token
from fst_tagger.grammar.model import Grammar, Settings
from fst_tagger.grammar.word_tests import Bigrams
from fst_tagger.learn.contextual import RuleLearner
from fst_tagger.learn.guesser import Spelling, bigrams_in_use, learn_guesser
from fst_tagger.learn.lexicon import RARE, LexiconLearner, Sighting
from fst_tagger.learn.text import TaggedText
from fst_tagger.progress import Progress
from fst_tagger.text.characters import shape


def learn_start_tags(
    text: TaggedText, restricted: bool, bigrams: Bigrams, progress: Progress
) -> tuple[Grammar, RuleLearner]:
    """A grammar that has only a lexicon and a guesser, and the learner of its other rules."""
    progress(f"learning the lexicon: {len(text.word):,} tokens, {len(text.tags) - 1} tags")
    words = LexiconLearner(text)
    lexicon = words.lexicon()
    sightings, numbers = words.jackknife()
    examples = list(dict.fromkeys(_like_unknown_words(words.counts, sightings)))
    spelling = Spelling(lexicon, text.homes(), bigrams)
    guesser, guesses = learn_guesser(examples, text.tags, spelling, progress)
    tokens = [_token(sighting, guesses) for sighting in sightings]
    grammar = Grammar(
        Settings(restricted=restricted, case_fallback=True),
        lexicon=lexicon,
        guesser=guesser,
        bigrams=bigrams_in_use(guesser, lexicon, bigrams),
    )
    spellings = words.common_spellings()
    return grammar, RuleLearner(text, tokens, numbers, spellings, restricted, progress)


def _like_unknown_words(
    counts: Mapping[str, Mapping[int, int]], sightings: Sequence[Sighting]
) -> Iterator[tuple[str, int]]:
    """Each tag of each word that some fold lacks, and of each rare word."""
    for word, entry, _ in sightings:
        if entry is None:
            yield from ((word, tag) for tag in counts[word])
    for word, tags in counts.items():
        if sum(tags.values()) <= RARE:
            yield from ((word, tag) for tag in tags)


def _token(sighting: Sighting, guesses: Mapping[str, str]) -> Token:
    word, entry, source = sighting
    if entry and source == "lexicon":
        return Token(word, entry.tags[0], frozenset(entry.tags), entry.open, source, shape(word))
    start = entry.tags[0] if entry else guesses[word]
    return Token(word, start, frozenset(), True, source, shape(word))
