"""Learn the chunker of `en`: `python -m recipes.english_chunker`.

It learns from EWT's noun phrases, and from those that a teacher marks in ten times as much text.
It sees all of that as en-ptb tags it, and so learns the tagger's slips. The folder `en-chunks` here
has its templates, and the rules that are written rather than learned.
"""

from __future__ import annotations

import argparse
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from fst_tagger import Grammar, Tagger, load, write_grammar
from fst_tagger.formats.files.decoding import read_lines
from fst_tagger.formats.readers.chunked import Chunked
from fst_tagger.formats.readers.corpus import read_corpus
from fst_tagger.grammar.read import parsed_lines
from fst_tagger.grammar.rules import Condition, Rule, Value
from fst_tagger.grammar.syntax import parse_rule
from fst_tagger.learn.chunks import Advice, learn_chunker
from fst_tagger.learn.learner import RuleOptions
from fst_tagger.learn.templates import read_templates
from fst_tagger.progress import silent
from recipes.data import ROOT, ewt
from recipes.generated import Definitions, read_definitions
from recipes.label_english import read_ewt, read_labels
from recipes.label_files import COLUMNS, LABELS
from recipes.noun_phrases import noun_phrases
from recipes.phrase_teacher import teacher_phrases
from recipes.student import CREDIT

FOLDER = ROOT / "grammars" / "en-chunks"
_WRITTEN = ROOT / "recipes" / "en-chunks"
# A token of EWT counts as this many of the teacher's, and once more with the treebank's own tag.
_EWT_WEIGHT = 3
# Half as many rules again would gain a tenth of a point, and add as many states in proportion.
_LEAST_SCORE, _MOST_RULES = 7, 310
_DETERMINERS = {"DT", "PRP$", "POS", "WDT", "WP$", "CD"}
_LEAST_USES, _SELDOM = 15, 0.2  # of a noun; its share of those without a determiner


def main() -> None:
    parser = argparse.ArgumentParser(description="Learn the chunker of `en`.")
    parser.add_argument("tagger", nargs="?", default="en-ptb", help="whose tags it will read")
    parser.add_argument("--labels", type=Path, default=LABELS, help="the teachers' labels")
    arguments = parser.parse_args()
    tagger = load(arguments.tagger)
    gold = chunked_ewt("train")
    grammar = learn(gold, chunked_ewt("train", tagger), taught(gold, arguments.labels, tagger))
    write_grammar(grammar, FOLDER)
    print(f"{FOLDER}: {len(grammar.rules)} rules")


def chunked_ewt(part: str, tagger: Tagger | None = None) -> list[Chunked]:
    """With the tagger's tags, or else the treebank's."""
    return [
        Chunked(x.words, tagger.tags(x.words) if tagger else x.tags or [], noun_phrases(x))
        for x in read_corpus(ewt(part), "xpos")
    ]


def taught(gold: Sequence[Chunked], folder: Path, tagger: Tagger) -> list[Chunked]:
    """The text that the encoder has tagged, with the teacher's phrases and the tagger's tags."""
    files = (sorted(folder.glob(f"*.strong.{column}.txt")) for column in COLUMNS)
    text = [each for paths in zip(*files, strict=True) for each in read_labels(list(paths))]
    if not text:
        raise SystemExit(f"{folder} has no labels; `make models` writes them")
    phrases = teacher_phrases(read_ewt("train"), [each.chunks for each in gold], text)
    return [Chunked(x.words, tagger.tags(x.words), y) for x, y in zip(text, phrases, strict=True)]


def learn(gold: list[Chunked], tagged: list[Chunked], more: list[Chunked]) -> Grammar:
    corpus = tagged + gold + more
    sections = read_definitions("en-chunks/names.txt", None)
    names = _members(sections)
    names["COUNTED"] = sorted({*names["COUNTED"], *counted_nouns(corpus)})
    advice = Advice(
        weights=[_EWT_WEIGHT] * len(tagged) + [1] * (len(gold) + len(more)),
        rules=tuple(_written_rules(_WRITTEN / "before.rules", names)),
        narrow_groups=list(map(tuple, sections["narrow"].values())),
        broad_groups=list(map(tuple, sections["broad"].values())),
        word_groups=list(map(tuple, sections["alike"].values())),
    )
    options = RuleOptions(read_templates(_WRITTEN / "templates.txt"), _MOST_RULES, _LEAST_SCORE)
    grammar = learn_chunker(corpus, options, silent, advice)
    *learned, to_iob2 = grammar.rules
    rules = (*learned, *_written_rules(_WRITTEN / "after.rules", names), to_iob2)
    # Only the rules of after.rules can change what they test.
    settings = replace(grammar.settings, immediate=True, credit=CREDIT)
    return replace(grammar, rules=rules, settings=settings)


def counted_nouns(corpus: Sequence[Chunked]) -> set[str]:
    """The singular nouns that seldom end a phrase without a determiner: `tool`, but not `water`."""
    uses: Counter[str] = Counter()
    bare: Counter[str] = Counter()
    for words, tags, phrases in corpus:
        for _, start, stop in phrases:
            if tags[stop - 1] == "NN":
                uses[words[stop - 1]] += 1
                bare[words[stop - 1]] += _DETERMINERS.isdisjoint(tags[start:stop])
    return {x for x, count in uses.items() if count >= _LEAST_USES and bare[x] < _SELDOM * count}


def _members(sections: Mapping[str, Definitions]) -> dict[Value, list[str]]:
    """A word stands for its spellings with capitals too."""
    names: dict[Value, list[str]] = {}
    for title, section in sections.items():
        for name, members in section.items():
            cases = (str, str.capitalize, str.upper) if title in ("words", "alike") else (str,)
            names[name] = list(dict.fromkeys(case(x) for x in members for case in cases))
    return names


def _written_rules(path: Path, names: Mapping[Value, list[str]]) -> Iterator[Rule]:
    def expanded(test: Condition) -> Condition:
        return replace(test, values=tuple(x for y in test.values for x in names.get(y, [y])))

    for line in parsed_lines(read_lines(path), str(path)):
        rule = parse_rule(line)[0]
        yield replace(rule, conditions=tuple(map(expanded, rule.conditions)))


if __name__ == "__main__":
    main()
