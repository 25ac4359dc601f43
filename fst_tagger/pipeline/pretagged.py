"""Brill's `word//TAG`, which makes one token an own word. This is `tag --pretagged`.

In raw text, the splitter sees a plain word in the place of each, so that it is never split:

    The U.S.//NNP team can//MD.
    The Xxxxxxxxx team xxxxxxx.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Sequence

from fst_tagger.formats.sentence import Sentence
from fst_tagger.pipeline.objects import sentence_of, split_text
from fst_tagger.runtime.core import Core
from fst_tagger.runtime.token import Token

MARK = "//"
_OPENERS = '("[{\u2018\u201c\u00ab,;'
_CHUNKS = re.compile(r"(?<!\S)(?=\S*//)\S+")
_UNSPACED = re.compile(r"\S+")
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
        _, marked, found = self._split_masked(text, lines)
        if self._core.has_part("splitter"):
            found = _carved(found, text, marked)
        sentences = []
        for words in found:
            for at, (_, _, start, _) in enumerate(words):
                if start in marked:
                    words[at] = Token(text[start : marked[start]], "", start, marked[start])
            sentences.append(sentence_of(self._core, text, words))
        return sentences

    def _split_masked(
        self, text: str, lines: bool
    ) -> tuple[str, dict[int, int], list[list[Token]]]:
        masked, marked = self._masked(text)
        found = split_text(self._core, masked, lines)
        while self._core.own_words and (taken := _in_longer_tokens(found, masked, marked)):
            characters = list(masked)
            for start in taken:  # a marked token is no part of an own word
                characters[start] = "x"
            found = split_text(self._core, masked := "".join(characters), lines)
        return masked, marked, found

    def last_sentence(self, block: bytes, lines: bool) -> tuple[int, int]:
        """As the engine's method of this name."""
        if not self.is_in(block):
            return self._core.engine.last_sentence(block, lines)
        text = block.decode()
        masked, marked, _ = self._split_masked(text, lines)
        spelt = masked.encode()
        end, start = (
            len(spelt[:x].decode()) for x in self._core.engine.last_sentence(spelt, lines)
        )
        end = max([end, *(stop for first, stop in marked.items() if first < end)])
        return len(text[:end].encode()), len(text[:start].encode())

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


def _carved(found: list[list[Token]], text: str, marked: dict[int, int]) -> list[list[Token]]:
    """Learned rules may join a mask to its neighbours, or divide it. This undoes that."""
    spans, sentences, done = list(marked.items()), [], 0
    for words in found:
        kept = []
        for word in words:
            at = bisect_right(spans, word.start, key=lambda span: span[1])
            if at == len(spans) or spans[at][0] >= word.end:
                kept.append(word)
                continue
            done = max(done, word.start)
            while done < word.end:
                at = bisect_right(spans, done, key=lambda span: span[1])
                start, end = spans[at] if at < len(spans) else (word.end, word.end)
                others = _UNSPACED.finditer(text, done, min(start, word.end))
                kept += (Token(x[0], "", *x.span()) for x in others)
                kept += [Token("", "", start, end)] * (done <= start < word.end)
                done = end if start < word.end else word.end
        sentences += [kept] if kept else []
    return sentences


def _mask(word: str, length: int) -> str:
    """A lone mark stays, since it may end a sentence. So may a capital start one."""
    if len(word) == 1 and not word.isalnum():
        return word
    return ("X" if word[0].isupper() else "x").ljust(length, "x")
