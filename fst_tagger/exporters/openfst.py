"""Choose between the classical transducer and guess-and-patch ones, and name their files."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fst_tagger.errors import BudgetError, TaggerError
from fst_tagger.exporters.arc_list import ArcList, symbols_text, to_binary, to_text
from fst_tagger.exporters.classical import classical
from fst_tagger.exporters.guess_and_patch import guess_and_patch
from fst_tagger.exporters.names import with_epsilon
from fst_tagger.exporters.register import WordLabels
from fst_tagger.exporters.tokens import Tokens
from fst_tagger.exporters.unpack import unpack
from fst_tagger.progress import Progress
from fst_tagger.runtime.tagger import Tagger


def openfst_files(
    tagger: Tagger,
    format: str,
    epsilon: str,
    max_states: int,
    tags: Sequence[str],
    words: Sequence[str],
    progress: Progress,
) -> tuple[str, str, dict[str, bytes]]:
    """`Export.form`, a summary, and the files by what their names add to the output's."""
    tokens = Tokens(tagger, tags, words)
    machines = [unpack(stage) for stage in tokens.image.stages]
    inputs = tokens.tag_inputs() if tokens.are_tags else None
    if inputs is None:
        reason = "The rules test words" if tokens.bare else "The model has a lexicon"
    elif fst := classical(machines, tokens, inputs, max_states, progress):
        summary = f"A transducer from tags to tags, with {fst.size()}:"
        return "classical", summary, _encode(fst, format, epsilon, "")
    else:
        reason = f"The transducer from tags to tags passes {max_states:,} states (--max-states)"

    files: dict[str, bytes] = {}
    sizes = []
    for number, machine in enumerate(machines):
        progress(f"exporting: stage {number + 1} of {len(machines)}")
        ending = f".stage{number + 1}" if number else ""
        fst = guess_and_patch(machine, tokens, number, None if number else inputs)
        files |= _encode(fst, format, epsilon, ending)
        if number or inputs is None:
            labels = WordLabels(tokens.register) if tokens.image.scans else None
            files[f"{ending}.words"] = tokens.word_table(number, labels)
            if labels:
                scans = labels.transducer(tokens.image.stages[number].counts[0])
                files |= _encode(scans, format, epsilon, f"{ending}.scans")
        sizes.append(fst.size())
    count = f"{len(sizes)} stages" if len(sizes) > 1 else "one machine"
    summary = f"{reason}, so the export is guess-and-patch: {count} of {'; '.join(sizes)}"
    if any(name.endswith(".scans") for name in files):
        summary += ". Compose each .scans transducer in front of its machine"
    return "guess-and-patch", f"{summary}:", files


def one_transducer(
    tagger: Tagger,
    max_states: int,
    tags: Sequence[str],
    words: Sequence[str] | None,
    progress: Progress,
) -> ArcList:
    """The whole model, with no table beside it. With `words`, those are its input labels."""
    tokens = Tokens(tagger, tags, ())
    if tokens.bare and (words is not None or not tokens.are_tags):
        cause = "one label cannot hold both a word and its given tag, as a bare list would need"
        remedy = "leave out `words`" if tokens.are_tags else "use export, which adds a word table"
        raise TaggerError(f"{cause}; {remedy}")
    inputs = tokens.tag_inputs() if tokens.bare else None
    if words is not None:
        inputs = tokens.word_inputs(words)
    if inputs is None and tokens.image.scans:
        cause = "the model has scans, so a word has no one symbol"
        raise TaggerError(f"{cause}; list the `words`, or use export, which adds the scans")
    first, *later = tokens.image.stages
    needed = None
    if inputs is not None and words is not None:  # a large model has far too many arcs to spell out
        needed = np.array(first.groups)[tokens.steps([each.kind for each in inputs])[0]]
    machines = [unpack(first, needed), *map(unpack, later)]
    if inputs is not None and (fst := classical(machines, tokens, inputs, max_states, progress)):
        return fst
    if len(machines) > 1:
        raise BudgetError(
            f"the model has {len(machines)} stages, which are not one transducer; "
            "raise max_states, or use export, which writes a file for each stage"
        )
    return guess_and_patch(machines[0], tokens, 0, inputs)


def _encode(fst: ArcList, format: str, epsilon: str, ending: str) -> dict[str, bytes]:
    reads, writes = (with_epsilon(names, epsilon) for names in (fst.input_names, fst.output_names))
    fst = replace(fst, input_names=reads, output_names=writes)
    if format == "openfst":
        return {ending: to_binary(fst)}
    return {
        ending: to_text(fst),
        f"{ending}.isyms": symbols_text(fst.input_names),
        f"{ending}.osyms": symbols_text(fst.output_names),
    }
