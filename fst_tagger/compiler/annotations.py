"""Pack a grammar's lemmas, features and chunker as parts, beside those that tag."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping, Sized
from itertools import accumulate
from os.path import commonprefix
from typing import TypeVar

from fst_tagger.artifact import image
from fst_tagger.artifact.annotation_keys import Question, key_of, key_of_stem
from fst_tagger.compiler.word_table import build_word_table
from fst_tagger.errors import BudgetError
from fst_tagger.formats.analyses import NO_FEATURES, analysis_of
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.morphology import Table, start_analyses, tags_by_stem
from fst_tagger.grammar.whole_analyses import whole_feature_rules
from fst_tagger.grammar.write import fingerprint
from fst_tagger.limits import MAX_TAGS
from fst_tagger.models.reference_annotator import annotation_flags
from fst_tagger.reference_morphology import marked_lemma, meaning

Item = TypeVar("Item", bound=Hashable)
_Edit = tuple[int, str]  # how many bytes to cut off, and what to add


def with_annotations(
    tagger: image.Image, grammar: Grammar, build: Callable[[Grammar], bytes]
) -> image.Image:
    """`tagger` is the image of the grammar's tags alone, and `build` compiles a bare list."""
    whole = tagger._replace(fingerprint=fingerprint(grammar))
    if grammar.chunker:
        whole = whole._replace(chunker=image.Chunker(build(grammar.chunker)))
    if grammar.lemmas or grammar.features:
        rules = build(bare) if (bare := whole_feature_rules(grammar)) else b""
        whole = _with_tables(whole, grammar, rules)
    return whole


def _with_tables(tagger: image.Image, grammar: Grammar, rules: bytes) -> image.Image:
    lemmas, features = grammar.lemmas or Table(), grammar.features or Table()
    tags = image.tag_names(tagger)
    numbers = {tag: number for number, tag in enumerate(tags)}
    # Each is an edit and its other choices. Those that have some come first.
    edits: dict[tuple[_Edit, ...], int] = {(_edit("", ""),): 0}
    analyses = {analysis_of("", NO_FEATURES): 0}
    rule_tags = image.tag_names(image.from_bytes(rules)) if rules else []
    for name in *sorted(start_analyses(features)), *rule_tags:
        if marked_lemma(grammar, name)[0]:
            _number(analyses, name)  # the C runtime finds marks fastest if these come first
    tag_sets: dict[int, int] = {}
    keys: dict[str, int] = {}
    choices = {key: lemmas.choices(*key) for key in lemmas.endings}
    for ending, tag in sorted(lemmas.other_choices):
        _number(edits, tuple(_edit(ending, new) for new in choices[ending, tag]))
    others = [[_number(edits, (edit,)) for edit in each[1:]] for each in list(edits)]
    for (word, tag), lemma in sorted(lemmas.words.items()):
        edit = _number(edits, (_edit(word, lemma),))
        keys[key_of(numbers[tag], Question.LEMMA_OF_WORD, word)] = edit
    for ending, tag, listed, news in _every_ending(choices, tags, ("",)):
        edit = _number(edits, tuple(_edit(listed, new) for new in news))
        keys[key_of(numbers[tag], Question.LEMMA_OF_ENDING, ending)] = edit
    for stem, its_tags in tags_by_stem(lemmas).items():
        keys[key_of_stem(stem)] = _number(tag_sets, sum(1 << numbers[tag] for tag in its_tags))
    for (word, tag), value in sorted(features.words.items()):
        analysis = _number(analyses, analysis_of(tag, value))
        keys[key_of(numbers[tag], Question.ANALYSIS_OF_WORD, word)] = analysis
    for ending, tag, _, value in _every_ending(features.endings, tags, NO_FEATURES):
        analysis = _number(analyses, analysis_of(tag, value))
        keys[key_of(numbers[tag], Question.ANALYSIS_OF_ENDING, ending)] = analysis
    of_rule_tags = [_number(analyses, name) if name else 0 for name in rule_tags]
    _check_count("edits that make a lemma", edits)
    _check_count("tags with features", analyses)
    _check_count("sets of tags that a stem is for", tag_sets)

    strings: dict[str, int] = {}
    edit_records = [x for (cut, added), *_ in edits for x in (cut, _number(strings, added))]
    meanings = {name: meaning(grammar, name) for name in analyses}
    analysis_records = [
        _number(strings, text)
        for name, each in meanings.items()
        for text in (name, each.other_tag, each.features)
    ]
    marked = [1 + _number(strings, x.lemma) if x.lemma else 0 for x in meanings.values()]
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
    lemma_choices = image.LemmaChoices(
        [0, *accumulate(map(len, others))],
        [edit for each in others for edit in each],
        b"".join(each.to_bytes(len(tags) // 8 + 1, "little") for each in tag_sets),
        marked,
    )
    return tagger._replace(
        annotations=part,
        annotation_keys=build_word_table(keys),
        lemma_choices=lemma_choices if lemmas.other_choices or lemmas.marks else None,
    )


def _check_count(what: str, found: Sized) -> None:
    if len(found) > MAX_TAGS:
        cause = f"{len(found):,} different {what} are more than the limit of {MAX_TAGS:,}"
        raise BudgetError(f"{cause}; take rare words out of the table")


def _number(numbers: dict[Item, int], item: Item) -> int:
    return numbers.setdefault(item, len(numbers))


def _edit(old: str, new: str) -> _Edit:
    kept = len(commonprefix([old, new]))
    return len(image.encode(old[kept:])), new[kept:]


def _every_ending(
    endings: Mapping[tuple[str, str], Item], tags: list[str], default: Item
) -> Iterator[tuple[str, str, str, Item]]:
    """Each ending of a listed ending with its tag, and the longest listed one in it with its value.

    A search can then go from short to long, and stop at the first ending that it does not find.
    """
    rules = {("", tag): default for tag in tags[1:]} | dict(endings)
    for ending, tag in sorted({(x[i:], tag) for x, tag in rules for i in range(len(x) + 1)}):
        listed = next(ending[i:] for i in range(len(ending) + 1) if (ending[i:], tag) in rules)
        yield ending, tag, listed, rules[listed, tag]
