"""Write a line of JSON for each sentence, or for each record. csrc/json_writer.c is the twin."""

from __future__ import annotations

from fst_tagger.errors import TaggerError
from fst_tagger.formats.readers.fields import free_name
from fst_tagger.formats.writers.writer import Writer, encoded

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from fst_tagger.formats.batch import Batch, Columns, Record
    from fst_tagger.formats.readers.reader import Block, Reader
    from fst_tagger.formats.sentence import Sentence

_KEYS = {"tag": "tags", "lemma": "lemmas", "chunk": "chunks"}


class JsonWriter(Writer):
    def prepare(self, reader: Reader) -> dict[str, object] | None:
        settings: dict[str, object] = {}
        field, header = self.settings.field, reader.header
        if self.settings.has_several_files:
            settings["file"] = _as_bytes(reader.name)
        if field is not None:
            settings["key_prefix"] = _as_bytes(f"{field}_")[1:-1]
        if header is not None:
            if len(set(header)) < len(header):
                cause = "two columns have one heading, which JSON cannot; rename one"
                raise TaggerError(cause, reader.name)
            names = {key: free_name(key, header, field or "", reader.name) for key in self._added()}
            if any(name not in (key, f"{field}_{key}") for key, name in names.items()):
                return None
            settings["taken"] = sum(1 << n for n, key in enumerate(self._in_c()) if key in header)
            settings["headings"] = b"".join(_as_bytes(heading) + b": \n" for heading in header)
        return settings

    def wrap(self, output: Any, taken: int, block: Block, reader: Reader) -> Any:
        if taken:
            had = [key for bit, key in enumerate(self._in_c()) if taken >> bit & 1]
            for key in self._added():
                free_name(key, had, self.settings.field or "", reader.name)
        return output

    def pieces(self, batch: Batch, block: Block, reader: Reader) -> Iterator[bytes]:
        file = {"file": reader.name} if self.settings.has_several_files else {}
        if batch.records:
            keys = self._added()
            return encoded(self._record(*each, keys, reader) for each in batch.by_record())
        return encoded(
            _as_json(_values(sentence, columns) | _offsets(sentence) | file) + "\n"
            for sentence, columns in batch
            if sentence.words or not sentence.rows
        )

    def _record(
        self,
        record: Record,
        tagged: list[tuple[Sentence, Columns]],
        keys: list[str],
        reader: Reader,
    ) -> str:
        added: dict[str, Any] = {key: reader.name if key == "file" else [] for key in keys}
        for sentence, columns in tagged:
            for key, values in _values(sentence, columns).items():
                added[key] += values
        own = record.values or dict(zip(reader.header or (), record.cells, strict=True))
        field = self.settings.field or ""
        added = {free_name(key, own, field, reader.name): added[key] for key in keys}
        start = f"{(record.line or _as_json(own))[:-1]}, " if own else "{"
        return f"{start}{_as_json(added)[1:]}\n"

    def _added(self) -> list[str]:
        keys = ["tokens", *(_KEYS.get(name, name) for name in self.settings.column_names())]
        return keys + ["file"] * self.settings.has_several_files

    def _in_c(self) -> list[str]:
        """The keys in the order of csrc/json_keys.h."""
        other = "xpos" if self.settings.tag_column == "upos" else "upos"
        return ["tokens", "tags", "lemmas", other, "feats", "chunks", "k_best", "file"]


def _values(sentence: Sentence, columns: Columns) -> dict[str, Any]:
    return {"tokens": sentence.words} | {_KEYS.get(name, name): x for name, x in columns.items()}


def _offsets(sentence: Sentence) -> dict[str, Any]:
    return {} if sentence.offsets is None else {"offsets": sentence.offsets}


def _as_json(value: object) -> str:
    """A decimal or a time of Parquet's becomes a string."""
    import json

    return json.dumps(value, ensure_ascii=False, default=str)


def _as_bytes(text: str) -> bytes:
    return _as_json(text).encode(errors="backslashreplace")
