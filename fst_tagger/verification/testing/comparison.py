"""Tag sentences with a grammar and with an artifact, and describe where they first differ."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, partial
from itertools import zip_longest

from fst_tagger import reference
from fst_tagger.explanation.explaining import Explanation, trace
from fst_tagger.grammar.checks import tag_set
from fst_tagger.grammar.model import Grammar
from fst_tagger.pipeline.tagger import Tagger, core_of, open_image
from fst_tagger.runtime.own_words import OwnWords
from fst_tagger.text.nfc import nfc
from fst_tagger.text.options import SplitOptions
from fst_tagger.verification.samples import AWKWARD_WORDS, Sample, Sentence, Sentences, Tagging
from fst_tagger.verification.testing.calls import Call, calls_of, paired
from fst_tagger.verification.testing.columns import ReferenceColumns
from fst_tagger.verification.testing.output_files import Result

_TOKENS_IN_PYTHON = 300


@dataclass(frozen=True)
class Difference:
    """Each tagging has every token's best tag, with any k-best tags joined to it by `_`.

    `note` says how the sentence must be tagged, if `k_best()` does not show the difference.
    `own_words` has those words that must be the user's own, each with its tag.
    """

    words: tuple[str, ...]
    given: tuple[str, ...] | None
    reference: tuple[str, ...]
    artifact: tuple[str, ...]
    trace: tuple[Explanation, ...] = field(repr=False)
    note: str = ""
    own_words: tuple[tuple[str, str], ...] = ()

    def __str__(self) -> str:
        def row(label: str, tags: Sequence[str]) -> str:
            return f"{label:11}" + " ".join(map("{}/{}".format, self.words, tags))

        first = row("input:", self.given) if self.given else f"sentence:  {' '.join(self.words)}"
        rows = [first, row("reference:", self.reference), row("artifact:", self.artifact)]
        if self.own_words:
            rows += "", f"It needs these own words: {', '.join(map(' '.join, self.own_words))}"
        rows += ["", self.note] * bool(self.note)
        return "\n".join([*rows, "", "The reference's trace:", *map(str, self.trace)])


class Comparison:
    """`sentences` and `tokens` count what has been compared, in however many ways."""

    def __init__(self, grammar: Grammar, tagger: Tagger) -> None:
        self.grammar, self.tagger = grammar, tagger
        self.sentences = self.tokens = 0
        self.calls = list(calls_of(tagger))
        self._known: dict[Sentence, Tagging] = {}
        self._seen_later: dict[Sentence, list[str]] = {}  # where own rules changed a tag
        self._columns = ReferenceColumns(grammar)
        self._columns_of = cache(self._columns.of)
        self.own_words: OwnWords | None = None
        self._own_tags: dict[str, str] = {}  # by normal form
        self._own_calls: dict[str, Call] = {}  # by name

    def add_own_words(self, words: dict[str, str]) -> None:
        """Sentences that have these go to a twin of the tagger, which knows them."""
        own = self.own_words = core_of(self.tagger).read_own_words(words)
        self._own_tags = {reference.normal_form(self.grammar, word): words[word] for word in words}
        splitting = SplitOptions(False, words, partial(reference.normal_form, self.grammar))
        calls = calls_of(self._twin(self.tagger.runtime, own), (), splitting)
        twin = self._twin("python", own) if self.python_twin else None
        in_python = _in_python(calls_of(twin, (), splitting) if twin else ())
        self._own_calls = {call.name: call for call in (*calls, *in_python)}
        self._known.clear()

    def has_own_words(self, sentence: Iterable[Sample]) -> bool:
        return self.own_words is not None and any(
            word in self.own_words.tags for word, _ in sentence
        )

    def _twin(self, runtime: str, own: OwnWords | None) -> Tagger:
        twin = open_image(core_of(self.tagger).artifact(), runtime=runtime)
        core_of(twin).customize(own, False)
        return twin

    @cached_property
    def python_twin(self) -> Tagger | None:
        """The artifact in the Python runtime, if the tagger has the other one."""
        return self._twin("python", None) if self.tagger.runtime == "c" else None

    @cached_property
    def _tags(self) -> set[str]:
        return tag_set(self.grammar)

    def count(self, sentences: int, tokens: int) -> None:
        self.sentences += sentences
        self.tokens += tokens

    def expected(self, sentence: Sequence[Sample]) -> Tagging:
        if (key := tuple(sentence)) not in self._known:
            grammar = self.grammar
            words, given = [each.word for each in sentence], [each.given for each in sentence]
            tokens = reference.look_up_all(grammar, words, given, self._own_tags)
            best = reference.apply_rules(grammar, tokens)
            final = reference.apply_own_rules(grammar, words, tokens, best)
            if final != best:
                best = self._seen_later[key] = reference.known_tags(self._tags, best, final)
            choices = reference.add_tags(grammar, tokens, best)
            self._known[key] = [[tag, *more[1:]] for tag, more in zip(final, choices, strict=True)]
        return self._known[key]

    def alone(self, sentence: Sequence[Sample], likely: Tagging | None = None) -> Difference | None:
        """Compare one sentence in one way. The reference is spared if `likely` is the result."""
        self.count(1, len(sentence))
        return self.together(
            [tuple(sentence)], self.calls[:1], {tuple(sentence): likely} if likely else {}
        )

    def in_every_way(
        self, sentences: Sequence[Sentence], likely: Mapping[Sentence, Tagging]
    ) -> Difference | None:
        return self._in_both_runtimes(sentences, (), likely)

    def in_columns(self, sentences: Sequence[Sentence]) -> Difference | None:
        """Compare the lemmas, features and chunks that each format of file gets."""
        names = () if self.grammar.lexicon is None else self._columns.names
        return self._in_both_runtimes(sentences, names, {}) if names else None

    def _in_both_runtimes(
        self,
        sentences: Sequence[Sentence],
        columns: tuple[str, ...],
        likely: Mapping[Sentence, Tagging],
    ) -> Difference | None:
        given = next((each[0].given for each in sentences if each), "")
        if given or self.grammar.lexicon is not None:
            awkward = tuple(Sample(word, given) for word in AWKWARD_WORDS)
            sentences = [awkward, awkward, *sentences]  # JSON has one with escapes, and one without
        calls = calls_of(self.tagger, columns) if columns else self.calls
        in_python = _in_python(calls_of(self.python_twin, columns) if self.python_twin else ())
        found = self.together(sentences, calls, likely) or self.together(
            _first(sentences, _TOKENS_IN_PYTHON), in_python, likely
        )
        self._known.clear()
        self._seen_later.clear()
        self._columns_of.cache_clear()
        return found

    def together(
        self,
        sentences: Sequence[Sentence],
        calls: Iterable[Call],
        likely: Mapping[Sentence, Tagging],
    ) -> Difference | None:
        """Give all the sentences to each call at once."""
        inputs: dict[object, tuple[Sentences, Sentences]] = {}
        results: dict[object, Result] = {}
        if any(map(self.has_own_words, sentences)):
            calls = [self._own_calls[call.name] for call in calls]
        for call in calls:
            if (input := (call.reads, call.most_tokens)) not in inputs:
                taken = _first(filter(call.takes, sentences), call.most_tokens)
                inputs[input] = taken, call.as_read(taken)
            given, read = inputs[input]
            if (output := (input, call.k_best, call.columns, call.composes)) not in results:
                results[output] = [self._wanted(call, x, likely.get(tuple(x))) for x in read]
            found, wanted = call.tag(given), results[output]
            if found != wanted:
                for sentence, ours, theirs in zip_longest(read, wanted, found, fillvalue=()):
                    if not _alike(ours, theirs) and not self._is_right(call, sentence, theirs):
                        return self._described(call, sentence, theirs, len(given))
        return None

    def _wanted(
        self, call: Call, sentence: Sequence[Sample], likely: Tagging | None = None
    ) -> list[tuple[str, str]]:
        tagging, words = likely or self.expected(sentence), tuple(word for word, _ in sentence)
        pairs = paired(words, tagging if call.k_best else [tags[:1] for tags in tagging])
        for name in call.columns:
            best = self._seen_later.get(tuple(sentence)) or (tags[0] for tags in tagging)
            values = self._columns_of(words, tuple(best))[name]
            pairs = [(word, f"{old}/{x}") for (word, old), x in zip(pairs, values, strict=True)]
        if call.composes:
            return [(nfc(word), nfc(tags)) for word, tags in pairs]
        return pairs

    def _is_right(
        self, call: Call, sentence: Sequence[Sample], found: Sequence[tuple[str, str]]
    ) -> bool:
        return _alike(self._wanted(call, sentence), found)

    def _described(
        self, call: Call, sentence: Sequence[Sample], found: Sequence[tuple[str, str]], among: int
    ) -> Difference:
        def result(part: Sequence[Sample]) -> list[tuple[str, str]]:
            return [pair for each in call.tag([part]) for pair in each]

        def differs(part: Sequence[Sample]) -> bool:
            whole = [list(each) for each in call.as_read([part])] == [list(part)]
            return whole and not self._is_right(call, part, result(part))

        note = "" if call.name == self.calls[0].name else f"It shows with {call.name}."
        if differs(sentence):
            sentence = _cut_down(list(sentence), differs)
            found = result(sentence)
        else:
            note = f"It shows with {call.name}, among {among:,} sentences but not alone."
        words = tuple(sample.word for sample in sentence)
        if call.columns:
            note += f" After the tags come: {', '.join(call.columns)}."
        expected = self._wanted(call, sentence)
        if (spelt := [word for word, _ in found]) != [word for word, _ in expected]:
            note += f" The words came back as: {' '.join(spelt)}"
        given = tuple(sample.given for sample in sentence) if self.grammar.lexicon is None else None
        ours, theirs = (tuple(tags for _, tags in side) for side in (expected, found))
        steps = tuple(trace(self.grammar, words, given, own=self.own_words))
        own = {each.word: each.tag for each in steps if each.steps[0].source == "own"}
        return Difference(words, given, ours, theirs, steps, note.strip(), tuple(own.items()))


def _in_python(calls: Iterable[Call]) -> list[Call]:
    return [x._replace(name=f"{x.name} in the Python runtime") for x in calls if x.in_both_runtimes]


def _alike(ours: Sequence[tuple[str, str]], theirs: Sequence[tuple[str, str]]) -> bool:
    """Slash output does not say which `/` ends the word, where a tag has one too."""
    return list(map("/".join, ours)) == list(map("/".join, theirs))


def _first(sentences: Iterable[Sentence], tokens: int) -> list[Sentence]:
    first = []
    for sentence in sentences:
        if tokens <= 0:
            break
        first.append(sentence)
        tokens -= len(sentence)
    return first


def _cut_down(sentence: list[Sample], differs: Callable[[list[Sample]], bool]) -> list[Sample]:
    """Leave out runs of tokens until no more can go."""
    width = len(sentence) // 2
    while width:
        cuts = range(0, len(sentence) - width + 1, 1 if len(sentence) < 40 else width)
        parts = (sentence[:start] + sentence[start + width :] for start in cuts)
        if shorter := next((part for part in parts if part and differs(part)), None):
            sentence = shorter
            width = len(shorter) // 2 if len(shorter) > 8 else len(shorter) - 1
        else:
            width = width - 1 if width < 8 else width // 2
    return sentence
