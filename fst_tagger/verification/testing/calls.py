"""Every call by which a user can have an artifact tag. Each has code of its own in the runtime.

All give their result in one notation, such as `[("to", "TO"), ("run", "VB_NN")]` for a sentence.
Further columns follow the tags, as in `("runs", "VBZ/run/O")`.
"""

from __future__ import annotations

import os
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import product
from typing import NamedTuple

from fst_tagger.pipeline.files import tag_file
from fst_tagger.pipeline.tagger import Tagger, core_of
from fst_tagger.text.options import SplitOptions
from fst_tagger.verification.samples import Sample, Sentences, Tagging, is_readable, words_of
from fst_tagger.verification.testing.input_files import RAW, Job, input_file, raw_sentences
from fst_tagger.verification.testing.output_files import Result, at_offsets, read_output

_SMALL_BATCH = 3
# The calls that are slow to check get only some of the sentences.
_TOKENS_OF_RAW_TEXT, _TOKENS_IN_NAMED_COLUMNS = 1000, 200
_NAMED = "conllu", "jsonl"
_PLAIN = SplitOptions()


class Call(NamedTuple):
    """`reads` is "lists" for the calls that take any words, "file", or one of `RAW`."""

    name: str
    tag: Callable[[Sentences], Result]
    reads: str = "lists"
    k_best: bool = False
    for_large_batches: bool = False
    most_tokens: int = sys.maxsize
    columns: tuple[str, ...] = ()  # those that follow the tags
    composes: bool = False  # whether it writes accents as NFC has them
    in_both_runtimes: bool = True
    splitting: SplitOptions = _PLAIN

    def takes(self, sentence: Sequence[Sample]) -> bool:
        if self.reads == "lists":
            return True
        return bool(sentence) and all(
            is_readable(word) and (not given or _is_writable(given)) for word, given in sentence
        )

    def as_read(self, sentences: Sentences) -> Sentences:
        """The sentences that it should find. Raw text may be split otherwise than it was joined."""
        if self.reads not in RAW:
            return sentences
        found = raw_sentences(sentences, self.reads, self.splitting)
        return [[Sample(each.text[start:end]) for start, end in each.spans] for each in found]


def calls_of(
    tagger: Tagger, columns: tuple[str, ...] = (), splitting: SplitOptions = _PLAIN
) -> Iterator[Call]:
    """With `columns`, such as `lemma` or `chunk`, only the calls that write some of those."""
    if not columns:
        yield from _methods(tagger, splitting)
    for job in _jobs(core_of(tagger).bare, columns):
        reads = "field" if job.field else job.reads if job.reads in RAW else "file"
        is_named = job.field or job.reads in _NAMED or job.writes in _NAMED or bool(columns)
        most = _TOKENS_OF_RAW_TEXT if reads in RAW else sys.maxsize
        yield Call(
            f"`tag {job}`",
            partial(_tag_file, tagger, job, splitting),
            reads,
            job.k_best,
            for_large_batches=job == Job("tagged" if core_of(tagger).bare else "tokens", "slash"),
            most_tokens=_TOKENS_IN_NAMED_COLUMNS if is_named else most,
            columns=job.columns,
            composes=reads in RAW and job.writes == "conllu",
            # In Python, each format is tried once, and not with every other.
            in_both_runtimes=not is_named or (job.reads == job.writes and not job.k_best),
            splitting=splitting,
        )


def paired(words: Iterable[str], tagging: Tagging) -> list[tuple[str, str]]:
    return list(zip(words, map("_".join, tagging), strict=True))


def _is_writable(tag: str) -> bool:
    """In CoNLL-U, `_` is no tag."""
    return is_readable(tag) and "/" not in tag and tag != "_"


def _methods(tagger: Tagger, splitting: SplitOptions) -> Iterator[Call]:
    def k_best(sentences: Sentences) -> Result:
        given = ([sample.given for sample in each] for each in sentences)
        both = zip(words_of(sentences), given, strict=True)
        return [paired(words, tagger.k_best(words, tags)) for words, tags in both]

    def tags(sentences: Sentences) -> Result:
        return [list(zip(each, tagger.tags(each), strict=True)) for each in words_of(sentences)]

    def in_small_batches(sentences: Sentences) -> Result:
        words, starts = words_of(sentences), range(0, len(sentences), _SMALL_BATCH)
        return [each for at in starts for each in tagger.tag_sents(words[at : at + _SMALL_BATCH])]

    def tag_text(sentences: Sentences) -> Result:
        found = tagger.tag_text(input_file(sentences, Job("text", "")))
        spans = (
            span for each in raw_sentences(sentences, "text", splitting) for span in each.spans
        )
        return [
            [(at_offsets(x.text, (x.start, x.end), next(spans, None)), x.tag) for x in each]
            for each in found
        ]

    yield Call("k_best()", k_best, k_best=True)
    yield Call("retag()", lambda sentences: [tagger.retag(each) for each in sentences])
    if not core_of(tagger).bare:
        yield Call("tags()", tags)
        yield Call("tag()", lambda sentences: [tagger.tag(each) for each in words_of(sentences)])
        yield Call("tag_sents()", lambda s: tagger.tag_sents(words_of(s)), for_large_batches=True)
        yield Call(f"tag_sents(), {_SMALL_BATCH} sentences at a time", in_small_batches)
        yield Call(
            "tag_text()", tag_text, "text", most_tokens=_TOKENS_OF_RAW_TEXT, splitting=splitting
        )


def _jobs(bare: bool, columns: tuple[str, ...]) -> Iterator[Job]:
    inputs = ("tagged", "vertical", *_NAMED) + ("tokens", "text", "lines") * (not bare)
    for reads, writes, k_best in product(inputs, ("slash", "tsv", *_NAMED), (False, True)):
        has_room = columns if writes in _NAMED else ("chunk",)
        shown = tuple(name for name in columns if name in has_room)
        if (shown or not columns) and not (k_best and writes == "conllu"):
            yield Job(reads, writes, k_best, shown)
            if "chunk" in shown[1:] and not k_best:  # `--chunks` may take other code
                yield Job(reads, writes, k_best, shown[:-1])
    tables = ("csv", "csv"), ("csv", "jsonl"), ("jsonl", "jsonl")
    if not bare:
        for (reads, writes), k_best in product(tables, (False, True)):
            yield Job(reads, writes, k_best, columns, field=True)


def _tag_file(tagger: Tagger, job: Job, splitting: SplitOptions, sentences: Sentences) -> Result:
    if not sentences:
        return []
    core, blocks = core_of(tagger), list[bytes]()
    with tempfile.TemporaryDirectory() as folder:
        with open(path := os.path.join(folder, "sentences"), "wb") as file:
            file.write(input_file(sentences, job, core.tag_column).encode())
        tag_file(
            core,
            path,
            blocks.append,
            input="text" if job.reads == "lines" else job.reads,
            output=None if job.writes == "csv" else job.writes,
            field="text" if job.field else None,
            lines=job.reads == "lines",
            k_best=job.k_best,
            encoding="utf-8",
            plain_layout=True,
            chunks="chunk" in job.columns,
        )
    output = b"".join(blocks).decode(errors="replace")
    return read_output(output, job, sentences, core, splitting)
