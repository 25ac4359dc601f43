"""Compare an artifact's lemmas and features with the reference's, given the same tags."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from random import Random

from fst_tagger import reference
from fst_tagger.artifact.annotation_keys import Question, key_of, key_of_stem, tag_and_text
from fst_tagger.artifact.image import Annotations, decode, encode
from fst_tagger.explanation.explaining import Explanation, Step, trace
from fst_tagger.explanation.morphology import causes
from fst_tagger.formats.analyses import tag_of
from fst_tagger.formats.batch import Columns
from fst_tagger.grammar.annotations import has_annotations
from fst_tagger.grammar.attributes import FEATURE_TESTS, TokenFacts
from fst_tagger.grammar.checks import tag_set
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.morphology import Table
from fst_tagger.grammar.rules import EDGE, Condition, Rule
from fst_tagger.grammar.syntax import format_rule
from fst_tagger.grammar.whole_analyses import Analyses, every_start
from fst_tagger.models.reference_annotator import ReferenceAnnotator
from fst_tagger.pipeline.steps import ADD_CHUNKS, annotation_step, columns_after_tags
from fst_tagger.reference_morphology import longest_ending, marked_lemma
from fst_tagger.runtime.core import Core
from fst_tagger.runtime.pure import read_words
from fst_tagger.verification.samples import Sample, Sentence
from fst_tagger.verification.testing.comparison import Difference

Tagged = Sequence[tuple[str, str]]
_SENTENCE_LENGTH, _WORDS_OF_EACH_LIST = 12, 100


def _first_difference(
    grammar: Grammar, core: Core, sentences: Iterable[Tagged]
) -> Difference | None:
    annotator = ReferenceAnnotator(grammar)
    for sentence in sentences:
        words, tags = zip(*sentence, strict=True)
        wanted = annotator.columns(words, tags)
        found = columns_after_tags(core, words, tags, annotation_step(core))
        if found != wanted:
            steps: list[list[Step]] = [[] for _ in words]
            for i, source, reason, place in causes(grammar, words, tags):
                steps[i].append(Step(tags[i], source, reason, place.path, place.line or None))
            why = tuple(map(Explanation, words, tags, map(tuple, steps)))
            shown = _shown(tags, found) if found else ("nothing",) * len(words)
            note = "These are the lemmas and features of words that have the input's tags."
            return Difference(words, tags, _shown(tags, wanted), shown, why, note)
    return None


def in_corpus(grammar: Grammar, core: Core, batch: Iterable[Sentence]) -> Difference | None:
    """The artifact is known to give these sentences the right tags."""
    if not has_annotations(grammar):
        return None
    tagged = [core.engine.tag([word for word, _ in each]) for each in batch if each]
    if grammar.lemmas or grammar.features:
        if difference := _first_difference(grammar, core, tagged):
            return difference
    for sentence in tagged if grammar.chunker else ():
        assert grammar.chunker
        words, tags = zip(*sentence, strict=True)
        wanted, found = reference.tag(grammar.chunker, words, tags), ["nothing"] * len(words)
        if core.has_part("chunker"):
            found = columns_after_tags(core, words, tags, ADD_CHUNKS)["chunk"]
        if found != wanted:
            steps = tuple(trace(grammar.chunker, words, tags))
            note = "These are the chunker's labels."
            return Difference(words, tags, tuple(wanted), tuple(found), steps, note)
    return None


def in_tables(grammar: Grammar, core: Core) -> Difference | None:
    """Each word and ending that either side lists: alone and after a stem, and in three cases.

    Then forms of the stems that either side lists, the marks, and the single features.
    """
    tags, names = sorted(tag_set(grammar) & set(core.engine.tag_names)), core.engine.tag_names
    listed = {("", tag) for tag in tags}
    for table in grammar.lemmas or Table(), grammar.features or Table():
        listed.update(table.words, table.endings)
    if keys := core.part("annotation_keys"):
        stored = map(tag_and_text, filter(None, read_words(keys)))
        listed.update((text, names[tag]) for tag, text in stored if tag < len(names))
    tokens = {
        (spelling, tag)
        for text, tag in listed
        if tag in tags
        for word in (text, "zq" + text)
        for spelling in (word, word.upper(), word.capitalize())
    }
    tokens.update((word, tag) for tag in tags for word in ("zQz", "Z9", "Ée\u0301’s"))
    for table in grammar.lemmas or Table(), _stored_choices(core):
        tokens.update((word, tag) for word, tag in _forms_of_stems(table) if tag in tags)
    shuffled = Random(0).sample(sorted(tokens), len(tokens))
    runs = (shuffled[i : i + _SENTENCE_LENGTH] for i in range(0, len(shuffled), _SENTENCE_LENGTH))
    return (
        _first_difference(grammar, core, runs)
        or _in_marks(grammar, core)
        or _in_whole_rules(grammar)
    )


def _in_whole_rules(grammar: Grammar) -> Difference | None:
    """The machine is compared with feature rules over whole analyses, so those must be right.

    Each must treat every analysis that can reach it as the reference treats the written rule.
    """
    reached = set(starts := sorted(every_start(grammar)))
    analyses = Analyses(starts)
    for rule in grammar.feature_rules.rules if grammar.feature_rules else ():
        if (whole := analyses.whole_rule(rule)) is rule:
            reached.add(rule.new)
            continue
        wanted, found = (_effect(each, reached, starts) for each in (rule, whole))
        if wanted != found:
            note = f"`{format_rule(rule)}` is compiled to something else."
            return Difference((), None, (), (), (), note)
        reached.update(wanted[0].values() if wanted else ())
    return None


def _effect(
    rule: Rule | None, reached: set[str], starts: Iterable[str]
) -> tuple[dict[str, str], list[object]] | None:
    """The changes that a rule can make, and what passes each of its other tests."""
    if rule is None:
        return None
    olds = reached if rule.sets else set(map(str, rule.changes))
    others = []
    for test in rule.conditions:
        attribute = FEATURE_TESTS.get(test.attribute, test.attribute)
        if rule.sets and (attribute, test.offsets) == ("tag", (0,)):
            olds = _passing(test, olds)
        else:
            others.append((attribute, test))
    changes = {old: new for old in olds if (new := reference.changed(rule, old)) != old}
    tests: list[object] = []
    for attribute, test in others:
        if attribute not in ("tag", "start"):
            tests.append(test)
            continue
        passing = _passing(test, {*reached, *changes.values()} if attribute == "tag" else starts)
        if passing.isdisjoint(reached) and EDGE not in test.values:
            return None
        tests.append((attribute, test.offsets, passing, EDGE in test.values))
    return (changes, tests) if changes else None


def _passing(test: Condition, analyses: Iterable[str]) -> set[str]:
    token = TokenFacts("", "", frozenset(), True, "input", "")
    return {x for x in analyses if reference.holds(test, token._replace(start=x), x)}


def _strings(part: Annotations) -> list[str]:
    return [decode(bytes(part.text[start:end])) for start, end in pairwise(part.starts)]


def _in_marks(grammar: Grammar, core: Core) -> Difference | None:
    """Few sentences lead to a given mark, so each analysis is asked for its lemma directly."""
    if not (part := core.part("annotations")):
        return None
    strings, choices = _strings(part), core.part("lemma_choices")
    for i, name in enumerate(strings[x] for x in part.analyses[::3]):
        found = strings[choices.marked[i] - 1] if choices and choices.marked[i] else ""
        if found != (wanted := marked_lemma(grammar, name)[0]):
            tag, note = tag_of(name), "This is the lemma that a mark gives this analysis."
            why = (Explanation(name, tag, ()),)
            return Difference((name,), (tag,), (wanted or "none",), (found or "none",), why, note)
    return None


def _stored_choices(core: Core) -> Table:
    """The artifact's endings of lemmas, their choices, and its stems."""
    if not (choices := core.part("lemma_choices")):
        return Table()
    part, names = core.part("annotations"), core.engine.tag_names
    strings, width = _strings(part), len(names) // 8 + 1
    endings, stems = {}, set[tuple[str, str]]()
    for key, value in read_words(core.part("annotation_keys")).items():
        tag, text = tag_and_text(key or key_of_stem(""))
        if not tag:
            bits = int.from_bytes(choices.tag_sets[value * width : (value + 1) * width], "little")
            stems.update((text, name) for i, name in enumerate(names) if bits >> i & 1)
        elif key == key_of(tag, Question.LEMMA_OF_ENDING, text) and tag < len(names):
            start, end = [*choices.starts[value : value + 2], 0, 0][:2]
            edits = [part.edits[2 * x : 2 * x + 2] for x in (value, *choices.others[start:end])]
            spelt = encode(text)
            news = (decode(spelt[: len(spelt) - cut]) + strings[added] for cut, added in edits)
            endings[text, names[tag]] = tuple(news)
    return Table.of_choices({}, endings, (), stems, {})


