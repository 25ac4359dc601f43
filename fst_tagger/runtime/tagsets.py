"""What a model's tags mean, if they are those of a set in tagsets.json."""

from __future__ import annotations

import json
import os
from collections.abc import Sequence
from typing import TypedDict

# Other sets have an NN or a VB too, so a few shared names prove nothing.
_FEWEST_SHARED, _LEAST_SHARE = 3, 0.75


class Description(TypedDict):
    meaning: str | None
    examples: list[str]


def read_tagsets() -> dict[str, dict[str, Description]]:
    with open(os.path.join(os.path.dirname(__file__), "tagsets.json"), encoding="utf-8") as file:
        return dict(json.load(file))


def describe_tags(tags: Sequence[str]) -> dict[str, Description]:
    single = {tag for tag in tags if "|" not in tag}  # the treebank's JJ|NN stands for either
    least = max(_FEWEST_SHARED, _LEAST_SHARE * len(single))
    fitting = (each for each in read_tagsets().values() if len(single & each.keys()) >= least)
    known = next(fitting, {})
    return {tag: known.get(tag, {"meaning": None, "examples": []}) for tag in tags}
