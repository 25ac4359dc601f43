"""The ways to train, and which options go with each. Listing them needs no numpy."""

from __future__ import annotations

from fst_tagger.errors import TaggerError

METHODS = "tbl", "hmm"


def choose_method(method: str | None, unsupervised: bool, has_lexicon: bool, distils: bool) -> str:
    """The method that was asked for, or else the more accurate one."""
    if method not in (None, *METHODS):
        raise TaggerError(f"there is no method `{method}`; choose {' or '.join(METHODS)}")
    if unsupervised and not has_lexicon:
        raise TaggerError("--unsupervised needs each word's possible tags; name them in --lexicon")
    if has_lexicon and not unsupervised:
        cause = "a tagged corpus gives its own lexicon"
        raise TaggerError(f"{cause}; leave out --lexicon, or add --unsupervised for untagged text")
    if distils and (unsupervised or method == "hmm"):
        option = "--unsupervised" if unsupervised else "--method hmm"
        raise TaggerError(f"{option} takes no --raw, --teacher or --labelled; leave those out")
    return method or ("hmm" if unsupervised else "tbl")


def default_templates(method: str, unsupervised: bool) -> str:
    """The built-in set that `--templates default` stands for."""
    return "unsupervised" if unsupervised else "hmm" if method == "hmm" else "default"
