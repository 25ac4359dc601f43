"""What people and data hubs call the columns of a corpus."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence

UNIVERSAL_TAGS = frozenset(
    "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split()
)
# Each list is in the order of preference: beside `POS`, a column `Tag` holds named entities.
TOKEN_KEYS = "tokens", "words", "token", "word", "forms", "form"
_WORDS = [*TOKEN_KEYS, *"wordform tokentext wordtext surface term text wort mot palabra".split()]
_ANY_TAGS = "pos postag partofspeech partsofspeech goldpos tag goldtag label wordclass".split()
_UPOS = "upos upostag universalpos universaltag cpostag".split()
_XPOS = "xpos xpostag ptb ptbtag penn penntag".split()
_TAGS = {
    "upos": [*_UPOS, *_ANY_TAGS, *_XPOS],
    "xpos": [*_XPOS, *_ANY_TAGS, *_UPOS],
    "chunk": "chunk chunktag chunklabel iob bio".split(),
}
_SENTENCES = "s sent sentence satz phrase utterance".split()
_DOCUMENTS = "doc document file filename record article chapter paragraph par para".split()
_WRITTEN = "token", "tag", "lemma", "upos", "feats", "chunk"
_NUMBERS = "", *"id idx index n no nr num number".split()


def is_label(text: str) -> bool:
    """Besides B and I, some corpora mark a chunk's last word (E, L) and its only one (S, U)."""
    return text == "O" or (len(text) > 2 and text[1] == "-" and text[0] in "BIESLU")


def plain_heading(text: str) -> str:
    """`Sentence #` gives `sentence`, and `POS_tags` gives `postags`."""
    return "".join(filter(str.isalnum, text.lower()))


def word_headings(headings: Iterable[str]) -> list[str]:
    """Those that may stand over the words, the likeliest first."""
    return _among(headings, _WORDS)


def tag_headings(headings: Iterable[str], column: str) -> list[str]:
    return _among(headings, _TAGS.get(column, [column]))


def is_sentence_heading(heading: str) -> bool:
    return _numbers(heading, _SENTENCES)


def is_document_heading(heading: str) -> bool:
    return _numbers(heading, _DOCUMENTS)


def is_number_heading(heading: str) -> bool:
    return _numbers(heading, [*_SENTENCES, *_DOCUMENTS, "position", ""])


def is_header(row: Sequence[str]) -> bool:
    """It names the words, and their tags or sentences. `word S` is a word with a short tag."""
    if not word_headings(row):
        return bool(written_columns(row))
    sentences = [each for each in row if is_sentence_heading(each)]
    if any(len(each) > 4 or (len(row) > 2 and not each.isupper()) for each in sentences):
        return True
    return bool(tag_headings(row, "xpos") or tag_headings(row, "chunk") or written_columns(row))


def written_columns(header: Sequence[str]) -> dict[str, int]:
    """Where the columns are that `tag --field` adds, if it may have written this header.

    They follow the user's own, and one whose name was taken has a prefix, as in `body_tag`.
    """
    names = [cell.strip().lower().rpartition("_")[2] for cell in header]
    pairs = [names[at : at + 2] for at in range(len(names))]
    starts = [at for at, pair in enumerate(pairs) if pair in (["token", "tag"], ["token", "upos"])]
    if not starts:
        plain = [cell.strip().lower() for cell in header]
        is_reordered = {"record", "sentence", "token", "tag"} <= set(plain)
        kept = ("record", "sentence", *_WRITTEN) if is_reordered else ()
        return {name: plain.index(name) for name in kept if name in plain}
    token = starts[-1]
    columns = {name: names.index(name, token) for name in _WRITTEN if name in names[token:]}
    if numbers := [at for at in range(token) if pairs[at] == ["record", "sentence"]]:
        columns |= {"record": numbers[-1], "sentence": numbers[-1] + 1}
    return columns


def _numbers(heading: str, things: list[str]) -> bool:
    plain = plain_heading(heading)
    return any(plain.startswith(each) and plain[len(each) :] in _NUMBERS for each in things)


def _among(headings: Iterable[str], names: list[str]) -> list[str]:
    plain = {plain_heading(heading): heading for heading in reversed(list(headings))}
    return [plain[each] for name in names for each in (name, f"{name}s") if each in plain]
