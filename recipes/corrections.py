"""Mend and extend the teachers' labels where EWT gave them nothing to learn from."""

from __future__ import annotations

from collections.abc import Iterator

from fst_tagger.learn.characters import CHARACTERS
from fst_tagger.learn.teachers.examples import Example

Word = tuple[str, str, str]  # with its Penn tag and its UPOS

_BY_SHAPE = {"currency": ("$", "SYM"), "emoji": ("NFP", "SYM")}
_ADJECTIVE, _NOUN = ("JJ", "ADJ"), ("NN", "NOUN")


def mend_signs(example: Example) -> None:
    """EWT has almost no emoji, and no currency sign but the dollar."""
    for i, word in enumerate(example.words):
        if not word.isascii() and (tags := _BY_SHAPE.get(CHARACTERS.shape(word))):
            example.columns[0][i], example.columns[1][i] = tags


def with_whole_compounds(example: Example) -> Example:
    """The sentence as NLTK or the Penn Treebank would split it, with `well-known` as one word."""
    words, xpos, upos = map(list, zip(*_joined(example), strict=True))
    return Example(words, [xpos, upos])


def _joined(example: Example) -> Iterator[Word]:
    words: list[Word] = list(zip(example.words, *example.columns, strict=True))
    start = 0
    while start < len(words):
        end = start + 1
        while end + 1 < len(words) and words[end][:2] == ("-", "HYPH"):
            if not (words[end - 1][0].isalnum() and words[end + 1][0].isalnum()):
                break
            end += 2
        parts, after = words[start:end:2], words[end][1] if end < len(words) else ""
        text = "-".join(part[0] for part in parts)
        yield parts[0] if len(parts) == 1 else (text, *_compound_tags(parts, after))
        start = end


def _compound_tags(parts: list[Word], after: str) -> tuple[str, str]:
    first, last = parts[0][1], parts[-1][1]
    if all(tag.startswith("NNP") or tag == "CD" for _, tag, _ in parts):
        return parts[-1 if last != "CD" else 0][1:]
    if after.startswith(("NN", "JJ")) or last in ("JJ", "VBN"):
        return _ADJECTIVE
    if last in ("RP", "IN", "RB") and first.startswith(("NN", "VB")):
        return _NOUN  # a follow-up
    if last.startswith("NN") and first in ("JJ", "IN", "RB") and after in (",", "CC"):
        return _ADJECTIVE  # long-term, cheap loans
    return parts[-1][1:]
