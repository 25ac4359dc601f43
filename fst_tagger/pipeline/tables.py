"""From a column of texts to an Arrow table of tokens. This is `Tagger.table`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from numbers import Integral, Real
from typing import Any

import pyarrow as pa

from fst_tagger.errors import TaggerError
from fst_tagger.formats.readers.arrow_texts import ArrowTextReader, as_texts, is_text_type
from fst_tagger.formats.settings import Settings
from fst_tagger.formats.writers.arrow import ArrowWriter
from fst_tagger.pipeline.job import Job, Route
from fst_tagger.runtime.core import Core

_WANTED = "a list, a column or an Arrow array of strings"


def token_table(core: Core, texts: Any, chunks: bool, threads: Any) -> Any:
    if not isinstance(threads, Integral | None):
        raise TypeError(f"threads must be a whole number or None, not {type(threads).__name__}")
    column = _as_column(texts)
    settings = Settings(field="texts", chunks=chunks, threads=threads)
    tables: list[Any] = []
    job, writer = Job(core, settings), ArrowWriter(settings, tables.append)
    reader = ArrowTextReader("texts", settings, ((each, None) for each in _even_chunks(column)))
    route = Route(job, reader, writer, "parquet")
    job.run(
        reader.blocks(),
        lambda block: (block, route.in_c(block)),
        lambda done: route.complete(done[0], done[1], writer.write),
        column.nbytes,
    )
    batches = [batch for table in tables for batch in table.to_batches()]
    return (
        pa.Table.from_batches(batches).unify_dictionaries()
        if batches
        else writer.schema().empty_table()
    )


def _even_chunks(column: Any) -> list[Any]:
    """Each chunk costs about as much as a thousand tokens, so many small ones are joined."""
    if column.nbytes < column.num_chunks << 16 and column.num_chunks > 1:
        return [pa.concat_arrays(column.chunks)]
    return list(column.chunks)


def _as_column(texts: Any) -> Any:
    # The class is asked, since pandas makes the labels of a column's index its attributes.
    kind = type(texts)
    if isinstance(texts, Mapping) or hasattr(kind, "columns") or hasattr(kind, "column_names"):
        raise TypeError(f"expected {_WANTED}, not {kind.__name__}; name the column")
    if isinstance(texts, str | bytes) or not isinstance(texts, Iterable):
        remedy = "; put a single text in a list" * isinstance(texts, str)
        raise TypeError(f"expected {_WANTED}, not {kind.__name__}{remedy}")
    if hasattr(kind, "to_arrow"):  # Polars
        texts = texts.to_arrow()  # type: ignore[attr-defined]
    if not isinstance(texts, pa.Array | pa.ChunkedArray):
        texts = _as_array(texts)
    if texts.null_count == len(texts):
        texts = pa.nulls(len(texts))
    if not is_text_type(texts.type):
        raise TypeError(f"expected {_WANTED}, not of {texts.type}")
    return pa.chunked_array(map(as_texts, getattr(texts, "chunks", [texts])), pa.large_string())


def _as_array(texts: Any) -> Any:
    """None, NaN and pandas's NA are missing texts."""
    if not hasattr(texts, "dtype"):
        texts = list(texts)
    elif getattr(texts.dtype, "char", "") == "U":  # Arrow would end numpy's strings at a NUL
        texts = texts.tolist()
    try:
        array = pa.array(texts, from_pandas=True)
        if is_text_type(array.type):
            return array
    except (pa.ArrowException, TypeError, ValueError, OverflowError):
        pass
    return pa.array((_as_text(value, row) for row, value in enumerate(texts)), pa.large_string())


def _as_text(value: Any, row: int) -> str | None:
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return None
    if isinstance(value, Real) and value != value:
        return None
    if not isinstance(value, str):
        raise TypeError(f"the text of row {row} must be a str, not {type(value).__name__}")
    try:
        value.encode()
    except UnicodeError:
        cause = f"the text of row {row} has half a character in it"
        raise TaggerError(f"{cause}; take that out") from None
    return value
