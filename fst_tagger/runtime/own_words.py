"""The words to which a user gives a tag and perhaps a lemma, from a file or a dict."""

from __future__ import annotations

import os

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import ENCODING_HINT, read_blocks, split_fields
from fst_tagger.formats.readers.headings import (
    plain_heading,
    tag_headings,
    word_headings,
    written_columns,
)
from fst_tagger.limits import MAX_HELD_BYTES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Collection, Mapping, Sequence

    Row = tuple[int, Sequence[str]]
    Entries = Mapping[str, str | Sequence[str]]  # a tag, or a tag and a lemma
    WordsSource = Entries | str | os.PathLike[str]

_TITLE_ROWS = 12


class OwnWords:
    """`tags` has each word as the user spelt it, and `lines` has its line in the file `path`."""

    def __init__(self, path: str | None = None) -> None:
        self.path = path
        self.tags: dict[str, str] = {}
        self.lemmas: dict[str, str] = {}  # of those that have one
        self.lines: dict[str, int] = {}

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update({"lemmas": {}} | state)  # earlier releases had none

    def entries(self) -> Entries:
        """As `own_words_of` takes them."""
        return self.tags | {word: (self.tags[word], lemma) for word, lemma in self.lemmas.items()}

    def put_after(self, earlier: OwnWords) -> None:
        """Add the words that only `earlier` has."""
        self.lemmas |= {x: lemma for x, lemma in earlier.lemmas.items() if x not in self.tags}
        self.tags = earlier.tags | self.tags


def own_words_of(source: WordsSource, tag_names: Collection[str]) -> OwnWords:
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
    for word, entry in source.items():
        is_pair = isinstance(entry, tuple | list) and len(entry) == 2
        tag, lemma = entry if is_pair else (entry, None)
        if not (isinstance(word, str) and isinstance(tag, str) and word):
            cause = f"an own word and its tag are two strings, not {(word, entry)!r:.80}"
            raise TypeError(f"{cause}; with a lemma, write `word: (tag, lemma)`")
        if tag not in known:
            raise TaggerError(_unknown_tag(word, tag, known))
        own.tags[word] = tag
        if lemma is not None:
            if not isinstance(lemma, str):
                raise TypeError(f"the lemma of `{word:.60}` must be a string, not {lemma!r:.60}")
            own.lemmas[word] = _checked_lemma(word, lemma)
    return _with_single_spaces(own)


def lemmas_by_pair(
    tags: Mapping[str, str], lemmas: Mapping[str, str], normal_form: Callable[[str], str]
) -> dict[tuple[str, str], str]:
    """By normal form and own tag. Of spellings with one normal form, the last counts."""
    last = {normal_form(word): tag for word, tag in tags.items()} if lemmas else {}
    return {(form := normal_form(word), last[form]): lemma for word, lemma in lemmas.items()}


def _checked_lemma(word: str, lemma: str, path: str | None = None, line: int | None = None) -> str:
    if not lemma.strip() or "\t" in lemma or "\n" in lemma or "\r" in lemma or "\0" in lemma:
        cause = f"the lemma of `{word:.60}` must be some text on one line, with no tab"
        raise TaggerError(f"{cause}, not {lemma!r:.60}", path, line)
    return lemma


def _with_single_spaces(own: OwnWords) -> OwnWords:
    """A term of raw text has those, so a word with other gaps is listed that way too."""
    together = f" {' '.join(own.tags)} "
    if together.isprintable() and "  " not in together:
        return own
    from fst_tagger.text.terms import joined

    for word in list(own.tags):
        if (spaced := joined(word).strip(" ")) and spaced not in own.tags:
            own.tags[spaced] = own.tags[word]
            own.lemmas |= {spaced: own.lemmas[word]} if word in own.lemmas else {}
            own.lines |= {spaced: own.lines[word]} if word in own.lines else {}
    return own


def _read(path: str, known: Collection[str]) -> OwnWords:
    own = OwnWords(path)
    text = b"".join(block for _, block in read_blocks(path, limit=MAX_HELD_BYTES)).decode()
    all_lines = text.removesuffix("\n").split("\n")
    if _read_plain(own, all_lines, known):
        return own
    lines = dict(enumerate(all_lines, 1))
    for number, fields in _rows(lines, known):
        if len(fields) != 2 and not _has_lemma(fields, known):
            cause = f"expected a word and one tag, as in `Zorp {min(known)}`, and perhaps a lemma"
            remedy = "; if the word has a space, put a tab after it" * (len(fields) > 2)
            raise TaggerError(f"{cause}, not `{lines[number]:.60}`{remedy}", path, number)
        word, tag = fields[0], fields[1]
        if tag not in known:
            raise TaggerError(_unknown_tag(word, tag, known), path, number)
        if word not in own.tags:
            own.tags[word], own.lines[word] = tag, number
        elif own.tags[word] != tag:
            cause = f"line {own.lines[word]} gives `{word:.60}` the tag {own.tags[word]}"
            raise TaggerError(f"{cause}, and an own word has one tag; keep one line", path, number)
        if len(fields) > 2:
            lemma = _checked_lemma(word, str(fields[2]), path, number)
            if word not in own.lemmas:
                own.lemmas[word], own.lines[word] = lemma, number
            elif own.lemmas[word] != lemma:
                cause = (
                    f"line {own.lines[word]} gives `{word:.60}` the lemma {own.lemmas[word]:.60}"
                )
                raise TaggerError(f"{cause}, and an own word has one; keep one line", path, number)
    return _with_single_spaces(own)


