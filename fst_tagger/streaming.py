"""Tag a file block by block, in C where the formats allow it. This is `fst-tagger tag`."""

from __future__ import annotations

from fst_tagger.corpus.blocks import after_last_empty_line, whole_sentences
from fst_tagger.errors import TaggerError
from fst_tagger.reading import display_name, read_blocks
from fst_tagger.runtime.tagger import NEEDS_TAGS, Tagger

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

# The numbers of fst_input and fst_output in the C header.
_C_INPUTS = {"tokens": 1, "tagged": 2, "vertical": 3}
_C_OUTPUTS = {"slash": 0, "tsv": 1}
_C_K_BEST = 2


def tag_file(
    tagger: Tagger,
    path: str,
    write: Callable[[bytes], object],
    *,
    reads: str,
    writes: str,
    k_best: bool = False,
    threads: int = 1,
    encoding: str | None = None,
) -> None:
    """Calls `write` with each block's result, in order, as soon as the block has arrived."""
    name = display_name(path)
    if tagger._bare and reads in ("text", "tokens"):
        raise TaggerError(NEEDS_TAGS)
    if k_best and writes == "conllu":
        raise TaggerError("CoNLL-U holds one tag a word; with --k-best, choose another --output")
    in_c = tagger.runtime == "c" and reads in _C_INPUTS and writes in _C_OUTPUTS

    def tag_block(numbered: tuple[int, bytes]) -> bytes:
        if in_c:
            output = _C_OUTPUTS[writes] + _C_K_BEST * k_best
            tagged = tagger._engine.tag_block(numbered[1], _C_INPUTS[reads], output)  # type: ignore[attr-defined]
            if isinstance(tagged, bytes):
                return tagged
        # Python also reads again what C refused, to say what is wrong and where.
        return _tag_in_python(tagger, numbered, name, reads, writes, k_best)

    blocks = _blocks(tagger, path, reads, encoding)
    if threads > 1:
        from fst_tagger.ordered_threads import map_in_order

        map_in_order(tag_block, blocks, write, threads)
    else:
        for block in blocks:
            write(tag_block(block))


def _blocks(
    tagger: Tagger, path: str, reads: str, encoding: str | None
) -> Iterator[tuple[int, bytes]]:
    if tagger.runtime == "c":
        from fst_tagger.runtime._native import count_newlines

        blocks = read_blocks(path, encoding, count_newlines=count_newlines)
    else:
        blocks = read_blocks(path, encoding)
    if reads in ("vertical", "conllu"):
        return whole_sentences(blocks, after_last_empty_line, display_name(path))
    return blocks


def _tag_in_python(
    tagger: Tagger, numbered: tuple[int, bytes], name: str, reads: str, writes: str, k_best: bool
) -> bytes:
    from fst_tagger.corpus.read import parse_sentences
    from fst_tagger.corpus.write import format_sentence

    lines = enumerate(numbered[1].decode().split("\n"), numbered[0])
    results = []
    for sentence in parse_sentences(lines, name, reads, tagger.column if tagger._bare else None):
        choices = tagger._choices(sentence.words, sentence.tags, k_best)
        results.append(format_sentence(sentence, choices, writes, tagger.column, k_best))
    return "".join(results).encode(errors="backslashreplace")
