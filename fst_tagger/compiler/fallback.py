"""Store each key of case fallback once.

Most keys of `bases` are words of the lexicon too, and words of one kind nearly always have one
base. So `The` finds `the` among the words, and its kind gives the base. `bases` keeps the rest:
`paris`, which is listed only as `Paris`, and the words whose base is not that of their kind.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping

from fst_tagger.artifact.image import Fallback


def share_keys(
    bases: Mapping[str, int], words: Mapping[str, int], kinds: int, lowercase: Callable[[str], str]
) -> tuple[dict[str, int], Fallback]:
    """`words` has each word's kind. Base 0 says that case fallback does not find a word."""
    found = {word: bases.get(word, 0) for word in words if word == lowercase(word)}
    votes: dict[int, Counter[int]] = defaultdict(Counter)
    for word, base in found.items():
        votes[words[word]][base] += 1
    by_kind = [votes[kind].most_common(1)[0][0] if kind in votes else 0 for kind in range(kinds)]
    rest = {word: base for word, base in bases.items() if word not in found}
    rest |= {word: base for word, base in found.items() if base != by_kind[words[word]]}
    return rest, Fallback(by_kind)
