"""The keys of the one table that answers all questions about lemmas and features."""

from __future__ import annotations

from enum import IntEnum


class Question(IntEnum):
    LEMMA_OF_WORD = 0
    LEMMA_OF_ENDING = 1
    ANALYSIS_OF_WORD = 2
    ANALYSIS_OF_ENDING = 3


def key_of(tag: int, question: Question, text: str) -> str:
    return chr(4 * tag + question) + text


def key_of_stem(stem: str) -> str:
    """No word has tag 0."""
    return key_of(0, Question.LEMMA_OF_WORD, stem)


def tag_and_text(key: str) -> tuple[int, str]:
    return ord(key[0]) // 4, key[1:]
