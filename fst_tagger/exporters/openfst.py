"""Choose the form that a model takes as a transducer, and name its files."""

from __future__ import annotations

from collections.abc import Sequence

from fst_tagger.errors import TaggerError
from fst_tagger.exporters.classical import classical
from fst_tagger.exporters.guess_and_patch import guess_and_patch
from fst_tagger.exporters.tokens import Tokens
from fst_tagger.exporters.transducer import Transducer, symbols_text, to_binary, to_text
from fst_tagger.exporters.unpack import unpack
from fst_tagger.progress import Progress
from fst_tagger.runtime.tagger import Tagger, core_of


def openfst_files(
    tagger: Tagger,
    format: str,
    max_states: int,
    tags: Sequence[str],
    words: Sequence[str],
    progress: Progress,
) -> tuple[str, str, dict[str, bytes]]:
    """The form, a summary, and the files by what their names add to the output's."""
    if tags and not core_of(tagger).bare:
        raise TaggerError("a model with a lexicon reads words, not tags; leave out --tags")
    tokens = Tokens(tagger, tags, words)
    tables = [unpack(stage) for stage in tokens.image.stages]
    if not tokens.are_tags:
        reason = "The rules test words" if tokens.bare else "The model has a lexicon"
    elif fst := classical(tables, tokens, max_states, progress):
        summary = f"A transducer from tags to tags, with {fst.size()}:"
        return "classical", summary, _encode(fst, format, "")
    else:
        reason = f"The form from tags to tags passes {max_states:,} states (--max-states)"

    files: dict[str, bytes] = {}
    sizes = []
    for number, table in enumerate(tables):
        progress(f"exporting: stage {number + 1} of {len(tables)}")
        ending = f".stage{number + 1}" if number else ""
        reads_tags = tokens.are_tags and not number
        fst = guess_and_patch(table, tokens, reads_tags)
        files |= _encode(fst, format, ending)
        if not reads_tags:
            files[f"{ending}.words"] = tokens.word_table(number)
        sizes.append(fst.size())
    machines = f"{len(sizes)} stages" if len(sizes) > 1 else "one machine"
    summary = f"{reason}, so this is the guess-and-patch form: {machines} of {'; '.join(sizes)}:"
    return "guess-and-patch", summary, files


def _encode(fst: Transducer, format: str, ending: str) -> dict[str, bytes]:
    if format == "openfst":
        return {ending: to_binary(fst)}
    return {
        ending: to_text(fst),
        f"{ending}.isyms": symbols_text(fst.input_names),
        f"{ending}.osyms": symbols_text(fst.output_names),
    }
