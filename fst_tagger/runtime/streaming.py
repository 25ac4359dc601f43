"""Tag files block by block, in C where the formats allow it. This is `fst-tagger tag`."""

from __future__ import annotations

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import TextFile, files_in
from fst_tagger.formats.numbering import Numbering
from fst_tagger.limits import MAX_THREADS
from fst_tagger.runtime.core import Core
from fst_tagger.runtime.file_input import FileInput
from fst_tagger.runtime.native_output import NativeOutput

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from fst_tagger.formats.files.decoding import Source
    from fst_tagger.formats.sentence import Sentence
    from fst_tagger.runtime.pretagged import Pretagged
    from fst_tagger.runtime.python_output import PythonOutput

OUTPUTS = "slash", "tsv", "conllu", "jsonl"


def tag_file(
    core: Core,
    source: Source | list[Source],
    target: Source | Callable[[bytes], object],
    *,
    reads: str | None = None,
    writes: str | None = None,
    field: str | None = None,
    lines: bool = False,
    k_best: bool = False,
    threads: int = 1,
    encoding: str | None = None,
    pretagged: bool = False,
    plain_layout: bool = False,
    chunker: Core | None = None,
) -> None:
    """Each block's result is written, in order, as soon as the block has arrived.

    `source` is a file, a folder, an open file or a list of those. `target` is a path, which is
    replaced whole or not at all, an open file, or a function that takes bytes. `reads` and
    `writes` are the command's --input and --output. With `plain_layout`, no line is taken for a
    header or for markup, whatever it says. A `chunker` adds its labels.
    """
    if writes not in (None, *OUTPUTS):
        raise TaggerError(f"there is no output `{writes}`; choose {', '.join(OUTPUTS)}")
    if not 1 <= threads <= MAX_THREADS:
        raise TaggerError(f"--threads is past the limit of {MAX_THREADS}, or less than 1")
    if chunker and field is not None:
        raise TaggerError("--field writes tags alone; leave out --chunks, or --field")
    listed = source if isinstance(source, list | tuple) else [source]
    sources = [file for each in listed for file in files_in(each)]
    marks = None
    if pretagged:
        from fst_tagger.runtime.pretagged import Pretagged

        marks = Pretagged(core)

    def tag_all(write: Callable[[bytes], object]) -> None:
        output: PythonOutput | None = None
        numbering = Numbering()

        def in_python() -> PythonOutput:
            nonlocal output
            from fst_tagger.runtime.python_output import PythonOutput

            output = output or PythonOutput(
                core, write, k_best, numbering, field, lines, marks, chunker
            )
            return output

        in_c = NativeOutput(core, write, k_best, numbering, in_python)
        for each in sources:
            if field is not None:
                in_python().tag_field(TextFile(each, encoding), reads, writes)
                continue
            input = FileInput(core, each, reads, lines, encoding, marks, plain_layout)
            plain = "tsv" if core.is_chunker else "slash"
            format = writes or ("conllu" if input.format == "conllu" else plain)
            if k_best and format == "conllu":
                cause = "CoNLL-U holds one tag a word; with --k-best, choose another --output"
                raise TaggerError(cause)
            if not chunker and in_c.can_tag(input, format):
                in_c.tag(input, format, threads)
            else:
                in_python().tag_sentences(input, format, input.blocks(offsets=format == "jsonl"))

    if callable(target):
        tag_all(target)
    else:
        from fst_tagger.formats.files.targets import opened_target

        with opened_target(target, sources) as write:
            tag_all(write)


def file_sentences(
    core: Core,
    path: Source,
    reads: str | None,
    lines: bool,
    encoding: str | None,
    pretagged: Pretagged | None = None,
) -> Iterator[Sentence]:
    """The sentences that `tag_file` finds in a file or a folder, each as soon as it has arrived."""
    for each in files_in(path):
        input = FileInput(core, each, reads, lines, encoding, pretagged)
        yield from (sentence for sentence in input.sentences(input.blocks()) if sentence.words)


def text_sentences(
    core: Core, path: Source, lines: bool, encoding: str | None
) -> Iterator[Sentence]:
    return file_sentences(core, path, "text", lines, encoding)
