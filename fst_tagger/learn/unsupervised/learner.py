"""Label untagged text by one of the two methods, and learn an ordinary grammar from the labels."""

from __future__ import annotations

import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from fst_tagger.errors import TaggerError
from fst_tagger.formats.sentence import Sentence
from fst_tagger.grammar.attributes import TokenFacts
from fst_tagger.grammar.model import Entry, Grammar, listed_token, unlisted_token
from fst_tagger.learn.guesser import Spelling, bigrams_in_use, learn_guesser
from fst_tagger.learn.hmm.approximation import imitate
from fst_tagger.learn.learner import RuleOptions, Start
from fst_tagger.learn.lexicon import RARE
from fst_tagger.learn.text import TaggedText
from fst_tagger.learn.unsupervised.ambiguous_text import ambiguous_text, entry_of, sample_of
from fst_tagger.learn.unsupervised.baum_welch import label_by_hmm
from fst_tagger.learn.unsupervised.narrowing import label_by_narrowing
from fst_tagger.progress import Progress

_METHODS = {"hmm": label_by_hmm, "tbl": label_by_narrowing}
_LEAST_LISTED = 0.5  # of the text's tokens
_MOST_GUESSER_EXAMPLES = 15_000


def learn_unsupervised(
    sentences: Iterable[Sequence[str]],
    dictionary: Grammar,
    method: str,
    options: RuleOptions,
    progress: Progress,
) -> Grammar:
    sample = sample_of(sentences, dictionary, progress)
    text = ambiguous_text(sample, dictionary)
    _check_coverage(text.words, np.bincount(text.word).tolist(), dictionary)
    labels = iter(_METHODS[method](text, progress).tolist())
    corpus = [Sentence(words, [text.tags[next(labels)] for _ in words]) for words in sample]
    labelled = TaggedText(corpus, more_tags=text.tags[1:])
    start = _start_tags(labelled, dictionary, options, progress)
    return imitate(start, labelled, options, progress)


def _check_coverage(words: Sequence[str], counts: Sequence[int], dictionary: Grammar) -> None:
    pairs = zip(words, counts, strict=True)
    missing = Counter({word: count for word, count in pairs if not entry_of(word, dictionary)})
    if (share := missing.total() / sum(counts)) > 1 - _LEAST_LISTED:
        examples = ", ".join(f"`{word[:40]}`" for word, _ in missing.most_common(3))
        cause = f"the lexicon lacks {share:.0%} of the text's tokens, such as {examples}"
        remedy = "list the commonest words, and check that the text is tokenized and untagged"
        raise TaggerError(f"{cause}; {remedy}", dictionary.lexicon_path)


def _start_tags(
    text: TaggedText, dictionary: Grammar, options: RuleOptions, progress: Progress
) -> Start:
    """The dictionary with each word's commonest label first, and a guesser."""
    counts = {
        word: Counter({text.tags[tag]: times for tag, times in tags.items()})
        for word, tags in text.counts().items()
    }
    lexicon = _ordered(dictionary.lexicon or {}, counts)
    unlisted = {word for word in counts if not entry_of(word, dictionary)}
    rare = sorted(word for word in lexicon if word not in counts or counts[word].total() <= RARE)
    rare = random.Random(0).sample(rare, min(len(rare), _MOST_GUESSER_EXAMPLES))
    examples = [(word, lexicon[word].tags[0]) for word in rare or sorted(lexicon)]
    examples += ((word, counts[word].most_common(1)[0][0]) for word in sorted(unlisted))
    numbered = [(word, text.tag_numbers[tag]) for word, tag in examples]
    spelling = Spelling(lexicon, {}, options.bigrams)
    guesser, guesses = learn_guesser(numbered, text.tags, spelling, progress)
    grammar = Grammar(
        replace(dictionary.settings, restricted=options.templates.restricted),
        lexicon=lexicon,
        guesser=guesser,
        bigrams=bigrams_in_use(guesser, lexicon, options.bigrams),
        scans=options.templates.scans,
    )
    tokens = [_token(word, grammar, guesses) for word in text.words]
    common = {token.caseless or "" for token in tokens if counts[token.word].total() > RARE}
    return Start(grammar, tokens, text.word, common)


def _ordered(lexicon: Mapping[str, Entry], counts: Mapping[str, Counter[str]]) -> dict[str, Entry]:
    """Where a word's own labels do not decide, those of all words with the same tags do."""
    pooled: dict[frozenset[str], Counter[str]] = defaultdict(Counter)
    everywhere: Counter[str] = Counter()
    for word, seen in counts.items():
        everywhere.update(seen)
        if word in lexicon:
            pooled[frozenset(lexicon[word].tags)].update(seen)

    def ordered(word: str, entry: Entry) -> Entry:
        evidence = counts.get(word, Counter()), pooled[frozenset(entry.tags)], everywhere
        tags = sorted(entry.tags, key=lambda tag: ([-each[tag] for each in evidence], tag))
        return entry._replace(tags=tuple(tags))

    return {word: ordered(word, entry) for word, entry in lexicon.items()}


def _token(word: str, grammar: Grammar, guesses: Mapping[str, str]) -> TokenFacts:
    lexicon, characters = grammar.lexicon or {}, grammar.settings.characters
    if (entry := entry_of(word, grammar)) is None:
        return unlisted_token(word, guesses[word], "guesser", grammar.settings)
    usual = lexicon[grammar.headwords[characters.lowercase(word)]].tags[0]
    source = "lexicon" if word in lexicon else "case"
    return listed_token(word, entry, usual, source, grammar.settings)
