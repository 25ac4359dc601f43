"""Why each token has its tag: the reference tagger's trace."""

from __future__ import annotations

import json
import os
import re
import shlex
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cache, lru_cache

from fst_tagger import reference
from fst_tagger.artifact.header import FINGERPRINT
from fst_tagger.compiler.compiling import as_grammar
from fst_tagger.errors import TaggerError
from fst_tagger.explanation.morphology import causes
from fst_tagger.explanation.scanning import Setter, setters
from fst_tagger.grammar.attributes import TokenFacts, scan_of
from fst_tagger.grammar.checks import tag_set
from fst_tagger.grammar.entries import format_entry
from fst_tagger.grammar.fields import quote
from fst_tagger.grammar.model import Grammar, Settings
from fst_tagger.grammar.rules import GuesserRule, Rule
from fst_tagger.grammar.syntax import format_guesser_rule, format_rule, format_scan_rule
from fst_tagger.grammar.write import fingerprint
from fst_tagger.models.grammars import own_rules_of, stored_fingerprint
from fst_tagger.models.loading import BUNDLED, DEFAULT_MODEL, bundled_path, is_bundled, load
from fst_tagger.models.reference_engine import ReferenceEngine, reference_tagger
from fst_tagger.pipeline.objects import words_of
from fst_tagger.pipeline.tagger import Tagger, core_of
from fst_tagger.runtime.engine import as_words
from fst_tagger.runtime.own_words import OwnWords

# A rule that was made from a line of a constraint grammar is shown as that line. One that only
# keeps notes for it is not shown.
_SOURCE = re.compile("(notes )?from (?:.+?:[0-9]+|the import): ")


class NoGrammar(TaggerError):
    """The grammar that an artifact was compiled from is not at hand."""


@dataclass(frozen=True)
class Step:
    """A tag, and its cause. `source` is input, own, lexicon, case, guesser, rule, own rule
    or k-best.

    After a rule that tests scans, a step with the source scan explains the value of each.
    Steps with the sources lemma, features and feature rule come last, and leave the tag as it is.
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

    def __str__(self) -> str:
        added = [step.tag for step in self.steps if step.source == "k-best"]
        lines = [f"{self.word}/{'_'.join([self.tag, *added])}"]
        for step in self.steps:
            place = f"  ({_short_path(step.path)}:{step.line})" if step.path else ""
            lines.append(f"    {step.tag:6} {step.source}: {step.reason}{place}")
        return "\n".join(lines)


def explain(
    words: Iterable[str] | str,
    model: Tagger | Grammar | str | os.PathLike[str] = DEFAULT_MODEL,
    *,
    given: Iterable[str] | None = None,
    k_best: bool = False,
    grammar: Grammar | str | os.PathLike[str] | None = None,
) -> list[Explanation]:
    """Say why each token of one sentence, or of a string of raw text, has its tag.

    A bare rule list starts from the `given` tags. A compiled model that is not bundled needs its
    `grammar`. For many calls, read the grammar once and pass it as the model. A Tagger's own words
    count too.
    """
    source = grammar_behind(model, grammar)
    if source.lexicon is None and (given is None or isinstance(words, str)):
        cause = "a bare rule list has no lexicon; pass a list of words, and their tags as `given`"
        raise TaggerError(cause)
    splitter = model if isinstance(model, Tagger) else reference_tagger(source)
    own = core_of(splitter).own_words
    if isinstance(words, str):
        sentences = (words_of(core_of(splitter), [t.text for t in each]) for each in splitter.tag_text(words))
        return [each for tokens in sentences for each in trace(source, tokens, None, k_best, own)]
    tokens, tags = as_words(words), None if given is None else as_words(given)
    if tags is not None and len(tags) != len(tokens):
        raise TaggerError(f"{len(tokens)} words came with {len(tags)} tags; give one tag a word")
    return trace(source, tokens, tags, k_best, own)


def as_json(sentence: Sequence[Explanation]) -> str:
    record = {
        "tokens": [token.word for token in sentence],
        "tags": [token.tag for token in sentence],
        "steps": [[asdict(step) for step in token.steps] for token in sentence],
    }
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
    for position, source, reason, place in causes(grammar, words, known):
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
        source = _SOURCE.match(rule.origin.comment)
        if source and source[1]:
            return
        reason = rule.origin.comment if source else format_rule(rule)
        rule = replace(rule, new=current[position])
        steps[position].append(_step(rule, label, reason))
        steps[position] += _scan_steps(rule, tokens[position], set_by[position], words)

    return note


@cache
def _unedited_grammar(name: str) -> Grammar:
    """`tag` runs the compiled model, so an edited grammar would explain other tags than its."""
    grammar = _bundled_grammar(name)
    if stored_fingerprint(name) not in (None, fingerprint(grammar)):
        folder = _short_path(bundled_path("grammars", name))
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


def _short_path(path: str) -> str:
    """A bundled grammar's files have absolute paths, which are long."""
    return path.removeprefix(os.path.join(os.getcwd(), ""))


@lru_cache(maxsize=1)
def _spellings(own: OwnWords, settings: Settings) -> dict[str, str]:
    """The user's spelling of each own word, by its normal form."""
    grammar = Grammar(settings)
    return {reference.normal_form(grammar, word): word for word in own.tags}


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
    rule: Rule, token: TokenFacts, set_by: dict[str, Setter], words: Sequence[str]
) -> Iterator[Step]:
    tested = (scan_of(condition.attribute) for condition in rule.conditions)
    for scan in dict.fromkeys(filter(None, tested)):
        seen = f"last[{scan}] = {quote(dict(token.last)[scan])}"
        if scan in set_by:
            position, line = set_by[scan]
            cause = f"since token {position + 1}, {quote(words[position])}"
            reason = f"{seen} {cause}, by {format_scan_rule(line)}"
            yield Step(rule.new, "scan", reason, line.origin.path, line.origin.line)
        else:
            yield Step(rule.new, "scan", f"{seen} since the start of the sentence")


def _step(rule: Rule | GuesserRule, source: str, text: str) -> Step:
    return Step(rule.new, source, text, rule.origin.path, rule.origin.line)
