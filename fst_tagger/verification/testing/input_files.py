"""Write sentences in each format that `tag` reads, with no code of the runtime's writers."""

from __future__ import annotations

import json
from functools import lru_cache
from typing import NamedTuple

from fst_tagger.text.options import SplitOptions
from fst_tagger.text.sentences import split
from fst_tagger.verification.samples import Sentences, words_of

# Raw text: as paragraphs, with a sentence on each line, and in a field of each record.
RAW = "text", "lines", "field"
# What CoNLL-U's HEAD, DEPREL and DEPS hold, and must still hold afterwards.
SYNTAX = ["0", "dep", "0:dep"]
Span = tuple[int, int]


class Job(NamedTuple):
    """One run of the `tag` command, which prints as its options."""

    reads: str
    writes: str
    k_best: bool = False
    columns: tuple[str, ...] = ()  # those to look at beside the tags; `chunk` is last
    field: bool = False

    def __str__(self) -> str:
        options = "--field text " * self.field + "--input "
        options += "text --lines" if self.reads == "lines" else self.reads
        options += f" --output {self.writes}" * (self.writes != "csv")
        return options + " --k-best" * self.k_best + " --chunks" * ("chunk" in self.columns)


class RawSentence(NamedTuple):
    """The spans are in `text`, which is the whole file, or the field of that `record`."""

    record: int
    text: str
    spans: list[Span]


def input_file(sentences: Sentences, job: Job, tag_column: str = "xpos") -> str:
    if job.field:
        texts = enumerate(_fields(sentences))
        if job.reads == "jsonl":
            return "".join(_json({"id": number, "text": text}, number) for number, text in texts)
        return "id,text\n" + "".join('{},"{}"\n'.format(n, x.replace('"', '""')) for n, x in texts)
    if job.reads == "jsonl":
        records = (
            {"tokens": [x.word for x in each], "tags": [x.given or "X" for x in each]}
            for each in sentences
        )
        return "".join(_json(record, number) for number, record in enumerate(records))
    if job.reads == "conllu":
        tags = "{}\t_" if tag_column == "upos" else "_\t{}"
        row = "\t".join(["{}", "{}", "_", tags, "_", *SYNTAX, "_\n"])
        lines = (
            "".join([row.format(i, word, given or "_") for i, (word, given) in enumerate(each, 1)])
            for each in sentences
        )
    elif job.reads == "tagged":
        lines = (" ".join([f"{word}/{given or 'X'}" for word, given in each]) for each in sentences)
    elif job.reads == "vertical":
        lines = ("".join([f"{word}\t{given}\n" for word, given in each]) for each in sentences)
    else:
        lines = (" ".join(each) + "\n" * (job.reads == "text") for each in words_of(sentences))
    return "".join(line + "\n" for line in lines)


def raw_sentences(sentences: Sentences, reads: str, options: SplitOptions) -> list[RawSentence]:
    """What the splitter finds in the sentences, when they are written in one of the `RAW` ways."""
    texts = _fields(sentences) if reads == "field" else [input_file(sentences, Job(reads, ""))]
    return _split(tuple(texts), reads == "lines", options)


@lru_cache(maxsize=4)
def _split(texts: tuple[str, ...], lines: bool, options: SplitOptions) -> list[RawSentence]:
    return [
        RawSentence(n, x, spans) for n, x in enumerate(texts) for spans in split(x, lines, options)
    ]


def _fields(sentences: Sentences) -> list[str]:
    """After a space, no text can be taken for a spreadsheet's guarded formula."""
    return [" " + " ".join(each) for each in words_of(sentences)]


def _json(record: object, number: int) -> str:
    """Every other record has escapes for all but ASCII."""
    return json.dumps(record, ensure_ascii=number % 2 == 1) + "\n"
