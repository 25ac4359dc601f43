"""Give an open model the user's own rules. Only those are compiled, so it takes a moment."""

from __future__ import annotations

from collections.abc import Callable

from fst_tagger.artifact.image import OwnRules
from fst_tagger.artifact.own_rules import replacing_own_rules
from fst_tagger.errors import BudgetError, TaggerError
from fst_tagger.extras import needing_extras
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.own_rules import (
    HAS_OWN_RULES,
    TAKES_NO_OWN_RULES,
    OwnRulesSource,
    followed_by,
    read_own_rules,
    stored_source,
)
from fst_tagger.models.image_file import new_image
from fst_tagger.models.loading import name_of
from fst_tagger.models.reference_engine import ReferenceEngine, reference_tagger
from fst_tagger.pipeline.tagger import Tagger, core_of, open_image

# A longer list gets more stages. That costs a little for each token, and saves a long wait.
_QUICK_STATES, _QUICK_CELLS = 2500, 1_000_000


def _quickly(own: Grammar) -> bytes:
    from fst_tagger.compiler.build import build_image

    try:
        return build_image(own, _QUICK_STATES, max_cells=_QUICK_CELLS)
    except BudgetError:  # one rule may need more
        return build_image(own)


def with_own_rules(
    model: Tagger, rules: OwnRulesSource, build: Callable[[Grammar], bytes] = _quickly
) -> Tagger:
    """A new tagger, without any own words of the old one. A grammar is not compiled."""
    old = core_of(model)
    if old.bare or old.has_part("own_rules"):
        raise TaggerError(TAKES_NO_OWN_RULES if old.bare else HAS_OWN_RULES, old.path)
    if isinstance(old.engine, ReferenceEngine):
        grammar = followed_by(old.engine.grammar, rules)
        tagger, files = reference_tagger(grammar), list(grammar.files)
    else:
        own = read_own_rules(rules, old.engine.tag_names)
        with needing_extras("compiling own rules"):
            part = OwnRules(build(own), stored_source(own))
        data = replacing_own_rules(old.image or b"", part, old.path)
        image = new_image(len(data))
        image[:] = data
        tagger, files = open_image(image, old.path, old.runtime), [*old.files, *own.files]
    core = core_of(tagger)
    core.files, core.overwrites = files, old.overwrites
    core.name = f"{old.name} + {'own rules' if isinstance(rules, Grammar) else name_of(rules)}"
    return tagger
