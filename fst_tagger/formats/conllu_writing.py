"""Write CoNLL-U: fill in the rows that were read, or make rows for words that came without."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping

from fst_tagger.formats.conllu import PLUS_COMMENT, is_word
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
    lines, index = [], 0
    for row in sentence.rows or ():
        if len(row) > 1:
            row = row + ["_"] * len(added)
        elif added and row[0].startswith(PLUS_COMMENT):
            row = [" ".join([row[0].rstrip(), *added])]
        if is_word(row, fields):
            _fill(row, fields, columns, index)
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
        yield "".join(["\t".join(row) + "\n" for row in _new_rows(part, columns, first)])
        first += len(part.words)
    yield "\n"


def _touching(sentence: Sentence) -> list[bool]:
    """For each word, whether the next one follows with no space."""
    if not (offsets := sentence.offsets):
        return [False] * len(sentence.words)
    return [*(offsets[i][1] == offsets[i + 1][0] for i in range(len(offsets) - 1)), False]


def _new_rows(sentence: Sentence, columns: Columns, first: int) -> Iterator[list[str]]:
    """The words of `don't` follow a range, and then the range says whether a space comes next."""
    words, touching = sentence.words, _touching(sentence)
    start = 0
    while start < len(words):
        last = start
        while touching[last] and _is_ending(sentence, last + 1):
            last += 1
        misc = "SpaceAfter=No" if touching[last] else "_"
        if last > start:
            token = "".join(words[start : last + 1])
            yield [f"{first + start}-{first + last}", token, *"_______", misc]
            misc = "_"
        for index in range(start, last + 1):
            row = [str(first + index), words[index], *"_______", misc]
            _fill(row, CONLLU_FIELDS, columns, index)
            yield row
        start = last + 1


def _is_ending(sentence: Sentence, index: int) -> bool:
    """Whether this word and the one that it touches on its left are one token, as UD has it."""
    before = sentence.words[index - 1].lower()
    word = sentence.words[index].lower().translate(_APOSTROPHES)
    if word == "'":  # only its tag tells `dogs'` from the end of a quotation
        return before[-1] == "s" and bool(sentence.tags and sentence.tags[index] in _POSSESSIVES)
    return f"{before}|{word}" in FUSED or (word in _ENDINGS and before.rstrip(".")[-1:].isalnum())


def _fill(row: list[str], fields: tuple[str, ...], columns: Columns, index: int) -> None:
    """A value that has no column of its own goes into MISC, as `Chunk=B-NP`."""
    for name, values in columns.items():
        if name.upper() in fields:
            row[fields.index(name.upper())] = values[index] or "_"
        else:
            key = f"{name.capitalize()}="
            kept = [item for item in row[-1].split("|") if item != "_" and not item.startswith(key)]
            row[-1] = "|".join([key + values[index], *kept])