def _read_plain(own: OwnWords, lines: list[str], known: Collection[str]) -> bool:
    """The usual file has no header and no fault, and is read several times as fast in bulk."""
    numbers: Sequence[int] = range(1, len(lines) + 1)
    if min(lines) < "$":  # there may be empty lines and comments
        numbers = [n for n, line in enumerate(lines, 1) if line > "$" or _fields(line, known)]
        lines = [lines[number - 1] for number in numbers]
    rows = [line if "\t" in line else line.replace(" ", "\t") for line in lines]
    together = " ".join(["", *rows, ""]).replace("\t", " ")
    if not rows or "  " in together or ("#" in together and " #" in together):
        return False
    if (tabs := set(map(str.count, rows, "\t" * len(rows)))) - {1, 2}:
        return False
    if tabs == {1, 2}:
        rows = [row if row.count("\t") == 2 else row + "\t" for row in rows]
    cells, width = "\t".join(rows).split("\t"), max(tabs) + 1
    words, tags, lemmas = cells[::width], cells[1::width], cells[2::3] if width == 3 else []
    if not together.isprintable() or word_headings(cells[:width]) or words[0][-1] in ',;|"':
        return False
    by_word = dict(zip(words, tags, strict=True))
    if len(by_word) < len(words) or not set(tags).issubset(known):
        return False
    if not set(known).isdisjoint(" ".join(lemmas).split()):
        return False
    own.tags, own.lines = by_word, dict(zip(words, numbers, strict=True))
    own.lemmas = {word: lemma for word, lemma in zip(words, lemmas, strict=False) if lemma}
    return True


class _HeadedLemma(str):
    """Under its heading a lemma may be spelt as a tag is, and shows that the row is whole."""


def _has_lemma(fields: Sequence[str], known: Collection[str]) -> bool:
    """`New York NNP` lacks a tab, and `Zorp NN VB` has two tags."""
    if len(fields) != 3:
        return False
    return isinstance(fields[2], _HeadedLemma) or (
        fields[1] in known and (fields[2] not in known or fields[2] == fields[0])
    )


def _rows(lines: Mapping[int, str], known: Collection[str]) -> list[Row]:
    """With white space between columns, or as a spreadsheet saves them if more rows fit so."""

    def fit(rows: list[Row]) -> tuple[int, int, int]:
        tags = [fields[1] for _, fields in rows if len(fields) == 2 or _has_lemma(fields, known)]
        return sum(tag in known for tag in tags), len(tags), sum(len(x) > 1 for _, x in rows)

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
        if fit(rows) > fit(best) or (is_odd and fit(rows) == fit(best) >= (0, 1, 0)):
            best, is_odd = rows, False
            if fit(best)[0] == len(best):
                break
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
        if (len(fields) == 2 or _has_lemma(fields, known)) and fields[1] in known:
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
    lemmas = [each for each in header if plain_heading(each) in ("lemma", "lemmas")]
    columns += [under(lemmas[0]) if lemmas else [""] * len(rows)]
    if written_columns(header):
        from fst_tagger.formats.readers.written_table import Unguarding

        unguard = Unguarding([cell for each in columns for cell in each])
        columns = [list(map(unguard, each)) for each in columns]
    found: list[Row] = []
    for (number, row), *pair, lemma in zip(rows, *columns, strict=True):
        fields, extra = list(filter(None, pair)), list(filter(None, row[len(header) :]))
        if extra:  # a cell under no heading shows that the columns have shifted
            fields = [*fields, *extra, ""]
        elif len(fields) == 2 and lemma not in ("", "_"):
            fields.append(_HeadedLemma(lemma))
        found.append((number, fields or row[:1]))
    return found


def _fields(line: str, known: Collection[str]) -> Sequence[str]:
    """Less any comment. `#` is a word and a tag too, and so are hashtags words and lemmas."""
    word, tab, rest = line.partition("\t")
    if rest in known and word.strip(" #") == word != "":
        return word, rest  # the usual term
    fields = split_fields(line)
    if not fields or not fields[0].strip("#"):
        return fields if len(fields) == 2 and fields[1] in known else ()
    word, tab, rest = line.strip(" \t").partition("\t")
    if has_tab := tab and not rest.lstrip(" \t").startswith("# "):
        fields = [word.rstrip(" "), *split_fields(rest)]
    if len(fields) > 2 and "#" in line:
        first = 2 + (fields[0][0] == "#" and fields[2] != "#")
        fields = fields[
            : next((i for i, x in enumerate(fields) if i >= first and x[0] == "#"), None)
        ]
    if has_tab and len(fields) > 3 and (lemma := " ".join(fields[2:])) in rest:
        return fields if set(fields[2:]) <= set(known) else (*fields[:2], lemma)
    return fields


def _unknown_tag(word: str, tag: str, known: Collection[str]) -> str:
    from difflib import get_close_matches

    by_capitals = {name.upper(): name for name in sorted(known)}
    close = [by_capitals[name] for name in get_close_matches(tag[:99].upper(), by_capitals)]
    hint = f"is it {' or '.join(close)}? " if close else ""
    cause = f"the model has no tag `{tag:.60}` for `{word:.60}`"
    return f"{cause}; {hint}`fst-tagger info MODEL --tags` lists its tags"
