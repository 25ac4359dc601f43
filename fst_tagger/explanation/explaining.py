"""Why each token has its tag: the reference tagger's trace."""

from __future__ import annotations

import json
import os
import shlex
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cache, lru_cache, partial
from typing import Any

from fst_tagger import reference
from fst_tagger.artifact.header import FINGERPRINT
from fst_tagger.compiler.compiling import as_grammar
from fst_tagger.errors import TaggerError
from fst_tagger.explanation import splitting
from fst_tagger.explanation.citing import SOURCE, cited, rule_text, short_path
from fst_tagger.explanation.morphology import causes
from fst_tagger.explanation.scanning import Setter, scan_value, scans_tested, setters
from fst_tagger.explanation.why_not import Cause, Expectation, WhyNot
from fst_tagger.grammar.attributes import TokenFacts
from fst_tagger.grammar.checks import tag_set
from fst_tagger.grammar.entries import format_entry
from fst_tagger.grammar.fields import quote
from fst_tagger.grammar.model import Grammar, Settings
from fst_tagger.grammar.rules import GuesserRule, Origin, Rule
from fst_tagger.grammar.syntax import format_guesser_rule, format_rule, format_scan_rule
from fst_tagger.grammar.write import fingerprint
from fst_tagger.models.grammars import own_rules_of, stored_fingerprint
from fst_tagger.models.loading import BUNDLED, DEFAULT_MODEL, bundled_path, is_bundled, load
from fst_tagger.models.reference_engine import ReferenceEngine, reference_tagger
from fst_tagger.pipeline.objects import ListViews, split_text, words_of
from fst_tagger.pipeline.tagger import Tagger, core_of
from fst_tagger.runtime.core import Core
from fst_tagger.runtime.engine import as_words
from fst_tagger.runtime.own_words import OwnWords, lemmas_by_pair
from fst_tagger.text.options import SplitOptions
from fst_tagger.views.reports import Explained, explanations_as_html, explanations_as_text


class NoGrammar(TaggerError):
    """The grammar that an artifact was compiled from is not at hand."""


@dataclass(frozen=True)
class Step:
    """A tag, and its cause. `source` is input, own, lexicon, case, guesser, rule, own rule
    or k-best.

    After a rule that tests scans, a step with the source scan explains the value of each.
    Steps with the sources lemma, features, feature rule and feature scan come last, and leave the
    tag as it is. So do those of a learned splitter: token rule, sentence rule and multiword.
    """

    tag: str
    source: str
    reason: str
    path: str | None = None
    line: int | None = None


