"""Hand a model to pynini, to be composed with the user's own transducers."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING

from fst_tagger.exporters.export import as_compiled, refuse_own_rules
from fst_tagger.extras import needing_extras
from fst_tagger.grammar.model import Grammar
from fst_tagger.limits import DEFAULT_STATES
from fst_tagger.pipeline.tagger import Tagger
from fst_tagger.progress import Progress, silent
from fst_tagger.runtime.engine import as_words

if TYPE_CHECKING:
    import pynini


def to_pynini(
    model: Tagger | Grammar | str | os.PathLike[str],
    *,
    tags: Iterable[str] = (),
    words: Iterable[str] | None = None,
    max_states: int = DEFAULT_STATES,
    progress: Progress = silent,
) -> pynini.Fst:
    """The transducer that `export` writes, as a mutable `pynini.Fst` with both symbol tables.

    A bare rule list reads tags, and passes the further `tags` through. A model with a lexicon
    reads the `words` that you list, or else the symbols of its word table. For tags and
    words it writes plain tags if that fits `max_states`, and otherwise tags with patches.
    Raises BudgetError if the model can only be several transducers.

    >>> transducer = fst_tagger.to_pynini("my.rules")
    """
    with needing_extras("to_pynini"):
        import pynini

        from fst_tagger.exporters.arc_list import to_binary
        from fst_tagger.exporters.openfst import one_transducer
    tags, words = as_words(tags), None if words is None else as_words(words)
    tagger = as_compiled(model, max_states, progress)
    refuse_own_rules(tagger)
    data = to_binary(one_transducer(tagger, max_states, tags, words, progress))
    return pynini.Fst.read_from_string(data)
