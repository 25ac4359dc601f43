"""Import a constraint grammar and a lexicon, as `vislcg3 --single-run` would apply them."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain

from fst_tagger.errors import GrammarError
from fst_tagger.formats.files.decoding import read_lines
from fst_tagger.grammar.checks import check_grammar
from fst_tagger.grammar.importers.cg.constraints import (
    WINDOW_END,
    Cohort,
    Constraint,
    ConstraintGrammar,
    form_of,
)
from fst_tagger.grammar.importers.cg.lacks import Lack, Unreadable, refusal
from fst_tagger.grammar.importers.cg.passes import MARK, SEPARATOR, RuleWriter, name_of, spelt
from fst_tagger.grammar.importers.cg.syntax import parse_constraints
from fst_tagger.grammar.importers.cg.tag_sets import TagSet
from fst_tagger.grammar.model import Entry, Grammar, Settings
from fst_tagger.grammar.read import add_lexicon
from fst_tagger.grammar.rules import GuesserRule, Origin

_SETTINGS = Settings(immediate=True, normalized=False)
# Ours, and those of vislcg3's mapping tags, base forms and window ends.
_RESERVED_STARTS = (MARK, "@", '"', ">>>", "<<<")


def import_cg(
    path: str | os.PathLike[str],
    *,
    lexicon: str | os.PathLike[str],
    unknown: Sequence[str] | None = None,
    one_tag: bool = False,
    encoding: str | None = None,
) -> Grammar:
    """The grammar whose tag for a word is all the readings that it has left, as in NN|VB.

    `unknown` has the readings of unlisted words. With `one_tag`, only the first reading stays.

    >>> grammar = fst_tagger.import_cg("my.cg", lexicon="LEXICON")
    """
    source, lacks = parse_constraints(read_lines(path, encoding), os.fspath(path))
    readings = _read_lexicon(os.fspath(lexicon), encoding)
    guess = tuple(dict.fromkeys(unknown or Counter(readings.values()).most_common(1)[0][0]))
    _check_readings(guess, None, None)
    spellings: dict[str, str] = {}
    for reading in chain(guess, *readings.values()):
        if (other := spellings.setdefault(spelt(reading), reading)) != reading:
            cause = f"the readings `{other}` and `{reading}` would print alike; rename one"
            raise GrammarError(cause, lexicon)

    tested = _tags_tested(source)
    forms = sorted(tag for tag in tested | source.delimiters.named if tag.startswith('"'))
    readings = {form[2:-2]: guess for form in forms} | readings
    ordered = any(test.heeds_order for each in source.constraints for test in each.contexts)

    def cohort_of(form: str, tags: tuple[str, ...]) -> Cohort:
        ends_window = any(Cohort(tags, form).matches(source.delimiters))
        return Cohort(tags, form if form in tested else "", ends_window, tags if ordered else ())

    cohorts = {word: cohort_of(form_of(word), tags) for word, tags in readings.items()}
    unlisted = cohort_of("", guess)
    writer = _written(source, {unlisted, *cohorts.values()}, lacks, os.fspath(path))
    kept, comment = (1, "the first reading") if one_tag else (None, "the readings")
    ending = Origin(comment=f"from the import: keep only {comment}")
    writer.everywhere(lambda cohort: Cohort(cohort.readings[:kept]), ending)

    entries = {word: Entry((name_of(cohort),)) for word, cohort in cohorts.items()}
    guesser = (GuesserRule(None, name_of(unlisted)),)
    grammar = Grammar(_SETTINGS, tuple(writer.rules), entries, guesser)
    check_grammar(grammar, os.fspath(path))
    return grammar


def _written(
    source: ConstraintGrammar, cohorts: set[Cohort], lacks: set[Lack], path: str
) -> RuleWriter:
    """Or else one refusal, with the `lacks` so far and those that only the lexicon shows."""
    if not lacks:
        writer = RuleWriter(cohorts)
        if WINDOW_END in _tags_tested(source):
            writer.mark_last_words(Origin(comment="from the import: mark each last word for <<<"))
        try:
            for constraint in _in_running_order(source):
                writer.add(constraint)
            return writer
        except Unreadable as stop:
            lacks = {stop.lack}
    # Each rule is tried alone, since what a refused one would leave to the next is unknown.
    for constraint in source.constraints:
        try:
            RuleWriter(cohorts).add(constraint)
        except Unreadable as stop:
            lacks = lacks | {stop.lack}
    raise refusal(lacks, path)


def _in_running_order(source: ConstraintGrammar) -> Iterator[Constraint]:
    """Even in a single run, each section starts with all the sections before it once more."""
    yield from source.before_sections
    for count in range(1, len(source.sections) + 1):
        yield from chain(*source.sections[:count])


def _tags_tested(source: ConstraintGrammar) -> set[str]:
    sets: set[TagSet | None] = set()
    for constraint in source.constraints:
        sets.add(constraint.target)
        for context in constraint.contexts:
            sets |= {context.wanted, context.barrier}
    return {tag for each in filter(None, sets) for tag in each.named}


def _read_lexicon(path: str, encoding: str | None) -> dict[str, tuple[str, ...]]:
    listed = add_lexicon(Grammar(), path, encoding)
    if not listed.lexicon:
        raise GrammarError("the lexicon is empty; write a word and its tags on each line", path)
    for word, entry in listed.lexicon.items():
        _check_readings(entry.tags, path, listed.lexicon_lines[word])
    return {word: entry.tags for word, entry in listed.lexicon.items()}


def _check_readings(readings: Sequence[str], path: str | None, line: int | None) -> None:
    for reading in readings:
        tags = reading.split()
        if not tags or SEPARATOR in reading or any(x.startswith(_RESERVED_STARTS) for x in tags):
            cause = f"a tag cannot be empty, hold {SEPARATOR} or start with one of"
            remedy = f"rename `{reading}`"
            raise GrammarError(f"{cause} {' '.join(_RESERVED_STARTS)}; {remedy}", path, line)