@dataclass(frozen=True)
class Explanation:
    """A token's final tag, and the steps that led to it. Any k-best additions follow."""

    word: str
    tag: str
    steps: tuple[Step, ...]

    @property
    def why_not(self) -> WhyNot | None:
        """What kept the expected tag from the token, if `expect` names it."""
        return None

    def __str__(self) -> str:
        lines = [f"{self.word}/{self._all_tags()}"]
        for step in self.steps:
            place = cited(step.path, step.line)
            lines.append(f"    {step.tag:6} {step.source}: {step.reason}{place}")
        return "\n".join(lines)

    def _all_tags(self) -> str:
        return "_".join([self.tag, *(step.tag for step in self.steps if step.source == "k-best")])

    def _in_words(self) -> Explained:
        steps = [
            (x.tag, x.source, x.reason, f"{short_path(x.path)}:{x.line}" if x.path else "")
            for x in self.steps
        ]
        return self.word, self._all_tags(), steps

    def _repr_pretty_(self, printer: Any, is_cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        return Explanations([self])._shown(True)


class Explanations(ListViews, list[Explanation]):
    """A list with an `Explanation` for each token. A notebook shows it as a table of steps."""

    __slots__ = ()

    def __repr__(self) -> str:
        is_sound = all(isinstance(each, Explanation) for each in self)
        return self._shown(False) if is_sound else str(self)

    def __str__(self) -> str:
        return list.__repr__(self)

    def _shown(self, is_html: bool) -> str:
        tokens = (each._in_words() for each in self)
        answers = [each.why_not for each in self if each.why_not]
        show = explanations_as_html if is_html else explanations_as_text
        return show(tokens, len(self), answers)


@dataclass(frozen=True)
class Expected(Explanation):
    """Of a token that `expect` names. Programs may count on the others' having three fields."""

    answer: WhyNot

    @property
    def why_not(self) -> WhyNot:
        return self.answer

    def __str__(self) -> str:
        return f"{super().__str__()}\n{self.answer}"

    _repr_pretty_ = Explanation._repr_pretty_  # else IPython would prefer this class's own repr


def explain(
    words: Iterable[str] | str,
    model: Tagger | Grammar | str | os.PathLike[str] = DEFAULT_MODEL,
    *,
    given: Iterable[str] | None = None,
    k_best: bool = False,
    grammar: Grammar | str | os.PathLike[str] | None = None,
    expect: str | tuple[str, str] | None = None,
) -> Explanations:
    """Say why each token of one sentence, or of a string of raw text, has its tag.

    A bare rule list starts from the `given` tags. A compiled model that is not bundled needs its
    `grammar`. For many calls, read the grammar once and pass it as the model. A Tagger's own words
    count too. With `expect="book/VB"`, each token `book` also says why it is not `VB`.

    >>> print(fst_tagger.explain(["to", "book"], "my.rules", given=["TO", "NN"])[1])
    book/VB
        NN     input: given with the word
        VB     rule: NN -> VB if tag[-1] = TO  (my.rules:1)
    """
    source = grammar_behind(model, grammar)
    if source.lexicon is None and (given is None or isinstance(words, str)):
        cause = "a bare rule list has no lexicon; pass a list of words, and their tags as `given`"
        raise TaggerError(cause)
    splitter = model if isinstance(model, Tagger) else reference_tagger(source)
    own = core_of(splitter).own_words
    if isinstance(words, str) and source.splitter:
        traced = list(_trace_split_text(source, core_of(splitter), words, k_best))
    elif isinstance(words, str):
        found, core = splitter.tag_text(words), core_of(splitter)
        sentences = (words_of(core, [t.text for t in each]) for each in found)
        traced = [trace(source, tokens, None, k_best, own) for tokens in sentences]
    else:
        tokens, tags = as_words(words), None if given is None else as_words(given)
        if tags is not None and len(tags) != len(tokens):
            cause = f"{len(tokens)} words came with {len(tags)} tags; give one tag a word"
            raise TaggerError(cause)
        traced = [trace(source, tokens, tags, k_best, own)]
    return Explanations(token for each in expecting(source, traced, expect) for token in each)


def _trace_split_text(
    grammar: Grammar, core: Core, text: str, k_best: bool
) -> Iterator[list[Explanation]]:
    text, own = text.replace("\ufeff", ""), core.own_words
    normal_form = partial(reference.normal_form, grammar)
    options = SplitOptions(core.keeps_hyphens, own.tags if own else (), normal_form)
    found = splitting.split_causes(grammar, text, False, options)
    for words in split_text(core, text, False):
        traced = trace(grammar, words_of(core, [x.text for x in words]), None, k_best, own)
        yield with_split_steps(traced, splitting.for_words(found, [x.start for x in words]))


def with_split_steps(
    sentence: Sequence[Explanation], found: Sequence[Sequence[splitting.Cause]]
) -> list[Explanation]:
    return [
        replace(x, steps=(*x.steps, *(Step(x.tag, a, b, c.path, c.line or None) for a, b, c in y)))
        for x, y in zip(sentence, found, strict=True)
    ]


def expecting(
    grammar: Grammar, sentences: Iterable[list[Explanation]], expect: str | tuple[str, str] | None
) -> Iterator[list[Explanation]]:
    """The same sentences, in which each token that `expect` names has its `why_not`."""
    if expect is None:
        yield from sentences
        return
    expectation = Expectation(expect, grammar)
    for sentence in sentences:
        firsts = [token.steps[0] for token in sentence]
        starts = [Cause(x.tag, x.source, Origin(x.path, x.line, x.reason)) for x in firsts]
        answers = expectation.answers([token.word for token in sentence], starts)
        yield [
            Expected(x.word, x.tag, x.steps, answers[i]) if i in answers else x
            for i, x in enumerate(sentence)
        ]
    expectation.check_found()


def as_text(sentence: Sequence[Explanation]) -> str:
    """Any answers to `expect` come after the tokens, and those that end with a rule last."""
    answers = [token.why_not for token in sentence if token.why_not]
    answers.sort(key=lambda answer: answer.rule is not None)
    tokens = "".join(f"{Explanation.__str__(token)}\n" for token in sentence)
    return "".join([tokens, *(f"\n{answer}\n" for answer in answers)])


def as_json(sentence: Sequence[Explanation]) -> str:
    record: dict[str, object] = {
        "tokens": [token.word for token in sentence],
        "tags": [token.tag for token in sentence],
        "steps": [[asdict(step) for step in token.steps] for token in sentence],
    }
    if answers := [asdict(token.why_not) for token in sentence if token.why_not]:
        record["why_not"] = answers
    return json.dumps(record, ensure_ascii=False)


def grammar_behind(
    model: Tagger | Grammar | str | os.PathLike[str],
    offered: Grammar | str | os.PathLike[str] | None = None,
) -> Grammar:
    """An artifact holds only its own rules as text, and the fingerprint of the other rules."""
    if offered is None and is_bundled(model):
        return _unedited_grammar(str(model))
    if isinstance(model, Grammar):
        tagger, name = reference_tagger(model), None
    else:
        tagger, name = (model, None) if isinstance(model, Tagger) else (load(model), model)
    grammar, own = _grammar_of(tagger, offered, name), own_rules_of(tagger)
    return grammar if grammar.own_rules is own else replace(grammar, own_rules=own)


def _grammar_of(
    tagger: Tagger,
    offered: Grammar | str | os.PathLike[str] | None,
    name: str | os.PathLike[str] | None,
) -> Grammar:
    engine = core_of(tagger).engine
    if not isinstance(engine, ReferenceEngine):
        wanted = core_of(tagger).artifact()[FINGERPRINT]
    elif offered is None:
        return engine.grammar
    else:
        wanted = fingerprint(engine.grammar)
    if offered is None:
        if same := [each for each in BUNDLED if stored_fingerprint(each) == wanted]:
            return _unedited_grammar(same[0])
        present = (each for each in BUNDLED if os.path.isdir(bundled_path("grammars", each)))
        candidates: Iterable[Grammar] = map(_bundled_grammar, present)
        cause = (
            "an artifact holds no rule text; pass the grammar folder or rule file that it was "
            "compiled from with --grammar, or with grammar= in Python"
        )
    else:
        candidates = [as_grammar(offered)]
        cause = (
            "the model was not compiled from this --grammar, or the grammar has changed since; "
            "pass the right one, or name the grammar itself as the model"
        )
    for candidate in candidates:
        if fingerprint(candidate) == wanted:
            return candidate
    raise NoGrammar(cause, name)


def trace(
    grammar: Grammar,
    words: Sequence[str],
    given: Sequence[str] | None,
    k_best: bool = False,
    own: OwnWords | None = None,
    fixed: Sequence[str] = (),
) -> list[Explanation]:
    """`fixed` has the tag of each token that was written `word//TAG`, and "" for the others."""
    own, fixed = own or OwnWords(), fixed or [""] * len(words)
    spellings = _spellings(own, grammar.settings)
    found = (spellings.get(reference.normal_form(grammar, word), "") for word in words)
    spelt = ["" if tag else word for word, tag in zip(found, fixed, strict=True)]
    tags = [tag or own.tags.get(word, "") for word, tag in zip(spelt, fixed, strict=True)]
    tokens = reference.look_up_all(grammar, words, given, fixed=tags)
    steps = [
        [_own_step(token, own, word)] if token.own else _start_steps(grammar, token)
        for token, word in zip(tokens, spelt, strict=True)
    ]

    def note_addition(index: int, position: int) -> None:
        rule = grammar.k_best[index]
        steps[position].append(_step(rule, "k-best", format_rule(rule, k_best=True)))

    best = reference.apply_rules(grammar, tokens, _noting(grammar, tokens, words, steps, "rule"))
    tags = known = best
    if grammar.own_rules:
        tagged = reference.look_up_all(grammar.own_rules, words, best)
        noted = [[] if token.own else each for token, each in zip(tokens, steps, strict=True)]
        note = _noting(grammar.own_rules, tagged, words, noted, "own rule")
        tags = reference.apply_own_rules(grammar, words, tokens, best, note)
        known = best if tags == best else reference.known_tags(tag_set(grammar), best, tags)
    if k_best:
        reference.add_tags(grammar, tokens, known, note_addition)
    own_lemmas = _own_lemmas(grammar, own, words, known)
    for position, source, reason, place in causes(grammar, words, known):
        if source == "lemma" and position in own_lemmas:
            if any(step.source == "lemma" for step in steps[position]):
                continue
            word = own_lemmas[position]
            reason = f"{quote(own.lemmas[word])}, your own lemma"
            place = Origin(own.path, own.lines[word]) if word in own.lines else Origin()
        steps[position].append(Step(tags[position], source, reason, place.path, place.line or None))
    return [Explanation(*each) for each in zip(words, tags, map(tuple, steps), strict=True)]


def _noting(
    grammar: Grammar,
    tokens: Sequence[TokenFacts],
    words: Sequence[str],
    steps: list[list[Step]],
    label: str,
) -> Callable[[int, int], None]:
    """A function that adds a step whenever one of the grammar's rules changes a tag."""
    set_by, current = setters(grammar, tokens), [token.start for token in tokens]

    def note(index: int, position: int) -> None:
        rule = grammar.rules[index]
        current[position] = rule.new_for(current[position])
        source = SOURCE.match(rule.origin.comment)
        if source and source[1]:
            return
        reason = rule_text(rule)
        rule = replace(rule, new=current[position])
        steps[position].append(_step(rule, label, reason))
        steps[position] += _scan_steps(grammar, rule, tokens[position], set_by[position], words)

    return note


@cache
def _unedited_grammar(name: str) -> Grammar:
    """`tag` runs the compiled model, so an edited grammar would explain other tags than its."""
    grammar = _bundled_grammar(name)
    if stored_fingerprint(name) not in (None, fingerprint(grammar)):
        folder = short_path(bundled_path("grammars", name))
        raise TaggerError(
            f"this grammar, or a file that it names, was edited after the model {name} was "
            f"compiled, and `tag` does not see the edit; to use it, run `fst-tagger compile "
            f"{shlex.quote(folder)} -o my.fst` and `tag -m my.fst`, and give `explain` the folder "
            f"with -m; to explain {name} itself, undo the edit",
            folder,
        )
    return grammar


def _bundled_grammar(name: str) -> Grammar:
    return as_grammar(bundled_path("grammars", name))


@lru_cache(maxsize=1)
def _spellings(own: OwnWords, settings: Settings) -> dict[str, str]:
    """The user's spelling of each own word, by its normal form."""
    grammar = Grammar(settings)
    return {reference.normal_form(grammar, word): word for word in own.tags}


def _own_lemmas(
    grammar: Grammar, own: OwnWords, words: Sequence[str], tags: Sequence[str]
) -> dict[int, str]:
    """By its place, the user's spelling of each token that has an own lemma."""
    if not own.lemmas:
        return {}
    spellings = _spellings_with_lemmas(own, grammar.settings)
    pairs = zip((reference.normal_form(grammar, word) for word in words), tags, strict=True)
    return {at: spellings[pair] for at, pair in enumerate(pairs) if pair in spellings}


@lru_cache(maxsize=1)
def _spellings_with_lemmas(own: OwnWords, settings: Settings) -> dict[tuple[str, str], str]:
    normal_form = partial(reference.normal_form, Grammar(settings))
    return lemmas_by_pair(own.tags, {word: word for word in own.lemmas}, normal_form)


def _own_step(token: TokenFacts, own: OwnWords, word: str) -> Step:
    if not word:
        return Step(token.start, "own", f"your own tag, written {token.word}//{token.start}")
    reason = f"your own word, {word} {token.start}"
    line = own.lines.get(word)
    return Step(token.start, "own", reason, own.path if line else None, line)


def _start_steps(grammar: Grammar, token: TokenFacts) -> list[Step]:
    if grammar.lexicon is None:
        return [Step(token.start, "input", "given with the word")]
    if token.source == "guesser":
        fired = reference.guess(grammar, token.word)
        return [_step(rule, "guesser", format_guesser_rule(rule)) for rule in fired]
    word = token.word if token.source == "lexicon" else grammar.headwords[token.caseless or ""]
    entry = format_entry(word, grammar.lexicon[word], grammar.settings.shares)
    if token.source == "case" and grammar.settings.borrows_entry:
        added = [tag for tag in grammar.settings.case_tags if tag not in grammar.lexicon[word].tags]
        entry = f"the entry of the headword, {entry}"
        entry += f", and the case-tags {' '.join(map(quote, added))}" * bool(added)
    line = grammar.lexicon_lines.get(word)
    return [Step(token.start, token.source, entry, grammar.lexicon_path, line)]


def _scan_steps(
    grammar: Grammar, rule: Rule, token: TokenFacts, set_by: dict[str, Setter], words: Sequence[str]
) -> Iterator[Step]:
    for scan in scans_tested(rule):
        seen = f"last[{scan}] = {scan_value(grammar, scan, token, set_by, words)}"
        if scan in set_by:
            line = set_by[scan].line
            reason = f"{seen}, by {format_scan_rule(line)}"
            yield Step(rule.new, "scan", reason, line.origin.path, line.origin.line)
        else:
            yield Step(rule.new, "scan", seen)


def _step(rule: Rule | GuesserRule, source: str, text: str) -> Step:
    return Step(rule.new, source, text, rule.origin.path, rule.origin.line)
