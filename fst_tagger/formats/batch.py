"""Whole sentences and their columns, as Python's objects. csrc/batch.h is the twin."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from fst_tagger.formats.sentence import Sentence

# A value for each word of a sentence, by the column's name: tag, lemma, upos or xpos, feats, chunk
# and k_best, in that order. Only k_best has lists for values.
Columns = dict[str, list[Any]]


class Record(NamedTuple):
    """One text among many, with what its writer must keep."""

    number: int  # from 0
    text: str
    cells: Sequence[Any] = ()  # of a table, under the reader's `header`
    line: str | None = None  # of JSON, whose object is `values`
    values: dict[str, Any] | None = None
    first_line: int = 0  # in its file; in Parquet, its row from 1


class Batch:
    """A reader gives the sentences, and the steps add `columns` for each."""

    def __init__(self) -> None:
        self.sentences: list[Sentence] = []
        self.columns: list[Columns] = []
        self.records: list[tuple[Record, int]] = []  # with the number of its sentences
        self.size = 0  # in tokens, roughly

    def add(self, sentences: list[Sentence], record: Record | None = None) -> None:
        self.sentences += sentences
        self.size += 1 + sum([len(each.words) + len(each.rows or ()) for each in sentences])
        if record:
            self.records.append((record, len(sentences)))
            self.size += len(record.line or "") >> 6

    def __iter__(self) -> Iterator[tuple[Sentence, Columns]]:
        return zip(self.sentences, self.columns, strict=True)

    def by_record(self) -> Iterator[tuple[Record, list[tuple[Sentence, Columns]]]]:
        tagged = iter(self)
        return ((record, [next(tagged) for _ in range(count)]) for record, count in self.records)


def shown(columns: Columns) -> Columns:
    """An empty lemma, tag or list of features is written `_`."""
    return {
        name: [value or "_" for value in values] if name != "tag" and "" in values else values
        for name, values in columns.items()
    }
