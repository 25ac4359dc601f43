"""Tell from a table's first rows which column holds what.

    Corpus of 2024          a title, since it stands above the header
    Sentence #,Word,POS     the header, known by its headings
    Sentence: 1,Dogs,NNS    a new value in a column that numbers sentences starts one
    ,bark,VBP

With no header, columns of numbers are set aside. The first of the others has the words, and the
next that holds neither lemmas nor chunk labels has the tags.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import warn
from fst_tagger.formats.readers import headings
from fst_tagger.formats.readers.cells import usual_width
from fst_tagger.formats.readers.headings import is_label
from fst_tagger.limits import MAX_CORPUS_COLUMNS

Row = tuple[int, list[str]]
TITLE_ROWS = 12
_NUMBERED = re.compile(r"\D*\d+(\.0)?|.*[-_:]\d+")
_POSITION = re.compile(r"[0-9]{1,9}([-.][0-9]+)?")


class Layout(NamedTuple):
    first_line: int  # of the rows that hold tokens
    header: list[str] | None
    width: int
    word: int
    tag: int | None
    sentence: list[int]  # together, these columns name a row's sentence
    position: int | None  # this one counts the words of each sentence
    others: dict[str, int]
    is_written: bool  # whether it may be what is left of the output of `tag --field`


def find_layout(rows: Sequence[Row], name: str, column: str | None) -> Layout:
    """`rows` are not blank. A `column` asks for tags."""
    start = _header_place([row for _, row in rows])
    header = None if start is None else rows[start][1]
    body = rows[_titles(rows, name) if start is None else start + 1 :]
    if not body:
        raise TaggerError("the file has no sentences, only a header", name)
    width = len(header) if header else usual_width([row for _, row in body])
    if width > MAX_CORPUS_COLUMNS:
        cause = f"the row has more columns than the limit of {MAX_CORPUS_COLUMNS:,}"
        raise TaggerError(f"{cause}; write a row for each word", name, body[0][0])
    full = [row for _, row in body if len(row) == width and row != header]
    full = full or [row + [""] * (width - len(row)) for _, row in body]
    values = [[row[at] for row in full] for at in range(width)]

    filled = [at for at in range(width) if any(values[at])]
    written = headings.written_columns(header or ())
    word = written.get("token")
    if header and word is None:
        word = header.index(headings.word_headings(header)[0])
    spare = [at for at in filled if at != word] if header or len(filled) > 2 else []
    sentence, counting = _numbering(values, spare, header, word)
    rest = [at for at in filled if at not in (*counting, *sentence, word)]
    if word is None:
        word, *rest = rest or filled
    if all(text.startswith("[") and len(text) > 2 for text in values[word]):
        cause = "a cell holds a list of words, but none has a list of their tags' names"
        raise TaggerError(f"{cause}; add one, or write a row for each word", name, body[0][0])

    others = _guess_names(values, word, rest, column)
    tag = others.get("chunk" if column == "chunk" else "tag")
    if header:
        first = word if written else 0  # the user's own columns stand before ours
        named = [
            header.index(x, first) for x in headings.tag_headings(header[first:], column or "xpos")
        ]
        named += [written["tag"]] if "tag" in written and column != "chunk" else []
        tag = fitting(list(dict.fromkeys(named)), values, column) if named else tag
        others |= {headings.plain_heading(header[at]): at for at in rest}
    if tag is None and column:
        cause = f"no column holds {'chunk labels' if column == 'chunk' else 'tags'}"
        raise TaggerError(f"{cause}; write a word and its tag on each line", name, body[0][0])
    others = {key: at for key, at in others.items() if at != tag}
    restarting = [at for at in counting if len(set(values[at])) < len(full)]
    position = next(iter(restarting or counting), None)
    return Layout(body[0][0], header, width, word, tag, sentence, position, others, bool(written))


def _numbering(
    values: list[list[str]], spare: list[int], header: list[str] | None, word: int | None
) -> tuple[list[int], list[int]]:
    """Which of the `spare` columns name sentences, and which count words."""
    named = [at for at in spare if header and headings.is_sentence_heading(header[at])]
    if named and header:  # sentences may be numbered afresh in each document
        named += [at for at in spare if headings.is_document_heading(header[at])]
        named += [at for at in spare if at < named[0] and at not in named and _has_runs(values[at])]
    spare = [at for at in spare if at not in named]
    counting = [at for at in spare if _counts_words(values[at])]
    # Beside a named one, only a column before the words counts: it may name the document.
    spare = [at for at in spare if at not in counting and not (named and at > (word or 0))]
    found = [at for at in spare if _numbers_sentences(values[at], bool(header), is_first=at == 0)]
    return named + found, counting


def _has_runs(values: list[str]) -> bool:
    runs = [value for value, _ in groupby(values)]
    return len(set(runs)) == len(runs) <= len(values) / 2


def _header_place(rows: Sequence[list[str]]) -> int | None:
    """Below a word and its tag, `word POS` is one more of those."""
    for at, row in enumerate(rows[:TITLE_ROWS]):
        if headings.is_header(row) or _heads_numbers(row, rows[at + 1 : at + 2]):
            tags = headings.tag_headings(row, "xpos")
            above = rows[at - 1] if at and tags and len(rows[at - 1]) == len(row) else None
            if above is None or not all(above):
                return at
            place = row.index(tags[0])
            known = {cell for below in rows[at + 1 :] for cell in below[place : place + 1]}
            is_tag = above[place] in known or (above[place].isupper() and " " not in above[place])
            return None if is_tag else at
    return None


def _heads_numbers(row: list[str], below: Sequence[list[str]]) -> bool:
    """`s,word` and `id,word` are headers only above a number."""
    pairs = (pair for each in below for pair in zip(row, each, strict=False))
    return bool(headings.word_headings(row)) and any(
        headings.is_number_heading(heading) and cell[-1:].isdigit() and not cell.isupper()
        for heading, cell in pairs
    )


def _titles(rows: Sequence[Row], name: str) -> int:
    """How many rows at the top are unlike those below: a title, or headings that we do not know."""
    below = [row for _, row in rows[min(TITLE_ROWS, len(rows) // 2) :]]
    if len(below) < 3:
        return 0
    width = usual_width(below)
    columns = zip(*(row for row in below if len(row) == width), strict=True)
    capitals = [at for at, cells in enumerate(columns) if "".join(cells).isupper()]
    count = 0
    for _, row in rows[: len(rows) - len(below)]:
        if len(row) == width and sum(map(bool, row)) > 1:
            if not capitals or any(
                row[at] == row[at].upper() or len(row[at]) < 3 for at in capitals
            ):
                break
        count += 1
    if count:
        warn_of_titles(rows[count - 1], name)
    return count


def warn_of_titles(last: Row, name: str) -> None:
    cause = f"`{' '.join(last[1]).strip()[:80]}` is taken for a heading, and left out"
    remedy = "to be sure of the columns, head them `word` and `tag`"
    warn(f"{cause} with all above it; {remedy}", name, last[0])


def _counts_words(values: list[str]) -> bool:
    if not all(map(_POSITION.fullmatch, values)):
        return False
    numbers = [int(value) for value in values if value.isdigit()]
    falls = [(a, b) for a, b in pairwise(numbers) if b != a + 1]
    # Sentence numbers stand still and rise, but never fall.
    restarts = all(b == numbers[0] for _, b in falls) and any(b < a for a, b in falls)
    return bool(numbers) and (restarts or not falls)


def _numbers_sentences(values: list[str], is_named: bool, is_first: bool) -> bool:
    """Each value has one run of rows, or stands on the first of them alone."""
    runs = [value for value, _ in groupby(filter(None, values))]
    if len(set(runs)) < len(runs) or len(runs) == len(values) or not values[0]:
        return False
    if not all(map(_NUMBERED.fullmatch, runs)):
        return is_first and len(values) > max(10, 3 * len(runs))  # no words repeat like that
    return len(runs) > 1 or not is_named or "" in values


def _guess_names(
    values: list[list[str]], word: int, rest: list[int], column: str | None
) -> dict[str, int]:
    names: dict[str, int] = {}
    tags = []
    for at in rest:
        if is_like_lemmas(values[word], values[at]):
            names.setdefault("lemma", at)
        # One mistyped label must not hide its column, or the error could not name it.
        elif 10 * sum(not is_label(value) for value in values[at]) < len(values[at]):
            names.setdefault("chunk", at)
        elif set(values[at]) - {"_", "-"} and not all(map(str.isdigit, values[at])):
            tags.append(at)
    if tags or len(rest) == 1:
        names["tag"] = fitting(tags or rest, values, column)
    return names


def is_like_lemmas(words: list[str], others: list[str]) -> bool:
    pairs = [(a, b) for a, b in zip(words, others, strict=False) if a.replace(" ", "").isalpha()]
    return 2 * sum(a[:2].lower() == b[:2].lower() for a, b in pairs) > len(pairs)


def fitting(places: list[int], values: list[list[str]], column: str | None) -> int:
    """The first of these columns. If only one of the first two is UPOS, `column` chooses."""
    places = [at for at in places if not all(map(is_label, values[at]))] or places
    universal = [at for at in places[:2] if {*values[at]} - {"_"} <= headings.UNIVERSAL_TAGS]
    other = [at for at in places[:2] if at not in universal and "=" not in "".join(values[at])]
    return ((universal if column == "upos" else other) or places)[0]
