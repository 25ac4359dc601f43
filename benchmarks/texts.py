"""The text that speed is measured on, in each format. No bundled model has seen any of it."""

import csv
import io
import json
import lzma
import re
from pathlib import Path

from benchmarks.cache import cached
from fst_tagger import load
from recipes import data
from recipes.held_out import HELD_OUT

_SOURCES = [data.DATA / "text" / f"{name}.txt.xz" for name in HELD_OUT]
_PACKAGE = data.ROOT / "fst_tagger"


def texts(every=1):
    """A folder with the files `text`, `tokens`, `jsonl` and `conllu`, of every so many lines.

    `table` and `records` have the raw text in the field `body`, of CSV and of JSON lines.
    """
    causes = *data.BROWN_PARTS, *_SOURCES, Path(__file__), _PACKAGE / "text"
    return cached(f"texts-{every}", lambda folder: _write(folder, every), *causes)


def _write(folder, every):
    lines = list(dict.fromkeys(_lines()))[::every]
    with open(folder / "table", "w", encoding="utf-8", newline="") as table:
        csv.writer(table).writerows([("id", "body"), *enumerate(lines)])
    with open(folder / "records", "w", encoding="utf-8") as records:
        records.writelines(json.dumps({"id": n, "body": x}) + "\n" for n, x in enumerate(lines))
    raw = "".join(f"{line}\n\n" for line in lines).encode()
    (folder / "text").write_bytes(raw)
    tagger, split = load(), io.BytesIO()
    tagger.tag_file(io.BytesIO(raw), split, input="text", output="jsonl")
    sentences = [json.loads(line)["tokens"] for line in split.getvalue().splitlines()]
    with open(folder / "tokens", "w", encoding="utf-8") as tokens:
        tokens.writelines(" ".join(words) + "\n" for words in sentences)
    with open(folder / "jsonl", "w", encoding="utf-8") as records:
        records.writelines(json.dumps({"tokens": words}) + "\n" for words in sentences)
    with open(folder / "conllu", "w", encoding="utf-8") as conllu:
        for number, words in enumerate(sentences, 1):
            rows = "".join([f"{i}\t{x}\t_\t_\t_\t_\t_\t_\t_\t_\n" for i, x in enumerate(words, 1)])
            conllu.write(f"# sent_id = {number}\n# text = {' '.join(words)}\n{rows}\n")


def _lines():
    """Brown has no raw text, so its punctuation is joined to its words again."""
    for path in data.BROWN_PARTS:
        for words in data.untagged(data.tagged(path)):
            joined = re.sub(r" (?=[.,;:?!)]|'')|(?<=\() |(?<=``) ", "", " ".join(words))
            yield re.sub("``|''", '"', joined)
    for path in _SOURCES:
        yield from filter(None, lzma.decompress(path.read_bytes()).decode().split("\n"))
