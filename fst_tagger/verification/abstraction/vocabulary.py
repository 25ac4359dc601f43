"""The tokens that generated sentences are made of: every listed word, and many unknown ones."""

from __future__ import annotations

import random
import unicodedata
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from difflib import SequenceMatcher
from functools import cached_property
from itertools import count, islice, product

from fst_tagger import reference
from fst_tagger.grammar.attributes import Tested, TokenFacts
from fst_tagger.grammar.checks import tag_set
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.rules import GuesserRule, WordTest
from fst_tagger.grammar.word_tests import AFFIX_TESTS, BIGRAM_TESTS, PART_TESTS
from fst_tagger.verification.abstraction.own_words import made_up_words
from fst_tagger.verification.abstraction.shortlist import (
    WITH_TESTS,
    Stems,
    guesser_shortlist,
    stems_of,
)
from fst_tagger.verification.abstraction.tables import Artifact
from fst_tagger.verification.samples import Sample, is_readable, unseen_tag

# One of every shape, and some that are long or not ASCII.
_STEMS = (
    *("zq", "Zq", "ZQ", "zQ", "97", "z9", "Z9", "%~", "", "q", "Q", "zqxvk", "Zqxvk", "9.7", "-97"),
    *(
        "zqxvkzqxvkzqxvkz",
        "\u00e9q",
        "E\u0301q",
        "z\u2019q",
        "\u0416\u0436",
        "\u6f22",
        "\U0001f600",
    ),
    # Versions of Unicode differ on these.
    *("$", "\u20bf", "9\ufe0f\u20e3", "\ufb01q", "\uff3aq", "z\u00adq", "z`q", "\u1e9eq"),
)
_ORDINARY = ("word", "Word", "WORD", "wug", "Wug", "WUG")
_COMMON_STEMS = ("wug", "Wug", "zqxvk", "Zqxvk") * 5
_TRIES_PER_RULE, _TRIES_TO_FIRE, _TRIES_IN_ALL = 12, 400, 4000
_TRIES_IF_UNMATCHED, _UNMATCHED_RULES = 2000, 10
_RESHAPED: dict[str, Callable[[str], str]] = {
    "lower": str.lower,
    "capital": str.capitalize,
    "upper": str.upper,
    "mixed": "zQ{}".format,
    "alphanumeric": "z9{}".format,
    "currency": lambda _: "\u20ac",
    "emoji": lambda _: "\U0001f389",
}
_SOME, _MOVED_WORDS, _ALIKE_WORDS, _ALIKE_IN_ALL = 300, 20, 10, 2000


