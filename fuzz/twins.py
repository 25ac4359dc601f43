"""Tag damaged files in C and in Python. The bytes written and the errors must be the same."""

import csv
import io
import json
import warnings
from functools import cache

from fst_tagger import TaggerError
from fst_tagger.pipeline.files import tag_file
from fst_tagger.pipeline.tagger import core_of, open_image
from fuzz import samples
from tests.random_texts import random_text

INPUTS = "text", "tokens", "tagged", "vertical", "conllu", "jsonl", "csv field", "json field"
OUTPUTS = "slash", "tsv", "conllu", "jsonl"
_PIECES = [*'\t\t\n\n\r  "\\,:[]{}#-._/01e\x0b\x1f\xa0\u0301\ufeff', "\n\n", "\\u0009", "\\ud83d"]
_PIECES += "# global.columns = ID FORM\n", '"Token": ["x"], ', '"tokens": 1, ', "\n[\n", "\n1\t"
_PIECES += '"Body": "x", ', '"body_tags": 1, ', '"body": 1.50, ', '""'
_CELLS = (
    "",
    " ",
    "-5",
    "-5,0e+1",
    "+4 4",
    "'=1",
    "\xa0@",
    "\t",
    "-.",
    'a"',
    "\r\n",
    "\ufeff",
    "x" * 70,
)
_ENDINGS = "cs' ", "İ's ", "é’s ", "U.S.'s ", "ⓐ's ", "CAN´T ", "gonna ", "I'd've ", "Cs’ ", "b's"


class _Pipe(io.RawIOBase):
    """Gives a file in pieces of one size, so that it has many blocks."""

    def __init__(self, data, size):
        self._pieces = (data[at : at + size] for at in range(0, len(data), size))

    def read(self, _=-1):
        return next(self._pieces, b"")


@cache
def cores(model):
    image = (samples.images() | samples.annotating_images())[model]
    return [core_of(open_image(image, runtime=runtime)) for runtime in ("c", "python")]


def outcome(core, data, size, copies=1, **options):
    written, pipes = [], [_Pipe(data, size) for _ in range(copies)]
    try:
        with warnings.catch_warnings(action="ignore"):
            tag_file(core, pipes, written.append, plain_layout=True, **options)
    except TaggerError as error:
        return b"".join(written), str(error)
    return b"".join(written), None


def fuzz(random, reads, runs):
    """Returns how many files were tagged to their end."""
    tagged = 0
    for _ in range(runs):
        text = _sound_file(random, reads)
        for _ in range(random.choice((0, 0, 0, 1, 1, 3))):
            at = random.randrange(len(text) + 1)
            text = (
                text[:at] + random.choice([*_PIECES, *[""] * 9]) + text[at + random.randrange(3) :]
            )
        writes = random.choice([*OUTPUTS, "conllu", "jsonl"])
        options = {"input": reads, "output": writes, "threads": random.choice((1, 1, 3))}
        options |= {"k_best": writes != "conllu" and random.random() < 0.5}
        options |= {"lines": random.random() < 0.2}
        model = random.choice(("whole", "long-tag", "annotating", "annotating-upos"))
        model += "-own" * (model == "annotating" and len(text) % 2)
        options |= {"chunks": "annotating" in model and random.random() < 0.5}
        options |= {"copies": random.choice((1, 1, 2))}
        if reads.endswith("field"):
            options |= {"input": None, "field": "body", "output": random.choice((None, "jsonl"))}
            options |= {"verbatim": random.random() < 0.2}
        elif reads == writes == "conllu":
            options |= {"overwrite": random.random() < 0.5}
        if reads in ("tagged", "vertical", "conllu") and random.random() < 0.2:
            model, options["chunks"] = random.choice(("bare", "chunker")), False
        size = random.choice((7, 100, 1 << 18, 1 << 18))
        in_c, in_python = (outcome(core, text.encode(), size, **options) for core in cores(model))
        assert in_c == in_python, f"{model} {options} {size} {text!r}\n{in_c}\n{in_python}"
        tagged += in_c[1] is None
    return tagged


def _sound_file(random, format):
    if format == "text":
        parts = [random_text(random, random.choice((3, 30))) for _ in range(3)]
        return " ".join(part + " " + random.choice(_ENDINGS) for part in parts)
    if format.endswith("field"):
        return _table(random, format)
    texts = (random_text(random, random.choice((3, 12))) for _ in range(random.randrange(1, 5)))
    sentences = [[*text.replace("\ufeff", "").split(), random.choice("ab")] for text in texts]
    if format == "jsonl":
        return "".join(_record(random, words) for words in sentences)
    if format == "conllu":
        return "".join(_rows(random, words) for words in sentences)
    token = {"tokens": "{} ", "tagged": "{}/A ", "vertical": "{}\tA\n"}[format]
    return "".join("".join(map(token.format, words)) + "\n" for words in sentences)


def _table(random, format):
    names = random.sample(
        ["body", *random.sample(["id", "tags", "file", "é"], k := random.randrange(3))], k + 1
    )
    texts = (random_text(random, random.choice((0, 3, 20))) for _ in range(random.randrange(1, 6)))
    rows = [[text if name == "body" else random.choice(_CELLS) for name in names] for text in texts]
    if format == "json field":
        records = (
            {name: cell or None for name, cell in zip(names, row, strict=True)} for row in rows
        )
        return "".join(json.dumps(x, ensure_ascii=random.random() < 0.5) + "\n" for x in records)
    table = io.StringIO()
    csv.writer(table, delimiter=random.choice(",;\t"), quoting=random.randrange(2)).writerows(
        [names, *rows]
    )
    return table.getvalue()


def _record(random, words):
    others = {"id": -1.5e-7, "tags": ["A"], "about": {"a": [None, True, False, 10, {}], "b": "\n"}}
    items = [*random.sample(list(others.items()), random.randrange(3)), ("tokens", words)]
    random.shuffle(items)
    layout = {"ensure_ascii": random.random() < 0.5, "separators": random.choice((None, ",:"))}
    return json.dumps(dict(items), **layout) + "\n"


def _rows(random, words):
    lines = random.choice(([], [], ["# text = a\tb"], ["1-2\tab" + "\t_" * 8], [""]))
    for number, word in enumerate(words, 1):
        rest = random.choice(("\t_" * 8, "\t" * 8, f"\t{word}\tX\tA\tCase=Nom\t0\troot\t_\tA=b c"))
        lines += [f"{number}\t{word}{rest}", *[f"{number}.1\tb{rest}"] * (random.random() < 0.1)]
    return "\n".join(lines) + "\n\n"
