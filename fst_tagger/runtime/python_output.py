"""Tag and write what the C runtime does not read or write by itself."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import TextFile, lines_of, plain_name, read_blocks
from fst_tagger.formats.numbering import Numbering
from fst_tagger.formats.readers.detection import starts_as_json
from fst_tagger.formats.sentence import Sentence
from fst_tagger.formats.write import Writer
from fst_tagger.runtime.annotating import chunk_labels, more_columns
from fst_tagger.runtime.core import Core
from fst_tagger.runtime.file_input import FileInput

if TYPE_CHECKING:
    from fst_tagger.formats.conllu_writing import Columns
    from fst_tagger.formats.text_table import FieldTagger
    from fst_tagger.runtime.file_input import Block
    from fst_tagger.runtime.pretagged import Pretagged

HELD_CHARACTERS = 1 << 18
# A token takes 500 bytes as Python's objects, so a long sentence is made into those in parts.
PART_BYTES = 1 << 16
_JSON_KEYS = {"lemma": "lemmas", "chunk": "chunks"}


class PythonOutput:
    """One run's output. What is ready is written before more input is waited for."""

    def __init__(
        self,
        core: Core,
        write: Callable[[bytes], object],
        k_best: bool,
        numbering: Numbering,
        field: str | None,
        lines: bool,
        pretagged: Pretagged | None,
        chunker: Core | None = None,
    ) -> None:
        self._pretagged, self._chunker = pretagged, chunker
        self._core, self._write, self._k_best = core, write, k_best
        self._field, self._lines = field or "", lines
        self._writer = Writer(core.tag_column, k_best, numbering)
        self._field_tagger: FieldTagger | None = None
        self._held: list[str] = []

    def tag_sentences(self, input: FileInput, format: str, blocks: Iterable[Block]) -> None:
        sentences = input.sentences(self._promptly(blocks))
        self._send(self._formatted(format, each) for each in sentences)

    def write_text_as_conllu(self, text: bytes, tsv: bytes) -> None:
        """The C runtime's `tsv` holds a sentence in a few bytes a token, however long it is."""
        self._send(self._conllu_of(text, tsv))

    def tag_field(self, file: TextFile, reads: str | None, writes: str | None) -> None:
        from fst_tagger.formats.text_table import FieldTagger

        if reads not in (None, "csv", "tsv", "jsonl") or writes not in (None, "jsonl"):
            raise TaggerError("--field takes --input csv, tsv or jsonl, and only --output jsonl")
        tagger = self._field_tagger or FieldTagger(self._field, self._tag_text, self._k_best)
        self._field_tagger = tagger
        is_json = plain_name(file.name).endswith((".json", ".jsonl")) or starts_as_json(file)
        if reads == "jsonl" or (is_json and not reads):
            convert = tagger.json_from_json
        else:
            convert = tagger.json_from_csv if writes else tagger.csv_from_csv
        self._send(convert(lines_of(self._promptly(read_blocks(file))), file.name))

    def _tag_text(self, text: str) -> Iterator[tuple[list[str], list[list[str]]]]:
        split = self._pretagged.split if self._pretagged else self._core.tag_clean_text
        for tokens in split(text.replace("\ufeff", ""), self._lines):
            words, tags = [token.text for token in tokens], [token.tag for token in tokens]
            yield self._tagged(Sentence(words, tags, offsets=[]))

    def _formatted(self, format: str, sentence: Sentence) -> str:
        words, choices = self._tagged(sentence)
        if self._core.is_chunker:
            given, labels = [[tag] for tag in sentence.tags or ()], list(map("_".join, choices))
            name = _JSON_KEYS["chunk"] if format == "jsonl" else "chunk"
            return self._writer.format(format, sentence, given, {name: labels})
        if words is not sentence.words:
            offsets = sentence.offsets
            if offsets and format == "jsonl":  # CoNLL-U reads gaps from them, and a mark is none
                both = zip(offsets, sentence.words, words, strict=True)
                offsets = [(start, end - len(old) + len(new)) for (start, end), old, new in both]
            sentence = sentence._replace(words=words, offsets=offsets)
        return self._writer.format(format, sentence, choices, self._more(format, words, choices))

    def _more(self, format: str, words: list[str], choices: list[list[str]]) -> Columns:
        """Lemmas and features go into the formats whose columns have names."""
        is_named = format in ("conllu", "jsonl")
        if not (self._chunker or (is_named and self._core.has_part("annotations"))):
            return {}
        tags = [each[0] for each in choices]
        more = more_columns(self._core, words, tags) if is_named else {}
        if self._chunker:
            more["chunk"] = chunk_labels(self._chunker, words, tags)
        names = _JSON_KEYS if format == "jsonl" else {}
        return {names.get(name, name): values for name, values in more.items()}

    def _tagged(self, sentence: Sentence) -> tuple[list[str], list[list[str]]]:
        """The words, less any `//TAG`, and their tags."""
        words, tags = sentence.words, sentence.tags
        if self._pretagged:
            words, fixed = self._pretagged.cut(words)
            return words, self._core.choices(words, None, self._k_best, fixed)
        if sentence.offsets is not None and tags and not self._k_best:
            return words, [[tag] for tag in tags]  # raw text is tagged as it is split
        return words, self._core.choices(words, tags, self._k_best)

    def _conllu_of(self, text: bytes, tsv: bytes) -> Iterator[str]:
        start = place = 0
        while start < len(tsv):
            end = tsv.index(b"\n\n", start) + 1
            sentence = _LongSentence(text, place, tsv, start, end)
            parts = list(sentence) if end - start <= PART_BYTES else sentence
            yield from self._writer.conllu_in_parts(parts)
            start, place = end + 1, sentence.end_in_text

    def _promptly(self, blocks: Iterable[Block]) -> Iterator[Block]:
        for block in blocks:
            yield block
            self._flush()

    def _send(self, texts: Iterable[str]) -> None:
        size = 0
        try:
            for text in texts:
                self._held.append(text)
                if (size := size + len(text)) > HELD_CHARACTERS:
                    self._flush()
                    size = 0
        finally:
            self._flush()

    def _flush(self) -> None:
        text, self._held = "".join(self._held), []
        if text:
            self._write(text.encode(errors="backslashreplace"))


class _LongSentence:
    """The sentence at `tsv[start:end]`, whose words are in `text` from `place` on, in parts.

    It can be read more than once. Offsets are in bytes, and a part ends only before white space.
    """

    def __init__(self, text: bytes, place: int, tsv: bytes, start: int, end: int) -> None:
        self._source = text, place, tsv, start, end
        self.end_in_text = place  # known once it has been read

    def __iter__(self) -> Iterator[Sentence]:
        text, place, tsv, start, end = self._source
        words: list[str] = []
        tags: list[str] = []
        offsets: list[tuple[int, int]] = []
        while start < end:
            stop = tsv.find(b"\n", min(start + PART_BYTES, end - 1)) + 1
            rows = tsv[start : stop - 1].replace(b"\n", b"\t")
            for word in rows.split(b"\t")[::2]:
                at = text.index(word, place)
                offsets.append((at, place := at + len(word)))
            cells = rows.decode().split("\t")
            words += cells[::2]
            tags += cells[1::2]
            start, self.end_in_text = stop, place
            cut = len(words)
            if start < end:
                new = range(cut - 1, max(0, cut - len(cells) // 2 - 1), -1)
                cut = next((i for i in new if offsets[i - 1][1] < offsets[i][0]), 0)
            if cut:
                yield Sentence(words[:cut], tags[:cut], offsets=offsets[:cut])
                del words[:cut], tags[:cut], offsets[:cut]
