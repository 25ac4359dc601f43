"""JSON's records come one at a time, each with its own line and its own spelling."""

import json
import random
from itertools import chain, islice, repeat

import pytest

from fst_tagger import TaggerError
from fst_tagger.formats.files.decoding import lines_of, read_blocks
from fst_tagger.formats.readers.json_records import json_records
from tests.formats.pipes import Pipe


def records(text):
    return list(json_records(enumerate(text.split("\n"), 1), "in", "expected JSON"))


def test_only_the_white_space_between_tokens_changes():
    digits = "9" * 5000
    text = f'[{{"a":1e400,"a" :[0.10000000000000000001,\n\t{digits} ]}},'
    text += '\n\n {\n"\\u00e9\\/":" ,:]\\""}]'
    assert [each[:2] for each in records(text)] == [
        (1, f'{{"a": 1e400, "a": [0.10000000000000000001, {digits}]}}'),
        (4, '{"\\u00e9\\/": " ,:]\\""}'),
    ]
    assert records('{"a":1}\n\n{"a" : 2 } ') == [
        (1, '{"a":1}', {"a": 1}),
        (3, '{"a" : 2 } ', {"a": 2}),
    ]


def random_value(chance, depth):
    if not depth or chance.random() < 0.3:
        return chance.choice([1.5, None, "".join(chance.choices('a, "\\[]{}:\n', k=5))])
    items = [random_value(chance, depth - 1) for _ in range(chance.randrange(3))]
    return chance.choice([items, {f"{n},]": each for n, each in enumerate(items)}])


def test_an_array_gives_its_records_however_it_is_laid_out_and_cut():
    chance = random.Random(1)
    for _ in range(200):
        values = [{"a": random_value(chance, 3)} for _ in range(chance.randrange(4))]
        layout = chance.choice([{}, {"indent": 1}, {"separators": ",:"}])
        parts = [
            (number, part)
            for number, line in enumerate(json.dumps(values, **layout).split("\n"), 1)
            for part in line.replace(",", chance.choice([",", ",\0"])).split("\0")
        ]
        found = [each[1:] for each in json_records(parts, "in", "")]
        assert found == [(json.dumps(value), value) for value in values]


@pytest.mark.parametrize("record", [b'{"a":["b,c"]},', b'{\n"a": ["b,c"]\n},\n'])
def test_an_array_is_not_held_whole(record):
    pieces = chain([b"["], repeat(record * 30_000, 2), iter(lambda: 1 / 0, None))
    lines = lines_of(read_blocks(Pipe(pieces), cut_lines=True, cut_at=b","))
    assert [each[1] for each in islice(json_records(lines, "in", ""), 2)] == ['{"a": ["b,c"]}'] * 2


@pytest.mark.parametrize(
    "text, message",
    [
        ('[{"a": 1}\n{"a": 2}]', "in:2: .*Expecting ','"),
        ('[{"a": 1},\n{"a":\n"b\n}]', "in:3: the JSON is malformed"),
        ('[{"a": 1},\n]', "in:2: the JSON is malformed"),
        ('[{"a": 1}] 2', "in:1: .*Extra data"),
        ('{"a": 1}\n{\n"a": 2}', "in:2: expected JSON, with one record on each line"),
        ('{"a":\n' + "[" * 200_000, "in:1: .*too deep"),
    ],
    ids=range(6),
)
def test_a_fault_is_named_with_its_line(text, message):
    with pytest.raises(TaggerError, match=message):
        records(text)
