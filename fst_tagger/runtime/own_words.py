"""The words to which a user gives a tag, from a file or a dict."""

from __future__ import annotations

import os

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import ENCODING_HINT, read_lines, split_fields

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Collection, Mapping, Sequence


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
    for number, line in read_lines(path):
        if not (fields := _fields(line, known)):
            continue
        if len(fields) != 2:
            cause = f"expected a word and one tag, as in `Zorp {min(known)}`, not `{line:.60}`"
            remedy = "; if the word has a space, put a tab after it" * (len(fields) > 2)
            raise TaggerError(cause + remedy, path, number)
        word, tag = fields
        if tag not in known:
            raise TaggerError(_unknown_tag(word, tag, known), path, number)
        if own.tags.setdefault(word, tag) != tag:
            cause = f"line {own.lines[word]} gives `{word:.60}` the tag {own.tags[word]}"
            raise TaggerError(f"{cause}, and an own word has one tag; keep one line", path, number)
        own.lines.setdefault(word, number)
    return own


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
