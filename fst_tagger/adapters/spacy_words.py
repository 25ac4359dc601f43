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


def unpacked(words: list[str]) -> dict[str, str]:
    pairs = (each.partition("/") for each in words)
    return {unquote(word): unquote(tag) for word, _, tag in pairs}


def _needs_packing(words: object) -> bool:
    texts = [*words, *words.values()] if isinstance(words, dict) else []
    return all(isinstance(x, str) for x in texts) and not all(map(str.isalpha, texts))


def _packed(words: dict[str, str]) -> list[str]:
    return [f"{quote(word, safe='')}/{quote(tag, safe='')}" for word, tag in words.items()]
