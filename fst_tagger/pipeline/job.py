"""One job: blocks go from their readers, through the steps, to a writer."""

from __future__ import annotations

import os
import sys

from fst_tagger.errors import TaggerError
from fst_tagger.limits import MAX_THREADS
from fst_tagger.pipeline import steps
from fst_tagger.runtime.core import NEEDS_TAGS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

    from fst_tagger.formats.batch import Batch
    from fst_tagger.formats.readers.reader import Block, Reader
    from fst_tagger.formats.sentence import Sentence
    from fst_tagger.formats.settings import Settings
    from fst_tagger.formats.writers.writer import Writer
    from fst_tagger.pipeline.pretagged import Pretagged
    from fst_tagger.runtime.core import Core

BATCH_TOKENS = 1 << 12
# Of a block's output, C holds about this much at most; and only this much if it can be written at
# once, so that it is still in the processor's cache by then.
HELD_BYTES, SPILLED_BYTES = 1 << 24, 1 << 17
# Another thread has to start, and to learn the common words, so it needs this much to gain.
_THREAD_BYTES = 1 << 20

# Once glibc has freed this much at once, it stops giving each block's memory back to the kernel.
bytes(8 << 20)


class Job:
    """Completes the settings with what follows from the model."""

    def __init__(self, core: Core, settings: Settings) -> None:
        if settings.threads is not None and not 1 <= settings.threads <= MAX_THREADS:
            raise TaggerError(f"the number of threads must be from 1 to the limit of {MAX_THREADS}")
        if core.bare and (settings.field is not None or settings.input in ("text", "tokens")):
            raise TaggerError(NEEDS_TAGS)
        self.core, self.settings = core, settings
        self.steps = steps.ADD_TAGS | steps.ADD_K_BEST * settings.k_best
        self.steps |= steps.chunk_step(core) if settings.chunks else 0
        self.steps |= settings.matcher.steps if settings.matcher else 0
        self.pretagged: Pretagged | None = None
        self.has_threads = False
        self._names: list[str] = []
        settings.tag_column, settings.column_names = core.tag_column, self._column_names
        settings.needs_tags, settings.gives_labels = core.bare, core.is_chunker
        settings.overwrite |= core.overwrites
        settings.split, settings.last_sentence = self._split, core.engine.last_sentence
        settings.has_stretches = core.has_part("splitter")
        settings.may_be_in_term = core.engine.may_be_in_term if core.own_words else None
        if settings.pretagged:
            from fst_tagger.pipeline.pretagged import Pretagged

            marks = self.pretagged = Pretagged(core)
            settings.split, settings.last_sentence = marks.split, marks.last_sentence
        if core.runtime == "c":
            settings.native = sys.modules["fst_tagger.pipeline._native"]

    def _split(self, text: str, lines: bool) -> list[Sentence]:
        from fst_tagger.pipeline.objects import sentence_of, split_text

        return [sentence_of(self.core, text, each) for each in split_text(self.core, text, lines)]

    def _column_names(self) -> list[str]:
        if not self._names:
            wanted = self.steps | steps.annotation_step(self.core)
            names = list(steps.add_columns(self.core, [[]], wanted, [[]])[0])
            self._names = ["tag", "chunk"] if self.core.is_chunker else names
        return self._names

    def run(
        self,
        items: Iterator[Any],
        work: Callable[[Any], Any],
        deliver: Callable[[Any], object],
        size: int,
    ) -> None:
        """`size` is that of the input in bytes, as far as it is known."""
        threads = self.settings.threads or min(_cores(), size // _THREAD_BYTES, MAX_THREADS)
        self.has_threads = threads > 1 and self.settings.native is not None
        if self.has_threads:
            from fst_tagger.pipeline.ordered_threads import map_in_order

            map_in_order(work, items, deliver, threads)
        else:
            for item in items:
                deliver(work(item))


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Route:
    """The way of one source's blocks. `in_c` runs on any thread, and `complete` in order."""

    def __init__(self, job: Job, reader: Reader, writer: Writer, output: str) -> None:
        self._job, self.reader, self.writer, self._output = job, reader, writer, output
        self._steps = job.steps | steps.annotation_step(job.core) * writer.shows_annotations
        self._native = writer.prepare(reader)
        self._may_spill = writer.may_dwarf_input and not reader.may_decline
        if not job.settings.native:
            self._native = None
        elif self._native is not None:
            self._native["lines"] = reader.lines

    def in_c(
        self, block: Block, spill: Callable[[Any], object] | None = None
    ) -> tuple[Any, int] | None:
        """A piece of output and the count of its missing texts, unless C declines the block."""
        data, core, pretagged = block.data, self._job.core, self._job.pretagged
        if self._native is None or data is None:
            return None
        settings = self._native | block.settings
        if self._may_spill:
            if not spill and not self._job.has_threads:
                return None
            settings |= {"spill": spill, "most_held": SPILLED_BYTES if spill else HELD_BYTES}
            settings |= self.writer.settings_in_turn if spill == self.writer.write else {}
        # In JSON an escape could spell a mark, and the data of Arrow is more than the block.
        if pretagged and (
            self.reader.format in ("jsonl", "json field", "texts") or pretagged.is_in(bytes(data))
        ):
            return None
        engine: Any = core.engine
        try:
            found = engine.run(data, self.reader.format, self._steps, self._output, **settings)
        except ValueError as error:
            raise steps.explained(error, core, self._steps) from None
        return found and (self.writer.wrap(found[0], found[1], block, self.reader), found[2])

    def complete(
        self, block: Block, done: tuple[Any, int] | None, write: Callable[[Any], object]
    ) -> None:
        """Writes what `in_c` gave. Else the block is written in parts as C goes, or by Python."""
        if done is None and self._may_spill:
            done = self.in_c(block, write)
        if done is None:
            self._in_python(block, write)
        else:
            write(done[0])
            self.reader.missing_texts += done[1]

    def _in_python(self, block: Block, write: Callable[[Any], object]) -> None:
        """What is ready is written before a wait for more input, and before an error."""
        from fst_tagger.formats.batch import Batch, Record

        batch = Batch()

        def flush() -> None:
            nonlocal batch
            full, batch = batch, Batch()
            if full.size or block.kept is not None:
                self._add_columns(full)
                for piece in self.writer.pieces(full, block, self.reader):
                    write(piece)

        try:
            for item in self.reader.read(block, flush):
                if isinstance(item, Record):
                    batch.add(self.reader.sentences_of(item), item)
                else:
                    batch.add([item])
                if batch.size >= BATCH_TOKENS:
                    flush()
        finally:
            flush()

    def _add_columns(self, batch: Batch) -> None:
        from fst_tagger.formats.batch import shown

        core, fixed = self._job.core, None
        if pretagged := self._job.pretagged:
            cut = [pretagged.cut(sentence.words) for sentence in batch.sentences]
            fixed = [numbers for _, numbers in cut]
            batch.sentences = list(
                map(self._unmarked, batch.sentences, (words for words, _ in cut))
            )
        given = [sentence.tags or [] for sentence in batch.sentences]
        found = steps.add_columns(
            core, [x.words for x in batch.sentences], self._steps, given, fixed
        )
        if core.is_chunker:  # its labels go beside the input's tags
            labels = (
                list(map("_".join, x["k_best"])) if "k_best" in x else x["tag"] for x in found
            )
            found = [{"tag": tags, "chunk": each} for tags, each in zip(given, labels, strict=True)]
        batch.columns = list(map(shown, found))

    def _unmarked(self, sentence: Sentence, words: list[str]) -> Sentence:
        """An offset ends before the `//TAG`. CoNLL-U only asks if the next word touches that."""
        offsets = sentence.offsets
        if offsets and self._output != "conllu":
            both = zip(offsets, sentence.words, words, strict=True)
            offsets = [(start, end - len(old) + len(new)) for (start, end), old, new in both]
        tokens = sentence.tokens and [
            new if token == old else token
            for token, old, new in zip(sentence.tokens, sentence.words, words, strict=True)
        ]
        return sentence._replace(words=words, offsets=offsets, tokens=tokens)
