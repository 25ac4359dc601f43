"""Ask a teacher for many sentences at a time, and keep each answer."""

from __future__ import annotations

import json
import sys
import time
import zlib
from collections.abc import Iterator, Sequence

from fst_tagger.learn.teachers.examples import Columns, Example, Teacher
from fst_tagger.learn.teachers.work import Work, damaged, digest
from fst_tagger.progress import Progress

# About a minute's work for an encoder. The relay gains from meeting each word many times.
SLOW_BATCH_TOKENS, QUICK_BATCH_TOKENS = 20_000, 200_000
_SECONDS_BETWEEN_REPORTS = 30


def label_sentences(
    sentences: Sequence[list[str]], teacher: Teacher, tokens: int, work: Work, progress: Progress
) -> Iterator[Example]:
    """Label batches of about so many tokens. A batch that `work` has is not asked again."""
    total, done = sum(map(len, sentences)), 0
    reported = time.monotonic()
    for batch in cut_batches(sentences, tokens):
        answer = _answer(batch, teacher, work)
        done += sum(map(len, batch))
        if done == total or time.monotonic() - reported >= _SECONDS_BETWEEN_REPORTS:
            progress(f"labelling: {done:,} of {total:,} tokens")
            reported = time.monotonic()
        yield from map(Example, batch, answer)


def cut_batches(sentences: Sequence[list[str]], tokens: int) -> Iterator[list[list[str]]]:
    """A batch has two sentences or more, unless the whole text has only one."""
    start = size = 0
    for end, words in enumerate(sentences, 1):
        size += len(words)
        if end == len(sentences) or (size >= tokens and start + 1 < end < len(sentences) - 1):
            yield list(sentences[start:end])
            start, size = end, 0


def _answer(batch: list[list[str]], teacher: Teacher, work: Work) -> list[Columns]:
    name = f"labels-{digest([teacher.name], batch)}.json.z"
    if path := work.find(name):
        try:
            kept = json.loads(zlib.decompress(path.read_bytes()))
        except (OSError, ValueError, zlib.error):
            raise damaged(path) from None
        return [[list(map(sys.intern, tags)) for tags in columns] for columns in kept]
    answer = teacher.label(batch)
    work.keep(name, zlib.compress(json.dumps(answer).encode()))
    return answer
