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
    Cohort,
    Constraint,
    ConstraintGrammar,
    form_of,
)
from fst_tagger.grammar.importers.cg.passes import MARK, SEPARATOR, RuleWriter, name_of, spelt
from fst_tagger.grammar.importers.cg.syntax import parse_constraints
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
    """
    source = parse_constraints(read_lines(path, encoding), os.fspath(path))
    readings = _read_lexicon(os.fspath(lexicon), encoding)
    guess = tuple(dict.fromkeys(unknown or Counter(readings.values()).most_common(1)[0][0]))
    _check_readings(guess, None, None)
    spellings: dict[str, str] = {}
    for reading in chain(guess, *readings.values()):
        if (other := spellings.setdefault(spelt(reading), reading)) != reading:
            cause = f"the readings `{other}` and `{reading}` would print alike; rename one"
            raise GrammarError(cause, lexicon)

    tested = _forms_tested(source)
    delimiting = {tag for member in source.delimiters for tag in member if tag.startswith('"')}
    readings = {form[2:-2]: guess for form in sorted(tested | delimiting)} | readings
    ordered = any(test.heeds_order for each in source.constraints for test in each.contexts)

    def cohort_of(form: str, tags: tuple[str, ...]) -> Cohort:
        ends_window = any(Cohort(tags, form).matches(source.delimiters))
        return Cohort(tags, form if form in tested else "", ends_window, tags if ordered else ())

    cohorts = {word: cohort_of(form_of(word), tags) for word, tags in readings.items()}
    unlisted = cohort_of("", guess)
    writer = RuleWriter([unlisted, *cohorts.values()])
    for constraint in _in_running_order(source):
        writer.add(constraint)
    kept, comment = (1, "the first reading") if one_tag else (None, "the readings")
    ending = Origin(comment=f"from the import: keep only {comment}")
    writer.everywhere(lambda cohort: Cohort(cohort.readings[:kept]), ending)

    entries = {word: Entry((name_of(cohort),)) for word, cohort in cohorts.items()}
    guesser = (GuesserRule(None, name_of(unlisted)),)
    grammar = Grammar(_SETTINGS, tuple(writer.rules), entries, guesser)
    check_grammar(grammar, os.fspath(path))
    return grammar


def _in_running_order(source: ConstraintGrammar) -> Iterator[Constraint]:
    """Even in a single run, each section starts with all the sections before it once more."""
    yield from source.before_sections
    for count in range(1, len(source.sections) + 1):
        yield from chain(*source.sections[:count])


def _forms_tested(source: ConstraintGrammar) -> set[str]:
    sets = []
    for constraint in source.constraints:
        sets.append(constraint.target)
        for context in constraint.contexts:
            sets += context.wanted, context.barrier or frozenset()
    return {tag for each in set(sets) for member in each for tag in member if tag.startswith('"')}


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
