"""Write `word/TAG`, or a line for each token. csrc/plain_writer.c is the twin."""

from __future__ import annotations

from fst_tagger.formats.writers.writer import Writer, encoded

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from fst_tagger.formats.batch import Batch, Columns
    from fst_tagger.formats.readers.reader import Block, Reader


class SlashWriter(Writer):
    shows_annotations = False
    before_tag, between_tags, between_tokens, after_sentence = "/", "_", " ", "\n"

    def pieces(self, batch: Batch, block: Block, reader: Reader) -> Iterator[bytes]:
        return encoded(self._sentence(each.words, columns) for each, columns in batch if each.words)

    def _sentence(self, words: list[str], columns: Columns) -> str:
        tags = (
            map(self.between_tags.join, columns["k_best"])
            if "k_best" in columns
            else columns["tag"]
        )
        tokens = zip(words, tags, *[columns["chunk"]] if "chunk" in columns else (), strict=True)
        return self.between_tokens.join(map(self.before_tag.join, tokens)) + self.after_sentence


class TsvWriter(SlashWriter):
    before_tag, between_tags, between_tokens, after_sentence = "\t", "\t", "\n", "\n\n"
