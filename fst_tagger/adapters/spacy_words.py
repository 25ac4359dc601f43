"""Carry a dict of own words through spaCy's config, which gives some keys a meaning of its own.

There `@foo` calls a function and `${x}` is a variable, and `a=b` or `#x` does not survive
config.cfg. spaCy reads the config before any factory sees it, and has no hook for that. So its
`create_pipe` is wrapped, to pack such a dict for our factory alone.
"""

from __future__ import annotations

from functools import wraps
from typing import Any
from urllib.parse import quote, unquote

from spacy.language import Language


def pack_words_of(factory: str) -> None:
    create_pipe = Language.create_pipe

    @wraps(create_pipe)
    def packing(nlp: Language, factory_name: str, *arguments: Any, **options: Any) -> Any:
        for key in ("config", "raw_config") if factory_name == factory else ():
            config = options.get(key)
            if isinstance(config, dict) and _needs_packing(config.get("words")):
                options[key] = {**config, "words": _packed(config["words"])}
        return create_pipe(nlp, factory_name, *arguments, **options)

    Language.create_pipe = packing  # type: ignore[method-assign, assignment]


def unpacked(words: list[str]) -> dict[str, Any]:
    entries = ([*map(unquote, each.split("/"))] for each in words)
    return {word: rest[0] if len(rest) == 1 else rest for word, *rest in entries}


def _fields(word: object, entry: object) -> list[Any]:
    """A word, its tag and any lemma."""
    return [word, *entry] if isinstance(entry, tuple | list) and len(entry) == 2 else [word, entry]


def _needs_packing(words: object) -> bool:
    entries = words.items() if isinstance(words, dict) else ()
    texts = [text for entry in entries for text in _fields(*entry)]
    return all(isinstance(x, str) for x in texts) and not all(map(str.isalpha, texts))


def _packed(words: dict[str, Any]) -> list[str]:
    return ["/".join(quote(x, safe="") for x in _fields(*entry)) for entry in words.items()]
