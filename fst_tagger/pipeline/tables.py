"""From a column of texts to an Arrow table of tokens. This is `Tagger.table`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import pyarrow as pa

from fst_tagger.errors import TaggerError
from fst_tagger.formats.readers.arrow_texts import ArrowTextReader, is_text_type
from fst_tagger.formats.settings import Settings
from fst_tagger.formats.writers.arrow import ArrowWriter
from fst_tagger.pipeline.job import Job, Route
from fst_tagger.runtime.core import Core


def token_table(core: Core, texts: Any, chunks: bool, threads: int | None) -> Any:
    column = _as_column(texts)
    settings = Settings(input="text", chunks=chunks, threads=threads)
    tables: list[Any] = []
    job, writer = Job(core, settings), ArrowWriter(settings, lambda piece: tables.append(piece[0]))
    reader = ArrowTextReader("texts", settings, ((each, None) for each in _even_chunks(column)))
    route = Route(job, reader, writer, "parquet")
    job.run(
        reader.blocks(),
        lambda block: (block, route.in_c(block)),
        lambda done: route.complete(done[0], done[1], writer.write),
        column.nbytes,
    )
    return pa.concat_tables(tables or [writer.schema().empty_table()]).unify_dictionaries()


def _even_chunks(column: Any) -> list[Any]:
    """Each chunk costs about as much as a thousand tokens, so many small ones are joined."""
    if column.nbytes < column.num_chunks << 16 and column.num_chunks > 1:
        return [pa.concat_arrays([each.cast(pa.large_string()) for each in column.chunks])]
    return list(column.chunks)


def _as_column(texts: Any) -> Any:
    wanted = "a list, a column or an Arrow array of strings"
    is_table = hasattr(texts, "columns") or isinstance(texts, Mapping)
    if isinstance(texts, str | bytes) or is_table or not isinstance(texts, Iterable):
        remedy = "name the column" if is_table else "put a single text in a list"
        raise TypeError(f"expected {wanted}, not {type(texts).__name__}; {remedy}")
    if hasattr(texts, "to_arrow"):  # Polars
        texts = texts.to_arrow()
    if not isinstance(texts, pa.Array | pa.ChunkedArray):
        texts = _as_array(texts if hasattr(texts, "dtype") else list(texts))
    if not is_text_type(texts.type) and texts.null_count < len(texts):
        raise TypeError(f"expected {wanted}, not of {texts.type}")
    texts = texts if is_text_type(texts.type) else pa.nulls(len(texts))
    return texts if isinstance(texts, pa.ChunkedArray) else pa.chunked_array([texts])


def _as_array(texts: Any) -> Any:
    """None, NaN and pandas's NA are missing texts."""
    try:
        array = pa.array(texts, from_pandas=True)
        if is_text_type(array.type) or array.null_count == len(array):
            return array
    except (pa.ArrowException, UnicodeError, OverflowError):
        pass
    values = list(texts)
    for row, value in enumerate(values):
        if isinstance(value, str):
            if not value.isascii() and any("\ud800" <= x <= "\udfff" for x in value):
                raise TaggerError(
                    f"the text of row {row} has half a character in it; take that out"
                )
        elif type(value).__name__ in ("NoneType", "NAType", "NaTType") or (
            isinstance(value, float) and value != value
        ):
            values[row] = None
        else:
            raise TypeError(f"the text of row {row} must be a str, not {type(value).__name__}")
    return pa.array(values, pa.large_string())
