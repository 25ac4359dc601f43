"""What people and data hubs call the columns of a corpus."""

from __future__ import annotations

import re
from collections.abc import Iterable

from fst_tagger.formats.readers.detection import TOKEN_KEYS

UNIVERSAL_TAGS = frozenset(
    "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split()
)
CHUNK_LABEL = re.compile(r"O|[BIESLU]-.+")
# Each list is in the order of preference: beside `POS`, a column `Tag` holds named entities.
_WORDS = [*TOKEN_KEYS, *"wordform tokentext wordtext surface term text wort mot palabra".split()]
_ANY_TAGS = "pos postag partofspeech partsofspeech goldpos tag goldtag label wordclass".split()
_UPOS = "upos upostag universalpos universaltag cpostag".split()
_XPOS = "xpos xpostag ptb ptbtag penn penntag".split()
_TAGS = {
    "upos": [*_UPOS, *_ANY_TAGS, *_XPOS],
    "xpos": [*_XPOS, *_ANY_TAGS, *_UPOS],
    "chunk": "chunk chunktag chunklabel iob bio".split(),
}
_SENTENCE = re.compile(r"(s|sent|sentence|satz|phrase|utterance)(id|idx|index|n|no|nr|num|number)?")


def plain_heading(text: str) -> str:
    """`Sentence #` gives `sentence`, and `POS_tags` gives `postags`."""
    return "".join(filter(str.isalnum, text.lower()))


def word_headings(headings: Iterable[str]) -> list[str]:
    """Those that may stand over the words, the likeliest first."""
    return _among(headings, _WORDS)


def tag_headings(headings: Iterable[str], column: str) -> list[str]:
    return _among(headings, _TAGS.get(column, [column]))


def is_sentence_heading(heading: str) -> bool:
    return bool(_SENTENCE.fullmatch(plain_heading(heading)))


def _among(headings: Iterable[str], names: list[str]) -> list[str]:
    plain = {plain_heading(heading): heading for heading in reversed(list(headings))}
    return [plain[each] for name in names for each in (name, f"{name}s") if each in plain]
