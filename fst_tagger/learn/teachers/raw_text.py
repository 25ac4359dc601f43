"""The sentences that a teacher is to label."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from math import ceil
from random import Random

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import display_name
from fst_tagger.models.loading import load
from fst_tagger.pipeline.files import file_sentences
from fst_tagger.pipeline.tagger import core_of


def read_raw(
    path: str | os.PathLike[str], encoding: str | None = None, *, lines: bool = False
) -> list[list[str]]:
    """Split a file or a folder as `tag` does. Words are stored once, so a token costs 15 bytes."""
    found = file_sentences(core_of(load()), [path], input="text", lines=lines, encoding=encoding)
    sentences = [list(map(sys.intern, sentence.words)) for sentence, _ in found]
    if not sentences:
        raise TaggerError("the file has no text to label", display_name(path))
    return sentences


def choose_sample(sentences: Sequence[list[str]], tokens: int) -> list[int]:
    """The numbers of random sentences that hold about so many tokens, the same every time."""
    count = ceil(len(sentences) * min(1, tokens / sum(map(len, sentences))))
    return sorted(Random(0).sample(range(len(sentences)), count))
