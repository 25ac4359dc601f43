"""Stand-ins for NLTK's functions that split and tag text. They need no NLTK, and import cheaply."""

from __future__ import annotations

from fst_tagger.errors import TaggerError
from fst_tagger.models.loading import load

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from fst_tagger.pipeline.tagger import Tagger
    from fst_tagger.runtime.token import Token

# The tagset of Petrov, Das and McDonald (2012), where every other tag is X. HYPH and NFP are newer
# than it. They count as punctuation, since that is what NLTK's own tagger makes of such tokens.
_PENN_TAGS = {
    "ADJ": "JJ JJR JJS",
    "ADP": "IN",
    "ADV": "RB RBR RBS WRB",
    "CONJ": "CC",
    "DET": "DT EX PDT WDT",
    "NOUN": "NN NNP NNPS NNS",
    "NUM": "CD",
    "PRON": "PRP PRP$ WP WP$",
    "PRT": "POS RP TO",
    "VERB": "MD VB VBD VBG VBN VBP VBZ",
    ".": "# $ '' `` , . : -LRB- -RRB- HYPH NFP",
}
_UNIVERSAL = {tag: coarse for coarse, tags in _PENN_TAGS.items() for tag in tags.split()}
# The model learned the web treebank's tags for these, and NLTK's the older ones of newspaper text.
_AS_NLTK = {";": ":", "--": ":", "#": "#"}
_MARKS = frozenset(_AS_NLTK)
# What may follow a sentence's last full stop, and what a full stop never clings to.
_CLOSERS = "])}>\"'\u00bb\u201d\u2019 "
_PARTED = _CLOSERS + "[({<;@#$%&?!*"
_english: Tagger | None = None


class _LanguageError(TaggerError, NotImplementedError):
    """Code that was written for NLTK expects the latter."""


def pos_tag(
    tokens: Iterable[str], tagset: str | None = None, lang: str = "eng"
) -> list[tuple[str, str]]:
    """Pair one sentence's tokens with their Penn tags, or with NLTK's "universal" ones.

    >>> fst_tagger.pos_tag(["It", "works"])
    [('It', 'PRP'), ('works', 'VBZ')]
    """
    pairs = _as_nltk(_tagger(tagset, lang).tag(tokens), tokens)
    return _universal(pairs) if tagset else pairs


def pos_tag_sents(
    sentences: Iterable[Iterable[str]], tagset: str | None = None, lang: str = "eng"
) -> list[list[tuple[str, str]]]:
    """What `pos_tag` returns, for each sentence.

    >>> fst_tagger.pos_tag_sents([["It", "works"]], tagset="universal")
    [[('It', 'PRON'), ('works', 'VERB')]]
    """
    tagger = _tagger(tagset, lang)
    if type(sentences) is list:
        tagged = list(map(_as_nltk, tagger.tag_sents(sentences), sentences))
    else:  # a generator may fill one list again for each sentence
        tagged = [_as_nltk(pairs, ()) for pairs in tagger.tag_sents(sentences)]
    return list(map(_universal, tagged)) if tagset else tagged


def word_tokenize(text: str, language: str = "english", preserve_line: bool = False) -> list[str]:
    """The tokens of raw text, as the English models expect them, and spelt as in the text.

    With `preserve_line` the text is one sentence, so only its last full stop leaves its word.

    >>> fst_tagger.word_tokenize("Don't go.")
    ['Do', "n't", 'go', '.']
    """
    tokens = [token for sentence in _sentences(text, language) for token in sentence]
    return _as_one_sentence(text, tokens) if preserve_line else [token.text for token in tokens]


def _as_one_sentence(text: str, tokens: list[Token]) -> list[str]:
    last_word_end = len(text.rstrip().rstrip(_CLOSERS))
    words: list[str] = []
    end = -1
    for token in tokens:
        is_inner_stop = token.text == "." and token.start == end and token.end < last_word_end
        if is_inner_stop and words[-1][-1] not in _PARTED:
            words[-1] += "."
        else:
            words.append(token.text)
        end = token.end
    return words


def sent_tokenize(text: str, language: str = "english") -> list[str]:
    """The sentences of raw text, each as it stands there.

    >>> fst_tagger.sent_tokenize("Dr. Lee left. We stayed.")
    ['Dr. Lee left.', 'We stayed.']
    """
    return [text[each[0].start : each[-1].end] for each in _sentences(text, language)]


def _sentences(text: str, language: str) -> list[list[Token]]:
    if language != "english":
        remedy = "split the text with a tokenizer for that language"
        raise _LanguageError(f"the splitter knows only 'english', not {language!r}; {remedy}")
    return _tagger(None, "eng").tag_text(text)


def _tagger(tagset: str | None, lang: str) -> Tagger:
    global _english
    if lang != "eng":
        remedy = "train a model for it, and use fst_tagger.load(path).tag"
        raise _LanguageError(f"pos_tag has a model for lang='eng' only, not {lang!r}; {remedy}")
    if tagset and tagset != "universal":
        raise TaggerError(f"there is no tagset {tagset!r}; use 'universal', or None for Penn tags")
    if _english is None:
        _english = load("en-ptb")
    return _english


def _as_nltk(pairs: list[tuple[str, str]], tokens: Iterable[str]) -> list[tuple[str, str]]:
    """A list of tokens is quicker to search than the pairs, but an iterator is used up by now."""
    if type(tokens) is list and _MARKS.isdisjoint(tokens):
        return pairs
    return [(word, _AS_NLTK.get(word, tag)) for word, tag in pairs]


def _universal(pairs: list[tuple[str, str]]) -> list[tuple[str, str]]:
    return [(word, _UNIVERSAL.get(tag, "X")) for word, tag in pairs]
