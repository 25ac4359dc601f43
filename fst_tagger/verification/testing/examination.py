"""Compare a grammar with an artifact on generated sentences, and say what those covered."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator
from itertools import chain, islice

import numpy as np

from fst_tagger.errors import TaggerError
from fst_tagger.grammar.attributes import TokenFacts
from fst_tagger.grammar.rules import GuesserRule, Rule
from fst_tagger.grammar.syntax import format_guesser_rule, format_rule
from fst_tagger.progress import Progress
from fst_tagger.verification.abstraction.batches import joined, padded, sentences_in
from fst_tagger.verification.abstraction.classes import TokenClasses
from fst_tagger.verification.abstraction.definitions import define
from fst_tagger.verification.abstraction.k_best import artifact_rules, doubtful_rules
from fst_tagger.verification.abstraction.shortlist import RuleShortlist
from fst_tagger.verification.abstraction.tables import END, GAP, Artifact, Flags, Numbers
from fst_tagger.verification.abstraction.vocabulary import Vocabulary
from fst_tagger.verification.abstraction.witnesses import WitnessMaker
from fst_tagger.verification.samples import Sentence, Tagging
from fst_tagger.verification.testing.bulk_rules import mistagged, tags_by_rules
from fst_tagger.verification.testing.comparison import Comparison, Difference
from fst_tagger.verification.testing.covering_batches import CoveringBatches

_TRIES_PER_RULE, _TRIES_TO_FIRE, _TRIES_IN_ALL = 4, 400, 4000
_TRIES_IF_DOUBTFUL, _DOUBTFUL_RULES = 40, 100
_LINES_TO_CONFIRM, _NEIGHBOURS = 20, 2
# Enough to fill more than one batch of the block path, and more than one slice of tag_sents.
_SENTENCES_IN_EVERY_WAY, _LONG_SENTENCE, _LARGE_BATCH = 1200, 250, 34_000
_WORDS_PER_SENTENCE = 50


class Examination:
    def __init__(self, comparison: Comparison, progress: Progress, own_words: bool) -> None:
        """With `own_words`, and if the artifact takes them, sentences have those too."""
        progress("verifying: words")
        self._comparison, self._grammar, self._progress = comparison, comparison.grammar, progress
        self._artifact = Artifact(comparison.tagger)
        self._vocabulary = Vocabulary(self._grammar, self._artifact)
        self.own_words = 0
        if own_words and self._artifact.takes_own_words and self._grammar.lexicon is not None:
            comparison.add_own_words(words := self._vocabulary.add_own_words())
            self.own_words = len(words)
        self.classes = TokenClasses(self._grammar, self._artifact, self._vocabulary)
        self.maker = WitnessMaker(self.classes)
        self._covering = CoveringBatches(self.classes, self.maker.live)
        self._rules = self.maker.rules + [define(r, self.classes) for r in self._grammar.k_best]
        self.dead = self.maker.dead | {
            index
            for index in range(len(self.maker.rules), len(self._rules))
            if not self.maker.reach.may_fire(self._rules[index])
        }
        self._shortlist = RuleShortlist(self._grammar, list(self._needs()), len(self.classes))
        self._fired: set[int] = set()  # k-best rules are numbered on from the contextual ones
        self._fired_by_own: set[int] = set()  # in sentences that have own words
        self._agreed: dict[tuple[int, ...], Tagging] = {}  # sentences that the reference tagged
        self._stand_ins_differ = self._unconfirmed = 0

    def run(self) -> Difference | None:
        return (
            self.first_difference(self._for_classes_and_rules())
            or self._in_batches()
            or self._in_every_way()
            or self._in_large_batches()
        )

    def _for_classes_and_rules(self) -> Iterator[list[int]]:
        yield from ([each] for each in range(len(self.classes)))
        tries = min(_TRIES_PER_RULE, _TRIES_IN_ALL // (2 * len(self._rules) + 1) + 1)
        for index, rule in enumerate(self._rules):
            yield from self.maker.firing(rule, index, tries)
        for rule in artifact_rules(self.classes):
            yield from self.maker.firing(rule, len(self._rules), 1)
        for rule in doubtful_rules(self.classes, self.maker.reach)[:_DOUBTFUL_RULES]:
            yield from self.maker.firing(rule, len(self._rules), _TRIES_IF_DOUBTFUL)
        idle = sorted(set(range(len(self._rules))) - self._fired - self.dead)
        for index in idle:
            tries = min(_TRIES_TO_FIRE, _TRIES_IN_ALL // len(idle))
            for sentence in self.maker.firing(self._rules[index], index, tries):
                if index in self._fired:
                    break
                yield sentence

    def first_difference(self, sentences: Iterable[list[int]]) -> Difference | None:
        """The reference tags these one by one, k-best tags included."""
        for sentence in sentences:
            if tuple(sentence) in self._agreed:
                continue
            self._progress(f"verifying: {self._comparison.sentences:,} sentences")
            tokens = [self.classes.tokens[each] for each in sentence]
            tokens = self.classes.register.scanned(sentence, tokens)
            expected, fired = self._shortlist.apply(sentence, tokens)
            if (samples := self.classes.sentence(sentence)) is None:
                self._stand_ins_differ += expected != self._walked(sentence, tokens)
            elif difference := self._comparison.alone(samples, expected):
                return difference
            else:
                has_own = self.classes.fixed[sentence].any()
                (self._fired_by_own if has_own else self._fired).update(fired)
                self._agreed[tuple(sentence)] = expected
        return None

    def _in_batches(self) -> Difference | None:
        witnesses = joined(padded(list(self._agreed)))
        if self._by_rules(witnesses[witnesses != GAP]) != [
            tags[0] for tagging in self._agreed.values() for tags in tagging
        ]:
            raise TaggerError("verify's own rules disagree with the reference; please report this")
        for batch in self._covering.batches(witnesses, padded(self._probes())):
            self._progress(f"verifying: {self._comparison.sentences:,} sentences")
            text, lines = batch[batch != GAP], np.nonzero(batch != GAP)[0]
            self._comparison.count(int((text == END).sum()), int((text != END).sum()))
            wrong = np.unique(lines[mistagged(self.classes, self.maker.live, text)])
            real = np.append(self.classes.real, [True, True])[batch[wrong]].all(axis=1)
            self._stand_ins_differ += int((~real).sum())
            if real.any() and (difference := self._confirmed(batch, wrong[real])):
                return difference
        return None

    def _probes(self) -> list[list[int]]:
        """For the rules that test scans, runs that pass their other tests."""
        return [
            run
            for index, rule in enumerate(self.maker.rules)
            if rule.states is not None
            for run in self.maker.firing(rule._replace(states=None), index, 1)
        ]

    def _confirmed(self, batch: Numbers, wrong: Numbers) -> Difference | None:
        """A line may be wrong alone, after its neighbours, or only within the whole batch."""
        comparison, some = self._comparison, wrong[:_LINES_TO_CONFIRM].tolist()
        near = [batch[max(line - _NEIGHBOURS, 0) : line + _NEIGHBOURS + 1] for line in some]
        for lines in *(batch[line : line + 1] for line in some), *near:
            if difference := comparison.together(self._spelt(lines), comparison.calls, {}):
                return difference
        self._unconfirmed += len(wrong)
        return self._at_once(self._spelt(batch), batch[batch != GAP])

    def _spelt(self, batch: Numbers) -> list[Sentence]:
        spelt = map(self.classes.sentence, sentences_in(batch))
        return [sentence for sentence in spelt if sentence is not None]

    def _by_rules(self, text: Numbers) -> list[str]:
        tags = tags_by_rules(self.classes, self.maker.live, text)[text != END]
        return [self.classes.tags[tag] for tag in tags.tolist()]

    def _in_every_way(self) -> Difference | None:
        self._progress("verifying: every way of tagging")
        count = min(len(self._agreed), _SENTENCES_IN_EVERY_WAY)
        some = random.Random(0).sample(list(self._agreed), count)
        likely = {self.classes.sentence(each) or (): self._agreed[each] for each in some}
        for with_own in (False, True) if self.own_words else (False,):
            group = [each for each in likely if self._comparison.has_own_words(each) == with_own]
            long = tuple(islice(chain(*group), _LONG_SENTENCE))
            if difference := self._comparison.in_every_way([*group, (), long], likely):
                return difference
        return None

    def _in_large_batches(self) -> Difference | None:
        """Every word of the vocabulary, since a batch looks words up with code of its own."""
        plain = len(self._vocabulary.samples) - self.own_words
        return self._in_one_batch(slice(plain), _LARGE_BATCH) or (
            self._in_one_batch(slice(plain, None), 0) if self.own_words else None
        )

    def _in_one_batch(self, some: slice, least_tokens: int) -> Difference | None:
        samples, members = self._vocabulary.samples[some], self.classes.of_samples[some]
        starts = range(0, len(samples), _WORDS_PER_SENTENCE)
        sentences = [tuple(samples[at : at + _WORDS_PER_SENTENCE]) for at in starts]
        self._comparison.count(len(sentences), len(samples))
        batch = joined(padded([members[at : at + _WORDS_PER_SENTENCE] for at in starts]))
        return self._at_once(sentences, batch[batch != GAP], least_tokens // len(samples) + 1)

    def _at_once(
        self, sentences: list[Sentence], text: Numbers, copies: int = 1
    ) -> Difference | None:
        tags = iter(self._by_rules(text))
        likely = {each: [[tag] for tag in islice(tags, len(each))] for each in sentences}
        calls = [call for call in self._comparison.calls if call.for_large_batches]
        return self._comparison.together(sentences * copies, calls, likely)

    def _walked(self, sentence: list[int], tokens: list[TokenFacts]) -> Tagging:
        """Without words, the runtime starts from the kinds that its look-up would have found."""
        engine, names = self._artifact.engine, self._artifact.tags
        kinds = self.classes.kinds[sentence].tolist()
        best = engine.walk(kinds)
        return [
            [names[tag] if tag else token.start, *(names[each] for each in added)]
            for token, tag, added in zip(tokens, best, engine.added_tags(kinds, best), strict=True)
        ]

    def _needs(self) -> Iterator[dict[int, Flags]]:
        for rule in self._rules:
            need = {0: self.maker.reach.candidates(rule)}
            for test in rule.tests:
                if len(test.offsets) == 1 and not test.on_tags:
                    need[test.offsets[0]] = test.passing
            yield need

    def coverage(self, prove: bool) -> Iterator[str]:
        """The lines of the report."""
        grammar, vocabulary, fired = self._grammar, self._vocabulary, self._fired
        real, classes = int(self.classes.real.sum()), len(self.classes)
        yield f"Words: all {len(vocabulary.listed):,} listed, and {vocabulary.unlisted:,} made up."
        if self.own_words:
            yield f"Own words: {self.own_words:,} made up, for {len(vocabulary.own_tags):,} tags."
        stand_ins = f", {classes - real:,} by stand-ins, for want of a word" * (real < classes)
        yield f"Classes of tokens: {real:,} tested by words{stand_ins}."
        if self._stand_ins_differ:
            yield (
                f"Warning: {self._stand_ins_differ:,} sentences with stand-ins got different tags. "
                "That matters only if words of those classes exist."
            )
        if self._unconfirmed:
            yield (
                f"Warning: the machines mistag {self._unconfirmed:,} sentences when those follow "
                "others, though no way of tagging showed it."
            )
        calls, twin = len(self._comparison.calls), bool(self._comparison.python_twin)
        yield f"Ways of tagging: {calls}, in {'both runtimes' if twin else 'the Python runtime'}."
        if len(register := self.classes.register) > 1:
            taken, moves = self._covering.moves_taken, register.next.size
            line = f"Scans: {taken:,} of {moves:,} moves taken, in {len(register):,} states"
            yield line + "; no word that was found takes the rest" * (taken < moves) + "."
        yield from self._machines()
        if not prove and not (self._covering.exhaustive and len(self._artifact.tables) == 1):
            yield "The arcs were sampled. Add --prove to check them all."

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
        dead, others, beside_own = list[str](), list[str](), list[str]()
        for guess in vocabulary.idle_guesser_rules:
            line = _located(guess, format_guesser_rule(guess))
            (dead if id(guess) in map(id, vocabulary.dead_guesser_rules) else others).append(line)
        for index in idle:
            line = _located(rules[index], format_rule(rules[index], k_best=index >= count))
            alive = beside_own if index in self._fired_by_own else others
            (dead if index in self.dead else alive).append(line)
        if dead:
            yield from ("", "These rules can never fire:", *dead)
        if beside_own:
            yield from ("", "These rules fired only beside a user's own word:", *beside_own)
        if others:
            yield from ("", "These rules never fired, though they may be able to:", *others)

    def _machines(self) -> Iterator[str]:
        for number, coverage in enumerate(self._covering.coverage, 1):
            flags = coverage.reached
            reached = int(flags.sum())
            line = f"Machine {number}: {reached:,} of {len(flags):,} states reached"
            if number > 1:
                rest = "; the rest may need tags that earlier machines never write together"
                line += rest * (reached < len(flags))
            else:
                more = self._covering.reached_by_stand_ins
                line += f", and {more:,} more by stand-ins" * bool(more)
                line += "; no sentence reaches the rest" * (self._covering.unreachable > 0)
                if len(self.classes.register) > 1 and reached < len(flags):
                    line += "; the rest may need values that the scans never have in a row"
            yield f"{line}."
            taken, arcs = coverage.taken(), coverage.arcs
            line = f"  {taken:,} of {arcs:,} arcs taken ({taken * 1000 // arcs / 10:g}%)"
            if number == 1 and self._covering.exhaustive:
                line += ", each with suffixes that tell where it leads"
                line += "; no word that was found takes the rest" * (taken < arcs)
            yield f"{line}."


def _located(rule: Rule | GuesserRule, text: str) -> str:
    origin = rule.origin
    return f"  {origin.path}:{origin.line}: {text}" if origin.path else f"  {text}"
