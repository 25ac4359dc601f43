"""Open a model, with what the user adds to it. The compiler is imported only for own rules."""

from __future__ import annotations

from fst_tagger.models import loading
from fst_tagger.models.loading import DEFAULT_MODEL

TYPE_CHECKING = False
if TYPE_CHECKING:
    import os
    from collections.abc import Mapping

    from fst_tagger.grammar.model import Grammar
    from fst_tagger.pipeline.tagger import Tagger


def load(
    model: str | os.PathLike[str] = DEFAULT_MODEL,
    *,
    runtime: str | None = None,
    words: Mapping[str, str | tuple[str, str]] | str | os.PathLike[str] | None = None,
    keep_hyphens: bool = False,
    rules: Grammar | str | os.PathLike[str] | None = None,
) -> Tagger:
    """Open a bundled model or a `.fst` artifact, or a grammar for the reference tagger to run.

    `runtime` forces "c" or "python" for an artifact. `words` is a dict, or a file of lines, that
    gives the user's own words and terms a tag, or a tag and a lemma. With `keep_hyphens`, raw text
    is never split at a hyphen.
    `rules` is a file of the user's own rules, which run after the model's. They are compiled at
    once, which needs the `train` extra.

    >>> fst_tagger.load("en-upos").tags(["It", "works"])
    ['PRON', 'VERB']
    >>> tagger = fst_tagger.load("en", words={"Zorp": "NNP"}, rules="my.rules")
    """
    if rules is None:
        return loading.load(model, runtime=runtime, words=words, keep_hyphens=keep_hyphens)
    from fst_tagger.compiler.own_rules import with_own_rules

    tagger = with_own_rules(loading.load(model, runtime=runtime), rules)
    return loading.customized(tagger, words, keep_hyphens)
