"""Make `grammars/en`: the tagger of `en-ptb`, with lemmas, UPOS, features and a chunker."""

from __future__ import annotations

import argparse
import os
import re
import tempfile
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from fst_tagger import compile_grammar, read_grammar, write_grammar
from fst_tagger.artifact.sharing import difference
from fst_tagger.formats.analyses import analysis_of
from fst_tagger.formats.files.saving import write_file, write_folder
from fst_tagger.formats.readers.tagged import tagged_sentences
from fst_tagger.formats.sentence import Sentence
from fst_tagger.grammar.annotations import ANNOTATION_FILES, tags_alone
from fst_tagger.grammar.checks import tag_set
from fst_tagger.grammar.model import Entry, Grammar, Settings
from fst_tagger.grammar.morphology import Table
from fst_tagger.grammar.read import SETTINGS_FILE, read_settings
from fst_tagger.grammar.rules import Condition
from fst_tagger.grammar.settings import format_settings
from fst_tagger.learn.characters import CHARACTERS
from fst_tagger.learn.morphology import add_morphology
from fst_tagger.learn.templates import TemplateSet, read_templates
from fst_tagger.models.grammars import bundled_image_of
from fst_tagger.models.loading import stored_path
from fst_tagger.pipeline.tagger import core_of
from fst_tagger.progress import silent
from fst_tagger.reference_morphology import lemma
from recipes.data import ROOT
from recipes.inflection import PAST, inflect

HERE, GRAMMARS = ROOT / "recipes", ROOT / "grammars"


def feature_templates(features: Table) -> TemplateSet:
    """The scans name Penn tags, and must test the analyses that the table gives those."""
    lines = [*features.words.items(), *features.endings.items()]
    analyses = sorted({(tag, analysis_of(tag, value)) for (_, tag), value in lines})

    def expanded(test: Condition) -> Condition:
        values = tuple(analysis for tag, analysis in analyses if tag in test.values)
        return replace(test, values=values) if test.attribute == "start" else test

    chosen = read_templates(HERE / "features.txt")
    scans = (replace(x, conditions=tuple(map(expanded, x.conditions))) for x in chosen.scans)
    return chosen._replace(scans=tuple(scans))


def with_inflections(lemmas: Table, lexicon: Mapping[str, Entry], seen: Container[str]) -> Table:
    """Add what no ending shows, for words that the corpus has not `seen`."""
    wanted: dict[tuple[str, str], str] = {}
    # Where two verbs have a form in common, the one that is mostly a verb comes last, and wins.
    verbs = [
        x for x, entry in lexicon.items() if "VB" in entry.tags and re.fullmatch("[a-z]{3,}", x)
    ]
    for verb in sorted(verbs, key=lambda verb: (lexicon[verb].tags[0] in ("VB", "VBP"), verb)):
        for tag in "VBD", "VBN", "VBG", "VBZ":
            if (form := inflect(verb, tag)) not in lexicon and not verb.endswith(("ed", "ing")):
                wanted[form, tag] = verb
    for word, entry in lexicon.items():  # the lemma of "chicago" is Chicago
        if entry.tags[0] == "NNP" and word.istitle() and word.isalpha() and len(word) > 2:
            wanted[word.lower(), "NNP"] = word
    wanted |= {(word, tag): stem for word, tag, stem in irregular_forms()}
    alone = Grammar(Settings(unicode=CHARACTERS.version), lemmas=lemmas)
    added = {
        (word, tag): stem
        for (word, tag), stem in wanted.items()
        if f"{word}/{tag}" not in seen and lemma(alone, word, tag)[0] != stem
    }
    return replace(lemmas, words={**lemmas.words, **added})


def irregular_forms() -> Iterator[tuple[str, str, str]]:
    for verb, forms in PAST.items():
        yield from ((form, tag, verb) for form in forms for tag in ("VBD", "VBN"))
    with open(HERE / "irregular.txt", encoding="utf-8") as stream:
        for line in (line for line in stream if not line.startswith("#")):
            tags, _, groups = line.partition(":")
            for stem, *forms in map(str.split, groups.split(",")):
                yield from ((form, tag, stem) for form in forms for tag in tags.split())


def make(corpus: str) -> None:
    tagger = read_grammar(GRAMMARS / "en-ptb")
    sentences = tagged_sentences(corpus, "xpos", None)
    grammar = add_morphology(tagger, sentences, silent, feature_templates, "UPOS")
    assert grammar.lemmas and grammar.lexicon
    seen = {f"{w}/{t}" for x in sentences for w, t in zip(x.words, x.tags or (), strict=True)}
    lemmas = with_inflections(grammar.lemmas, grammar.lexicon, seen)
    check_pairs(grammar, sentences)
    write_sharing(replace(grammar, lemmas=lemmas), GRAMMARS / "en")


def check_pairs(grammar: Grammar, corpus: Sequence[Sentence]) -> None:
    """Every analysis comes from the corpus, so this fails only for a tag that the corpus lacks."""
    assert grammar.features
    tags = {tag for each in corpus for tag in each.tags or ()}
    if lacking := [
        x for x in tag_set(grammar) if x not in tags or ("", x) not in grammar.features.endings
    ]:
        raise SystemExit(f"the corpus gives no UPOS for {', '.join(sorted(lacking))}")


def write_sharing(grammar: Grammar, folder: Path) -> None:
    """The settings name the files of `en-ptb` and `en-chunks`, which are not copied."""
    with tempfile.TemporaryDirectory() as whole:
        write_grammar(grammar, whole)
        lines, files = format_settings(grammar.settings), {}
        for part, path in read_settings(whole)[1].items():
            name = os.path.basename(path)
            lines.append(f"{part} = {'../en-ptb/' * (part not in ANNOTATION_FILES)}{name}")
            if part in ANNOTATION_FILES:
                files[name] = Path(path).read_bytes()
    lines.append("chunker = ../en-chunks")
    write_folder(folder, {**files, SETTINGS_FILE: "\n".join([*lines, ""]).encode()})


def store() -> None:
    grammar = read_grammar(GRAMMARS / "en")
    if (base := bundled_image_of(tags_alone(grammar))) is None:
        raise SystemExit("en-ptb has changed; compile it, and run this again with the corpus")
    whole = core_of(compile_grammar(grammar, single=True)).artifact()
    write_file(stored_path("en"), difference(whole, bytes(base)))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", nargs="?", help="EWT's training set; without it, only compile")
    if path := parser.parse_args().corpus:
        make(path)
    store()
