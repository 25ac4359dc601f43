"""Cut text at Unicode spaces into chunks, and give each an outline for the rules to read.

An outline has one character for each that a reader sees. ASCII stands for itself and for what looks
like it, and the rest have a stand-in. So no token ends before a combining mark, or inside an emoji.
The stand-ins are the splitter's own, so text is split alike whatever Unicode a model pins.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cache

from fst_tagger.text.shared_data import read_shared

LETTER, CAPITAL, OPEN, CLOSE, DOTS, DASH, OTHER = map(chr, range(0x80, 0x87))
# What these mean depends on their neighbours. A FLAG is half of one, and a TONE is of skin.
FLAG, MARK, JOINER, TONE, KEYCAP, ZERO_WIDTH = map(chr, range(0x87, 0x8D))

LETTERS = f"A-Za-z{LETTER}{CAPITAL}"
ALNUM = f"[0-9{LETTERS}]"
_RUN = re.compile(f"{ALNUM}*")


def chunks(text: str, start: int, end: int) -> Iterator[tuple[str, Sequence[int]]]:
    """Each outline, with the offsets of its characters and of its end."""
    if (whole := text[start:end]).isascii():
        yield whole, range(start, end + 1)
        return
    outline: list[str] = []
    offsets: list[int] = []
    stand_ins = "".join(map(stand_in, whole)) + " "
    for at, shown in enumerate(stand_ins):
        last = outline[-1] if outline else " "
        if shown == ZERO_WIDTH:  # a space, but not in the middle of a word
            shown = MARK if is_alnum(last) and is_alnum(stand_ins[at + 1]) else " "
        if shown == " ":
            if outline:
                yield "".join(outline), [*offsets, start + at]
            outline, offsets = [], []
        elif outline and (both := _merged(last, stand_ins[at - 1], shown)):
            outline[-1] = both
        else:
            outline.append(shown)
            offsets.append(start + at)


def _merged(last: str, previous: str, shown: str) -> str | None:
    """What an outline's last character becomes, if a reader sees the next as part of it."""
    if shown in (MARK, JOINER):
        return last
    if last in (MARK, JOINER):  # with nothing before it, it goes with what follows
        return shown
    is_picture = last in (OTHER, TONE) and (shown == TONE or (shown, previous) == (OTHER, JOINER))
    return OTHER if is_picture or shown == KEYCAP or shown == FLAG == last else None


def stand_in(character: str) -> str:
    if character.isascii():
        return character
    ranges = _ranges()
    return chr(ranges[bisect_right(ranges, ord(character) << 8 | 0xFF) - 1] & 0xFF)


@cache
def _ranges() -> list[int]:
    return [int(entry, 16) for entry in read_shared("stand_ins.h").replace(",", " ").split()]


def is_capital(character: str) -> bool:
    return "A" <= character <= "Z" or character == CAPITAL


def is_lower(character: str) -> bool:
    return "a" <= character <= "z" or character == LETTER


def is_digit(character: str) -> bool:
    return "0" <= character <= "9"


def is_letter(character: str) -> bool:
    return is_lower(character) or is_capital(character)


def is_alnum(character: str) -> bool:
    return is_letter(character) or is_digit(character)


def run_end(text: str, start: int) -> int:
    """Where the letters and digits from `start` on end."""
    match = _RUN.match(text, start)
    return match.end() if match else start
