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

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.saving import write_files
from fst_tagger.models.loading import DEFAULT_MODEL, load
from fst_tagger.runtime.annotating import column_names, more_columns
from fst_tagger.runtime.image_file import read_image
from fst_tagger.runtime.own_words import own_words_of
from fst_tagger.runtime.tagger import Tagger, core_of, open_image

_MODEL_FILE, _WORDS_FILE = "model.fst", "words.json"
# What spaCy's own pipelines give to a token of white space.
_SPACE_TAGS = {"tag": "_SP", "pos": "SPACE"}
_ATTRIBUTES = {"lemma": "lemma", "upos": "pos", "xpos": "tag", "feats": "morph"}


@Language.factory(
    "fst_tagger",
    default_config={"model": DEFAULT_MODEL, "attribute": None, "words": None},
    assigns=["token.tag"],
)
def make_component(
    nlp: Language,
    name: str,
    model: str,
    attribute: str | None,
    words: str | dict[str, str] | None = None,
) -> Component:
    component = Component(model, attribute, words)
    # spaCy keeps `assigns` by factory, and `add_pipe` takes the factory's record just after this
    # call. A new record each time lets every component declare its own attribute.
    record = replace(Language.get_factory_meta("fst_tagger"), assigns=component.assigns)
    Language.set_factory_meta("fst_tagger", record)
    return component


class Component:
    """Sets `tag_` or `pos_`, and `lemma_` and `morph` if the model has those.

    It is saved with its whole model, and with its own words.
    """

    _words: str | dict[str, str] | None = None  # a pickle of an earlier release has none

    def __init__(
        self, model: str, attribute: str | None, words: str | dict[str, str] | None = None
    ) -> None:
        if attribute is not None and attribute not in _SPACE_TAGS:
            remedy = "use 'tag' or 'pos', or leave it out to follow the model"
            raise TaggerError(f"fst_tagger cannot set the attribute {attribute!r}; {remedy}")
        self._model, self._attribute, self._words = model, attribute, words
        self._tagger: Tagger | None = None
        self.assigns = [f"token.{attribute or 'tag'}"]
        # spaCy builds a saved pipeline from its config before it hands over the saved model. The
        # file that the config names may be gone by then, so only its use is an error.
        with suppress(TaggerError):
            self.tagger = load(model, words=words)

    @property
    def tagger(self) -> Tagger:
        if self._tagger is None:
            self._tagger = self.tagger = load(self._model, words=self._words)
        return self._tagger

    @tagger.setter
    def tagger(self, tagger: Tagger) -> None:
        self._tagger = tagger
        # In place, as spaCy holds the list. A pickle of an earlier release has none.
        getattr(self, "assigns", [])[:] = [f"token.{name}" for name in self._attributes()]

    @property
    def attribute(self) -> str:
        return self._attribute or ("pos" if self.tagger.column == "upos" else "tag")

    def _attributes(self) -> list[str]:
        columns = filter(self._sets, column_names(core_of(self.tagger)))
        return [self.attribute, *(_ATTRIBUTES[column] for column in columns)]

    def _sets(self, column: str) -> bool:
        """A user who names the attribute for the tags keeps the other one as it is."""
        return self._attribute is None or _ATTRIBUTES[column] not in _SPACE_TAGS

    def __call__(self, doc: Doc) -> Doc:
        tagger, attribute = self.tagger, self.attribute
        names = self._attributes()
        for sentence in doc.sents if doc.has_annotation("SENT_START") else [doc[:]]:
            words = []
            for token in sentence:
                if token.is_space:
                    for name in names:
                        _assign(token, name, _SPACE_TAGS.get(name, token.text * (name == "lemma")))
                else:
                    words.append(token)
            texts = [x.text for x in words]
            tags = tagger.tags(texts)
            for token, tag in zip(words, tags, strict=True):
                _assign(token, attribute, tag or "")
            for column, values in more_columns(core_of(tagger), texts, tags).items():
                if self._sets(column):
                    for token, value in zip(words, values, strict=True):
                        is_missing = value == "_" and column != "lemma"
                        _assign(token, _ATTRIBUTES[column], "" if is_missing else value)
        return doc

    def score(self, examples: Iterable[Example], **options: Any) -> dict[str, Any]:
        return Scorer.score_token_attr(examples, self.attribute, **options)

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
        return json.dumps(own.tags if own else {}).encode() + b"\n"

    def _restore(self, tagger: Tagger, words: bytes) -> None:
        core_of(tagger).customize(own_words_of(json.loads(words), tagger.tagset), False)
        self.tagger = tagger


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
