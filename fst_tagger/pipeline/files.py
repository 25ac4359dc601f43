"""Tag files. This is `fst-tagger tag`."""

from __future__ import annotations

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import display_name, warn
from fst_tagger.formats.files.sources import files_to_read, plain_file
from fst_tagger.formats.readers.detection import FORMATS, SYNONYMS
from fst_tagger.formats.readers.opening import FIELD_INPUTS, QUOTINGS, open_reader
from fst_tagger.formats.settings import Settings
from fst_tagger.formats.writers.opening import FIELD_OUTPUTS, OUTPUTS, open_writer
from fst_tagger.pipeline.job import Job, Route

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

    from fst_tagger.formats.files.decoding import Source
    from fst_tagger.formats.files.spool import Spool
    from fst_tagger.formats.readers.reader import Block
    from fst_tagger.formats.sentence import Sentence
    from fst_tagger.formats.writers.writer import Writer
    from fst_tagger.runtime.core import Core

    # A source, and one of its blocks, the error that ends it, or None at its end.
    Task = tuple["_File", Block | TaggerError | None]


def tag_file(
    core: Core,
    source: Source | list[Source],
    target: Source | Callable[[Any], object],
    *,
    written_to: Source | None = None,
    **options: Any,
) -> None:
    """Each block's result is written, in order, as soon as the block has arrived.

    `source` is a file, a folder, an open file or a list of those. `target` is a path, which is
    replaced whole or not at all, an open file, or a function that takes bytes, which may be on
    their way to the file `written_to`. The options are those of `Settings`.
    """
    settings = Settings(**options)
    _check_options(settings, target)
    if settings.matcher:
        settings.output = "matches"
    listed = source if isinstance(source, list | tuple) else [source]
    sources = files_to_read(listed, written_to if callable(target) else target, core.files)
    settings.has_several_files = len(listed) > 1 or sources != list(listed)
    job = Job(core, settings)
    if callable(target):
        skipped = _Run(job, target).tag(sources)
    else:
        from fst_tagger.formats.files.targets import opened_target

        with opened_target(target) as write:
            skipped = _Run(job, write).tag(sources)
    if skipped:
        raise TaggerError(
            f"{skipped:,} of {len(sources):,} files could not be tagged, and were skipped"
        )


def _check_options(settings: Settings, target: object) -> None:
    """What no source could make right is refused before any is read."""
    choices = {"input": (*FORMATS, *SYNONYMS), "output": OUTPUTS, "quoting": QUOTINGS}
    for option, known in choices.items():
        if (value := getattr(settings, option)) not in (None, *known):
            raise TaggerError(f"there is no {option} `{value}`; choose {', '.join(known)}")
    has_field, input, output = settings.field is not None, settings.input, settings.output
    may_fill_conllu = {input, output} <= {None, "conllu", "corpus"} and not has_field
    if has_field and (input not in (None, *FIELD_INPUTS) or output not in (None, *FIELD_OUTPUTS)):
        cause = "--field takes --input csv, tsv or jsonl"
        cause += "" if settings.matcher else ", and only --output jsonl or parquet"
        raise TaggerError(f"{cause}, since no other format has records with fields")
    if (settings.quoting or settings.verbatim) and not has_field:
        option = "--quoting" if settings.quoting else "--verbatim"
        raise TaggerError(f"{option} is for a table of texts; name its column with --field")
    if settings.overwrite and not may_fill_conllu:
        raise TaggerError("--overwrite is for CoNLL-U that is both read and written; leave it out")
    if output == "parquet" and hasattr(target, "encoding"):
        raise TaggerError("Parquet is not text; open the target with `wb`")


class _File:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.route: Route  # once it is open
        self.spool: Spool | None = None
        self.has_begun = self.has_failed = False


class _Run:
    """The blocks of all files are one stream, so threads gain on many small files too."""

    def __init__(self, job: Job, write: Callable[[Any], object]) -> None:
        self._job, self._write = job, write
        self._writers: dict[str, Writer] = {}
        self._skipped = 0

    def tag(self, sources: list[Source]) -> int:
        """Returns how many files were skipped."""
        if output := self._job.settings.output:
            self._writer(output)
        size = sum(found.st_size for found in map(plain_file, sources) if found)
        is_whole = False
        try:
            self._job.run(self._tasks(sources), self._work, self._deliver, size)
            is_whole = True
        finally:
            for writer in list(self._writers.values()):
                writer.close(is_whole)
        return self._skipped

    def _writer(self, output: str) -> Writer:
        if output not in self._writers:
            self._writers[output] = open_writer(output, self._job.settings, self._write)
        return self._writers[output]

    def _tasks(self, sources: list[Source]) -> Iterator[Task]:
        for file in map(_File, sources):
            try:
                reader = open_reader(file.source, self._job.settings)
                output = self._job.settings.output or reader.default_output
                file.route = Route(self._job, reader, self._writer(output), output)
                for block in reader.blocks():
                    yield file, block
                    if file.has_failed:
                        break
            except TaggerError as error:
                yield file, error
            else:
                yield file, None

    def _work(self, task: Task) -> tuple[Task, Any]:
        file, block = task
        if block is None or isinstance(block, TaggerError):
            return task, None
        return task, file.route.in_c(block)

    def _deliver(self, result: tuple[Task, Any]) -> None:
        (file, block), done = result
        if file.has_failed:
            return
        try:
            if isinstance(block, TaggerError):
                if hasattr(file, "route") and not self._job.settings.keep_going:
                    self._begin(file)
                raise block
            self._begin(file)
            if block is None:
                self._finish(file)
            else:
                file.route.complete(
                    block, done, file.spool.add if file.spool else file.route.writer.write
                )
        except TaggerError as error:
            # Any other error is the options' or the model's, and the next file would meet it too.
            if not self._job.settings.keep_going or error.path != display_name(file.source):
                raise
            file.has_failed, self._skipped = True, self._skipped + 1
            if file.spool:
                file.spool.close()
            what = "the rest of this file" if file.has_begun and not file.spool else "this file"
            warn(f"{what} is skipped: {error.cause}", error.path, error.line)

    def _begin(self, file: _File) -> None:
        """With --keep-going, a file is written whole or not at all. A pipe is not held up."""
        if file.has_begun:
            return
        file.has_begun = True
        if self._job.settings.keep_going and plain_file(file.source):
            from fst_tagger.formats.files.spool import Spool

            file.spool = Spool()
        else:
            file.route.writer.begin(file.route.reader)

    def _finish(self, file: _File) -> None:
        reader, writer = file.route.reader, file.route.writer
        if file.spool:
            writer.begin(reader)
            for piece in file.spool:
                writer.write(piece)
            file.spool.close()
        reader.finish()
        writer.finish(reader)


def file_sentences(
    core: Core, paths: list[Source], written_to: Source | None = None, **options: Any
) -> Iterator[tuple[Sentence, list[int]]]:
    """The sentences that `tag_file` would tag, each as soon as it has arrived.

    With each come the numbers of the tags that --pretagged fixes, if that is on.
    """
    job = Job(core, Settings(**options))
    for path in files_to_read(paths, written_to):
        reader = open_reader(path, job.settings)
        for sentence in (x for block in reader.blocks() for x in reader.read(block, lambda: None)):
            words, fixed = (
                job.pretagged.cut(sentence.words) if job.pretagged else (sentence.words, [])
            )
            if words:
                yield sentence._replace(words=words), fixed
