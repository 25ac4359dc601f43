"""Tag a file block by block, in C where the formats allow it. This is `fst-tagger tag`."""

from __future__ import annotations

from fst_tagger.errors import TaggerError
from fst_tagger.formats.blocks import after_last_empty_line, whole_sentences
from fst_tagger.formats.decoding import display_name, read_blocks
from fst_tagger.formats.text_blocks import whole_text_sentences
from fst_tagger.runtime.core import NEEDS_TAGS, Core

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator

    from fst_tagger.formats.sentence import Sentence
    from fst_tagger.text.marks import Marks

    # With its first line's number, or for raw text its first character's.
    Block = tuple[int, bytes]

# The numbers of fst_input and fst_output in the C header.
_C_INPUTS = {"text": 0, "tokens": 1, "tagged": 2, "vertical": 3}
_C_TEXT_LINES = 4
_C_OUTPUTS = {"slash": 0, "tsv": 1}
_C_K_BEST = 2


def tag_file(
    core: Core,
    path: str,
    write: Callable[[bytes], object],
    *,
    reads: str,
    writes: str,
    lines: bool = False,
    k_best: bool = False,
    threads: int = 1,
    encoding: str | None = None,
) -> None:
    """Calls `write` with each block's result, in order, as soon as the block has arrived.

    With `lines`, every line end of raw text is a sentence end.
    """
    name = display_name(path)
    if core.bare and reads in ("text", "tokens"):
        raise TaggerError(NEEDS_TAGS)
    if k_best and writes == "conllu":
        raise TaggerError("CoNLL-U holds one tag a word; with --k-best, choose another --output")
    in_c = core.runtime == "c" and reads in _C_INPUTS and writes in _C_OUTPUTS
    marks = None
    if reads == "text" and writes == "jsonl":
        from fst_tagger.text.marks import Marks

        marks = Marks()

    def tag_block(block: Block) -> bytes:
        if in_c:
            input = _C_TEXT_LINES if reads == "text" and lines else _C_INPUTS[reads]
            output = _C_OUTPUTS[writes] + _C_K_BEST * k_best
            tagged = core.engine.tag_block(block[1], input, output)  # type: ignore[attr-defined]
            if isinstance(tagged, bytes):
                return tagged
        # Python also reads again what C refused, to say what is wrong and where.
        if reads == "text":
            return _tag_in_python(core, _split(core, block, lines, marks), writes, k_best)
        return _tag_in_python(core, _parse(core, block, name, reads), writes, k_best)

    blocks = _read(core, path, encoding, is_text=reads == "text")
    if reads == "text":
        blocks = _text_blocks(core, blocks, name, lines, marks)
    elif reads in ("vertical", "conllu"):
        blocks = whole_sentences(blocks, after_last_empty_line, name)
    if threads > 1:
        from fst_tagger.runtime.ordered_threads import map_in_order

        map_in_order(tag_block, blocks, write, threads)
    else:
        for block in blocks:
            write(tag_block(block))


def text_sentences(core: Core, path: str, lines: bool, encoding: str | None) -> Iterator[Sentence]:
    """The sentences that `tag_file` finds in raw text, each as soon as it has arrived."""
    blocks = _read(core, path, encoding, is_text=True)
    for block in _text_blocks(core, blocks, display_name(path), lines, None):
        yield from _split(core, block, lines, None)


def _read(core: Core, path: str, encoding: str | None, is_text: bool) -> Iterator[Block]:
    if core.runtime != "c":
        return read_blocks(path, encoding, verbatim=is_text, cut_lines=is_text)
    from fst_tagger.runtime._native import count_newlines

    return read_blocks(
        path, encoding, verbatim=is_text, cut_lines=is_text, count_newlines=count_newlines
    )


def _text_blocks(
    core: Core, blocks: Iterable[Block], name: str, lines: bool, marks: Marks | None
) -> Iterator[Block]:
    """Characters are counted only if there are `marks` to keep, which is when offsets are shown."""

    def clean(block: bytes) -> bytes:
        if marks:
            return marks.remove(block.decode()).encode()
        return block.replace("\ufeff".encode(), b"") if b"\xef" in block else block

    cleaned = ((line, clean(block)) for line, block in blocks)
    offset = 0
    for block in whole_text_sentences(
        cleaned, lambda text: core.engine.last_sentence(text, lines), name
    ):
        yield offset, block
        offset += len(block.decode()) if marks else 0


def _split(core: Core, block: Block, lines: bool, marks: Marks | None) -> Iterator[Sentence]:
    from fst_tagger.formats.sentence import Sentence

    first = block[0]
    for tokens in core.tag_clean_text(block[1].decode(), lines):
        offsets = [(first + start, first + end) for _, _, start, end in tokens]
        if marks:
            offsets = [marks.restore(start, end) for start, end in offsets]
        words, tags = [token.text for token in tokens], [token.tag for token in tokens]
        yield Sentence(words, tags, offsets=offsets)


def _parse(core: Core, block: Block, name: str, reads: str) -> Iterator[Sentence]:
    from fst_tagger.formats.read import parse_sentences

    lines = enumerate(block[1].decode().split("\n"), block[0])
    return parse_sentences(lines, name, reads, core.column if core.bare else None)


def _tag_in_python(core: Core, sentences: Iterable[Sentence], writes: str, k_best: bool) -> bytes:
    from fst_tagger.formats.write import format_sentence

    results = []
    for sentence in sentences:
        if sentence.offsets and sentence.tags and not k_best:
            choices = [[tag] for tag in sentence.tags]  # raw text is tagged as it is split
        else:
            choices = core.choices(sentence.words, sentence.tags, k_best)
        results.append(format_sentence(sentence, choices, writes, core.column, k_best))
    return "".join(results).encode(errors="backslashreplace")
