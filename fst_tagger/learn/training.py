"""Check the options of `train`, and choose its trainer. Only a call imports numpy."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise

from fst_tagger.errors import TaggerError
from fst_tagger.extras import needing_extras
from fst_tagger.formats.files.decoding import read_lines
from fst_tagger.formats.readers.plain import read_tokens
from fst_tagger.formats.readers.tagged import Corpus, Path
from fst_tagger.grammar.model import Grammar
from fst_tagger.learn.characters import CHARACTERS
from fst_tagger.learn.teachers.function import TagFunction
from fst_tagger.learn.templates import read_built_in, read_templates
from fst_tagger.limits import DEFAULT_STATES
from fst_tagger.models.grammars import read_grammar
from fst_tagger.progress import Progress, silent

METHODS = "tbl", "hmm"
SPLITTERS = "learned", "english"


def train(
    corpus: Corpus | Iterable[Iterable[str]],
    *,
    column: str | None = None,
    templates: Path = "default",
    max_rules: int | None = None,
    min_score: int | None = None,
    max_states: int | None = None,
    k_best: bool = False,
    untagged: Path | None = None,
    credit: str = "",
    encoding: str | None = None,
    progress: Progress = silent,
    raw: Path | Iterable[Path] = (),
    teacher: Path | TagFunction | None = None,
    labelled: Path | Iterable[Path] = (),
    work: Path | None = None,
    input: str | None = None,
    base: Grammar | Path | None = None,
    method: str | None = None,
    unsupervised: bool = False,
    lexicon: Path | None = None,
    tags_only: bool = False,
    splitter: str | None = None,
) -> Grammar:
    """Learn a lexicon, a guesser and rules from files, or from sentences of (word, tag) pairs.

    The list ends before the rule that would take its machine past `max_states`. Without that, the
    default templates keep to the compiler's default budget, and others are not checked.

    It also learns from `labelled` files, which another tagger has tagged, and from `raw` text.
    That is labelled by the `teacher`: an encoder's name or folder, or a function from a list of
    sentences to their tags. What is done of that work is kept in the folder `work`.

    With a `base`, which is a grammar or a bundled model's name, it adds words and rules to that.

    It learns lemmas and features too where CoNLL-U has them, unless it is to learn `tags_only`.

    The `splitter` of raw text is "learned" from CoNLL-U's spacing, or is the "english" one. By
    default it is that of the `base`, or else the better on the corpus. `progress` is told which.

    With `column="chunk"` it learns a chunker, from files or from (word, tag, label) triples.

    `input` names the format of the tagged files. A word whose tag is `_` is only context.

    If `unsupervised`, the corpus is untagged, as files or lists of words, and the file `lexicon`
    has each word's possible tags. `method` is "tbl" or "hmm".

    >>> grammar = fst_tagger.train([[("a", "DT"), ("run", "NN")], [("to", "TO"), ("go", "VB")]])
    >>> fst_tagger.compile_grammar(grammar).tags(["a", "run"])
    ['DT', 'NN']
    """
    if (min_score is not None and min_score < 1) or (max_rules or 0) < 0:
        raise TaggerError("the least score must be 1 or more, and the most rules 0 or more")
    has_more = bool(raw or labelled) or teacher is not None or base is not None
    method = _choose_method(method, unsupervised, lexicon is not None, has_more)
    if column == "chunk" and (has_more or untagged or k_best or lexicon or method != "tbl"):
        remedy = "choose only its templates and its size"
        raise TaggerError(f"a chunker is learned afresh, from its corpus alone; {remedy}")
    if base is not None and (raw or labelled or untagged or teacher is not None):
        others = "--raw, --teacher, --labelled and --untagged"
        raise TaggerError(f"--from learns from the corpus alone; leave out {others}")
    _check_splitter(splitter, column, unsupervised)
    with needing_extras("training"):
        from fst_tagger.compiler.build import check_budget
        from fst_tagger.learn import trainers
        from fst_tagger.learn.learner import RuleOptions
    if templates == "default":
        max_states = DEFAULT_STATES if max_states is None else max_states
        fits = {"chunks": column == "chunk", "unsupervised": unsupervised, "hmm": method == "hmm"}
        name = next(filter(fits.get, fits), "distilled" if raw or labelled else "default")
        chosen = read_built_in(name)
    else:
        chosen = read_templates(templates, encoding)
    if max_states is not None:
        check_budget(max_states)
    progress("reading: the corpus")
    text = read_tokens(read_lines(untagged, encoding)) if untagged else ()
    bigrams = {pair for each in text for pair in pairwise(map(CHARACTERS.normalize, each.words))}
    options = RuleOptions(
        chosen, max_rules, min_score, max_states, k_best, bigrams, suits_size=templates == "default"
    )
    job = trainers.Job(
        corpus, column, encoding, input, credit, tags_only, options, progress, splitter
    )
    if column == "chunk":
        return trainers.train_chunker(job)
    if lexicon is not None:
        return trainers.train_unsupervised(job, lexicon, method)
    if base is not None:
        grammar = base if isinstance(base, Grammar) else read_grammar(base)
        return trainers.train_from_base(job, grammar)
    if method == "hmm":
        return trainers.train_hmm(job)
    return trainers.train_brill(job, labelled, raw, teacher, work)


def _check_splitter(splitter: str | None, column: str | None, unsupervised: bool) -> None:
    if splitter not in (None, *SPLITTERS):
        raise TaggerError(f"there is no splitter `{splitter}`; choose {' or '.join(SPLITTERS)}")
    if splitter and column == "chunk":
        raise TaggerError("a chunker reads tagged words, and splits no text; leave out --splitter")
    if splitter == "learned" and unsupervised:
        cause = "a splitter is learned from a treebank, and --unsupervised reads only tokens"
        raise TaggerError(f"{cause}; leave out --splitter")


def _choose_method(
    method: str | None, unsupervised: bool, has_lexicon: bool, has_more: bool
) -> str:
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
