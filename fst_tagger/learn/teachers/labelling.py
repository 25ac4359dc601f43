"""Have a teacher label raw text. Only a teacher that is named by its encoder needs torch."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from itertools import chain, repeat

from fst_tagger.errors import TaggerError
from fst_tagger.extras import needing_extras
from fst_tagger.formats.readers.tagged import Path
from fst_tagger.formats.sentence import Sentence
from fst_tagger.learn.teachers.batches import (
    QUICK_BATCH_TOKENS,
    SLOW_BATCH_TOKENS,
    cut_batches,
    label_sentences,
)
from fst_tagger.learn.teachers.examples import Example
from fst_tagger.learn.teachers.function import TagFunction, function_teacher
from fst_tagger.learn.teachers.raw_text import choose_sample, read_raw
from fst_tagger.learn.teachers.work import Work
from fst_tagger.progress import Progress, silent

DEFAULT_ENCODER = "FacebookAI/roberta-base"
# How much the encoder labels when there is too much for it to label all.
ENCODER_TOKENS = 2_000_000
# Training the relay takes as long as the encoder needs for this much more.
_MARGIN = 1.25
_JOB = "a neural teacher"


def label_raw(
    corpus: Sequence[Sentence],
    raw: Sequence[Path],
    teacher: Path | TagFunction = DEFAULT_ENCODER,
    *,
    work: Path | None = None,
    encoding: str | None = None,
    progress: Progress = silent,
) -> Iterator[tuple[int, list[str], list[str]]]:
    """Yield each sentence of the raw files in order: its file's index, its words and their tags.

    All files are read first, so that a fault in the last one does not waste an hour's training.
    """
    if not callable(teacher) and not isinstance(teacher, str | os.PathLike):
        raise TypeError(f"a teacher is an encoder's name, a folder or a function: {teacher!r:.80}")
    if not raw:
        raise TaggerError("a teacher needs text to label; name some with --raw")
    kept = Work(work)
    kept.check_apart(raw)
    progress("reading: the raw text")
    texts = [read_raw(path, encoding) for path in raw]
    sentences = list(chain.from_iterable(texts))
    if callable(teacher):
        asked = function_teacher(teacher, next(cut_batches(sentences, SLOW_BATCH_TOKENS)))
        labels = label_sentences(sentences, asked, SLOW_BATCH_TOKENS, kept, progress)
    else:
        examples = [Example(each.words, [each.tags]) for each in corpus if each.tags]
        labels = _label_by_networks(examples, sentences, os.fspath(teacher), kept, progress)
    files = chain.from_iterable(repeat(index, len(text)) for index, text in enumerate(texts))
    for index, (words, [tags]) in zip(files, labels, strict=True):
        yield index, words, tags


def label_sample(
    corpus: Sequence[Example],
    sentences: Sequence[list[str]],
    encoder: str,
    work: Work,
    progress: Progress,
) -> dict[int, Example]:
    """Fine-tune the encoder, and label as many sentences as it has time for, by their numbers."""
    with needing_extras(_JOB):
        from fst_tagger.learn.teachers.encoder import train_encoder

    total = sum(map(len, sentences))
    tokens = total if total <= ENCODER_TOKENS * _MARGIN else ENCODER_TOKENS
    numbers = choose_sample(sentences, tokens)
    teacher = train_encoder(corpus, encoder, work, progress)
    sample = [sentences[n] for n in numbers]
    labels = label_sentences(sample, teacher, SLOW_BATCH_TOKENS, work, progress)
    return dict(zip(numbers, labels, strict=True))


def _label_by_networks(
    corpus: list[Example], sentences: list[list[str]], encoder: str, work: Work, progress: Progress
) -> Iterator[Example]:
    strong = label_sample(corpus, sentences, encoder, work, progress)
    others: Iterator[Example] = iter(())
    if rest := [words for n, words in enumerate(sentences) if n not in strong]:
        with needing_extras(_JOB):
            from fst_tagger.learn.teachers.relay import train_relay

        relay = train_relay(corpus, list(strong.values()), [encoder], work, progress)
        others = label_sentences(rest, relay, QUICK_BATCH_TOKENS, work, progress)
    for n in range(len(sentences)):
        yield strong.pop(n) if n in strong else next(others)
