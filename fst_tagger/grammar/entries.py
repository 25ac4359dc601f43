"""One entry of the lexicon to and from one line of text: `close JJ VB 21% RB 14% NN`."""

from __future__ import annotations

import re

from fst_tagger.formats.files.decoding import split_fields
from fst_tagger.grammar.fields import Line, quote
from fst_tagger.grammar.model import Entry

_KEYWORDS = frozenset("*")
_SHARE = re.compile("[0-9.,]+%")
_PERCENTAGES = {f"{number}%": number for number in range(101)}


def parse_entry(text: str, path: str, number: int, has_shares: bool) -> tuple[str, Entry] | None:
    """The word and its entry, unless the line is blank or a comment."""
    fields = split_fields(text)
    is_open = fields[-1:] == ["*"]
    # Nearly every line is plain, and a lexicon has many.
    if len(fields) < 2 + is_open or '"' in text or "#" in text or (has_shares and "%" in text):
        line = Line(text, path, number)
        return _parse_line(line, has_shares) if line.fields else None
    return fields[0], Entry(tuple(fields[1 : len(fields) - is_open]), is_open)


def _parse_line(line: Line, has_shares: bool) -> tuple[str, Entry]:
    is_open = line.fields[-1][:2] == ("*", False)
    if len(line.fields) < 2 + is_open:
        line.fail("a lexicon line is a word and then its tags, start tag first")
    tags: list[str] = []
    shares: dict[str, int] = {}
    for text, quoted, column in line.fields[1 : len(line.fields) - is_open]:
        if quoted or not (has_shares and _SHARE.fullmatch(text)):
            tags.append(text)
        elif text not in _PERCENTAGES:
            line.fail_at(column, "a share is a whole number from 0% to 100%")
        elif not tags or tags[-1] == tags[0] or tags[-1] in shares:
            line.fail_at(column, "a share follows a tag other than the start tag, once")
        else:
            shares[tags[-1]] = _PERCENTAGES[text]
    return line.fields[0].text, Entry(tuple(tags), is_open, tuple(shares.items()))


def format_entry(word: str, entry: Entry, has_shares: bool = False) -> str:
    fields, shares = [quote_word(word)], dict(entry.shares)
    for tag in entry.tags:
        fields.append(f'"{tag}"' if has_shares and _SHARE.fullmatch(tag) else quote_word(tag))
        if tag in shares:
            fields.append(f"{shares.pop(tag)}%")
    return " ".join(fields) + (" *" if entry.open else "")


def quote_word(word: str) -> str:
    return quote(word, _KEYWORDS)
