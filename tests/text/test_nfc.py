"""Composing for output gives what Python's own normalizer gives."""

import random
from unicodedata import normalize

from fst_tagger.text.nfc import nfc

MARKS = "\u0301\u0316\u0323\u0307\u0344\u0345\u0f73\u0f71\u093c\u3099"
OTHERS = "ae \u1e69\u1f82\u212b\u1100\u1161\u11a8\uac00\u0928\u304b\u0b47\u0b3e"


def test_random_runs_of_marks_come_out_as_in_python():
    chance = random.Random(1)
    for _ in range(300):
        text = "".join(chance.choices(MARKS * chance.choice((1, 20)) + OTHERS, k=200))
        assert nfc(text) == normalize("NFC", text)


def test_a_very_long_run_is_put_in_order():
    """Python alone would take minutes."""
    count = 200_000
    text = "a" + "\u0301" * count + "\u0316" * count
    is_right = nfc(text) == "\xe1" + "\u0316" * count + "\u0301" * (count - 1)
    assert is_right
