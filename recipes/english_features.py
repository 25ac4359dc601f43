"""The features of `en`: a table, written rules, rules learned from the treebank, and written rules.

In the written files a *pattern* stands for many analyses. It is a tag, and perhaps items that
an analysis must have or, after `!`, features that it must lack: `VBN/VERB|!Voice`.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from fst_tagger.formats.analyses import NO_FEATURES, analysis_of, items_of, tag_of
from fst_tagger.formats.files.decoding import read_lines
from fst_tagger.formats.sentence import Sentence
from fst_tagger.grammar.model import Entry, Grammar
from fst_tagger.grammar.morphology import Key, Table, start_analyses
from fst_tagger.grammar.read import parsed_lines
from fst_tagger.grammar.rules import EDGE, Condition, Origin, Rule, ScanRule
from fst_tagger.grammar.syntax import parse_rule
from fst_tagger.learn.endings import learn_endings
from fst_tagger.learn.feature_rules import examples_of, learn_whole_rules
from fst_tagger.learn.features import Counts, learn_feature_table
from fst_tagger.learn.morphology import feature_column, tokens_of
from fst_tagger.learn.templates import read_templates
from fst_tagger.progress import silent
from fst_tagger.reference_morphology import lemma, start_analysis
from recipes import wordnet
from recipes.data import ROOT
from recipes.english_lemmas import written
from recipes.inflection import PAST, inflect

HERE = ROOT / "recipes"
_MOST_RULES = 150
_AnyRule = TypeVar("_AnyRule", Rule, ScanRule)
_LEAST_SCORE, _LEAST_GAIN = 3, 3  # of a rule in tokens, and of an ending in words
_MARGIN = 6  # in tokens, by which a word must beat its ending where context decides
# What only the context can tell, and so is alike for all words of a tag until the rules have run.
_UNTIL_TOLD = {
    "VB": "Mood=|Number=|Person=|Tense=|VerbForm=Inf",
    "VBD": "Mood=Ind|Number=Sing|Person=3",
    "VBP": "Number=Plur|Person=3",
    "VBN": "Voice=Pass",
    "VBG": "Tense=Pres|VerbForm=Part",
}
_RARE = re.compile("Typo=|Abbr=|Style=|Foreign=|ExtPos=")
_FRAMES_WITHOUT_OBJECT = {1, 2, 3, 4, 6, 7, 12, 13, 22, 23, 27}  # by WordNet's numbers


def with_features(grammar: Grammar, corpus: Sequence[Sentence]) -> Grammar:
    """The grammar has its lexicon and its lemmas."""
    column = feature_column(corpus, "UPOS")
    tokens = [(w, tag, _changed(x, _UNTIL_TOLD.get(tag, ""))) for w, tag, x in tokens_of(column)]
    table = learn_feature_table(tokens, _sure_endings, _margin)
    grammar = _with_unseen_words(replace(grammar, features=table), tokens)
    assert grammar.features
    starts = start_analyses(grammar.features)

    templates = read_templates(HERE / "features.txt")
    scans = tuple(_with_analyses(each, starts, starts) for each in templates.scans)
    first = _written_rules("features-first.rules", starts, ())
    templates = templates._replace(scans=scans)
    examples = examples_of(grammar, column)
    rules = learn_whole_rules(examples, templates, _MOST_RULES, _LEAST_SCORE, silent, first)
    last = _written_rules("features-last.rules", starts, rules.rules)
    return replace(grammar, feature_rules=replace(rules, rules=rules.rules + last))


def _sure_endings(counts: Counts) -> dict[str, str]:
    """English endings say little, and the dictionary lists the exceptions."""
    commonest = ((word, each.most_common(1)[0][0]) for word, each in counts.items())
    return learn_endings(commonest, NO_FEATURES, _LEAST_GAIN)


def _margin(counts: Counts, guessed: Mapping[str, str]) -> int:
    """Small if a word that once differs from its ending's rule mostly does so again.

    A noun's gender does. A verb's person does not, and to list it would hide it from the rules.
    """
    lead = 0.0
    for word, each in counts.items():
        for features, count in each.items():
            if features != guessed[word] and each.total() > 1:
                lead += (
                    count * (count - 1 - each[guessed[word]]) / each.total() / (each.total() - 1)
                )
    return 1 if lead >= 0 else _MARGIN


def _with_unseen_words(grammar: Grammar, tokens: Sequence[tuple[str, str, str]]) -> Grammar:
    """Add what the dictionary and the lexicon tell of words that the corpus lacks."""
    assert grammar.features and grammar.lexicon
    wanted = dict.fromkeys(_adjectives_in_names(grammar.lexicon), "ADJ|Degree=Pos")
    plurals = (x for x in sorted(wordnet.words("noun")) if x.islower() and x in grammar.lexicon)
    for word in plurals:
        if word.endswith(("ics", "ings", "ies", "ers")) and lemma(grammar, word, "NNS")[0] == word:
            wanted[word, "NNS"] = "NOUN|Number=Ptan"
    for word, tag, _ in written("abbreviations.txt"):
        usual = start_analysis(grammar, word, tag)[0].rpartition("/")[2]
        wanted[word.lower(), tag] = _changed(usual, "Abbr=Yes")
    seen = {(word.lower(), tag) for word, tag, _ in tokens}
    wanted = {key: value for key, value in wanted.items() if key not in seen}
    for verb, frames in wordnet.frames().items():
        form = PAST[verb][-1] if verb in PAST else inflect(verb, "VBN")
        if frames <= _FRAMES_WITHOUT_OBJECT and form in grammar.lexicon:
            wanted[form, "VBN"] = "VERB|Tense=Past|VerbForm=Part"
    wanted["been", "VBN"] = "AUX|Tense=Past|VerbForm=Part"
    decimals = (f".{n:0{width}}" for width in (1, 2) for n in range(10**width))
    endings = {(ending, "CD"): "NUM|NumForm=Digit|NumType=Frac" for ending in decimals}
    table = grammar.features
    return replace(grammar, features=Table({**table.words, **wanted}, {**table.endings, **endings}))


def _adjectives_in_names(lexicon: Mapping[str, Entry]) -> Iterator[Key]:
    """The treebank takes the "Central" of "Central Bank" for an adjective."""
    for word, entry in lexicon.items():
        usual = lexicon.get(lower := word.lower(), entry)
        if "NNP" in entry.tags and usual.tags[0] == "JJ":
            yield lower, "NNP"


def _written_rules(name: str, starts: set[str], before: Sequence[Rule]) -> tuple[Rule, ...]:
    """A line becomes a rule for each analysis that a token can have by then, if it changes it."""
    current, rules = starts | {each.new for each in before}, []
    for line in parsed_lines(read_lines(HERE / name, None), name):
        rule = _with_analyses(parse_rule(line)[0], starts, current)
        for old in _matching([rule.old], current):
            tag, _, features = old.rpartition("/")
            new = analysis_of(tag, _changed(features, rule.new))
            if new != old and not _RARE.search(old):
                rules.append(replace(rule, old=old, new=new, origin=Origin(comment="written")))
                current.add(new)
    return tuple(rules)


def _with_analyses(rule: _AnyRule, starts: set[str], current: set[str]) -> _AnyRule:
    def expanded(test: Condition) -> Condition:
        among = {"start": starts, "tag": current}.get(test.attribute)
        if not among:
            return test
        edge = [value for value in test.values if value is EDGE]
        return replace(test, values=(*_matching(test.values, among), *edge))

    return replace(rule, conditions=tuple(map(expanded, rule.conditions)))


def _matching(patterns: Iterable[object], analyses: Iterable[str]) -> tuple[str, ...]:
    def matches(pattern: str, analysis: str) -> bool:
        tag, _, wanted = pattern.partition("/")
        items = items_of(analysis)
        names = {"!" + item.partition("=")[0] for item in items}
        tests = (x not in names if x[0] == "!" else x in items for x in wanted.split("|") if x)
        return tag == tag_of(analysis) and all(tests)

    return tuple(sorted(x for x in analyses if any(matches(str(p), x) for p in patterns)))


def _changed(features: str, items: str) -> str:
    """`items` has features to set, and perhaps a UPOS. The UPOS stays first, then UD's order."""
    every = [*features.split("|"), *filter(None, items.split("|"))]
    *_, upos = (item for item in every if "=" not in item)
    values = dict(item.split("=") for item in every if "=" in item)
    names = sorted(filter(values.get, values), key=str.lower)
    return "|".join([upos, *(f"{name}={values[name]}" for name in names)])
