"""The table of a learned splitter, which gives the words of some tokens, and its text format.

im -> in dem                this token
suffix -se -> "" se         any other with this ending, which the first field replaces
Carlo -> Carlo              an exception: one word leaves the token whole
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from fst_tagger.grammar.fields import Line, quote
from fst_tagger.limits import MAX_AFFIX, MAX_TOKEN_WORDS

_KEYWORDS = frozenset({"->"})
_UNFIT = re.compile(r"[\s\x00-\x1f\x7f\ufeff\ud800-\udfff]")


@dataclass(frozen=True, repr=False)
class Multiwords:
    """Keys are in normal form, and endings in lower case too."""

    tokens: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    endings: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.tokens) + len(self.endings)


def parse_multiwords(
    lines: Iterable[Line], normalize: Callable[[str], str], lowercase: Callable[[str], str]
) -> Multiwords:
    tokens: dict[str, tuple[str, ...]] = {}
    endings: dict[str, tuple[str, ...]] = {}
    for line in lines:
        # `suffix` may also be a token, so the place of the arrow decides.
        has_arrow = [each.text == "->" and not each.quoted for each in line.fields]
        is_ending = has_arrow[1:2] != [True] and line.skip("suffix")
        key = normalize(line.take("an ending" if is_ending else "a token"))
        if not key or len(key) > MAX_AFFIX:
            line.fail(f"this must have from 1 to {MAX_AFFIX} characters", 1)
        if is_ending and key != lowercase(key):
            line.fail("an ending matches in any case; write it in lower case", 1)
        line.expect("->")
        words = [_take_word(line, may_be_empty=is_ending)]
        while not line.done:
            if len(words) == MAX_TOKEN_WORDS:
                line.fail(f"a token has more than the limit of {MAX_TOKEN_WORDS} words")
            words.append(_take_word(line, may_be_empty=False))
        if len(words) == 1 and normalize(words[0]) != key:
            line.fail("give two words or more; or repeat the left side, to keep it whole", 1)
        if (endings if is_ending else tokens).setdefault(key, tuple(words)) != tuple(words):
            line.fail("an earlier line gives other words for the same; keep one", 1)
    return Multiwords(tokens, endings)


def is_fit_word(word: str) -> bool:
    return len(word) <= MAX_AFFIX and not _UNFIT.search(word)


def _take_word(line: Line, may_be_empty: bool) -> str:
    if line.at("->"):
        line.fail('a line has one arrow; write a word of this spelling as "->"')
    word = line.take("a word")
    if not (word or may_be_empty) or not is_fit_word(word):
        line.fail(f"a word has from 1 to {MAX_AFFIX} characters, and no space or control", 1)
    return word


def format_multiwords(table: Multiwords) -> Iterator[str]:
    def line(key: str, words: tuple[str, ...]) -> str:
        return f"{quote(key, _KEYWORDS)} -> {' '.join(quote(x, _KEYWORDS) for x in words)}"

    for token in sorted(table.tokens, key=lambda token: (token.lower(), token)):
        yield line(token, table.tokens[token])
    for ending in sorted(table.endings, key=lambda ending: ending[::-1]):
        yield f"suffix {line(ending, table.endings[ending])}"
