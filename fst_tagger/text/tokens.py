"""Split one chunk's outline into tokens, as the English Web Treebank does.

No rule looks outside the chunk, and no character is read more than a bounded number of times.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from enum import Enum, auto
from typing import NamedTuple

from fst_tagger.text import words
from fst_tagger.text.outline import (
    ALNUM,
    CAPITAL,
    CLOSE,
    DASH,
    DOTS,
    LETTER,
    LETTERS,
    OPEN,
    OTHER,
    is_alnum,
    is_capital,
    is_digit,
    is_letter,
    is_lower,
    run_end,
)


class Role(Enum):
    """What a token means for the end of a sentence."""

    PLAIN = auto()
    ABBREVIATION = auto()
    SHORT = auto()  # an abbreviation that is also a word, such as `Mass.`
    TIME = auto()  # `a.m.` or `p.m.`
    NOTE = auto()  # within a footnote's brackets, after a stop
    NUMBERED = auto()  # the period of `No.`
    STOP = auto()
    ELLIPSIS = auto()
    EMOTICON = auto()
    CLOSER = auto()
    OWN_STOP = auto()  # an own word such as `Yahoo!`: an abbreviation that never gives its stop up


class OwnWord(NamedTuple):
    end: int  # in the chunk, or past it if the word goes on in the next. 0 if there is no word
    role: Role


ABBREVIATED = (Role.ABBREVIATION, Role.SHORT, Role.TIME)
_ENDS_NAMES = words.ABBREVIATION | words.NAME | words.OFTEN_LAST
_LETTER = re.compile(f"[{LETTERS}]")
_SCHEME = re.compile(rf"[A-Za-z]{{2,8}}://|(?:[Ww]{{3}}\.|mailto:)(?={ALNUM})")
_ADDRESS = re.compile(rf"(?:(?!\]\()[!#-;=?-_a-~{LETTER}{CAPITAL}])*+")
_IN_TARGET = rf"[!#-'*-;=?-Z\\^_a-~{LETTER}{CAPITAL}]"
_TARGET = re.compile(rf"(?<=\]\()(?:{_IN_TARGET}|\({_IN_TARGET}*+\))++(?=[) ])")
_DATE = re.compile(
    rf"(?:[0-9]{{1,4}}([-/])([{LETTERS}]++)\1|([{LETTERS}]++)-[0-9]{{1,2}}-)[0-9]{{1,4}}(?!{ALNUM})"
)
# What a footnote's mark may be, up to the end of its chunk: `12`, `3,5-7`, `²`.
_NOTE = f"(?:[1-9][0-9]{{0,2}}+(?![0-9])|{OTHER})"
FOOTNOTE = re.compile(f"{_NOTE}(?:[-,{DASH}]?{_NOTE}){{0,11}} ")
_EMAIL = re.compile(rf"[-.+%_0-9{LETTERS}]{{1,64}}+@{ALNUM}++(?:[-._]{ALNUM}++)*+")
_HOST = re.compile(rf"{ALNUM}++(?:[-.]{ALNUM}++){{1,8}}+")
_INITIALS = re.compile(rf"(?:[{LETTERS}]{{1,2}}\.)++[{LETTERS}]")
_THOUSANDS = re.compile("[0-9]{3}(?![0-9])")
EMOTICON = re.compile(rf"(?:[:;=][-']?(?:\)++|\(++|[DOPop/])|\(:|\^_\^|-_-|<3)(?!{ALNUM}|/)")
_STOPS = re.compile(f"[.!?{DOTS}]+")
_SYMBOLS = re.compile(rf"[-=*~+<>|^_]+|([$#,:/'`{DASH}])\1*+|.", re.DOTALL)
_CUTS = {word.replace("|", ""): word.index("|") for word in words.FUSED}


def tokens(
    chunk: str,
    after_number: bool,
    keep_hyphens: bool,
    own_word: Callable[[int], OwnWord] | None = None,
    start: int = 0,
) -> Iterator[tuple[int, Role]]:
    """Where each token ends, and its role. `after_number` tells of the chunk before.

    `own_word` finds the longest at a place. One that began in an earlier chunk ends at `start`.
    """
    text, before, own_end = chunk + "     ", 0, start
    after_number = is_digit(text[start - 1]) if start else after_number
    word_end = 0  # set between the halves of `cannot`
    while start < len(chunk):
        if target := _TARGET.match(text, start):  # of a Markdown link
            end, role = target.end(), Role.CLOSER
        elif not is_alnum(text[start]):
            end, role = _punctuation(text, start, keep_hyphens)
            if text[start:end] == "." and text[before:start].lower() in words.NUMBERED:
                role = Role.NUMBERED
        elif word_end:
            (end, role), word_end = _with_ending(text, start, word_end, after_number), 0
        elif scheme := _SCHEME.match(text, start):
            end, role = _address_end(text, scheme.end()), Role.PLAIN
        elif email := _EMAIL.match(text, start):
            end, role = email.end(), Role.PLAIN
        else:
            end = _word_end(text, start, keep_hyphens)
            if cut := _cut(text[start:end]):
                word_end, end, role = end, start + cut, Role.PLAIN
            else:
                end, role = _with_ending(text, start, end, after_number)
        if own_word:
            own = own_word(start)
            if own.end > end or (own.end == end and role in ABBREVIATED):
                word_end, own_end, role = 0, min(own.end, len(chunk)), own.role
                end = own_end
            elif own.end < end and (hyphen := _hyphen_before_own(text, start, end, own_word)):
                word_end, end, role = 0, hyphen, Role.PLAIN
            elif start == own_end and text[start:end] == "." and role is Role.STOP:
                if text[before:start].lower() in _ENDS_NAMES:  # `Apple Inc` in `Apple Inc. said`
                    role = Role.OWN_STOP
        yield end, role
        before, start, after_number = start, end, is_digit(text[end - 1])


def _hyphen_before_own(text: str, start: int, end: int, own_word: Callable[[int], OwnWord]) -> int:
    """Where `anti-New` comes apart so that `New York` is whole, else 0."""
    while start < (hyphen := run_end(text, start)) < end - 1 and text[hyphen] == "-":
        if own_word(start := hyphen + 1).end > end:
            return hyphen
    return 0


def is_bracket(text: str, at: int) -> bool:
    """Whether `-LRB-` or its like starts here."""
    return text[at : at + 5 : 4] == "--" and text[at + 1 : at + 4].lower() in words.BRACKET


def is_starter(text: str, start: int) -> bool:
    return is_capital(text[start]) and words.key_at(text, start) in words.STARTER


def end_of(pattern: re.Pattern[str], text: str, start: int) -> int:
    match = pattern.match(text, start)
    return match.end() if match else start


def whole_address_end(text: str, start: int) -> int:
    """Where the address that starts here ends, else 0. A learned splitter keeps these whole."""
    if target := _TARGET.match(text, start):
        return target.end()
    if not is_alnum(text[start]) or is_alnum(text[start - 1]):
        return 0
    if scheme := _SCHEME.match(text, start):
        return _address_end(text, scheme.end())
    if email := _EMAIL.match(text, start):
        return email.end()
    end = end_of(_HOST, text, start)
    _, period, domain = text[start:end].rpartition(".")
    if not (period and domain in words.DOMAIN_NAME):
        return 0
    return _address_end(text, end) if text[end] == "/" and is_alnum(text[end + 1]) else end


def _address_end(text: str, start: int) -> int:
    """Punctuation after an address is the sentence's, but for a bracket that the address opened."""
    rest = text[start : end_of(_ADDRESS, text, start)]
    kept = rest.rstrip(".,;:!?'*)]}")
    end = start + len(kept)
    return end + (text[end] == ")" and kept.count("(") > kept.count(")"))


