"""Read back each format that `tag` writes, with no code of the runtime's readers.

A fault in what surrounds a word, such as its offsets, is noted on the word, and so makes it differ.
"""

from __future__ import annotations

import csv
import json
from collections.abc import Iterator, Mapping
from itertools import groupby, islice

from fst_tagger.formats.formula_guard import unguarded
from fst_tagger.runtime.core import Core
from fst_tagger.text.nfc import nfc
from fst_tagger.text.options import SplitOptions
from fst_tagger.verification.samples import Sentences
from fst_tagger.verification.testing.input_files import (
    RAW,
    SYNTAX,
    Job,
    RawSentence,
    Span,
    raw_sentences,
)

Result = list[list[tuple[str, str]]]  # each token's word; and its tags, with any further columns
_Row = dict[str, str]  # a token's `word`, its `tag` and its other columns
_JSON_KEYS = {"lemma": "lemmas", "chunk": "chunks"}
_NO_SPACE = "SpaceAfter=No"


def read_output(
    output: str, job: Job, given: Sentences, core: Core, splitting: SplitOptions
) -> Result:
    """`given` is what the job's input held."""
    reads = "field" if job.field else job.reads
    raw = raw_sentences(given, reads, splitting) if reads in RAW else []
    if core.is_chunker:  # it repeats each given tag, and its own answer is in the column of chunks
        job = job._replace(columns=("chunk",), k_best=False)
    try:
        found = _sentences(output, job, raw, core.tag_column)
    except (ValueError, LookupError, TypeError, csv.Error):
        return [[(f"(malformed output: {output[:200]!r})", "")]]
    if not core.is_chunker:
        return found
    samples = (sample for sentence in given for sample in sentence)

    def label(pair: tuple[str, str]) -> tuple[str, str]:
        token, (word, tag) = "/".join(pair), next(samples, ("", ""))
        repeated = f"{word}/{tag}/"
        return (word, token[len(repeated) :]) if token.startswith(repeated) else (token, "")

    return [list(map(label, each)) for each in found]


def at_offsets(word: str, found: object, wanted: Span | None) -> str:
    return _noted(word, "offsets", found, wanted)


def _noted(word: str, name: str, found: object, wanted: object) -> str:
    return word if found == wanted else f"{word} ({name} {found!r}, not {wanted!r})"


def _sentences(output: str, job: Job, raw: list[RawSentence], tag_column: str) -> Result:
    if job.writes == "slash":
        lines = output.split("\n")[:-1]
        return [[token.rpartition("/")[::2] for token in line.split(" ")] for line in lines]
    if job.writes == "tsv":
        blocks = ([x.split("\t") for x in each.split("\n")] for each in output.split("\n\n")[:-1])
        if job.columns:
            return [[(x[0], f"{'_'.join(x[1:-1])}/{x[-1]}") for x in each] for each in blocks]
        return [[(word, "_".join(tags)) for word, *tags in each] for each in blocks]
    if job.writes == "conllu":
        sentences = _conllu(output, job, raw, tag_column)
    else:
        sentences = (_json_lines if job.writes == "jsonl" else _csv)(output, job, raw)
    names = "tag", *job.columns
    return [
        [(row["word"], "/".join([row.get(name, "nothing") for name in names])) for row in rows]
        for rows in sentences
    ]


def _conllu(output: str, job: Job, raw: list[RawSentence], tag_column: str) -> Iterator[list[_Row]]:
    syntax = SYNTAX if job.reads == "conllu" else ["_"] * len(SYNTAX)
    for number, block in enumerate(output.split("\n\n")[:-1]):
        lines = block.split("\n")
        rows, text, range_end = list[_Row](), "", 0
        for line in (line for line in lines if not line.startswith("#")):
            id, word, lemma, upos, xpos, feats, *kept, misc = line.split("\t")
            if int(id.partition("-")[0]) > range_end:
                text += word + " " * (not misc.endswith(_NO_SPACE))
            if "-" in id:
                range_end = int(id.partition("-")[2])
                continue
            chunk = misc.removesuffix(f"|{_NO_SPACE}").removeprefix("Chunk=")
            word = _noted(word, "ID and syntax", [id, *kept], [str(len(rows) + 1), *syntax])
            row = dict(word=word, lemma=lemma, upos=upos, xpos=xpos, feats=feats, chunk=chunk)
            rows.append(row | {"tag": row[tag_column]})
        if raw:
            _, source, spans = raw[number]
            wanted = nfc(source[spans[0][0] : spans[-1][1]])
            word = _noted(rows[0]["word"], "spacing", text.rstrip(" "), wanted)
            comments = [f"# sent_id = {number + 1}", f"# text = {wanted}"]
            rows[0]["word"] = _noted(
                word, "comments", [x for x in lines if x in comments], comments
            )
        yield rows


def _json_lines(output: str, job: Job, raw: list[RawSentence]) -> Iterator[list[_Row]]:
    """With `--field`, a record has the tokens of all its sentences."""
    records = [list(each) for _, each in groupby(raw, lambda x: x.record if job.field else id(x))]
    for number, line in enumerate(output.split("\n")[:-1]):
        record, sentences = json.loads(line), records[number] if raw else []
        words, choices = record["tokens"], record["k_best"] if job.k_best else record["tags"]
        if raw and (not job.field or "offsets" in record):
            spans = (span for each in sentences for span in each.spans)
            both = zip(words, record["offsets"], strict=True)
            words = [at_offsets(word, tuple(at), next(spans, None)) for word, at in both]
        if job.k_best:
            triples = zip(words, record["tags"], choices, strict=True)
            words = [_noted(word, "tag", best, tags[0]) for word, best, tags in triples]
            choices = list(map("_".join, choices))
        if job.field:
            kept, wanted = [str(record["id"]), record["text"]], [str(number), sentences[0].text]
            words[0] = _noted(words[0], "fields", kept, wanted)
        columns = {"word": words, "tag": choices} | _named(record, job)
        rows = (dict(zip(columns, x, strict=True)) for x in zip(*columns.values(), strict=True))
        yield from [list(islice(rows, len(each.spans))) for each in sentences[:-1]]
        yield list(rows)


def _named(record: Mapping[str, list[str]], job: Job) -> dict[str, list[str]]:
    keys = {name: _JSON_KEYS.get(name, name) for name in job.columns}
    return {name: record[key] for name, key in keys.items() if key in record}


def _csv(output: str, job: Job, raw: list[RawSentence]) -> Iterator[list[_Row]]:
    header, *table = csv.reader(output.splitlines(), strict=True)
    rows = [dict(zip(header, map(unguarded, cells), strict=True)) for cells in table]
    places = [
        (str(record), str(record + 1), str(number))
        for record, sentences in groupby(raw, lambda each: each.record)
        for number, _ in enumerate(sentences, 1)
    ]
    groups = groupby(rows, lambda row: (row["id"], row["record"], row["sentence"]))
    for number, (place, group) in enumerate(groups):
        sentence = list(group)
        for row in sentence:
            row["word"] = _noted(row["token"], "id, record and sentence", place, places[number])
            if job.k_best:
                tags = row["k_best"].split(" ")
                row["word"] = _noted(row["word"], "tag", row["tag"], tags[0])
                row["tag"] = "_".join(tags)
        yield sentence
