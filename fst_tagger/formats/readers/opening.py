"""Choose the reader for a source."""

from __future__ import annotations

import os

from fst_tagger.formats.files.decoding import TextFile, plain_name
from fst_tagger.formats.readers.detection import SYNONYMS, format_to_tag, is_simple, starts_as_json

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fst_tagger.formats.files.decoding import Source
    from fst_tagger.formats.readers.reader import Reader
    from fst_tagger.formats.settings import Settings

FIELD_INPUTS = "csv", "tsv", "jsonl"
QUOTINGS = "csv", "none"


def open_reader(source: Source, settings: Settings) -> Reader:
    """Each reader is imported when it is chosen, so that plain tagging starts quickly."""
    if settings.field is not None:
        return _field_reader(source, settings)
    file, named = TextFile(source, settings.encoding), settings.input
    format = SYNONYMS.get(named, named) if named else format_to_tag(file, settings.needs_tags)
    if format == "text":
        from fst_tagger.formats.readers.raw_text import RawTextReader

        return RawTextReader(file, settings, is_typed=source == "-" and os.isatty(0))
    from fst_tagger.formats.readers.tokenized import TokenizedReader

    if settings.gives_labels and not named and format == "tagged" and not is_simple(file, format):
        format = "corpus"  # most often, CoNLL's columns
    return TokenizedReader(file, settings, format)


def _field_reader(source: Source, settings: Settings) -> Reader:
    from fst_tagger.formats.readers import parquet_field

    if parquet_field.is_parquet(source):
        return parquet_field.open_parquet(source, settings)
    file = TextFile(source, settings.encoding)
    reader: Reader
    if settings.input == "jsonl" or (
        not settings.input
        and (plain_name(file.name).endswith((".json", ".jsonl")) or starts_as_json(file))
    ):
        from fst_tagger.formats.readers.json_field import JsonFieldReader

        reader = JsonFieldReader(file, settings)
    else:
        from fst_tagger.formats.readers.csv_field import CsvFieldReader

        reader = CsvFieldReader(file, settings)
    if settings.output == "parquet":
        from fst_tagger.formats.readers.arrow_texts import in_arrow

        return in_arrow(reader)
    return reader
