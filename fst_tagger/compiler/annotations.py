"""Pack a grammar's lemmas, features and chunker as optional parts, beside those that tag."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping
from itertools import accumulate
from os.path import commonprefix
from typing import TypeVar

from fst_tagger.artifact import image
from fst_tagger.artifact.annotation_keys import Question, key_of
from fst_tagger.compiler.word_table import build_word_table
from fst_tagger.errors import BudgetError
from fst_tagger.formats.analyses import NO_FEATURES, analysis_of, columns_of
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.morphology import Table
from fst_tagger.grammar.write import fingerprint
from fst_tagger.limits import MAX_TAGS
from fst_tagger.models.reference_annotator import annotation_flags

Item = TypeVar("Item", bound=Hashable)


def with_annotations(
    tagger: image.Image, grammar: Grammar, build: Callable[[Grammar], bytes]
) -> image.Image:
    """`tagger` is the image of the grammar's tags alone, and `build` compiles a bare list."""
    whole = tagger._replace(fingerprint=fingerprint(grammar))
    if grammar.chunker:
        whole = whole._replace(chunker=image.Chunker(build(grammar.chunker)))
    if grammar.lemmas or grammar.features:
        rules = build(grammar.feature_rules) if grammar.feature_rules else b""
        part, keys = _pack(grammar, image.tag_names(tagger), rules)
        whole = whole._replace(annotations=part, annotation_keys=build_word_table(keys))
    return whole


def _pack(
    grammar: Grammar, tags: list[str], rules: bytes
) -> tuple[image.Annotations, dict[str, int]]:
    lemmas, features = grammar.lemmas or Table(), grammar.features or Table()
    numbers = {tag: number for number, tag in enumerate(tags)}
    edits = {(0, ""): 0}
    analyses = {analysis_of("", NO_FEATURES): 0}
    keys: dict[str, int] = {}
    for (word, tag), lemma in sorted(lemmas.words.items()):
        edit = _number(edits, _edit(word, lemma))
        keys[key_of(numbers[tag], Question.LEMMA_OF_WORD, word)] = edit
    for ending, tag, listed, new in _every_ending(lemmas.endings, tags, ""):
        edit = _number(edits, _edit(listed, new))
        keys[key_of(numbers[tag], Question.LEMMA_OF_ENDING, ending)] = edit
    for (word, tag), value in sorted(features.words.items()):
        analysis = _number(analyses, analysis_of(tag, value))
        keys[key_of(numbers[tag], Question.ANALYSIS_OF_WORD, word)] = analysis
    for ending, tag, _, value in _every_ending(features.endings, tags, NO_FEATURES):
        analysis = _number(analyses, analysis_of(tag, value))
        keys[key_of(numbers[tag], Question.ANALYSIS_OF_ENDING, ending)] = analysis
    rule_tags = image.tag_names(image.from_bytes(rules)) if rules else []
    of_rule_tags = [_number(analyses, name) if name else 0 for name in rule_tags]
    for what, found in ("edits that make a lemma", edits), ("tags with features", analyses):
        if len(found) > MAX_TAGS:
            cause = f"{len(found):,} different {what} are more than the limit of {MAX_TAGS:,}"
            raise BudgetError(f"{cause}; take rare words out of the table")

    strings: dict[str, int] = {}
    edit_records = [x for cut, added in edits for x in (cut, _number(strings, added))]
    analysis_records = [_number(strings, x) for name in analyses for x in (name, *columns_of(name))]
    spelt = list(map(image.encode, strings))
    shapes = grammar.settings.characters.shapes
    part = image.Annotations(
        [annotation_flags(grammar)],
        [0, *accumulate(map(len, spelt))],
        b"".join(spelt),
        edit_records,
        [sum(((x, tag) in lemmas.lowered) << bit for bit, x in enumerate(shapes)) for tag in tags],
        analysis_records,
        rules,
        of_rule_tags,
    )
    return part, keys


def _number(numbers: dict[Item, int], item: Item) -> int:
    return numbers.setdefault(item, len(numbers))


def _edit(old: str, new: str) -> tuple[int, str]:
    """How many bytes to cut off, and what to add."""
    kept = len(commonprefix([old, new]))
    return len(image.encode(old[kept:])), new[kept:]


def _every_ending(
    endings: Mapping[tuple[str, str], str], tags: list[str], default: str
) -> Iterator[tuple[str, str, str, str]]:
    """Each ending of a listed ending with its tag, and the longest listed one in it with its value.

    A search can then go from short to long, and stop at the first ending that it does not find.
    """
    rules = {("", tag): default for tag in tags[1:]} | dict(endings)
    for ending, tag in sorted({(x[i:], tag) for x, tag in rules for i in range(len(x) + 1)}):
        listed = next(ending[i:] for i in range(len(ending) + 1) if (ending[i:], tag) in rules)
        yield ending, tag, listed, rules[listed, tag]