class Vocabulary:
    """`samples` has every word that either side lists, and unknown words for either's tests."""

    def __init__(self, grammar: Grammar, artifact: Artifact) -> None:
        self._grammar, self._artifact = grammar, artifact
        self._chance, self._characters = random.Random(0), grammar.settings.characters
        self._named = Tested(grammar.conditions).named
        self._lexicon = lexicon = grammar.lexicon or {}
        self._by_tag: dict[str | None, list[str]] = {None: list(lexicon) or ["zq"]}
        for word, entry in lexicon.items():
            self._by_tag.setdefault(entry.tags[0], []).append(word)
        self._guessed: set[int] = set()  # the identities of the guesser rules that have fired
        self._stems = stems_of(grammar)
        self._shortlist = guesser_shortlist(grammar, self._stems)
        self._tokens: dict[Sample, TokenFacts] = {}
        self.dead_guesser_rules: list[GuesserRule] = []
        self.own_tags: list[str] = []  # those that own words have

        tags = {*tag_set(grammar), *artifact.tags[1:], *(artifact.bases if artifact.bare else ())}
        self.tags = sorted(tags)
        if grammar.lexicon is None:
            self.tags.append(unseen_tag(tags))
        self.endings = sorted({"", *self._named("suffix"), *artifact.endings()})
        listed = list(dict.fromkeys([*lexicon, *self._named("word"), *artifact.words]))
        made = [stem + ending for ending, stem in product(self.endings, _ORDINARY + _STEMS)]
        made += _denormalized([*listed, *made])
        made += (each for word in self._some(listed) for each in _disguised(word))
        if grammar.lexicon is None:
            words = [*listed, *self._unlike(made), *_denormalized(listed)]
            self.samples = [Sample(w, tag) for w in dict.fromkeys(words) for tag in self.tags]
        else:
            made += self._other_cases(listed)
            made += (word for pair in sorted(grammar.bigrams) for word in pair)
            made += self._for_guesser(listed)
            self.samples = list(dict.fromkeys([*map(Sample, listed + made), *self._tokens]))
        self.listed = frozenset(listed)
        self.samples.sort(key=lambda each: _oddness(each.word) - 4 * (each.word in lexicon))
        self.tokens = [self.token(sample) for sample in self.samples]
        self.unlisted = len({sample.word for sample in self.samples}) - len(listed)
        self.idle_guesser_rules = [r for r in grammar.guesser if id(r) not in self._guessed]

    def add_own_words(self) -> dict[str, str]:
        """Their samples come last, so that a sentence has one only if nothing else will do."""
        grammar, taken = self._grammar, {token.word for token in self.tokens}
        self.own_tags = sorted(tag_set(grammar).intersection(self._artifact.tags[1:]))
        made = made_up_words(self.own_tags, self.endings).items()
        words = {w: tag for w, tag in made if reference.normal_form(grammar, w) not in taken}
        self.samples += map(Sample, words)
        self.tokens += (reference.look_up_own(grammar, *pair) for pair in words.items())
        return words

    def _unlike(self, words: Iterable[str]) -> list[str]:
        """Of many words, a few that the artifact or the tests of shape and suffix tell apart."""
        words = sorted(words, key=_oddness)[::-1]
        kinds = self._artifact.engine.kinds(words, words if self._artifact.bare else None)
        keys = zip(kinds, map(self._characters.shape, words), map(self.ending, words), strict=True)
        return list(dict(zip(keys, words, strict=True)).values())

    def ending(self, word: str) -> str:
        """The longest of `endings` that a word has."""
        for length, endings in self._endings_by_length:
            if word[-length:] in endings:
                return word[-length:]
        return ""

    @cached_property
    def _endings_by_length(self) -> list[tuple[int, set[str]]]:
        lengths = sorted(set(map(len, self.endings)) - {0}, reverse=True)
        return [(n, {ending for ending in self.endings if len(ending) == n}) for n in lengths]

    def _other_cases(self, listed: list[str]) -> Iterator[str]:
        ours, theirs = self._grammar.headwords.keys(), self._artifact.bases.keys()
        shared = sorted(ours & theirs)
        # One other spelling checks a word's entry. Words with the same start tag, base, shape and
        # ending are alike from there on, so one of those gets every spelling.
        for word in shared:
            yield from islice((w for w in _cases(word) if w not in self._lexicon), 1)
        lexicon, headwords, bases = self._lexicon, self._grammar.headwords, self._artifact.bases
        alike: dict[Hashable, list[str]] = {}
        for word in shared:
            key = (
                lexicon[headwords[word]].tags[0],
                bases[word],
                self._characters.shape(word),
                self.ending(word),
            )
            alike.setdefault(key, []).append(word)
        most = min(_ALIKE_WORDS, _ALIKE_IN_ALL // (len(alike) + 1) + 1)
        words = [word for each in alike.values() for word in self._some(each)[:most]]
        # Where a side has no fallback a word must be guessed, which takes the reference long.
        words += self._named("caseless")
        for word in *words, *self._some(sorted(ours ^ theirs)), *self._some(listed):
            yield from _cases(word)

    def _some(self, words: list[str]) -> list[str]:
        return self._chance.sample(words, min(len(words), _SOME))

    def _for_guesser(self, listed: list[str]) -> list[str]:
        ours, theirs = self._grammar.guesser, list(self._artifact.guesser_rules())
        words: list[str] = []
        for rules, others in (theirs, ours), (ours, theirs):
            unmatched = _unmatched(rules, others)[:_UNMATCHED_RULES]
            tries_each = min(_TRIES_PER_RULE, _TRIES_IN_ALL // (len(rules) + 1) + 2)
            for index, rule in enumerate(rules):
                wanted = _TRIES_IF_UNMATCHED if index in unmatched else tries_each
                words += islice(self._tries(rule, rules[:index], words), wanted)
        for index, rule in enumerate(ours):
            only = self._all_words_passing(rule)
            tries = islice(self._tries(rule, ours[:index], words), _TRIES_TO_FIRE)
            for word in tries if only is None else only:
                if id(rule) in self._guessed:
                    break
                self.token(Sample(word))
            if id(rule) not in self._guessed and only is not None:
                self.dead_guesser_rules.append(rule)
            words += self._some(only or [])[:_TRIES_PER_RULE]

        # A word that only one side lists, or lists with that tag, changes the guess of others.
        found = zip(listed, self._artifact.listed_tags(listed), strict=True)
        entries = self._lexicon
        moved = [w for w, tag in found if tag != (entries[w].tags[0] if w in entries else None)]
        tests = [test for rule in (*ours, *theirs) for test in rule.tests]
        for word, test in product(self._some(moved)[:_MOVED_WORDS], dict.fromkeys(tests)):
            if test.name in AFFIX_TESTS + PART_TESTS:
                words += (
                    _made_to_pass(test, s, {None: [word]}, {}, self._chance) for s in _STEMS[:2]
                )

        beginnings = [*_STEMS, *self._unlike(words)]
        pairs = product(self._some(beginnings), self.endings)
        return words + self._unlike(word + ending for word, ending in pairs)

    def _all_words_passing(self, rule: GuesserRule) -> list[str] | None:
        """None unless the rule has a test that only finitely many words pass."""
        for test in rule.tests:
            if test.name in BIGRAM_TESTS:
                pairs = (p if test.name == "after" else p[::-1] for p in self._grammar.bigrams)
                return sorted(word for other, word in pairs if other in test.values)
            if test.name in WITH_TESTS:
                return [stem for affix in test.values for stem in self._stems[test.name, affix]]
        return None

    def token(self, sample: Sample) -> TokenFacts:
        """The reference's view of a sample. Notes the guesser rules that fire on it."""
        if (token := self._tokens.get(sample)) is None:
            grammar, word = self._grammar, sample.word
            if grammar.lexicon is not None and word not in self._lexicon:
                word = self._characters.normalize(word) if grammar.settings.normalized else word
                if self._needs_guess(word):
                    fired = reference.guess(self._shortlist(word), word)
                    self._guessed.update(map(id, fired))
                    grammar = self._always_guessing[fired[-1].new]
            token = self._tokens[sample] = reference.look_up(grammar, *sample)
        return token

    @cached_property
    def _always_guessing(self) -> dict[str, Grammar]:
        """For each tag, a grammar that spares the reference a second guess."""
        settings, tags = self._grammar.settings, {rule.new for rule in self._grammar.guesser}
        return {tag: Grammar(settings, (), {}, (GuesserRule(None, tag),)) for tag in tags}

    def _needs_guess(self, word: str) -> bool:
        lower = self._characters.lowercase(word)
        return word not in self._lexicon and lower not in self._grammar.headwords

    def _tries(
        self, rule: GuesserRule, earlier: Sequence[GuesserRule], words: list[str]
    ) -> Iterator[str]:
        """Words that may fire a rule, often after some rule that gives the tag it needs."""
        chance = self._chance
        feeders = [each for each in earlier if rule.old in (None, each.new)] or [rule]
        for attempt in count():
            word = chance.choice(words if words and attempt % 4 == 3 else _COMMON_STEMS + _STEMS)
            fed = chance.choice(feeders).tests if attempt % 2 or rule.old else ()
            for test in rule.tests + fed if attempt % 8 == 5 else fed + rule.tests:
                word = _made_to_pass(test, word, self._by_tag, self._stems, chance)
            yield word


def _unmatched(rules: Sequence[GuesserRule], others: Sequence[GuesserRule]) -> list[int]:
    """The rules that seem to have no counterpart in the same place of the other list."""

    def outline(rule: GuesserRule) -> Hashable:
        affixes = (t for t in rule.tests if t.name.removeprefix("without-") in ("prefix", "suffix"))
        return rule.old, rule.new, frozenset((t.name, t.values[0], t.stem_tag) for t in affixes)

    matcher = SequenceMatcher(None, list(map(outline, rules)), list(map(outline, others)), False)
    changes = (change for change in matcher.get_opcodes() if change[0] != "equal")
    return [index for _, start, stop, _, _ in changes for index in range(start, stop)]


def _oddness(word: str) -> int:
    """Reports spell each class with its most ordinary word."""
    if word.isascii() and word.isalpha():
        return (len(word) < 3) + 2 * (not word.islower())
    return 4 + (not word.isascii()) + 2 * (not is_readable(word))


def _cases(word: str) -> Iterator[str]:
    yield from (word.capitalize(), word.upper(), word.lower(), word.capitalize().swapcase())


def _denormalized(words: Iterable[str]) -> list[str]:
    """Spellings that only normalizing makes equal to these words."""
    odd = (w for w in words if not w.isascii() or "'" in w or '"' in w)
    curly = (word.replace("'", "\u2019").replace('"', "\u201c") for word in odd)
    return [unicodedata.normalize("NFD", word) for word in curly]


def _disguised(word: str) -> Iterator[str]:
    """Spellings that only a version of Unicode after 3.2 makes equal to a word."""
    yield word[:1] + "\u00ad" + word[1:]
    yield "".join(chr(ord(c) + 0xFEE0) if "!" <= c <= "~" else c for c in word)  # full width
    yield word.replace("'", "`").replace("fi", "\ufb01")


def _made_to_pass(
    test: WordTest,
    word: str,
    by_tag: dict[str | None, list[str]],
    stems: Stems,
    chance: random.Random,
) -> str:
    x = chance.choice(test.values)
    wanted = x if test.name.endswith("part") else test.stem_tag
    listed = chance.choice(by_tag.get(wanted) or by_tag[None])
    if test.name in WITH_TESTS:
        return chance.choice(stems.get((test.name, x)) or [word])
    if test.name == "min-length":
        return word.rjust(int(x) - chance.randrange(2), "z")
    spellings = {
        "prefix": x + word,
        "suffix": word + x,
        "contains": word[:1] + x + word[1:],
        "without-prefix": x + listed,
        "without-suffix": listed + x,
        "first-part": f"{listed}-{word}",
        "last-part": f"{word}-{listed}",
        "shape": _RESHAPED.get(x, str)(word),
        "pattern": "".join(c for c in x if c.isalnum()) + word * chance.randrange(2),
    }
    return spellings.get(test.name, word)
