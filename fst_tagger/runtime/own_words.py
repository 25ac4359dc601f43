"""The words to which a user gives a tag, from a file or a dict."""

from __future__ import annotations

import os

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import ENCODING_HINT, read_lines, split_fields
from fst_tagger.formats.readers.headings import tag_headings, word_headings, written_columns

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Collection, Mapping, Sequence

    Row = tuple[int, Sequence[str]]

_TITLE_ROWS = 12


class OwnWords:
    """`tags` has each word as the user spelt it, and `lines` has its line in the file `path`."""

    def __init__(self, path: str | None = None) -> None:
        self.path = path
        self.tags: dict[str, str] = {}
        self.lines: dict[str, int] = {}


def own_words_of(
    source: Mapping[str, str] | str | os.PathLike[str],
    tag_names: Collection[str],
) -> OwnWords:
    """Reads and checks them."""
    known = frozenset(tag_names) - {""}
    if isinstance(source, str | os.PathLike):
        try:
            return _read(os.fspath(source), known)
        except TaggerError as error:  # the option --encoding is for the text alone
            raise TaggerError(
                error.cause.removesuffix(ENCODING_HINT), error.path, error.line
            ) from None
    if not hasattr(source, "items"):
        wanted = "a dict from words to tags, or the path of a file"
        raise TypeError(f"words must be {wanted}, not a {type(source).__name__}")
    own = OwnWords()
    for word, tag in source.items():
        if not (isinstance(word, str) and isinstance(tag, str) and word):
            raise TypeError(f"an own word and its tag are two strings, not {(word, tag)!r:.80}")
        if tag not in known:
            raise TaggerError(_unknown_tag(word, tag, known))
        own.tags[word] = tag
    return own


def _read(path: str, known: Collection[str]) -> OwnWords:
    own = OwnWords(path)
    lines = dict(read_lines(path))
    for number, fields in _rows(lines, known):
        if len(fields) != 2:
            cause = f"expected a word and one tag, as in `Zorp {min(known)}`"
            remedy = "; if the word has a space, put a tab after it" * (len(fields) > 2)
            raise TaggerError(f"{cause}, not `{lines[number]:.60}`{remedy}", path, number)
        word, tag = fields
        if tag not in known:
            raise TaggerError(_unknown_tag(word, tag, known), path, number)
        if own.tags.setdefault(word, tag) != tag:
            cause = f"line {own.lines[word]} gives `{word:.60}` the tag {own.tags[word]}"
            raise TaggerError(f"{cause}, and an own word has one tag; keep one line", path, number)
        own.lines.setdefault(word, number)
    return own


def _rows(lines: Mapping[int, str], known: Collection[str]) -> list[Row]:
    """With white space between columns, or as a spreadsheet saves them if more rows fit so."""

    def fit(rows: list[Row]) -> tuple[int, int]:
        tags = [fields[1] for _, fields in rows if len(fields) == 2]
        return sum(tag in known for tag in tags), len(tags)

    best = _below_header([(n, _fields(line, known)) for n, line in lines.items()], known)
    # `Zorp, VB` and `"Zorp" VB` fit already, but are not about the words `Zorp,` and `"Zorp"`.
    is_odd = all(len(row[0]) > 1 and row[0][-1] in ',;|"' for _, row in best)
    if fit(best)[0] == len(best) and not is_odd:
        return best
    from fst_tagger.formats.readers.cells import SEPARATORS, Dialect, declared_separator

    for separator in SEPARATORS:
        dialect = Dialect(separator, quotes=True)
        rows: list[Row] = [
            (number, dialect.cells(line))
            for number, line in lines.items()
            if not (line.lstrip().startswith("# ") or declared_separator(line))
        ]
        rows = _below_header([(n, list(filter(None, row))) for n, row in rows], known, rows)
        if fit(rows) > fit(best) or (is_odd and fit(rows) == fit(best) > (0, 0)):
            best, is_odd = rows, False
    return best


def _below_header(rows: list[Row], known: Collection[str], whole: Sequence[Row] = ()) -> list[Row]:
    """A header chooses among the columns of the `whole` rows, and lines above it are a title."""
    rows = [row for row in rows if row[1]]
    cells = dict(whole or rows)
    for at, (number, fields) in enumerate(rows[:_TITLE_ROWS]):
        header = cells[number]
        words, tags = word_headings(header), tag_headings(header, "xpos")
        if words and tags:
            below = [(number, cells[number]) for number, _ in rows[at + 1 :]]
            return _columns(below, header, words[0], tags, known)
        if len(fields) == 2 and fields[1] in known:
            break
    return rows


def _columns(
    rows: list[Row], header: Sequence[str], word: str, tags: list[str], known: Collection[str]
) -> list[Row]:
    """Of several columns of tags, the one with the model's is taken."""

    def under(heading: str) -> list[str]:
        at = header.index(heading)
        return [row[at] if at < len(row) else "" for _, row in rows]

    columns = [under(word), max(map(under, tags), key=lambda x: sum(tag in known for tag in x))]
    if written_columns(header):
        from fst_tagger.formats.readers.written_table import Unguarding

        unguard = Unguarding(columns[0] + columns[1])
        columns = [list(map(unguard, each)) for each in columns]
    return [
        (number, [*filter(None, pair), *filter(None, row[len(header) :])] or row[:1])
        for (number, row), *pair in zip(rows, *columns, strict=True)
    ]


def _fields(line: str, known: Collection[str]) -> Sequence[str]:
    """Less any comment. `#` is a word and a tag too, and so are hashtags words."""
    fields = split_fields(line)
    if not fields or not fields[0].strip("#"):
        return fields if len(fields) == 2 and fields[1] in known else ()
    word, tab, rest = line.strip(" \t").partition("\t")
    if tab and not rest.lstrip(" \t").startswith("# "):
        fields = [word.rstrip(" "), *split_fields(rest)]
    return fields[:2] if len(fields) > 2 and fields[2].startswith("#") else fields


def _unknown_tag(word: str, tag: str, known: Collection[str]) -> str:
    from difflib import get_close_matches

    by_capitals = {name.upper(): name for name in sorted(known)}
    close = [by_capitals[name] for name in get_close_matches(tag[:99].upper(), by_capitals)]
    hint = f"is it {' or '.join(close)}? " if close else ""
    cause = f"the model has no tag `{tag:.60}` for `{word:.60}`"
    return f"{cause}; {hint}`fst-tagger info MODEL --tags` lists its tags"
