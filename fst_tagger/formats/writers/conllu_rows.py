"""A sentence as CoNLL-U: the rows that were read, filled in, or new rows."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import compress, count, groupby

from fst_tagger.formats.batch import Columns
from fst_tagger.formats.readers.conllu import PLUS_COMMENT, is_word
from fst_tagger.formats.sentence import CONLLU_FIELDS, Sentence
from fst_tagger.formats.settings import Settings
from fst_tagger.text.words import CLITIC, FUSED

# CoNLL-U Plus asks for a namespace before the name of a column that is not one of the ten.
_CHUNK_FIELD = "FST:CHUNK"
_APOSTROPHES = str.maketrans("’´`‘ʼ", "'''''")
_ENDINGS = {"n't", *(f"'{ending}" for ending in CLITIC)}
_POSSESSIVES = {"POS", "PART"}


def filled_rows(
    sentence: Sentence, columns: Columns, settings: Settings
) -> tuple[tuple[str, ...], str, str]:
    """The fields, any line that declares them, and the other lines.

    CoNLL-U Plus gains the columns that it lacks.
    """
    fields, own = sentence.fields, settings.tag_column.upper()
    chunk_field = next((x for x in fields if x.rpartition(":")[2] == "CHUNK"), _CHUNK_FIELD)
    names = {"CHUNK": "MISC" if fields == CONLLU_FIELDS else chunk_field}
    values = {names.get(name, name): each for name, each in _by_field(columns, settings).items()}
    added = [field for field in values if field not in fields]
    places = {field: (*fields, *added).index(field) for field in values}
    replaced = {own, chunk_field, *(values if settings.overwrite else ())}
    declaration, lines, index = "", [], 0
    for row in sentence.rows or ():
        if len(row) == 1 and row[0].startswith(PLUS_COMMENT) and not index:
            declaration = " ".join([row[0].rstrip() if added else row[0], *added]) + "\n"
            continue
        row = row + ["_"] * (len(added) if len(row) > 1 else 0)
        if is_word(row, fields):
            for field, place in places.items():
                if field == "MISC":
                    row[place] = _with_chunk(row[place], values[field][index])
                elif field in replaced or row[place].strip(" ") in ("_", ""):
                    row[place] = values[field][index] or "_"
            index += 1
        lines.append("\t".join(row) + "\n")
    return (*fields, *added), declaration, "".join(lines) + "\n" * bool(lines)


def new_rows(sentence: Sentence, columns: Columns, settings: Settings) -> str:
    """The words of `don't` follow a range, and then the range says whether a space comes next."""
    words, touching = sentence.words, _touching(sentence)
    if sentence.tokens is None:
        texts, ranges = words, _ranges(words, columns["tag"], touching)
    else:
        texts, ranges = list(sentence.tokens), list(_shared_places(sentence.offsets or []))
        for start, last in ranges:
            texts[start:last], touching[start:last] = [""] * (last - start), [True] * (last - start)
    spaced = [
        text if touches else f"{text} " for text, touches in zip(texts, touching, strict=True)
    ]
    comments = "# newpar\n" * (sentence.starts_paragraph and settings.has_several_files)
    comments += "# sent_id = \0\n" * bool(sentence.offsets) + f"# text = {''.join(spaced)[:-1]}\n"
    ids = list(map(str, range(1, 1 + len(words))))
    misc = ["SpaceAfter=No" if touches else "_" for touches in touching]
    for start, last in ranges:
        token = "".join(texts[start : last + 1])
        row = "\t".join([f"{ids[start]}-{ids[last]}", token, *"_______", misc[last]])
        ids[start] = f"{row}\n{ids[start]}"
        misc[start : last + 1] = "_" * (last + 1 - start)
    table = dict.fromkeys(CONLLU_FIELDS, ["_"] * len(words)) | {
        "ID": ids,
        "FORM": words,
        "MISC": misc,
    }
    for field, values in _by_field(columns, settings).items():
        if field == "CHUNK":
            table["MISC"] = list(map(_with_chunk, table["MISC"], values))
        else:
            table[field] = [value or "_" for value in values]
    return comments + "\n".join(map("\t".join, zip(*table.values(), strict=True))) + "\n\n"


def _by_field(columns: Columns, settings: Settings) -> Columns:
    return {(settings.tag_column if x == "tag" else x).upper(): columns[x] for x in columns}


def _touching(sentence: Sentence) -> list[bool]:
    """For each word, whether the next one follows with no space."""
    if not (offsets := sentence.offsets):
        return [False] * len(sentence.words)
    return [*(offsets[i][1] == offsets[i + 1][0] for i in range(len(offsets) - 1)), False]


def _ranges(words: list[str], tags: list[str], touching: list[bool]) -> list[tuple[int, int]]:
    """The first and the last word of each token that has several."""
    ranges: list[tuple[int, int]] = []
    for index in compress(count(), touching):
        if _is_ending(words[index], words[index + 1], tags[index + 1]):
            start = ranges.pop()[0] if ranges and ranges[-1][1] == index else index
            ranges.append((start, index + 1))
    return ranges


def _shared_places(offsets: list[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    """The same, where the splitter has said which those are."""
    for _, group in groupby(range(len(offsets)), offsets.__getitem__):
        first, *others = group
        if others:
            yield first, others[-1]


def _is_ending(before: str, word: str, tag: str) -> bool:
    """Whether this word and the one that it touches on its left are one token, as UD has it."""
    if " " in before:  # a range has no spaces
        return False
    before = before.lower()
    word = word.lower().translate(_APOSTROPHES)
    if word == "'":  # only its tag tells `dogs'` from the end of a quotation
        return before[-1] == "s" and tag in _POSSESSIVES
    return f"{before}|{word}" in FUSED or (word in _ENDINGS and before.rstrip(".")[-1:].isalnum())


def _with_chunk(misc: str, label: str) -> str:
    kept = [item for item in misc.split("|") if item != "_" and not item.startswith("Chunk=")]
    return "|".join([f"Chunk={label}", *kept])
