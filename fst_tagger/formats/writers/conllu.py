"""Write CoNLL-U. csrc/conllu_writer.c is the twin."""

from __future__ import annotations

from fst_tagger.errors import TaggerError
from fst_tagger.formats.writers.writer import Writer, encoded

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

    from fst_tagger.formats.batch import Batch
    from fst_tagger.formats.readers.reader import Block, Reader
    from fst_tagger.formats.settings import Settings

_USUAL = "ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC"


class ConlluWriter(Writer):
    """A piece that is made out of turn has a NUL in the place of each sentence's number.

    A piece of CoNLL-U Plus is a tuple: its columns, any line that declares them, and its rows.
    """

    may_dwarf_input = True
    _columns = ""  # of all the output, once there is some
    _starts_document = False

    def __init__(self, settings: Settings, write: Callable[[Any], object]) -> None:
        super().__init__(settings, write)
        self._sentences = memoryview(bytearray(8)).cast("Q")  # one count, which C shares
        self.settings_in_turn = {"sentences": self._sentences}

    def prepare(self, reader: Reader) -> dict[str, object] | None:
        settings = self.settings
        if settings.k_best:
            raise TaggerError(
                "CoNLL-U holds one tag a word; with --k-best, choose another --output"
            )
        if settings.tag_column == "chunk":  # a lexicon that gives labels, which belong in MISC
            return None
        return {"overwrite": settings.overwrite, "marks_paragraphs": settings.has_several_files}

    def pieces(self, batch: Batch, block: Block, reader: Reader) -> Iterator[Any]:
        from fst_tagger.formats.writers.conllu_rows import filled_rows, new_rows

        settings = self.settings
        texts: list[str] = []
        for sentence, columns in batch:
            if sentence.rows:
                fields, declaration, text = filled_rows(sentence, columns, settings)
                if declaration or " ".join(fields) != _USUAL:
                    yield from encoded(texts)
                    yield " ".join(fields), declaration, text.encode()
                    texts = []
                else:
                    texts.append(text)
            elif sentence.words:
                texts.append(new_rows(sentence, columns, settings))
        yield from encoded(texts)

    def begin(self, reader: Reader) -> None:
        self._reader, self._starts_document = reader, self.settings.has_several_files

    def write(self, piece: Any) -> None:
        columns, declaration, data = piece if isinstance(piece, tuple) else (_USUAL, "", piece)
        if not (data or declaration):
            return
        if not self._columns:
            self._columns = columns
            super().write(declaration.encode())
        elif columns != self._columns:
            cause = f"its columns, {columns}, are not those of the sentences before; tag it apart"
            raise TaggerError(cause, self._reader.name)
        if data and self._starts_document:
            data, self._starts_document = _as_document(bytes(data), self._reader.name), False
        super().write(self._numbered(data) if self._reader.format == "text" else data)

    def _numbered(self, data: bytes | memoryview) -> Any:
        """UD's validator asks for an ID, and for accents that are composed."""
        count = self._sentences
        if native := self.settings.native:
            text, count[0] = native.numbered(data, count[0])
            doubtful = native.doubtful_lines(text)
        else:
            first, *others = bytes(data).split(b"\0")
            numbered = (b"%d%s" % each for each in enumerate(others, count[0] + 1))
            text, count[0] = b"".join([first, *numbered]), count[0] + len(others)
            doubtful = [(0, len(text))]
        if not doubtful:
            return text
        from fst_tagger.text.nfc import nfc

        parts: list[bytes | memoryview] = []
        copied = 0
        for start, end in doubtful:
            parts += memoryview(text)[copied:start], nfc(str(text[start:end], "utf-8")).encode()
            copied = end
        return b"".join([*parts, memoryview(text)[copied:]])


def _as_document(data: bytes, name: str) -> bytes:
    """A treebank's own `# newdoc` stays, since a sentence may have only one."""
    end = 0
    while data.startswith(b"#", end):
        end = data.index(b"\n", end) + 1
    comments = b"\n" + data[:end]
    if b"\n# newdoc" in comments:
        return data
    shown = "".join(x if x.isprintable() else x.encode("unicode_escape").decode() for x in name)
    return (
        f"# newdoc id = {shown}\n".encode() + b"# newpar\n" * (b"\n# newpar" not in comments) + data
    )
