"""Compare a grammar with an artifact on generated sentences, and say what those covered."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from fst_tagger.grammar.attributes import Token
from fst_tagger.grammar.rules import GuesserRule, Rule
from fst_tagger.grammar.syntax import format_guesser_rule, format_rule
from fst_tagger.grammar.write import fingerprint
from fst_tagger.progress import Progress
from fst_tagger.verification.classes import TokenClasses
from fst_tagger.verification.comparison import Comparison, Difference, Tagging
from fst_tagger.verification.definitions import define
from fst_tagger.verification.k_best import artifact_rules
from fst_tagger.verification.proof import Proof
from fst_tagger.verification.shortlist import RuleShortlist
from fst_tagger.verification.tables import Artifact, Flags
from fst_tagger.verification.tour import Tour
from fst_tagger.verification.vocabulary import Vocabulary
from fst_tagger.verification.witnesses import WitnessMaker

_TRIES_PER_RULE, _TRIES_TO_FIRE = 4, 400


class Examination:
    def __init__(self, comparison: Comparison, progress: Progress) -> None:
        progress("verifying: words")
        self._comparison, self._grammar, self._progress = comparison, comparison.grammar, progress
        self._artifact = Artifact(comparison.tagger)
        self._vocabulary = Vocabulary(self._grammar, self._artifact)
        self._classes = TokenClasses(self._grammar, self._artifact, self._vocabulary)
        self._maker = WitnessMaker(self._classes)
        self._tour = Tour(self._classes)
        self._rules = self._maker.rules + [define(r, self._classes) for r in self._grammar.k_best]
        self._dead = self._maker.dead | {
            index
            for index in range(len(self._maker.rules), len(self._rules))
            if not self._maker.reach.may_fire(self._rules[index])
        }
        self._shortlist = RuleShortlist(self._grammar, list(self._needs()), len(self._classes))
        self._fired: set[int] = set()  # k-best rules are numbered on from the contextual ones
        self._stand_ins_differ = 0
        self.obstacles: list[str] = []  # to a proof

    def run(self, prove: bool) -> Difference | None:
        found = self._first_difference(self._sentences())
        if found and len(found.words) <= 2:
            return found  # none is shorter, as every class has been tried alone
        # Tests can miss a rule that only the artifact has, and comparing machines cannot. The
        # fingerprint says only whether that is worth the time of a compilation.
        if prove or found or self._artifact.fingerprint != fingerprint(self._grammar):
            proof = Proof(self._classes, self._maker, prove and not found, self._progress)
            shortest = self._first_difference(proof.sentences())
            found = min(filter(None, (shortest, found)), key=lambda d: len(d.words), default=None)
            self.obstacles = proof.obstacles
            self._dead |= proof.dead
        return found

    def _sentences(self) -> Iterator[list[int]]:
        tested: list[list[int]] = []
        for sentence in self._for_words_and_rules():
            self._progress(f"verifying: {self._comparison.sentences:,} sentences")
            if self._classes.real[sentence].all():
                tested.append(sentence)
            yield sentence
        for sentence in self._tour.sentences(tested):
            self._progress(f"verifying: {self._comparison.sentences:,} sentences")
            yield sentence
        for index, rule in enumerate(self._rules):
            if index not in self._dead:
                for sentence in self._maker.firing(rule, index, _TRIES_TO_FIRE):
                    if index in self._fired:
                        break
                    yield sentence

    def _for_words_and_rules(self) -> Iterator[list[int]]:
        yield from ([each] for each in range(len(self._classes)))
        for index, rule in enumerate([*self._rules, *artifact_rules(self._classes)]):
            yield from self._maker.firing(rule, index, _TRIES_PER_RULE)

    def _first_difference(self, sentences: Iterable[list[int]]) -> Difference | None:
        for sentence in sentences:
            tokens = [self._classes.tokens[each] for each in sentence]
            expected, fired = self._shortlist.apply(sentence, tokens)
            if (samples := self._classes.sentence(sentence)) is None:
                self._stand_ins_differ += expected != self._walked(sentence, tokens)
            elif self._comparison.agrees(samples, expected):
                self._fired |= fired
            else:
                return self._comparison.difference(samples)
        return None

    def _walked(self, sentence: list[int], tokens: list[Token]) -> Tagging:
        """Without words, the runtime starts from the kinds that its look-up would have found."""
        engine, names = self._artifact.engine, self._artifact.tags
        kinds = self._classes.kinds[sentence].tolist()
        best = engine.walk(kinds)
        return [
            [names[tag] if tag else token.start, *(names[each] for each in added)]
            for token, tag, added in zip(tokens, best, engine.added_tags(kinds, best), strict=True)
        ]

    def _needs(self) -> Iterator[dict[int, Flags]]:
        for rule in self._rules:
            need = {0: self._maker.reach.candidates(rule)}
            for test in rule.tests:
                if len(test.offsets) == 1 and not test.on_tags:
                    need[test.offsets[0]] = test.passing
            yield need

    def coverage(self) -> Iterator[str]:
        """The lines of the report."""
        grammar, vocabulary, fired = self._grammar, self._vocabulary, self._fired
        real, classes = int(self._classes.real.sum()), len(self._classes)
        yield f"Words: all {len(vocabulary.listed):,} listed, and {vocabulary.unlisted:,} made up."
        stand_ins = f", {classes - real:,} by stand-ins, for want of a word" * (real < classes)
        yield f"Classes of tokens: {real:,} tested by words{stand_ins}."
        if self._stand_ins_differ:
            yield (
                f"Warning: {self._stand_ins_differ:,} sentences with stand-ins got different tags. "
                "That matters only if words of those classes exist."
            )
        yield from self._states()

        count = len(grammar.rules)
        idle = [index for index in range(len(self._rules)) if index not in fired]
        for name, total, missing in (
            ("Guesser", len(grammar.guesser), len(vocabulary.idle_guesser_rules)),
            ("Contextual", count, sum(index < count for index in idle)),
            ("K-best", len(grammar.k_best), sum(index >= count for index in idle)),
        ):
            if total:
                yield f"{name} rules: {total - missing:,} of {total:,} fired."
        rules = grammar.rules + grammar.k_best
        dead, others = list[str](), list[str]()
        for guess in vocabulary.idle_guesser_rules:
            line = _located(guess, format_guesser_rule(guess))
            (dead if id(guess) in map(id, vocabulary.dead_guesser_rules) else others).append(line)
        for index in idle:
            line = _located(rules[index], format_rule(rules[index], k_best=index >= count))
            (dead if index in self._dead else others).append(line)
        if dead:
            yield from ("", "These rules can never fire:", *dead)
        if others:
            yield from ("", "These rules never fired, though they may be able to:", *others)

    def _states(self) -> Iterator[str]:
        for number, flags in enumerate(self._tour.reached, 1):
            reached = int(flags.sum())
            line = f"Machine {number}: {reached:,} of {len(flags):,} states reached"
            if number > 1:
                rest = "; the rest may need tags that earlier machines never write together"
                line += rest * (reached < len(flags))
            else:
                more = self._tour.reached_by_stand_ins
                line += f", and {more:,} more by stand-ins" * bool(more)
                line += "; no sentence reaches the rest" * (reached + more < len(flags))
            yield f"{line}."


def _located(rule: Rule | GuesserRule, text: str) -> str:
    origin = rule.origin
    return f"  {origin.path}:{origin.line}: {text}" if origin.path else f"  {text}"
