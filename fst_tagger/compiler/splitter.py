"""Pack a grammar's learned splitter as parts, beside those that tag."""

from __future__ import annotations

from collections.abc import Callable
from itertools import accumulate

from fst_tagger.artifact import image
from fst_tagger.compiler.word_table import build_word_table
from fst_tagger.errors import BudgetError
from fst_tagger.grammar.model import Grammar, Splitter
from fst_tagger.limits import MAX_MULTIWORD_LINES


def with_splitter(
    tagger: image.Image, splitter: Splitter, build: Callable[[Grammar], bytes]
) -> image.Image:
    """`build` compiles a bare list."""
    table, lines = splitter.multiwords, {(0, ""): 0}

    def line(cut: int, words: tuple[str, ...]) -> int:
        return lines.setdefault((cut, " ".join(words)), len(lines)) if words[1:] else 0

    tokens = {token: line(0, words) for token, words in sorted(table.tokens.items())}
    # With every ending of a listed one, a search can stop at the first that it does not find.
    endings: dict[str, int] = {}
    for ending in sorted({x[i:] for x in table.endings for i in range(len(x))}, key=_backwards):
        words = table.endings.get(ending)
        endings[ending] = line(len(ending), words) if words else endings.get(ending[1:], 0)
    if len(lines) - 1 > MAX_MULTIWORD_LINES:
        cause = f"{len(lines) - 1:,} different lines of multiword tokens are more than the limit"
        raise BudgetError(f"{cause} of {MAX_MULTIWORD_LINES:,}; take rare ones out of the table")
    spelt = [image.encode(words) for _, words in lines]
    part = image.Splitter(
        build(splitter.token_rules),
        build(splitter.sentence_rules),
        [0, *accumulate(map(len, spelt))],
        b"".join(spelt),
        [cut for cut, _ in lines],
    )
    return tagger._replace(
        splitter=part,
        multiword_tokens=build_word_table(tokens),
        multiword_endings=build_word_table(endings),
    )


def _backwards(ending: str) -> str:
    return ending[::-1]
