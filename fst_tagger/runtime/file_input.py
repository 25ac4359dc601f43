"""A file that is to be tagged: as blocks of whole sentences, and as the sentences in those."""

from __future__ import annotations

import os

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import BLOCK_BYTES, TextFile, lines_of, read_blocks
from fst_tagger.formats.readers.blocks import after_last_empty_line, whole_sentences
from fst_tagger.formats.readers.detection import FORMATS, SYNONYMS, format_to_tag, is_simple
from fst_tagger.formats.readers.text_blocks import whole_text_sentences
from fst_tagger.runtime.core import NEEDS_TAGS, Core

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

    from fst_tagger.formats.files.decoding import Source
    from fst_tagger.formats.sentence import Sentence
    from fst_tagger.runtime.pretagged import Pretagged
    from fst_tagger.text.byte_order_marks import ByteOrderMarks

    # With its first line's number, or for raw text its first character's.
    Block = tuple[int, bytes]

_PLUS = b"# global.columns"
_USUAL_COLUMNS = _PLUS + b" = ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC\n"


class FileInput:
    """With `lines`, and on a terminal, every line end of raw text is a sentence end."""

    def __init__(
        self,
        core: Core,
        source: Source,
        reads: str | None,
        lines: bool,
        encoding: str | None,
        pretagged: Pretagged | None = None,
        plain_layout: bool = False,
    ) -> None:
        if reads and reads not in (*FORMATS, *SYNONYMS):
            raise TaggerError(f"there is no input `{reads}`; choose {', '.join(FORMATS)}")
        if core.bare and reads in ("text", "tokens"):
            raise TaggerError(NEEDS_TAGS)
        file = TextFile(source, encoding)
        format = SYNONYMS.get(reads, reads) if reads else format_to_tag(file, core.bare)
        if core.is_chunker and not reads and format == "tagged" and not is_simple(file, format):
            format = "corpus"  # most often, CoNLL's columns
        if pretagged and format == "tagged":
            raise TaggerError("with --pretagged, only some words have tags; use --input tokens")
        self.name, self.format, self.pretagged = file.name, format, pretagged
        self.lines = lines or (source == "-" and os.isatty(0))
        # A simple layout is read line by line, with no sample taken first.
        self.is_simple = format not in ("csv", "corpus") and (
            format not in ("tagged", "vertical") or plain_layout or is_simple(file, format)
        )
        self._core, self._file = core, file
        self.rest: Iterator[Block] | None = None  # see `separate_blocks`
        self._marks: ByteOrderMarks | None = None
        self._by_lines = False  # whether JSON is known to have a record on each line

    def blocks(self, offsets: bool = False) -> Iterator[Block]:
        """Characters of raw text are counted only if its `offsets` are to be shown."""
        is_text = self.format == "text"
        if self._core.runtime == "c":
            from fst_tagger.runtime._native import count_newlines, plain_lines

            blocks = read_blocks(
                self._file,
                verbatim=is_text,
                cut_lines=is_text,
                count_newlines=count_newlines,
                plain_lines=plain_lines,
            )
        else:
            blocks = read_blocks(self._file, verbatim=is_text, cut_lines=is_text)
        if is_text:
            if offsets:
                from fst_tagger.text.byte_order_marks import ByteOrderMarks

                self._marks = ByteOrderMarks()
            return self._text_blocks(blocks)
        if self.format == "vertical" and self.is_simple:
            return whole_sentences(blocks, after_last_empty_line, self.name)
        return blocks

    def separate_blocks(self, offsets: bool) -> Iterator[Block]:
        """Blocks that can each be read alone. If the file goes on otherwise, that is in `rest`."""
        blocks = self.blocks(offsets)
        if self.format == "conllu":
            return self._conllu_blocks(blocks)
        if self.format == "jsonl":
            self._by_lines = is_simple(self._file, "jsonl")
            if not self._by_lines:
                self.rest = blocks
                return iter(())
        return blocks

    def first_character(self, block: Block) -> int | None:
        """Where a block of raw text starts in the file. None if a U+FEFF may have been in it."""
        if not self._marks:
            return 0
        start, end = self._marks.restore(block[0], block[0] + len(block[1]))
        return start if end - start == len(block[1]) else None

    def sentences(self, blocks: Iterable[Block]) -> Iterator[Sentence]:
        """Raw text is tagged as it is split. Other sentences have tags if the model is bare."""
        if self.format == "text":
            return (sentence for block in blocks for sentence in self._split(block))
        if self._by_lines:
            from fst_tagger.formats.readers.jsonl import read_jsonl

            return read_jsonl(lines_of(blocks), self.name, None, by_lines=True)
        from fst_tagger.formats.readers.corpus import parse_sentences, read_sentences

        read = parse_sentences if self.is_simple else read_sentences
        column = self._core.tag_column if self._core.bare else None
        return read(lines_of(blocks), self.name, self.format, column)

    def _conllu_blocks(self, blocks: Iterator[Block]) -> Iterator[Block]:
        """Columns that a file declares hold from there on, and a file may lack its empty lines."""
        held, line, block = b"", 1, b""
        for line, block in blocks:
            first = line - held.count(b"\n")
            is_plus = _PLUS in block and block.count(_PLUS) > block.count(_USUAL_COLUMNS)
            if is_plus or len(held) > BLOCK_BYTES:
                from itertools import chain

                self.rest = chain([(first, held + block)], blocks)
                return
            if end := after_last_empty_line(block):
                yield first, held + memoryview(block)[:end]
                held = b""
            held += block[end:]
        if held:
            yield line + block.count(b"\n") - held.count(b"\n"), held

    def _text_blocks(self, blocks: Iterable[Block]) -> Iterator[Block]:
        marks, splitter = self._marks, self.pretagged or self._core.engine

        def clean(block: bytes) -> bytes:
            if marks:
                return marks.remove(block.decode()).encode()
            return block.replace("\ufeff".encode(), b"") if b"\xef" in block else block

        cleaned = ((line, clean(block)) for line, block in blocks)
        offset = 0
        for block in whole_text_sentences(
            cleaned, lambda text: splitter.last_sentence(text, self.lines), self.name
        ):
            yield offset, block
            offset += len(block.decode()) if marks else 0

    def _split(self, block: Block) -> Iterator[Sentence]:
        from fst_tagger.formats.sentence import Sentence

        first = block[0]
        split = self.pretagged.split if self.pretagged else self._core.tag_clean_text
        for tokens in split(block[1].decode(), self.lines):
            offsets = [(first + start, first + end) for _, _, start, end in tokens]
            if self._marks:
                offsets = [self._marks.restore(start, end) for start, end in offsets]
            words, tags = [token.text for token in tokens], [token.tag for token in tokens]
            yield Sentence(words, tags, offsets=offsets)
