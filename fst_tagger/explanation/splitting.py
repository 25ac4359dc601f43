"""Why a learned splitter made each token, sentence and word."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from fst_tagger import reference, reference_splitter
from fst_tagger.grammar.fields import quote
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.multiwords import format_multiwords
from fst_tagger.grammar.rules import Origin
from fst_tagger.grammar.syntax import format_rule
from fst_tagger.models.reference_engine import ReferenceEngine
from fst_tagger.reference_splitter import Unit, seen_words, splitter_of
from fst_tagger.runtime.engine import SplitToken
from fst_tagger.text.options import SplitOptions
from fst_tagger.text.pieces import FIRST

Cause = tuple[str, str, Origin]  # a step's source, its reason and its place


def split_causes(
    grammar: Grammar, text: str, lines: bool, options: SplitOptions
) -> dict[int, list[Cause]]:
    """By the start of each token, in order. Rules that change every tag alike are left out."""
    splitter = splitter_of(grammar)
    by_piece: dict[int, list[Cause]] = defaultdict(list)
    by_token: dict[int, list[Cause]] = defaultdict(list)
    for _, units in reference_splitter.chunk_pieces(text):
        kinds = [each.kind for each in units]
        for unit, reason, origin in _changes(grammar, splitter.token_rules, text, units, kinds):
            by_piece[unit.start].append(("token rule", reason, origin))
    for stretch in reference_splitter.stretches(grammar, text, lines, options):
        given = reference_splitter.given_tags(stretch)
        for unit, reason, origin in _changes(
            grammar, splitter.sentence_rules, text, stretch, given
        ):
            by_token[unit.start].append(("sentence rule", reason, origin))
        for unit in stretch:
            for at in range(unit.start, unit.end) if unit.is_own else ():
                by_piece.pop(at, None)
    found = {}
    for sentence in reference_splitter.split(grammar, text, lines, options):
        for start, end, words in sentence:
            changes = (x.get(at, ()) for x in (by_piece, by_token) for at in range(start, end))
            found[start] = [cause for each in changes for cause in each]
            if words:
                (line,) = format_multiwords(
                    reference_splitter.words_of(grammar, text[start:end])[1]
                )
                reason = f"a word of {quote(text[start:end])}, by {line}"
                found[start].append(("multiword", reason, Origin()))
    return found


def _changes(
    grammar: Grammar, bare: Grammar, text: str, units: Sequence[Unit], given: Sequence[str]
) -> Iterator[tuple[Unit, str, Origin]]:
    changes: list[tuple[int, int]] = []
    tokens = reference.look_up_all(bare, seen_words(grammar, text, units), given)
    reference.apply_rules(bare, tokens, lambda index, at: changes.append((index, at)))
    for index, at in changes:
        rule, unit = bare.rules[index], units[at]
        if rule.conditions and (at or rule.new != FIRST):  # a stretch needs no rule to start one
            spelt = quote(text[unit.start : unit.end])
            yield unit, f"at {spelt}, {format_rule(rule)}", rule.origin


class TracingEngine(ReferenceEngine):
    """Keeps the causes of the text that it split last, which is a file's current block."""

    _causes: dict[int, list[Cause]]
    _block_start: int | None = None

    def split(self, text: str, lines: bool, /) -> Iterator[Sequence[SplitToken]]:
        self._causes = split_causes(self.grammar, text, lines, self.split_options)
        self._block_start = None
        return super().split(text, lines)

    def causes_at(self, starts: Sequence[int]) -> list[list[Cause]]:
        """For the words of each sentence in turn, by their offsets in the whole file."""
        if self._block_start is None:
            self._block_start = starts[0] - next(iter(self._causes))
        return for_words(self._causes, [start - self._block_start for start in starts])


def for_words(causes: dict[int, list[Cause]], starts: Sequence[int]) -> list[list[Cause]]:
    """A token's rules are shown with its first word alone."""
    return [
        [x for x in causes.get(start, ()) if start != before or x[0] == "multiword"]
        for before, start in zip([-1, *starts], starts, strict=False)
    ]
