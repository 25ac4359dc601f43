"""Write CoNLL-U: fill in the rows that were read, or make rows for words that came without."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import compress, count

from fst_tagger.formats.readers.conllu import PLUS_COMMENT, is_word
from fst_tagger.formats.sentence import CONLLU_FIELDS, Sentence
from fst_tagger.text.words import CLITIC, FUSED

# A value for each word, by the column's name in lower case.
Columns = Mapping[str, list[str]]
_APOSTROPHES = str.maketrans("’´`‘ʼ", "'''''")
_ENDINGS = {"n't", *(f"'{ending}" for ending in CLITIC)}
_POSSESSIVES = {"POS", "PART"}


def filled_rows(sentence: Sentence, columns: Columns) -> str:
    """CoNLL-U Plus gains the columns that it lacks."""
    added = [name.upper() for name in columns if name.upper() not in sentence.fields]
    added = [] if sentence.fields == CONLLU_FIELDS else added
    fields = (*sentence.fields, *added)
    places = {name: fields.index(name.upper()) for name in columns if name.upper() in fields}
    lines, index = [], 0
    for row in sentence.rows or ():
        if len(row) > 1:
            row = row + ["_"] * len(added)
        elif added and row[0].startswith(PLUS_COMMENT):
            row = [" ".join([row[0].rstrip(), *added])]
        if is_word(row, fields):
            for name, values in columns.items():
                if name in places:
                    row[places[name]] = values[index] or "_"
                else:
                    row[-1] = _with_item(row[-1], name, values[index])
            index += 1
        lines.append("\t".join(row) + "\n")
    return "".join(lines) + "\n"


def new_sentence(
    parts: Callable[[], Iterable[tuple[Sentence, Columns]]], number: int | None
) -> Iterator[str]:
    """A very long sentence comes in several parts, with white space between them."""
    start = "# text = " if number is None else f"# sent_id = {number}\n# text = "
    for part, _ in parts():
        pairs = zip(part.words, _touching(part), strict=True)
        yield start + "".join([word if touches else f"{word} " for word, touches in pairs])[:-1]
        start = " "
    yield "\n"
    first = 1
    for part, columns in parts():
        yield _new_rows(part, columns, first)
        first += len(part.words)
    yield "\n"


def _touching(sentence: Sentence) -> list[bool]:
    """For each word, whether the next one follows with no space."""
    if not (offsets := sentence.offsets):
        return [False] * len(sentence.words)
    return [*(offsets[i][1] == offsets[i + 1][0] for i in range(len(offsets) - 1)), False]


def _new_rows(sentence: Sentence, columns: Columns, first: int) -> str:
    """The words of `don't` follow a range, and then the range says whether a space comes next."""
    words, touching = sentence.words, _touching(sentence)
    ids = list(map(str, range(first, first + len(words))))
    misc = ["SpaceAfter=No" if touches else "_" for touches in touching]
    for start, last in _ranges(sentence, touching):
        token = "".join(words[start : last + 1])
        row = "\t".join([f"{ids[start]}-{ids[last]}", token, *"_______", misc[last]])
        ids[start] = f"{row}\n{ids[start]}"
        misc[start : last + 1] = "_" * (last + 1 - start)
    table = dict.fromkeys(CONLLU_FIELDS, ["_"] * len(words)) | {"ID": ids, "FORM": words}
    for name, values in columns.items():
        if name.upper() in table:
            table[name.upper()] = [value or "_" for value in values]
        else:
            misc = [_with_item(old, name, value) for old, value in zip(misc, values, strict=True)]
    table["MISC"] = misc
    return "\n".join(map("\t".join, zip(*table.values(), strict=True))) + "\n"


def _ranges(sentence: Sentence, touching: list[bool]) -> list[tuple[int, int]]:
    """The first and the last word of each token that has several."""
    ranges: list[tuple[int, int]] = []
    for index in compress(count(), touching):
        if _is_ending(sentence, index + 1):
            start = ranges.pop()[0] if ranges and ranges[-1][1] == index else index
            ranges.append((start, index + 1))
    return ranges


def _is_ending(sentence: Sentence, index: int) -> bool:
    """Whether this word and the one that it touches on its left are one token, as UD has it."""
    before = sentence.words[index - 1].lower()
    word = sentence.words[index].lower().translate(_APOSTROPHES)
    if word == "'":  # only its tag tells `dogs'` from the end of a quotation
        return before[-1] == "s" and bool(sentence.tags and sentence.tags[index] in _POSSESSIVES)
    return f"{before}|{word}" in FUSED or (word in _ENDINGS and before.rstrip(".")[-1:].isalnum())


def _with_item(misc: str, name: str, value: str) -> str:
    """A value that has no column of its own goes into MISC, as `Chunk=B-NP`."""
    key = f"{name.capitalize()}="
    kept = [item for item in misc.split("|") if item != "_" and not item.startswith(key)]
    return "|".join([key + value, *kept])
