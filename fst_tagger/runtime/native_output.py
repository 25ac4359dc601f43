"""Tag and write a file in C, block by block. Python takes over each block that C declines."""

from __future__ import annotations

from fst_tagger.formats.files.decoding import BLOCK_BYTES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from fst_tagger.formats.numbering import Numbering
    from fst_tagger.runtime.annotator import Annotator
    from fst_tagger.runtime.core import Core
    from fst_tagger.runtime.file_input import Block, FileInput
    from fst_tagger.runtime.python_output import PythonOutput

# The numbers in csrc/fst_tagger.h and csrc/convert.h.
_INPUTS = {"text": 0, "tokens": 1, "tagged": 2, "vertical": 3, "conllu": 5, "jsonl": 6}
_TEXT_LINES = 4
_OUTPUTS = {"slash": 0, "tsv": 1, "conllu": 4, "jsonl": 5}
_K_BEST = 2
_NAMED = "conllu", "jsonl"
# A longer block of raw text is mostly one sentence, whose CoNLL-U is too large to hold.
LONG_BLOCK_BYTES = 4 * BLOCK_BYTES

# Once glibc has freed this much at once, it stops giving each block's memory back to the kernel.
bytes(4 << 20)


class NativeOutput:
    """One run's output. `in_python` gives the twin, whose import would slow every start."""

    def __init__(
        self,
        core: Core,
        write: Callable[[bytes], object],
        k_best: bool,
        numbering: Numbering,
        in_python: Callable[[], PythonOutput],
    ) -> None:
        self._core, self._write, self._k_best = core, write, k_best
        self._numbering, self._in_python = numbering, in_python
        self._engine: Any = core.engine
        self._idle_annotators: list[Annotator] = []

    def can_tag(self, input: FileInput, format: str) -> bool:
        core = self._core
        if core.runtime != "c" or core.is_chunker or not input.is_simple:
            return False
        if input.pretagged and input.format == "jsonl":  # an escape could spell a mark
            return False
        is_named = format in _NAMED or input.format in _NAMED
        return input.format in _INPUTS and not (core.bare and is_named)

    def tag(self, input: FileInput, format: str, threads: int) -> None:
        annotates = format in _NAMED and self._core.has_part("annotations")
        is_numbered = input.format == "text" and format == "conllu"
        in_parts = is_numbered and not annotates and not input.pretagged

        def work(block: Block) -> tuple[Block, bytes | None]:
            if in_parts and len(block[1]) > LONG_BLOCK_BYTES:
                return block, None
            return block, self._tagged(input, format, block, annotates)

        def deliver(result: tuple[Block, bytes | None]) -> None:
            block, tagged = result
            if tagged is not None:
                self._write(self._numbered(tagged) if is_numbered else tagged)
            elif in_parts and (tsv := self._tagged(input, "tsv", block, annotates=False)):
                self._in_python().write_text_as_conllu(block[1], tsv)
            else:
                self._in_python().tag_sentences(input, format, [block])

        blocks = input.separate_blocks(offsets=format == "jsonl")
        if threads > 1:
            from fst_tagger.runtime.ordered_threads import map_in_order

            map_in_order(work, blocks, deliver, threads)
        else:
            for block in blocks:
                deliver(work(block))
        if input.rest is not None:
            self._in_python().tag_sentences(input, format, input.rest)

    def _tagged(self, input: FileInput, format: str, block: Block, annotates: bool) -> bytes | None:
        first = input.first_character(block)
        if first is None or (input.pretagged and input.pretagged.is_in(block[1])):
            return None
        reads = _TEXT_LINES if input.format == "text" and input.lines else _INPUTS[input.format]
        writes = _OUTPUTS[format] + _K_BEST * self._k_best
        annotator = self._own_annotator() if annotates else None
        tagged: bytes | None = self._engine.tag_block(block[1], reads, writes, first, annotator)
        if annotator is not None:
            self._idle_annotators.append(annotator)
        return tagged

    def _own_annotator(self) -> Annotator:
        """C uses it while other threads run, so nothing else may hold it."""
        try:
            return self._idle_annotators.pop()
        except IndexError:
            return self._core.new_annotator()

    def _numbered(self, conllu: bytes) -> bytes:
        """UD's validator asks for an ID, and for accents that are composed."""
        from fst_tagger.runtime._native import numbered

        conllu, self._numbering.last, doubtful = numbered(conllu, self._numbering.last)
        if not doubtful:
            return conllu
        from unicodedata import normalize

        parts: list[bytes | memoryview] = []
        copied = 0
        for start, end in doubtful:
            parts.append(memoryview(conllu)[copied:start])
            parts.append(normalize("NFC", conllu[start:end].decode()).encode())
            copied = end
        return b"".join([*parts, memoryview(conllu)[copied:]])
