"""Read word/TAG or word_TAG in whichever layout a sample shows.

A line is a sentence, unless it has one token, or other marks show where sentences end:

    <s> Dogs_NN2            [ Dogs/NNS ]
    bark_VV0 ._. </s>       bark/VBP ./.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

from fst_tagger.formats.files.decoding import split_fields, warn
from fst_tagger.formats.readers.blocks import HeldSize
from fst_tagger.formats.readers.detection import commonest_mark, doubt_tagged, shortened
from fst_tagger.formats.readers.markup import SENTENCE_MARKUP, is_edge, is_note, markup_name
from fst_tagger.formats.readers.plain import read_tagged, word_and_tag
from fst_tagger.formats.readers.token_table import LONG_SENTENCE, STOPS, warn_of_guessed_ends
from fst_tagger.formats.readers.trees import unescaped
from fst_tagger.formats.sentence import Lines, Sample, Sentence

# Markup, which CLAWS may tag as NULL, or else a token.
_PIECE = re.compile(
    r"(</?s(?: [^<>]*+)?>(?![_/|]\S)|</?[A-Za-z][^<>]*+>(?=(?:_NULL)?(?!\S)))(?:_NULL)?"
    r"|\S+?(?=</s>(?!\S)|\s|\Z)",
    re.ASCII,
)
_CLOSING_TAGS = "''", ")", "-RRB-", "."
# A word, its tag and its line. None is the edge of a sentence.
TaggedWords = Iterator[tuple[str, str, int] | None]


def read_marked(lines: Lines, sample: Sample, name: str, is_named: bool) -> Iterator[Sentence]:
    """Where the format `is_named`, a line of word/TAG is a sentence however short it is."""
    sample = [line for line in sample if not is_note(line[1])] or sample
    lines = (line for line in lines if not is_note(line[1]))
    texts = [shortened(text) for _, text in sample]
    mark, _ = commonest_mark(texts)
    fields = {field for text in texts for field in split_fields(text)}
    if {"[", "]"} <= fields or any(map(_is_rule, texts)):
        return sentences_of(_penn_tokens(lines, name, mark), name)
    markup = {markup_name(piece[1] or "") for text in texts for piece in _PIECE.finditer(text)}
    if markup - {None} or "^" in fields or any(map(markup_name, texts)):
        spans_lines = bool(markup & SENTENCE_MARKUP) or "^" in fields
        return sentences_of(_tokens_in_markup(lines, name, mark, spans_lines), name)

    start = next((n for n, text in enumerate(texts[:5]) if not _is_title(text, mark)), 0)
    if start:
        cause = "this line has no tags, so it is left out with all above it"
        warn(cause, name, sample[start - 1][0])
    sample = sample[start:]
    sentences = read_tagged((line for line in lines if line[0] >= sample[0][0]), name, mark)
    gaps = [b - a for (a, _), (b, _) in pairwise(sample)]
    if is_named and mark == "/" and not start:
        doubt_tagged(sample, name)
    elif 1 in gaps and all(len(split_fields(text)) == 1 for _, text in sample):
        if max(gaps) > 1:
            return sentences_of(_one_a_line(sentences, frozenset()), name)
        if len(sample) > LONG_SENTENCE or any(text.strip()[:1] in STOPS for _, text in sample):
            warn_of_guessed_ends(name)
            return sentences_of(_one_a_line(sentences, STOPS), name)
    return sentences


def _is_title(text: str, mark: str) -> bool:
    return mark not in text or text.startswith("# ")


def _is_rule(text: str) -> bool:
    return "=====" in text and not text.strip().strip("=")


def _one_a_line(lines: Iterator[Sentence], stops: frozenset[str]) -> TaggedWords:
    previous = 0
    for each in lines:
        if each.line > previous + 1:
            yield None
        previous = each.line
        for word, tag in zip(each.words, each.tags or (), strict=True):
            yield word, tag, each.line
        if each.words[-1] in stops:
            yield None


def _tokens_in_markup(lines: Lines, name: str, mark: str, spans_lines: bool) -> TaggedWords:
    for number, text in lines:
        pieces = (
            [(text, text)] if markup_name(text) else (x.group(0, 1) for x in _PIECE.finditer(text))
        )
        for piece, markup in pieces:
            if piece == "^" or (markup and is_edge(markup)):
                yield None
            elif not markup:
                yield *word_and_tag(piece, mark, name, number), number
        if not spans_lines:
            yield None


def _penn_tokens(lines: Lines, name: str, mark: str) -> TaggedWords:
    """The Treebank's `.pos` files have empty lines within sentences, so the tag `.` ends one."""
    has_ended = in_brackets = False
    for number, text in lines:
        if _is_rule(text) or text.startswith("*x*"):
            yield None
            continue
        for piece in split_fields(text):
            if piece in ("[", "]"):
                in_brackets = piece == "["
                continue
            word, tag = word_and_tag(piece, mark, name, number)
            if has_ended and tag not in _CLOSING_TAGS:
                has_ended = False
                yield None
            has_ended |= tag == "." and not in_brackets
            yield unescaped(word), tag, number


def sentences_of(tokens: TaggedWords, name: str) -> Iterator[Sentence]:
    words: list[str] = []
    tags: list[str] = []
    first, size = 0, HeldSize(name, remedy="mark its end as those of the others are marked")
    for token in tokens:
        if token:
            word, tag, line = token
            first = first if words else line
            size.add(2, len(word) + len(tag), line)
            words.append(word)
            tags.append(tag)
        elif words:
            yield Sentence(words, tags, first)
            words, tags = [], []
            size.clear()
    if words:
        yield Sentence(words, tags, first)
