"""Explain each sentence of a file. This is `fst-tagger explain`."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence

from fst_tagger.explanation.explaining import Explanation, trace, with_split_steps
from fst_tagger.explanation.splitting import TracingEngine
from fst_tagger.grammar.model import Grammar
from fst_tagger.models.reference_engine import ReferenceEngine
from fst_tagger.pipeline.files import file_sentences
from fst_tagger.pipeline.tagger import Tagger, core_of


def explain_files(
    grammar: Grammar,
    paths: Sequence[str],
    *,
    reads: str | None,
    lines: bool,
    k_best: bool,
    encoding: str | None,
    words: str | None,
    pretagged: bool,
    keep_hyphens: bool,
) -> Iterator[list[Explanation]]:
    """The explanations of each sentence, which is read as `tag` reads it."""
    engine = (TracingEngine if grammar.splitter else ReferenceEngine)(grammar)
    core = core_of(Tagger(engine, "reference"))
    core.customize(None if words is None else core.read_own_words(words), keep_hyphens)
    options = {"input": reads, "lines": lines, "encoding": encoding, "pretagged": pretagged}
    for sentence, numbers in file_sentences(core, [*paths], sys.stdout, **options):
        fixed = [core.engine.tag_names[number] for number in numbers]
        traced = trace(grammar, sentence.words, sentence.tags, k_best, core.own_words, fixed)
        if isinstance(engine, TracingEngine) and sentence.offsets:
            found = engine.causes_at([start for start, _ in sentence.offsets])
            for at in (at for at, tag in enumerate(fixed) if tag):
                found[at] = []  # the splitter saw a mask in place of the marked token
            traced = with_split_steps(traced, found)
        yield traced
