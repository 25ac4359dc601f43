"""Compile guesser rules into masks and automata, which runtime/guesser.py explains.

Tests on bigrams, and on what a word becomes with an affix added, hold for finitely many words.
Those words are guessed here and stored with the lexicon, so the runtime never makes such a test.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import accumulate

from fst_tagger.artifact import image
from fst_tagger.compiler.kinds import tag_numbers
from fst_tagger.errors import GrammarError
from fst_tagger.grammar.attributes import Tested
from fst_tagger.grammar.character_automata import CharacterClasses, explore, singletons, trie
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.pattern_threads import Pattern, State
from fst_tagger.grammar.rules import GuesserRule, WordTest
from fst_tagger.grammar.word_tests import FINITE_TESTS, PART_TESTS, WORD_TESTS, affix_tests
from fst_tagger.limits import MAX_PATTERN_STEPS
from fst_tagger.runtime.guesser import Guesser
from fst_tagger.text.characters import PART_SEPARATORS

_PROBES = {
    ("stem", "start"): image.WITHOUT_PREFIX,
    ("stem", "end"): image.WITHOUT_SUFFIX,
    ("part", "start"): image.FIRST_PART,
    ("part", "end"): image.LAST_PART,
}
_PREFIX_TESTS, _SUFFIX_TESTS = affix_tests("start"), affix_tests("end")


class CompiledGuesser:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar, self._rules = grammar, grammar.guesser
        self._tags = tag_numbers(grammar)
        self._all = (1 << len(self._rules)) - 1
        self._pattern_steps = 0
        self._patterns = dict(self._compile_patterns())
        spelt = self._values(*_PREFIX_TESTS, *_SUFFIX_TESTS, "contains")
        self._suffixes = Tested(grammar.conditions).named("suffix")
        letters = "".join([*spelt, *self._suffixes, PART_SEPARATORS])
        in_patterns = (pattern.character_sets for pattern in self._patterns.values())
        self._classes = CharacterClasses(singletons(letters).union(*in_patterns))
        self.automata = [
            self._affix_automaton(_SUFFIX_TESTS, -1),
            self._affix_automaton(_PREFIX_TESTS, 1),
            *self._other_automata(),
        ]
        self.tables = self._tables()
        self._runtime = Guesser(
            self.tables, self.automata, self._listed_tag, grammar.settings.characters
        )
        self._names = list(self._tags)
        self.special_words = self._special_words()

    def guess(self, word: str) -> str:
        rules = self._runtime.spelling_rules | self.special_words.get(word, 0)
        return str(self._names[self._runtime.guess(word, rules)])

    def _listed_tag(self, word: str) -> int:
        entry = (self._grammar.lexicon or {}).get(word)
        return self._tags[entry.tags[0]] if entry else 0

    def _tests(self, *names: str) -> Iterator[tuple[int, WordTest]]:
        for number, rule in enumerate(self._rules):
            yield from ((number, test) for test in rule.tests if test.name in names)

    def _values(self, *names: str) -> set[str]:
        return {value for _, test in self._tests(*names) for value in test.values}

    def _mask(self, tests: Iterable[tuple[int, WordTest]], passes: Callable[[str], bool]) -> int:
        """All rules but those with one of these tests that fails."""
        failing = {rule for rule, test in tests if not any(map(passes, test.values))}
        return self._all - sum(1 << rule for rule in failing)

    def _words(self, masks: Iterable[int]) -> list[int]:
        shifts = range(0, len(self._rules) + 1, 64)
        return [mask >> shift & (1 << 64) - 1 for mask in masks for shift in shifts]

    def _compile_patterns(self) -> Iterator[tuple[str, Pattern]]:
        for number, test in self._tests("pattern"):
            with self._blaming(number):
                patterns = [(source, Pattern(source)) for source in test.values]
            yield from patterns

    @contextmanager
    def _blaming(self, rule: int) -> Iterator[None]:
        try:
            yield
        except GrammarError as error:
            origin = self._rules[rule].origin
            raise GrammarError(error.cause, origin.path, origin.line) from None

    def _affix_automaton(self, names: tuple[str, ...], direction: int) -> image.Automaton:
        states, table = trie((value[::direction] for value in self._values(*names)), self._classes)
        tests = list(self._tests(*names))
        tests_of: dict[str, set[int]] = defaultdict(set)
        for index, (_, test) in enumerate(tests):
            for value in test.values:
                tests_of[value[::direction]].add(index)
        needed: dict[int, set[int]] = defaultdict(set)
        for index, (rule, _) in enumerate(tests):
            needed[rule].add(index)
        untested = self._all - sum(1 << rule for rule in needed)
        masks = []
        for read in states:
            passed = {i for end in range(len(read)) for i in tests_of.get(read[: end + 1], ())}
            rules = {tests[i][0] for i in passed}
            masks.append(untested + sum(1 << rule for rule in rules if needed[rule] <= passed))
        return image.Automaton(table, self._words(masks))

    def _other_automata(self) -> Iterator[image.Automaton]:
        if lengths := list(self._tests("min-length")):
            longest = max(map(int, self._values("min-length")))
            counts, table = explore(0, lambda count, _: min(count + 1, longest), self._classes)
            masks = [self._mask(lengths, lambda x, n=n: n >= int(x)) for n in counts]  # type: ignore[misc]
            yield image.Automaton(table, self._words(masks))
        for rule, test in self._tests("pattern"):
            yield self._pattern_automaton(rule, [self._patterns[value] for value in test.values])
        for number, each in enumerate(self._rules):
            # The character masks can answer only one `contains` test of a rule.
            for characters in _character_tests(each)[1:]:
                yield self._contains_automaton(number, characters)

    def _pattern_automaton(self, rule: int, patterns: list[Pattern]) -> image.Automaton:
        def step(state: tuple[State, ...], code: int) -> tuple[State, ...]:
            self._pattern_steps += 1 + sum(len(each.threads) for each in state)
            if self._pattern_steps > MAX_PATTERN_STEPS:
                cause = f"the patterns up to here pass the limit of {MAX_PATTERN_STEPS:,} steps"
                raise GrammarError(f"{cause} to compile; use fewer, or shorter counted repeats")
            return tuple(p.step(s, code) for p, s in zip(patterns, state, strict=True))

        with self._blaming(rule):
            states, table = explore(tuple(each.start for each in patterns), step, self._classes)
        matched = (any(map(Pattern.accepts, patterns, state)) for state in states)
        return self._automaton_for(rule, table, matched)

    def _contains_automaton(self, rule: int, characters: str) -> image.Automaton:
        seen, table = explore(False, lambda was, c: was or chr(c) in characters, self._classes)
        return self._automaton_for(rule, table, seen)

    def _automaton_for(
        self, rule: int, table: list[int], passes: Iterable[bool]
    ) -> image.Automaton:
        masks = (self._all if passed else self._all - (1 << rule) for passed in passes)
        return image.Automaton(table, self._words(masks))

    def _tables(self) -> image.GuesserTables:
        suffixes = self._suffixes
        endings, suffix_next = trie((suffix[::-1] for suffix in suffixes), self._classes)
        numbers = {suffix[::-1]: number for number, suffix in enumerate(suffixes, 1)}
        suffix_classes = [
            next((numbers[read[:n]] for n in range(len(read), 0, -1) if read[:n] in numbers), 0)
            for read in endings
        ]
        by_shape = [
            self._mask(self._tests("shape"), name.__eq__)
            for name in self._grammar.settings.characters.shapes
        ]
        spelling_rules = self._mask(self._tests(*FINITE_TESTS), lambda _: False)
        first_tests = [
            (number, WordTest("contains", tuple(tests[0])))
            for number, tests in enumerate(map(_character_tests, self._rules))
            if tests
        ]
        letters = ["", *map(chr, self._classes.examples[1:])]
        probes = [self._probes(rule) for rule in self._rules]
        return image.GuesserTables(
            self._classes.starts,
            self._classes.of_range,
            suffix_next,
            suffix_classes,
            self._words([*by_shape, spelling_rules]),
            self._words(self._mask(first_tests, letter.__eq__) for letter in letters),
            self._words(self._tag_masks()),
            [self._tags[rule.new] for rule in self._rules],
            [0, *accumulate(len(words) // 3 for words in probes)],
            [word for words in probes for word in words],
        )

    def _tag_masks(self) -> list[int]:
        """For each tag, the rules that would change it."""
        changing: dict[str | None, int] = defaultdict(int)
        giving: dict[str | None, int] = defaultdict(int)
        for number, rule in enumerate(self._rules):
            changing[rule.old] |= 1 << number
            giving[rule.new] |= 1 << number
        return [(changing[None] | changing[tag]) & ~giving[tag] for tag in self._tags]

    def _probes(self, rule: GuesserRule) -> list[int]:
        words: list[int] = []
        for test in rule.tests:
            how = WORD_TESTS[test.name]
            if how.looks_up and how.side:
                x, probe = test.values[0], _PROBES[how.looks_up, how.side]
                length, tag = (0, x) if how.looks_up == "part" else (len(x), test.stem_tag)
                words += probe, length, self._tags[tag]
        return words

    def _special_words(self) -> dict[str, int]:
        """For each word that passes all finite tests of some rules, those rules."""
        passing: dict[int, set[str]] = {}
        by_value = {name: self._words_passing(name) for name in FINITE_TESTS}
        for rule, test in self._tests(*FINITE_TESTS):
            words = {word for x in test.values for word in by_value[test.name][x]}
            passing[rule] = passing.get(rule, words) & words
        rules: dict[str, int] = defaultdict(int)
        for rule, words in passing.items():
            for word in words:
                rules[word] |= 1 << rule
        return dict(rules)

    def _words_passing(self, name: str) -> dict[str, list[str]]:
        """For each value that a finite test has in some rule."""
        words: dict[str, list[str]] = {value: [] for value in self._values(name)}
        listing, lengths = WORD_TESTS[name].listing, set(map(len, words))
        if listing and words:
            for value, word in listing(self._grammar.lexicon or (), self._grammar.bigrams, lengths):
                if value in words:
                    words[value].append(word)
        return words


def _character_tests(rule: GuesserRule) -> list[str]:
    """A rule's `contains` tests. A test on a word's parts implies one, which spares look-ups."""
    tests = ["".join(test.values) for test in rule.tests if test.name == "contains"]
    return tests or [PART_SEPARATORS] * any(test.name in PART_TESTS for test in rule.tests)
