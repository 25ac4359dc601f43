"""One tagged sentence as text."""

from __future__ import annotations

import json

from fst_tagger.formats.conllu import format_conllu
from fst_tagger.formats.sentence import Sentence


def format_sentence(
    sentence: Sentence, choices: list[list[str]], format: str, column: str, k_best: bool
) -> str:
    """`choices` has each token's best tag, and then any others."""
    best = [tags[0] for tags in choices]
    if format == "conllu":
        return format_conllu(sentence, best, column) if sentence.words or sentence.rows else ""
    if format == "jsonl" and (sentence.words or not sentence.rows):
        record: dict[str, object] = {"tokens": sentence.words, "tags": best}
        if k_best:
            record["k_best"] = choices
        if sentence.offsets is not None:
            record["offsets"] = sentence.offsets
        return json.dumps(record, ensure_ascii=False) + "\n"
    if not sentence.words:
        return ""
    pairs = zip(sentence.words, choices, strict=True)
    if format == "tsv":
        return "".join("\t".join([word, *tags]) + "\n" for word, tags in pairs) + "\n"
    return " ".join(f"{word}/{'_'.join(tags)}" for word, tags in pairs) + "\n"
