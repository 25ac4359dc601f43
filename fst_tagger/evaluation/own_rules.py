"""What each of the user's own rules did to the tags of a corpus."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from fst_tagger import reference
from fst_tagger.formats.sentence import Sentence
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.syntax import format_rule
from fst_tagger.runtime.core import Core

_EXAMPLES, _CONTEXT_WORDS = 3, 4
_OUTCOMES = {"mended": "mended", "broke": "broke", "still_wrong": "still wrong"}


@dataclass
class RuleEffect:
    """The tags that one rule made right, made wrong, and changed from wrong to wrong.

    Each is counted at the moment that the rule fires. An example has its `outcome`, the `word`,
    the text `before` and `after` that, and its `old`, `new` and `right` tags.
    """

    rule: str
    path: str | None
    line: int | None
    mended: int = 0
    broke: int = 0
    still_wrong: int = 0
    examples: list[dict[str, str]] = field(default_factory=list)

    def __str__(self) -> str:
        counts = (f"{label} {getattr(self, name):,}" for name, label in _OUTCOMES.items())
        place = f"{self.path}:{self.line}: " if self.path else ""
        lines = [place + self.rule, f"    {', '.join(counts) if self.examples else 'never fired'}"]
        for each in sorted(self.examples, key=lambda x: list(_OUTCOMES).index(x["outcome"])):
            change = f"[{each['word']} {each['old']} -> {each['new']}]"
            text = " ".join(filter(None, (each["before"], change, each["after"])))
            right = f"  (right: {each['right']})" * (each["outcome"] == "still_wrong")
            lines.append(f"    {_OUTCOMES[each['outcome']] + ':':12} {text}{right}")
        return "\n".join(lines)


class RuleEffects:
    """`add_all` passes each sentence on, and counts."""

    def __init__(self, core: Core, own: Grammar) -> None:
        self._core, self._own = core, own
        self.of_rules = [
            RuleEffect(format_rule(x), x.origin.path, x.origin.line) for x in own.rules
        ]
        self._tokens = self._right_before = 0

    def add_all(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        for sentence in sentences:
            self._add(sentence.words, sentence.tags or [])
            yield sentence

    def accuracy_before(self) -> float:
        return self._right_before / self._tokens

    def _add(self, words: Sequence[str], gold: Sequence[str]) -> None:
        engine = self._core.engine
        tags = [engine.tag_names[tag] for tag in engine.walk(engine.kinds(words))]
        self._tokens += sum(map(bool, gold))
        self._right_before += sum(map(str.__eq__, tags, gold))
        changes = []

        def note(index: int, at: int) -> None:
            old, tags[at] = tags[at], self._own.rules[index].new_for(tags[at])
            changes.append((self.of_rules[index], at, old, tags[at]))

        reference.apply_rules(self._own, reference.look_up_all(self._own, words, tags), note)
        final = engine.tags(words) if changes and self._core.own_words else tags
        for effect, at, old, new in changes:
            if gold[at] and old != new and final[at] == tags[at]:  # an own word keeps its tag
                self._count(effect, words, at, old, new, gold[at])

    @staticmethod
    def _count(
        effect: RuleEffect, words: Sequence[str], at: int, old: str, new: str, right: str
    ) -> None:
        outcome = "mended" if new == right else "broke" if old == right else "still_wrong"
        setattr(effect, outcome, count := getattr(effect, outcome) + 1)
        if count <= _EXAMPLES:
            before = " ".join(words[max(0, at - _CONTEXT_WORDS) : at])
            after = " ".join(words[at + 1 : at + 1 + _CONTEXT_WORDS])
            place = {"outcome": outcome, "before": before, "word": words[at], "after": after}
            effect.examples.append(place | {"old": old, "new": new, "right": right})