def _word_end(text: str, start: int, keep_hyphens: bool) -> int:
    """A word is parts of letters and digits, with one joining character between each two."""
    if (date := _DATE.match(text, start)) and words.key_at(date[2] or date[3], 0) in words.MONTH:
        return date.end()
    part, end = start, run_end(text, start)
    while True:
        if keep_hyphens and end - part == 1 and text[end : end + 2] == ".-":
            end += is_alnum(text[end + 2]) and not is_bracket(text, end + 1)  # `U.S.-led`
        if not is_alnum(text[end + 1]) or is_bracket(text, end):
            break
        after = run_end(text, end + 1)
        if text[end - 1 : after].lower() in ("n't", "n`t"):
            return end - 1 if end - 1 > part else after
        if text[end] == "/" and part > start and text[part - 1] == ".":
            if text[part:end].lower() in words.DOMAIN_NAME:
                return _address_end(text, end)
        if not ((keep_hyphens and text[end] == "-") or _joins(text, start, part, end, after)):
            break
        part, end = end + 1, after
    return end


def _joins(text: str, start: int, part: int, at: int, after: int) -> bool:
    left, right, is_first = text[part:at], text[at + 1 : after], part == start
    digits = is_digit(left[-1]) and is_digit(right[0])
    letters = is_letter(left[-1]) and is_letter(right[0])
    match text[at]:
        case "_":
            return True
        case ":":
            return digits
        case ",":
            return digits and bool(_THOUSANDS.match(right))
        case "/":
            return digits or (letters and after - start == 3)
        case "&":
            return letters and len(left) <= 2 and len(right) <= 2
        case "'" | "`" if right.lower() in words.CLITIC:
            return is_digit(left[0]) and left[-1] == "0"
        case "'" | "`":
            return letters
        case "-" if digits:  # dates and telephone numbers, but not ranges
            follows = not is_first and text[part - 1] in "-/"
            goes_on = text[after] == "-" and is_digit(text[after + 1])
            return follows or goes_on or (len(left) in (3, 5) and len(right) == 4)
        case "-":
            return is_first and left.lower() in words.PREFIX
        case "." if is_capital(right[0]):  # but `Dr.Who` is two
            lists = words.ABBREVIATION, words.OFTEN_LAST
            return not (is_first and any(left.lower() in each for each in lists))
        case "." if is_digit(right[0]) and (is_first or text[part - 1] == "-"):
            return not (_may_bear_footnote(left) and FOOTNOTE.match(text, at + 1))
    return text[at] == "."


