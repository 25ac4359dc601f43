"""Every way in which a user can have an artifact tag. Each has code of its own in the runtime.

All give their result in one notation, such as `[("to", "TO"), ("run", "VB_NN")]` for a sentence.
"""

from __future__ import annotations

import os
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import product
from typing import NamedTuple

from fst_tagger.runtime.streaming import tag_file
from fst_tagger.runtime.tagger import Tagger, core_of
from fst_tagger.text.sentences import split
from fst_tagger.verification.samples import Sample, Tagging, is_readable

_SMALL_BATCH = 3


Sentences = Sequence[Sequence[Sample]]
Result = list[list[tuple[str, str]]]  # each token's word, and its tags joined by `_`


class Call(NamedTuple):
    """`reads` is "lists" for the calls that take any words, else a format of the `tag` command.

    "lines" is raw text in which every line is a sentence.
    """

    name: str
    tag: Callable[[Sentences], Result]
    reads: str = "lists"
    k_best: bool = False
    for_large_batches: bool = False

    def takes(self, sentence: Sequence[Sample]) -> bool:
        if self.reads == "lists":
            return True
        return bool(sentence) and all(
            is_readable(word) and (not given or (is_readable(given) and "/" not in given))
            for word, given in sentence
        )

    def as_read(self, sentences: Sentences) -> Sentences:
        """The sentences that it should find. Raw text may be split otherwise than it was joined."""
        if self.reads not in ("text", "lines"):
            return sentences
        text = _written(sentences, self.reads)
        spans = split(text, self.reads == "lines")
        return [[Sample(text[start:end]) for start, end in each] for each in spans]


def calls_of(tagger: Tagger) -> Iterator[Call]:
    core = core_of(tagger)

    def k_best(sentences: Sentences) -> Result:
        given = ([sample.given for sample in each] for each in sentences)
        both = zip(_words(sentences), given, strict=True)
        return [paired(words, tagger.k_best(words, tags)) for words, tags in both]

    def tags(sentences: Sentences) -> Result:
        return [list(zip(each, tagger.tags(each), strict=True)) for each in _words(sentences)]

    def in_small_batches(sentences: Sentences) -> Result:
        words, starts = _words(sentences), range(0, len(sentences), _SMALL_BATCH)
        return [each for at in starts for each in tagger.tag_sents(words[at : at + _SMALL_BATCH])]

    def tag_text(sentences: Sentences) -> Result:
        found = tagger.tag_text(_written(sentences, "text"))
        return [[(token.text, token.tag) for token in each] for each in found]

    yield Call("k_best()", k_best, k_best=True)
    yield Call("retag()", lambda sentences: [tagger.retag(each) for each in sentences])
    if not core.bare:
        yield Call("tags()", tags)
        yield Call("tag()", lambda sentences: [tagger.tag(each) for each in _words(sentences)])
        yield Call("tag_sents()", lambda s: tagger.tag_sents(_words(s)), for_large_batches=True)
        yield Call(f"tag_sents(), {_SMALL_BATCH} sentences at a time", in_small_batches)
        yield Call("tag_text()", tag_text, "text")
    inputs = ("tagged", "vertical") + ("tokens", "text", "lines") * (not core.bare)
    for reads, writes, added in product(inputs, ("slash", "tsv"), (False, True)):
        source = "text --lines" if reads == "lines" else reads
        name = f"`tag --input {source} --output {writes}{' --k-best' * added}`"
        large = (reads, writes, added) == ("tagged" if core.bare else "tokens", "slash", False)
        yield Call(name, partial(_tag_file, tagger, reads, writes, added), reads, added, large)


def paired(words: Iterable[str], tagging: Tagging) -> list[tuple[str, str]]:
    return list(zip(words, map("_".join, tagging), strict=True))


def _words(sentences: Sentences) -> list[list[str]]:
    return [[sample.word for sample in each] for each in sentences]


def _written(sentences: Sentences, format: str) -> str:
    if format == "tagged":
        lines = (" ".join([f"{word}/{given or 'X'}" for word, given in each]) for each in sentences)
    elif format == "vertical":
        lines = ("".join([f"{word}\t{given}\n" for word, given in each]) for each in sentences)
    else:
        lines = (" ".join(each) + "\n" * (format == "text") for each in _words(sentences))
    return "".join(line + "\n" for line in lines)


def _chunk_labels(output: str, writes: str, sentences: Sentences) -> Result:
    """A chunker repeats each word and its given tag. Then comes the label."""
    mark, space, end = ("\t", "\n", "\n\n") if writes == "tsv" else ("/", " ", "\n")
    samples = (sample for sentence in sentences for sample in sentence)

    def pair(token: str) -> tuple[str, str]:
        word, given = next(samples, ("", ""))
        repeated = f"{word}{mark}{given}{mark}"
        return (word, token[len(repeated) :]) if token.startswith(repeated) else (token, "")

    return [list(map(pair, text.split(space))) for text in output.split(end)[:-1]]


def _tag_file(
    tagger: Tagger, reads: str, writes: str, k_best: bool, sentences: Sentences
) -> Result:
    blocks: list[bytes] = []
    with tempfile.TemporaryDirectory() as folder:
        with open(path := os.path.join(folder, "sentences"), "wb") as file:
            file.write(_written(sentences, reads).encode())
        tag_file(
            core_of(tagger),
            path,
            blocks.append,
            reads="text" if reads == "lines" else reads,
            writes=writes,
            lines=reads == "lines",
            k_best=k_best,
            encoding="utf-8",
            plain_layout=True,
        )
    output = b"".join(blocks).decode(errors="replace")
    if core_of(tagger).is_chunker:
        return _chunk_labels(output, writes, sentences)
    if writes == "tsv":
        fields = ([line.split("\t") for line in each.split("\n")] for each in output.split("\n\n"))
        return [[(word, "_".join(tags)) for word, *tags in each] for each in fields][:-1]
    return [
        [token.rpartition("/")[::2] for token in line.split(" ")] for line in output.split("\n")
    ][:-1]
