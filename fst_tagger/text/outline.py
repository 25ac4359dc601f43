"""Cut text at Unicode spaces into chunks, and give each an outline for the rules to read.

An outline has one character for each that a reader sees: ASCII as it is, else a stand-in. So no
token ends before a combining mark, or inside an emoji.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from fst_tagger.text import characters

LETTER, CAPITAL, OPEN, CLOSE, DOTS, DASH, FLAG, OTHER, MARK = map(chr, range(0x80, 0x89))
_JOINER = "\u200d"
_BY_CATEGORY = (OTHER, LETTER, CAPITAL, LETTER, "1", MARK, " ")
_RANGES = (
    (0x00AB, 0x00AB, OPEN),
    (0x00AD, 0x00AD, MARK),  # soft hyphen
    (0x00BB, 0x00BB, CLOSE),
    (0x02BC, 0x02BC, "'"),
    (0x200C, 0x200F, MARK),  # joiners and direction marks
    (0x2010, 0x2011, "-"),
    (0x2012, 0x2015, DASH),
    (0x2018, 0x2018, "`"),
    (0x2019, 0x2019, "'"),
    (0x201C, 0x201C, OPEN),
    (0x201D, 0x201D, CLOSE),
    (0x201E, 0x201E, OPEN),
    (0x2022, 0x2023, "*"),  # bullets
    (0x2026, 0x2026, DOTS),
    (0x2060, 0x2060, MARK),  # word joiner
    (0x1F1E6, 0x1F1FF, FLAG),  # half of one
    (0x1F3FB, 0x1F3FF, MARK),  # skin tones
    (0xE0020, 0xE01EF, MARK),  # emoji tags and variation selectors
)


def chunks(text: str, start: int, end: int) -> Iterator[tuple[str, Sequence[int]]]:
    """Each outline, with the offsets of its characters and of its end."""
    if (whole := text[start:end]).isascii():
        yield whole, range(start, end + 1)
        return
    outline: list[str] = []
    offsets: list[int] = []
    for at in range(start, end + 1):
        shown = _stand_in(text[at]) if at < end else " "
        if shown == " ":
            if outline:
                yield "".join(outline), [*offsets, at]
            outline, offsets = [], []
        elif outline and shown == FLAG == outline[-1]:
            outline[-1] = OTHER
        elif not outline or not (shown == MARK or (shown == OTHER and text[at - 1] == _JOINER)):
            outline.append(shown)
            offsets.append(at)


def _stand_in(character: str) -> str:
    if character.isascii():
        return character
    code = ord(character)
    for low, high, shown in _RANGES:
        if low <= code <= high:
            return shown
    return _BY_CATEGORY[characters.category(character)]
