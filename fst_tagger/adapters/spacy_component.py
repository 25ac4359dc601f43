"""The spaCy pipeline component `fst_tagger`. spaCy imports this module through an entry point."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, Self

from spacy.language import Language
from spacy.parts_of_speech import IDS as UNIVERSAL_TAGS
from spacy.scorer import Scorer
from spacy.tokens import Doc, Token
from spacy.training import Example
from spacy.vocab import Vocab

from fst_tagger.adapters.spacy_chunks import offer_noun_chunks, set_noun_chunks
from fst_tagger.adapters.spacy_multiwords import Words
from fst_tagger.adapters.spacy_words import pack_words_of, unpacked
from fst_tagger.errors import TaggerError
from fst_tagger.formats.batch import shown
from fst_tagger.formats.files.saving import write_files
from fst_tagger.formats.iob import chunks_of
from fst_tagger.loading import load
from fst_tagger.models.image_file import read_image
from fst_tagger.models.loading import DEFAULT_MODEL
from fst_tagger.pipeline import steps
from fst_tagger.pipeline.tagger import Tagger, core_of, open_image
from fst_tagger.runtime.own_words import own_words_of

_MODEL_FILE, _WORDS_FILE = "model.fst", "words.json"
# What spaCy's own pipelines give to a token of white space.
_SPACE_TAGS = {"tag": "_SP", "pos": "SPACE"}
_ATTRIBUTES = {"lemma": "lemma", "upos": "pos", "xpos": "tag", "feats": "morph"}

pack_words_of("fst_tagger")


@Language.factory(
    "fst_tagger",
    default_config={"model": DEFAULT_MODEL, "attribute": None, "words": None, "rules": None},
    assigns=["token.tag"],
    default_score_weights={"tag_acc": 1.0},
)
def make_component(
    nlp: Language,
    name: str,
    model: str,
    attribute: str | None,
    words: str | dict[str, Any] | list[str] | None = None,
    rules: str | None = None,
) -> Component:
    words = unpacked(words) if isinstance(words, list) else words
    component = Component(model, attribute, words, nlp.vocab, rules)
    # spaCy keeps these by factory, and `add_pipe` takes the factory's record just after this
    # call. A new record each time lets every component declare its own.
    record = replace(
        Language.get_factory_meta("fst_tagger"),
        assigns=component.assigns,
        scores=component.scores,
        default_score_weights=component.score_weights,
    )
    Language.set_factory_meta("fst_tagger", record)
    return component


class Component:
    """Sets `tag_` or `pos_`, and `lemma_`, `morph` and `noun_chunks` if the model has those.

    It is saved with its whole model, and with its own words and rules.
    """

    # A pickle of an earlier release has none of these.
    _rules: str | None = None
    _words: str | dict[str, Any] | None = None
    _vocab: Vocab | None = None

    def __init__(
        self,
        model: str,
        attribute: str | None,
        words: str | dict[str, Any] | None = None,
        vocab: Vocab | None = None,
        rules: str | None = None,
    ) -> None:
        if attribute is not None and attribute not in _SPACE_TAGS:
            remedy = "use 'tag' or 'pos', or leave it out to follow the model"
            raise TaggerError(f"fst_tagger cannot set the attribute {attribute!r}; {remedy}")
        self._model, self._attribute, self._words = model, attribute, words
        self._tagger: Tagger | None = None
        self._vocab, self._rules = vocab, rules
        self.assigns: list[str] = []
        self.scores: list[str] = []
        self.score_weights: dict[str, float | None] = {}
        self._declare([attribute or "tag"])
        # spaCy builds a saved pipeline from its config before it hands over the saved model. The
        # file that the config names may be gone by then, so only its use is an error.
        with suppress(TaggerError):
            self.tagger = load(model, words=words, rules=rules)

    @property
    def tagger(self) -> Tagger:
        if self._tagger is None:
            self._tagger = self.tagger = load(self._model, words=self._words, rules=self._rules)
        return self._tagger

    @tagger.setter
    def tagger(self, tagger: Tagger) -> None:
        self._tagger = tagger
        self._declare(self._attributes())
        if self._vocab is not None and _has_chunker(tagger):
            offer_noun_chunks(self._vocab)

    def _declare(self, attributes: list[str]) -> None:
        weights: dict[str, float | None] = {f"{name}_acc": 1.0 for name in attributes}
        weights |= {"morph_per_feat": None} if "morph" in attributes else {}
        # In place, as spaCy holds these. A pickle of an earlier release has none.
        getattr(self, "assigns", [])[:] = [f"token.{name}" for name in attributes]
        getattr(self, "scores", [])[:] = weights
        held = getattr(self, "score_weights", {})
        held.clear()
        held.update(weights)

    @property
    def labels(self) -> tuple[str, ...]:
        """The model's tags. spaCy asks for these even before it has handed over a saved model."""
        return tuple(self._tagger.tagset) if self._tagger else ()

    @property
    def attribute(self) -> str:
        return self._attribute or ("pos" if self.tagger.column == "upos" else "tag")

    def _attributes(self) -> list[str]:
        columns = filter(self._sets, steps.annotation_names(core_of(self.tagger)))
        return [self.attribute, *(_ATTRIBUTES[column] for column in columns)]

    def _sets(self, column: str) -> bool:
        """A user who names the attribute for the tags keeps the other one as it is."""
        return self._attribute is None or _ATTRIBUTES[column] not in _SPACE_TAGS

    def __call__(self, doc: Doc) -> Doc:
        tagger, names = self.tagger, self._attributes()
        phrases = []
        for sentence in doc.sents if doc.has_annotation("SENT_START") else [doc[:]]:
            tokens = []
            for token in sentence:
                if token.is_space:
                    for name in names:
                        _assign(token, name, _SPACE_TAGS.get(name, token.text * (name == "lemma")))
                else:
                    tokens.append(token)
            words = Words(core_of(tagger), sentence, tokens)
            tags, columns, labels = _analysed(tagger, words.texts)
            for token, tag in zip(tokens, words.by_token(names[0], tags), strict=True):
                _assign(token, names[0], tag or "")
            for column, values in columns.items():
                if self._sets(column):
                    joined = words.by_token(_ATTRIBUTES[column], values)
                    for token, value in zip(tokens, joined, strict=True):
                        is_missing = value == "_" and column != "lemma"
                        _assign(token, _ATTRIBUTES[column], "" if is_missing else value)
            chunks = (each for each in chunks_of(labels) if each.type == "NP")
            phrases += [
                doc[words.tokens[x.start].i : words.tokens[x.stop - 1].i + 1] for x in chunks
            ]
        if _has_chunker(tagger):
            set_noun_chunks(doc, phrases)
        return doc

    def score(self, examples: Iterable[Example], **options: Any) -> dict[str, Any]:
        examples, scores = list(examples), {}
        for name in self._attributes():
            if name == "morph":
                by_key: dict[str, Any] = options | {"getter": lambda token, _: token.morph.key}
                scores.update(Scorer.score_token_attr(examples, name, **by_key))
                scores.update(Scorer.score_token_attr_per_feat(examples, name, **by_key))
            else:
                scores.update(Scorer.score_token_attr(examples, name, **options))
        return scores

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        """The artifact, after a line of JSON if there are own words."""
        core = core_of(self.tagger)
        return (self._words_line() if core.own_words else b"") + core.artifact()

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> Self:
        words, image = data.split(b"\n", 1) if data.startswith(b"{") else (b"{}", data)
        self._restore(open_image(image), words)
        return self

    def to_disk(self, path: str | os.PathLike[str], *, exclude: Iterable[str] = ()) -> None:
        files = {_MODEL_FILE: core_of(self.tagger).artifact(), _WORDS_FILE: self._words_line()}
        write_files({os.path.join(path, name): data for name, data in files.items()})

    def from_disk(self, path: str | os.PathLike[str], *, exclude: Iterable[str] = ()) -> Self:
        saved, words = os.path.join(path, _MODEL_FILE), Path(path, _WORDS_FILE)
        tagger = open_image(read_image(saved), saved)
        self._restore(tagger, words.read_bytes() if words.exists() else b"{}")
        return self

    def _words_line(self) -> bytes:
        own = core_of(self.tagger).own_words
        return json.dumps(own.entries() if own else {}).encode() + b"\n"

    def _restore(self, tagger: Tagger, words: bytes) -> None:
        core_of(tagger).customize(own_words_of(json.loads(words), tagger.tagset), False)
        self.tagger = tagger


def _analysed(
    tagger: Tagger, words: list[str]
) -> tuple[list[str], dict[str, list[str]], list[str]]:
    """One sentence's tags, the model's other columns by name, and any chunker's labels."""
    core = core_of(tagger)
    later = steps.annotation_step(core) | steps.ADD_CHUNKS * _has_chunker(tagger)
    if not later:
        return tagger.tags(words), {}, []  # a tagger from NLTK may answer None
    columns = shown(steps.add_columns(core, [words], steps.ADD_TAGS | later)[0])
    return columns.pop("tag"), columns, columns.pop("chunk", [])


def _has_chunker(tagger: Tagger) -> bool:
    return core_of(tagger).has_part("chunker")


def _assign(token: Token, attribute: str, tag: str) -> None:
    if attribute == "tag":
        token.tag_ = tag
    elif attribute == "lemma":
        token.lemma_ = tag
    elif attribute == "morph":
        token.set_morph(tag)  # type: ignore[attr-defined]
    elif tag in UNIVERSAL_TAGS:
        token.pos_ = tag
    else:
        remedy = "set attribute to 'tag', or use a model such as en-upos"
        raise TaggerError(f"spaCy's pos_ holds only Universal POS tags, not {tag}; {remedy}")
