"""Read what the tagger CLAWS writes, other than word_TAG: its vertical layout, and its markup.

0000003 002 ------------            <s n="1">
0000003 010 Dogs    93 NN2          <w c5="NN2">Dogs </w>
0000003 020 bark    93 [VV0/90]     <w id="1.2" pos="VV0">bark</w>
"""

from __future__ import annotations

import html
import re
from collections.abc import Iterator

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import split_fields
from fst_tagger.formats.readers.marked import TaggedWords, sentences_of
from fst_tagger.formats.readers.markup import markup_name
from fst_tagger.formats.sentence import Lines, Sentence

_ELEMENT = re.compile(r"</?s[ >]|<[wc] ([^<>]*+)>([^<]*+)")
_ATTRIBUTE = re.compile(r"""(?<![\w:])([\w:]++)=(?:"([^"]*+)"|'([^']*+)'|(\S++))""")
# Beside `c5`, the British National Corpus has coarse tags in `pos`.
_TAG_KEYS = "c5", "c7", "pos", "tag", "type"


def read_claws(lines: Lines, name: str) -> Iterator[Sentence]:
    return sentences_of(_rows(lines, name), name)


def read_word_elements(lines: Lines, name: str) -> Iterator[Sentence]:
    return sentences_of(_elements(lines, name), name)


def _rows(lines: Lines, name: str) -> TaggedWords:
    """The likeliest tag comes first, after any marks of a split word and a code of two digits."""
    for number, text in lines:
        fields = split_fields(text)
        if not fields or markup_name(text):
            continue
        if len(fields) == 3 and fields[2].startswith("-----"):
            yield None
            continue
        at = next((at for at in range(3, len(fields) - 1) if _is_code(fields[at])), None)
        if at is None:
            cause = "expected a row of CLAWS, such as `0000003 010 Dogs 93 NN2`"
            raise TaggerError(f"{cause}; mend the line, or take it out", name, number)
        tag = fields[at + 1]
        if len(tag) > 1:
            tag = tag.removeprefix("[").partition("/")[0].rstrip("]@%") or tag
        if tag != "NULL":  # markup
            yield fields[2], tag, number


def _is_code(field: str) -> bool:
    return len(field) == 2 and field.isdigit()


def _elements(lines: Lines, name: str) -> TaggedWords:
    sentence = ""
    for number, text in lines:
        for found in _ELEMENT.finditer(text):
            if found[1] is None:
                yield None
                continue
            named = {key: "".join(value) for key, *value in _ATTRIBUTE.findall(found[1])}
            tag = next((named[key] for key in _TAG_KEYS if key in named), "" if named else found[1])
            word = " ".join(split_fields(html.unescape(found[2])))
            if not word or len(tag.split()) != 1:
                cause = f"`{found[0][:80]}` has no {'tag' if word else 'word'}"
                raise TaggerError(f'{cause}; write each as <w pos="TAG">word</w>', name, number)
            # The ID 2.1 is that of the second sentence's first word.
            if sentence != (sentence := named.get("id", "").rpartition(".")[0]):
                yield None
            yield word, html.unescape(tag.strip()), number
