"""What a pattern can test of a word with one model, and the steps that work that out."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from fst_tagger.errors import GrammarError
from fst_tagger.formats.files.decoding import warn
from fst_tagger.formats.readers.headings import UNIVERSAL_TAGS
from fst_tagger.pipeline import steps
from fst_tagger.pipeline.search.values import Budget, Value
from fst_tagger.runtime.core import Core

ATTRIBUTES = "word", "lemma", "tag", "upos", "xpos", "feats", "chunk"
# What other tools call them.
_OTHER_NAMES = {"pos": "tag", "form": "word", "text": "word", "orth": "word", "morph": "feats"}
_LISTING = "`fst-tagger info MODEL --tags` lists its tags"


class Refusal(Exception):
    """A cause and a remedy, to which the parser adds the place."""


class Attributes:
    """Collects the `tests` of one pattern. Each is a column of the batch and a value."""

    def __init__(self, core: Core) -> None:
        self._core, self._budget = core, Budget()
        self._tags = core.engine.all_tag_names[1:]
        self._numbers: dict[tuple[str, str, bool], int] = {}
        self._annotations: list[str] | None = None
        self.tests: list[tuple[str, Value]] = []
        self.steps = 0

    def has(self, attribute: str) -> bool:
        core = self._core
        if attribute in ("word", "tag", core.tag_column):
            return True
        if attribute == "chunk":
            return core.is_chunker or (not core.bare and core.has_part("chunker"))
        if self._annotations is None:
            self._annotations = steps.annotation_names(core)
        return attribute in self._annotations

    def column(self, attribute: str) -> str:
        if attribute not in ATTRIBUTES:
            if attribute in self._tags or attribute in UNIVERSAL_TAGS:
                raise Refusal(f"a bare tag stands outside square brackets; write {attribute}")
            other = _OTHER_NAMES.get(attribute.lower())
            hint = f"is it {other}? " if other else _nearest(attribute, ATTRIBUTES)
            known = ", ".join(filter(self.has, ATTRIBUTES))
            raise Refusal(f"there is no attribute `{attribute:.40}`; {hint}choose {known}")
        if not self.has(attribute):
            raise Refusal(f"this model gives no `{attribute}`; use a model that does, such as `en`")
        return "tag" if attribute == self._core.tag_column else attribute

    def test(self, attribute: str, source: str, ignores_case: bool) -> int:
        """The test's number. One that is written twice is worked out once."""
        column = self.column(attribute)
        key = column, source, ignores_case
        if key not in self._numbers:
            try:
                value = Value(source, ignores_case, self._budget)
            except GrammarError as error:
                raise Refusal(_about_value(error.cause)) from None
            self._check(column, source, value)
            self._numbers[key] = len(self.tests)
            self.tests.append((column, value))
            if column not in ("word", "tag") and not self._core.bare:
                self.steps |= steps.ADD_CHUNKS if column == "chunk" else steps.ADD_ANNOTATIONS
        return self._numbers[key]

    def bare(self, name: str) -> list[int]:
        """The tests for a tag or a UPOS of this name. `SYM` is both."""
        is_tag = name in self._tags or self._core.bare  # a bare list's input may have any tag
        is_upos = name in UNIVERSAL_TAGS and not self._core.bare and self._core.column != "upos"
        found = ["tag"] * is_tag + ["upos"] * (is_upos and (not is_tag or self.has("upos")))
        if not found:
            known = {*self._tags, *(UNIVERSAL_TAGS if self.has("upos") else ())}
            remedy = f'for the word, write "{name:.40}" in quotes; {_LISTING}'
            raise Refusal(f"the model has no tag `{name:.40}`; {_nearest(name, known)}{remedy}")
        return [self.test(each, _literally(name), False) for each in found]

    def _check(self, column: str, source: str, value: Value) -> None:
        """A value that no word can have is a slip, and to find nothing would hide that."""
        if column == "tag" and "$" in source and source in self._tags:
            remedy = f'for that tag, write "{_literally(source)}"'
            warn(f'in "{source}", the $ stands for the end of the tag; {remedy}', None)
        if column in ("word", "lemma") and _is_phrase(source) and not self._core.own_words:
            remedy = 'give each word its own quotes, as in "sea" "wall"'
            warn(f'"{source:.40}" matches only one token that has a space in it; {remedy}', None)
        if column == "upos" and any(map(value.matches, UNIVERSAL_TAGS)):
            return
        known = self._known(column)
        if known is None or any(map(value.matches, known)):
            return
        if column == "feats":
            remedy = f'a value must match all of a word\'s features, as ".*{source:.40}.*" may'
            warn(f'no word has the feats "{source:.40}"; {remedy}', None)
            return
        names = sorted(known)
        remedy = _LISTING if column == "tag" else f"it has {' '.join(names[:20])}"
        cause = f'the model has no {column} that matches "{source:.40}"'
        raise Refusal(f"{cause}; {_nearest(source, names)}{remedy}")

    def _known(self, column: str) -> Collection[str] | None:
        """All the values of a column, if the model lists them."""
        core = self._core
        if core.bare or column in ("word", "lemma"):
            return None
        if column == "tag":
            return self._tags
        if column == "chunk":
            engine: Any = type(core.engine)
            chunker = (
                engine(core.part("chunker").artifact) if core.runtime == "c" else core.chunker()
            )
            return chunker.tag_names[1:]
        if (part := core.part("annotations")) is None:
            return UNIVERSAL_TAGS if column == "upos" else None
        numbers = set(part.analyses[2 if column == "feats" else 1 :: 3])
        texts = (bytes(part.text[part.starts[x] : part.starts[x + 1]]) for x in numbers)
        return {text.decode(errors="replace") or "_" for text in texts}


def _literally(tag: str) -> str:
    return tag.replace("$", r"\$")


def _is_phrase(source: str) -> bool:
    return " " in source and source.replace(" ", "").isalpha()


def _nearest(name: str, known: Collection[str]) -> str:
    from difflib import get_close_matches

    by_capitals = {each.upper(): each for each in sorted(known)}
    wanted = name[:99].upper()
    close = get_close_matches(wanted, by_capitals) or list(filter(wanted.startswith, by_capitals))
    close = close or get_close_matches(wanted, by_capitals, cutoff=0.4)
    return f"is it {' or '.join(by_capitals[x] for x in close)}? " if close else ""


def _about_value(cause: str) -> str:
    _, is_faulty, reason = cause.rpartition(" cannot be compiled: ")
    if not is_faulty:
        return cause
    hint = r', and put \ before a mark that stands for itself, as in "\?"'
    return f"a value is a regular expression, and {reason}{hint * ('cannot read' in reason)}"
