"""Brill's `word//TAG`, which makes one token an own word. This is `tag --pretagged`.

In raw text, the splitter sees a plain word in the place of each, so that it is never split:

    The U.S.//NNP team can//MD.
    The Xxxxxxxxx team xxxxxxx.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from fst_tagger.formats.sentence import Sentence
from fst_tagger.pipeline.objects import split_text, words_of
from fst_tagger.runtime.core import Core
from fst_tagger.runtime.token import Token

MARK = "//"
_OPENERS = '("[{\u2018\u201c\u00ab,;'
_CHUNKS = re.compile(r"(?<!\S)(?=\S*//)\S+")
_NOT_IN_A_URL = r"(?<![A-Za-z]:)"
_WORD_AHEAD = re.compile(r"[^\w\s/]*[\w/]")


class Pretagged:
    """Anything after `//` that is not one of the model's tags is part of the word."""

    def __init__(self, core: Core) -> None:
        core.allow_own_words()
        self._core = core
        tags = sorted(core.engine.tag_names[1:], key=len, reverse=True)
        self._numbers = {tag: number for number, tag in enumerate(core.engine.tag_names)}
        mark = f"(?<=.){_NOT_IN_A_URL}{MARK}({'|'.join(map(re.escape, tags))})"
        self._in_token, self._in_text = re.compile(mark + r"\Z"), re.compile(mark + r"(?!\w)")

    def cut(self, tokens: Sequence[str]) -> tuple[list[str], list[int]]:
        """Each token's word, and the number of its tag or 0, as `add_columns` takes them."""
        words, fixed = list(tokens), [0] * len(tokens)
        for i, token in enumerate(tokens):
            if MARK in token and (found := self._in_token.search(token)):
                words[i], fixed[i] = token[: found.start()], self._numbers[found[1]]
        return words, fixed

    def is_in(self, block: bytes) -> bool:
        return MARK.encode() in block and self._in_text.search(block.decode()) is not None

    def split(self, text: str, lines: bool) -> list[Sentence]:
        """Tokens keep their marks, for `cut`."""
        masked, marked = self._masked(text)
        found = split_text(self._core, masked, lines)
        while self._core.own_words and (taken := _in_longer_tokens(found, masked, marked)):
            characters = list(masked)
            for start in taken:  # a marked token is no part of an own word
                characters[start] = "x"
            found = split_text(self._core, masked := "".join(characters), lines)
        sentences = []
        for tokens in found:
            offsets = [(start, marked.get(start, end)) for _, _, start, end in tokens]
            words = words_of(self._core, [text[start:end] for start, end in offsets])
            sentences.append(Sentence(words, offsets=offsets))
        return sentences

    def last_sentence(self, block: bytes, lines: bool) -> tuple[int, int]:
        """As the engine's method of this name."""
        if not self.is_in(block):
            return self._core.engine.last_sentence(block, lines)
        text = block.decode()
        *_, before, last = [(0, 0)], [(0, 0)], *(x.offsets or [] for x in self.split(text, lines))
        return len(text[: before[-1][1]].encode()), len(text[: last[0][0]].encode())

    def _masked(self, text: str) -> tuple[str, dict[int, int]]:
        """The text for the splitter; and by its start, where each marked token ends."""
        pieces, marked, done = list[str](), {}, 0
        for chunk in _CHUNKS.finditer(text):
            start = chunk.start()
            while found := self._in_text.search(text, start + 1, chunk.end()):
                word = text[start : found.start()]
                word = word.lstrip(_OPENERS) or word[-1]
                start, end = found.start() - len(word), found.end()
                marked[start] = end
                goes_on = _WORD_AHEAD.match(text, end) is not None
                pieces += text[done:start], _mask(word, end - start - goes_on).ljust(end - start)
                start = done = end
        return "".join(pieces) + text[done:], marked


def _in_longer_tokens(found: list[list[Token]], masked: str, marked: dict[int, int]) -> list[int]:
    """The lone marks that have become part of another token."""
    alone = {x.start for tokens in found for x in tokens if x.end == x.start + 1}
    return [at for at in marked if at not in alone and not masked[at].isalnum()]


def _mask(word: str, length: int) -> str:
    """A lone mark stays, since it may end a sentence. So may a capital start one."""
    if len(word) == 1 and not word.isalnum():
        return word
    return ("X" if word[0].isupper() else "x").ljust(length, "x")
