"""The ways to train, and which options go with each. Listing them needs no numpy."""

from __future__ import annotations

from fst_tagger.errors import TaggerError
from fst_tagger.learn.templates import TemplateSet, read_built_in

METHODS = "tbl", "hmm"


def choose_method(method: str | None, unsupervised: bool, has_lexicon: bool, has_more: bool) -> str:
    """The method that was asked for, or else the more accurate one.

    `has_more` says that there is a teacher, labelled text or a grammar to start from.
    """
    if method not in (None, *METHODS):
        raise TaggerError(f"there is no method `{method}`; choose {' or '.join(METHODS)}")
    if unsupervised and not has_lexicon:
        raise TaggerError("--unsupervised needs each word's possible tags; name them in --lexicon")
    if has_lexicon and not unsupervised:
        cause = "a tagged corpus gives its own lexicon"
        raise TaggerError(f"{cause}; leave out --lexicon, or add --unsupervised for untagged text")
    if has_more and (unsupervised or method == "hmm"):
        option = "--unsupervised" if unsupervised else "--method hmm"
        raise TaggerError(f"{option} takes no --raw, --teacher, --labelled or --from; leave it out")
    return method or ("hmm" if unsupervised else "tbl")


def labels_templates(unsupervised: bool) -> TemplateSet:
    """What `--templates default` stands for, where rules imitate a model's labels."""
    return read_built_in("unsupervised" if unsupervised else "hmm")
