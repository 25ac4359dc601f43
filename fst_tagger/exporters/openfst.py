"""Choose between the classical transducer and guess-and-patch ones, and name their files."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from fst_tagger.automata.machine import Machine
from fst_tagger.errors import BudgetError, TaggerError
from fst_tagger.exporters.arc_list import ArcList, symbols_text, to_binary, to_text
from fst_tagger.exporters.classical import classical
from fst_tagger.exporters.guess_and_patch import guess_and_patch
from fst_tagger.exporters.names import with_epsilon
from fst_tagger.exporters.register import WordLabels, own_symbols, scans_transducer
from fst_tagger.exporters.tokens import Input, Tokens
from fst_tagger.exporters.unpack import unpack
from fst_tagger.limits import MAX_EXPORT_ARCS
from fst_tagger.pipeline.tagger import Tagger
from fst_tagger.progress import Progress

# Joining the scans makes even a small machine large, so its arcs are shared far below the limit.
_MOST_UNSHARED_WITH_SCANS = 5_000_000


class _StageFiles(NamedTuple):
    fst: ArcList
    words: bytes | None = None
    scans: ArcList | None = None
    needs_scans: bool = False  # or else they are in `fst`, and `scans` changes nothing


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
    sizes, has_shared_arcs, needs_scans = [], False, False
    for number, machine in enumerate(machines):
        progress(f"exporting: stage {number + 1} of {len(machines)}")
        ending = stage_ending(number)
        stage = _stage_files(machine, tokens, number, None if number else inputs)
        files |= _encode(stage.fst, format, epsilon, ending)
        if stage.words:
            files[f"{ending}.words"] = stage.words
        if stage.scans:
            files |= _encode(stage.scans, format, epsilon, f"{ending}.scans")
        sizes.append(stage.fst.size())
        has_shared_arcs |= not stage.fst.reads.all()
        needs_scans |= stage.needs_scans
    count = f"{len(sizes)} stages" if len(sizes) > 1 else "one machine"
    summary = f"{reason}, so the export is guess-and-patch: {count} of {'; '.join(sizes)}"
    if has_shared_arcs:
        summary += f". Like states share arcs, behind arcs that read {epsilon}"
    if needs_scans:
        warnings.warn(
            "warning: the layout differs from the usual one, since the scans are too large to join "
            "to the machine; compose each .scans transducer in front of its machine",
            stacklevel=3,
        )
        summary += ". Compose each .scans transducer in front of its machine"
    elif any(name.endswith(".scans") for name in files):
        summary += ". The scans are built in, so a .scans transducer changes nothing"
    return "guess-and-patch", f"{summary}:", files


def stage_ending(number: int) -> str:
    return f".stage{number + 1}" if number else ""


def _stage_files(
    machine: Machine, tokens: Tokens, number: int, inputs: Sequence[Input] | None
) -> _StageFiles:
    """The transducer reads the labels of its word table, unless a first stage is given `inputs`."""
    tags, symbols = tokens.tag_names, own_symbols(tokens.image.stages[number].counts[0])
    if inputs is not None:
        table = tokens.input_table(inputs)
        return _StageFiles(guess_and_patch(machine, table, tags, MAX_EXPORT_ARCS))
    if not tokens.image.scans:
        words = tokens.word_table(number, None)
        return _StageFiles(guess_and_patch(machine, symbols, tags, MAX_EXPORT_ARCS), words)
    words = tokens.word_table(number, labels := WordLabels(tokens.register, "s"))
    with suppress(BudgetError):
        fst = guess_and_patch(machine, table := labels.table(), tags, _MOST_UNSHARED_WITH_SCANS)
        same = own_symbols(len(table.names))
        return _StageFiles(fst, words, scans_transducer(same, same))
    words = tokens.word_table(number, labels := WordLabels(tokens.register, "w"), "label")
    fst = guess_and_patch(machine, symbols, tags, MAX_EXPORT_ARCS)
    return _StageFiles(fst, words, scans_transducer(labels.table(), symbols), needs_scans=True)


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
    first, *later = tokens.image.stages
    needed = None
    if inputs is not None and words is not None:  # a large model has far too many arcs to spell out
        needed = tokens.input_table(inputs).symbols
    machines = [unpack(first, needed), *map(unpack, later)]
    if inputs is not None and (fst := classical(machines, tokens, inputs, max_states, progress)):
        return fst
    if len(machines) > 1:
        raise BudgetError(
            f"the model has {len(machines)} stages, which are not one transducer; "
            "raise max_states, or use export, which writes a file for each stage"
        )
    stage = _stage_files(machines[0], tokens, 0, inputs)
    if stage.needs_scans:
        cause = "the scans are too large to join to the machine"
        raise BudgetError(f"{cause}; list the `words`, or use export, which writes them apart")
    return stage.fst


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
