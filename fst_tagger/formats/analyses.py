"""An *analysis* is a tag and its features as one name, which is how feature rules see a token.

    NNS/Number=Plur          NNS/NOUN|Number=Plur          CC/CCONJ          CC/_

A first item that has no `=` is the word's tag in CoNLL-U's other column.
"""

from __future__ import annotations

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


def columns_of(analysis: str) -> tuple[str, str]:
    """The tag of the other column or "", and what belongs in the FEATS column."""
    features = analysis.rpartition("/")[2]
    first, _, rest = features.partition("|")
    if "=" in first or first == NO_FEATURES:
        return "", features
    return first, rest or NO_FEATURES