def _may_bear_footnote(word: str) -> bool:
    """`pressure.12` has one, but `Fig.2`, `H.264` and `x86.1` have none."""
    if len(word) < 2 + is_capital(word[-1]) or not all(map(is_letter, word)):
        return False
    lists = words.ABBREVIATION, words.NAME, words.LEADING, words.NUMBERED
    return not any(word.lower() in each for each in lists)


def _cut(word: str) -> int:
    """Where `cannot` or `5pm` comes apart, else 0."""
    if not is_digit(word[0]):
        return _CUTS.get(word.lower(), 0)
    letter = _LETTER.search(word)
    at = letter.start() if letter else 0
    return at if word[at - 1] != "-" and word[at:].lower() in words.UNIT else 0


def _with_ending(text: str, start: int, end: int, after_number: bool) -> tuple[int, Role]:
    word = text[start:end]
    if text[end] == "." and text[end + 1] != ".":
        if word.lower() in words.LEADING and len(word) > is_capital(word[0]):
            return end + 1, Role.PLAIN
        if word.lower() in ("a.m", "p.m"):
            return end + 1, Role.TIME
        if word.lower() in words.OFTEN_LAST:
            return end + 1, Role.SHORT
        if _is_abbreviation(word) or (text[end + 1] == "," and is_letter(word[-1])):
            return end + 1, Role.ABBREVIATION
        if _is_name(word, words.SHORT_NAME) or (after_number and word.lower() in words.MEASURE):
            return end + 1, Role.SHORT
    if text[end] == "!" and text[end + 1] not in "!?" and _is_name(word, words.EXCLAIMED):
        return end + 1, Role.ABBREVIATION
    if text[start - 1] + text[end] == "[]" and is_digit(word[0]):
        return end, Role.CLOSER  # a footnote's number
    if word in ("C", "F", "c", "g") and text[end : end + 2] == "++":
        return end + 2, Role.PLAIN
    if text[end] in "'`" and not is_alnum(text[end + 1]) and word.lower() in words.CLIPPED:
        return end + (text[end + 1] != text[end]), Role.PLAIN
    return end + (word + text[end] in ("C#", "F#", "w/", "US$")), Role.PLAIN


def _is_abbreviation(word: str) -> bool:
    if len(word) == 1:
        return is_capital(word) and word != "I"
    if _is_name(word, words.NAME):
        return True
    return word.lower() in words.ABBREVIATION or bool(_INITIALS.fullmatch(word))


def _is_name(word: str, names: frozenset[str]) -> bool:
    return word.lower() in names and is_capital(word[0]) and is_lower(word[1])


def _punctuation(text: str, start: int, keep_hyphens: bool) -> tuple[int, Role]:
    first, second = text[start], text[start + 1]
    opens = start == 0 or text[start - 1] in f'([$"`{OPEN}'
    if is_bracket(text, start):
        return start + 5, Role.CLOSER if second in "Rr" else Role.PLAIN
    if emoticon := EMOTICON.match(text, start):
        return emoticon.end(), Role.EMOTICON
    if first in "'`" and is_alnum(second):
        end = run_end(text, start + 1)
        rest = text[start + 1 : end].lower()
        is_year = is_digit(second) and is_digit(text[start + 2]) and rest[2:] in ("", "s")
        if rest == "n" and text[end] in ("'", first):
            return end + 1, Role.PLAIN
        if rest in words.CLITIC and not opens:
            return end, Role.PLAIN
        if text[end] not in "'`" and (rest in words.CLITIC or rest in words.ELISION or is_year):
            return end, Role.PLAIN
    if opens and ((first in "@#" and is_letter(second)) or (first == "." and is_alnum(second))):
        return _word_end(text, start + 1, keep_hyphens), Role.PLAIN
    if first == "." and is_digit(second) and text[start - 1] in "=<>":  # `p<.05`
        return _word_end(text, start + 1, keep_hyphens), Role.PLAIN
    if opens and first + second == "![":  # a Markdown image
        return start + 1, Role.PLAIN
    if stops := _STOPS.match(text, start):
        trails = stops[0] != "." and not stops[0].strip("." + DOTS)
        return stops.end(), Role.ELLIPSIS if trails else Role.STOP
    closes = first in f")]}}\"'*_~{CLOSE}" or (first == "[" and start > 0 and is_digit(second))
    closes |= text[start - 1] + first == "]("
    return end_of(_SYMBOLS, text, start), Role.CLOSER if closes else Role.PLAIN
