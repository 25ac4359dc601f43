"""One sentence of a file."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

Lines: TypeAlias = Iterable[tuple[int, str]]
# A file's first lines that are not blank.
Sample: TypeAlias = Sequence[tuple[int, str]]

CONLLU_FIELDS = tuple("ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC".split())


class Sentence(NamedTuple):
    words: list[str]
    # In a corpus, a word that has no tag has the empty string.
    tags: list[str] | None = None
    line: int = 0
    # From CoNLL-U: every line, as a comment's text or as a row's ten columns.
    rows: list[list[str]] | None = None
    # From raw text: each token's start and end in the input, in characters.
    offsets: list[tuple[int, int]] | None = None
    # From a table: its other columns, by their headings or as `lemma`, `tag` and `chunk`.
    columns: Mapping[str, list[str]] | None = None
    # The names of the columns in `rows`, which CoNLL-U Plus may choose.
    fields: tuple[str, ...] = CONLLU_FIELDS
    # From raw text: whether an empty line stands between this sentence and one before it.
    starts_paragraph: bool = False
    # From a learned splitter: each word's token. The words of one token have the same offsets.
    tokens: list[str] | None = None