def _forms_of_stems(table: Table) -> Iterator[tuple[str, str]]:
    """For each stem and tag, a word whose lemma hangs on whether that is a stem for that tag."""
    by_choice = defaultdict(list)
    for ending, tag in sorted(table.other_choices):
        for new in table.choices(ending, tag):
            by_choice[new].append((ending, tag))
    for stem in {stem for stem, _ in table.stems}:
        done = set()
        for cut in range(1, len(stem) + 1):
            for ending, tag in by_choice.get(stem[cut:], ()):
                if tag in done or (word := stem[:cut] + ending, tag) in table.words:
                    continue
                choices = [stem[:cut] + new for new in table.choices(ending, tag)]
                rival = next((x for x in choices if x != stem and (x, tag) in table.stems), None)
                decides = (
                    choices.index(stem) < choices.index(rival) if rival else choices[0] != stem
                )
                if decides and longest_ending(table, word, tag) == ending:
                    done.add(tag)
                    yield word, tag


def some_sentences(grammar: Grammar) -> list[Sentence]:
    """Words of the lexicon and of the tables in a random order, a few of them capitalized."""
    chance, words = Random(0), list[str]()
    tables = (table.words for table in (grammar.lemmas, grammar.features) if table)
    for listed in grammar.lexicon or (), *({word for word, _ in table} for table in tables):
        words += chance.choices(sorted(listed), k=_WORDS_OF_EACH_LIST) if listed else ()
    chance.shuffle(words)
    words[::5] = map(str.capitalize, words[::5])
    starts = range(0, len(words), _SENTENCE_LENGTH)
    return [tuple(map(Sample, words[at : at + _SENTENCE_LENGTH])) for at in starts]


def _shown(tags: Sequence[str], columns: Columns) -> tuple[str, ...]:
    """In CoNLL-U's order."""
    named = {"upos" if "xpos" in columns else "xpos": tags, **columns}
    ordered = (named[name] for name in ("lemma", "upos", "xpos", "feats") if name in named)
    return tuple("/".join(filter(None, each)) for each in zip(*ordered, strict=True))
