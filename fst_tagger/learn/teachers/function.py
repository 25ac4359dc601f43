"""A user's function as a teacher."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Mapping
from typing import TypeAlias

from fst_tagger.errors import TaggerError
from fst_tagger.learn.teachers.examples import Columns, Teacher
from fst_tagger.learn.teachers.work import digest

TagFunction: TypeAlias = Callable[[list[list[str]]], Iterable[Iterable[str]]]

_REMEDY = "it must return a list of tags for each sentence, with one string for each word"


def function_teacher(function: TagFunction, first_batch: list[list[str]]) -> Teacher:
    """Nothing in a function tells which model is behind it, so its first answer names it.

    That batch is therefore asked on every run, even on one that resumes.
    """
    first_answer = _ask(function, first_batch)
    name = getattr(function, "__qualname__", type(function).__qualname__)

    def label(sentences: list[list[str]]) -> list[Columns]:
        return first_answer if sentences == first_batch else _ask(function, sentences)

    return Teacher("function-" + digest([name], first_answer), label)


def _ask(function: TagFunction, sentences: list[list[str]]) -> list[Columns]:
    # The function gets copies, so that it cannot change the text.
    answers = _listed(function([list(words) for words in sentences]), "a batch of sentences")
    if len(answers) != len(sentences):
        cause = f"the teacher gave {len(answers):,} answers for {len(sentences):,} sentences"
        raise TaggerError(f"{cause}; {_REMEDY}")
    return [[_tags(answer, words)] for answer, words in zip(answers, sentences, strict=True)]


def _tags(answer: object, words: list[str]) -> list[str]:
    sentence = f"`{' '.join(words):.80}`"
    tags = _listed(answer, sentence)
    if len(tags) != len(words):
        cause = f"the teacher gave {len(tags)} tags for the {len(words)} words of {sentence}"
        raise TaggerError(f"{cause}; it must take the words as they are, and not split them again")
    for word, tag in zip(words, tags, strict=True):
        if not isinstance(tag, str) or not tag.strip():
            cause = f"the teacher gave {tag!r:.40} as the tag of `{word:.40}` in {sentence}"
            raise TaggerError(f"{cause}; {_REMEDY}")
    return [sys.intern(str(tag)) for tag in tags]


def _listed(answer: object, question: str) -> list[object]:
    if isinstance(answer, str | bytes | Mapping) or not isinstance(answer, Iterable):
        raise TaggerError(f"the teacher gave {answer!r:.60} for {question}; {_REMEDY}")
    return list(answer)
