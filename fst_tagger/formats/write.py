"""Tagged sentences as text."""

from __future__ import annotations

import json
import unicodedata
from collections.abc import Callable, Iterable, Iterator

from fst_tagger.formats.conllu_writing import Columns, filled_rows, new_sentence
from fst_tagger.formats.numbering import Numbering
from fst_tagger.formats.sentence import Sentence


class Writer:
    """One run's output, whose sentences are numbered through all its files."""

    def __init__(self, column: str, k_best: bool, numbering: Numbering | None = None) -> None:
        self._column, self._k_best = column, k_best
        self._numbering = numbering or Numbering()

    def format(
        self, format: str, sentence: Sentence, choices: list[list[str]], more: Columns | None = None
    ) -> str:
        """`choices` has each token's best tag, and then any others.

        `more` has further columns, such as `lemma` or `chunk`. `slash` has room for a chunk only.
        """
        best, more = [tags[0] for tags in choices], more or {}
        if format == "conllu" and sentence.rows:
            return filled_rows(sentence, {self._column: best, **more})
        if format == "jsonl" and (sentence.words or not sentence.rows):
            record: dict[str, object] = {"tokens": sentence.words, "tags": best, **more}
            if self._k_best:
                record["k_best"] = choices
            if sentence.offsets is not None:
                record["offsets"] = sentence.offsets
            return json.dumps(record, ensure_ascii=False) + "\n"
        if not sentence.words:
            return ""
        if format == "conllu":
            whole = [(sentence, {self._column: best, **more})]
            if sentence.offsets:
                return "".join(self._of_raw_text(lambda: whole))
            return "".join(new_sentence(lambda: whole, None))
        rows = zip(sentence.words, choices, *more.values(), strict=True)
        if format == "tsv":
            lines = ("\t".join([word, *tags, *rest]) + "\n" for word, tags, *rest in rows)
            return "".join(lines) + "\n"
        tokens = [f"{word}/{'_'.join(tags)}" for word, tags, *_ in rows]
        if "chunk" in more:
            tokens = list(map("/".join, zip(tokens, more["chunk"], strict=True)))
        return " ".join(tokens) + "\n"

    def conllu_in_parts(self, parts: Iterable[Sentence]) -> Iterator[str]:
        """For a tagged sentence of raw text that may be too long to hold. It is read twice."""
        return self._of_raw_text(lambda: ((x, {self._column: x.tags or []}) for x in parts))

    def _of_raw_text(
        self, parts: Callable[[], Iterable[tuple[Sentence, Columns]]]
    ) -> Iterator[str]:
        """UD's validator asks for an ID, and for accents that are composed."""
        texts = new_sentence(parts, self._numbering.take())
        return (unicodedata.normalize("NFC", text) for text in texts)
