"""Read a file whose text is split into tokens already."""

from __future__ import annotations

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import BLOCK_BYTES, lines_of
from fst_tagger.formats.readers.blocks import after_last_empty_line, whole_sentences
from fst_tagger.formats.readers.detection import is_simple
from fst_tagger.formats.readers.reader import Block, Reader, promptly

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from fst_tagger.formats.files.decoding import TextFile
    from fst_tagger.formats.sentence import Sentence
    from fst_tagger.formats.settings import Settings

_DECLARATION = b"# global.columns"
_USUAL_COLUMNS = _DECLARATION + b" = ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC\n"


class TokenizedReader(Reader):
    def __init__(self, file: TextFile, settings: Settings, format: str) -> None:
        super().__init__(file.name, settings)
        if settings.pretagged and format == "tagged":
            raise TaggerError("with --pretagged, only some words have tags; use --input tokens")
        self._file, self.format, self.may_decline = file, format, format != "tokens"
        if format == "conllu" or settings.gives_labels:
            self.default_output = "conllu" if format == "conllu" else "tsv"
        # A simple layout is read line by line, with no sample taken first.
        self._is_simple = format in ("tokens", "conllu") or (
            format in ("tagged", "vertical", "jsonl")
            and ((settings.plain_layout and format != "jsonl") or is_simple(file, format))
        )
        self.has_word_lines = self._is_simple and format in ("vertical", "conllu")

    def blocks(self) -> Iterator[Block]:
        parts = self.whole_lines(self._file)
        if not self._is_simple or (self.format == "jsonl" and self.settings.needs_tags):
            yield Block(None, parts)
        elif self.format == "conllu":
            yield from _conllu_blocks(parts)
        else:
            if self.format == "vertical":
                parts = whole_sentences(parts, after_last_empty_line, self.name)
            yield from (Block(part[1], [part], line=part[0]) for part in parts)

    def read(self, block: Block, before_waiting: Callable[[], object]) -> Iterator[Sentence]:
        from fst_tagger.formats.readers.corpus import parse_sentences, read_sentences
        from fst_tagger.formats.readers.jsonl import read_jsonl

        lines = lines_of(promptly(block.parts, before_waiting))
        column = self.settings.tag_column if self.settings.needs_tags else None
        if self.format == "jsonl":
            return read_jsonl(lines, self.name, column, by_lines=self._is_simple)
        read = parse_sentences if self._is_simple or self.format == "trees" else read_sentences
        return read(lines, self.name, self.format, column)


def _conllu_blocks(parts: Iterator[tuple[int, bytes]]) -> Iterator[Block]:
    """Columns that a file declares hold from there on, and a file may lack its empty lines."""
    held, line, part = b"", 1, b""
    for line, part in parts:
        first = line - held.count(b"\n")
        is_plus = _DECLARATION in part and part.count(_DECLARATION) > part.count(_USUAL_COLUMNS)
        if is_plus or len(held) > BLOCK_BYTES:
            from itertools import chain

            yield Block(None, chain([(first, held + part)], parts))
            return
        if end := after_last_empty_line(part):
            yield _conllu_block(first, held + memoryview(part)[:end])
            held = b""
        held += part[end:]
    if held:
        yield _conllu_block(line + part.count(b"\n") - held.count(b"\n"), held)


def _conllu_block(line: int, data: bytes) -> Block:
    """Only Python's writer knows whether the output has declared its columns."""
    return Block(None if _DECLARATION in data else data, [(line, data)], line=line)
