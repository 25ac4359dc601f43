"""The facts about a model that `fst-tagger info` prints."""

from __future__ import annotations

import json
import unicodedata
from typing import Any

from fst_tagger.artifact.header import damaged, format_version
from fst_tagger.artifact.image import Patterns, from_bytes
from fst_tagger.grammar.write import fingerprint
from fst_tagger.models.grammars import own_rules_of
from fst_tagger.models.reference_engine import ReferenceEngine
from fst_tagger.pipeline.tagger import Tagger, core_of


def info(tagger: Tagger) -> dict[str, Any]:
    """Sizes and settings. A grammar that is not compiled has no machines and no format version.

    >>> fst_tagger.info(fst_tagger.load("my.rules"))["rules"]
    1
    """
    engine = core_of(tagger).engine
    facts: dict[str, Any] = {
        "runtime": tagger.runtime,
        "bare": core_of(tagger).bare,
        "column": tagger.column,
        "tags": len(engine.all_tag_names) - 1,
    }
    if not core_of(tagger).bare:
        facts["splitter"] = "learned" if core_of(tagger).has_part("splitter") else "english"
    if own := own_rules_of(tagger):
        facts["own_rules"] = len(own.rules)
    if isinstance(engine, ReferenceEngine):
        grammar = engine.grammar
        return facts | {
            "format_version": None,
            "words": len(grammar.lexicon or ()),
            "guesser_rules": len(grammar.guesser),
            "rules": len(grammar.rules),
            "k_best_rules": len(grammar.k_best),
            **dict.fromkeys(("machines", "states", "symbols", "bytes"), 0),
            "stages": [],
            "fingerprint": fingerprint(grammar).hex(),
            "credit": grammar.settings.credit,
            "patterns_unicode": None,
        }
    data = core_of(tagger).artifact()
    image = from_bytes(data, core_of(tagger).path)
    try:
        about = json.loads(bytes(image.general.about))
        stages = [
            {"rules": int(rules), "states": stage.counts[1], "symbols": stage.counts[0]}
            for rules, stage in zip(about["stage_rules"], image.stages, strict=True)
        ]
        words, credit = int(about["words"]), str(about["credit"])
    except (ValueError, LookupError, TypeError, OverflowError, RecursionError):
        raise damaged("its description is malformed", core_of(tagger).path) from None
    return facts | {
        "format_version": format_version(data),
        "words": words,
        "guesser_rules": len(image.guesser.new_tags),
        "rules": sum(stage["rules"] for stage in stages),
        "k_best_rules": len(image.k_best.rules) // 3,
        "machines": len(stages),
        "states": sum(stage["states"] for stage in stages),
        "symbols": max(stage["symbols"] for stage in stages),
        "bytes": len(data),
        "stages": stages,
        "fingerprint": image.fingerprint.hex(),
        "credit": credit,
        "patterns_unicode": _unicode_version(image.patterns),
    }


def unicode_mismatch(tagger: Tagger) -> str | None:
    """Why an artifact may differ from its grammar under this Python, if its patterns can."""
    theirs, ours = _unicode_version(core_of(tagger).part("patterns")), unicodedata.unidata_version
    if theirs in (None, ours):
        return None
    return (
        f"this artifact's patterns were compiled with Unicode {theirs}, and this Python has {ours}"
    )


def _unicode_version(patterns: Patterns | None) -> str | None:
    return ".".join(map(str, patterns.unicode_version)) if patterns else None
