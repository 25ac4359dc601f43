"""An *analysis* is a tag and its features as one name, which is how feature rules see a token.

    NNS/Number=Plur          NNS/NOUN|Number=Plur          CC/CCONJ          CC/_

A first item that has no `=` is the word's tag in CoNLL-U's other column.
"""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

NO_FEATURES = "_"


class Meaning(NamedTuple):
    """What an analysis puts in a token's columns. Without a mark, it has "" for the lemma."""

    other_tag: str
    features: str
    lemma: str


def analysis_of(tag: str, features: str) -> str:
    return f"{tag}/{features}"


def tag_of(analysis: str) -> str:
    return analysis.rpartition("/")[0]


def items_of(analysis: str) -> list[str]:
    return analysis.rpartition("/")[2].split("|")


def name_of(item: str) -> str:
    """With its `=`, so that a tag has no feature's name."""
    return "".join(item.partition("=")[:2])


def is_absence(item: str) -> bool:
    """`Gender=` stands for having no gender."""
    return len(item) > 1 and item.find("=") == len(item) - 1


def with_features(analysis: str, items: Collection[str]) -> str:
    """These replace any of the same name. If that changes anything, features get UD's order."""
    names, old = set(map(name_of, items)), set(items_of(analysis)) - {NO_FEATURES}
    new = {x for x in old if name_of(x) not in names} | {x for x in items if not is_absence(x)}
    if new == old:
        return analysis
    other_tag = columns_of(analysis)[0]
    ordered = sorted(new, key=lambda item: (item != other_tag, item.lower(), item))
    return analysis_of(tag_of(analysis), "|".join(ordered) or NO_FEATURES)


def columns_of(analysis: str) -> tuple[str, str]:
    """The tag of the other column or "", and what belongs in the FEATS column."""
    features = analysis.rpartition("/")[2]
    first, _, rest = features.partition("|")
    if "=" in first or first == NO_FEATURES:
        return "", features
    return first, rest or NO_FEATURES
