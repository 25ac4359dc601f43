"""Make `grammars/en`: the tagger of `en-ptb`, with lemmas, UPOS, features and a chunker."""

from __future__ import annotations

import argparse
import os
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from fst_tagger import compile_grammar, read_grammar, write_grammar
from fst_tagger.artifact.sharing import difference
from fst_tagger.formats.files.saving import write_file, write_folder
from fst_tagger.formats.readers.tagged import tagged_sentences
from fst_tagger.formats.sentence import Sentence
from fst_tagger.grammar.annotations import ANNOTATION_FILES, tags_alone
from fst_tagger.grammar.checks import tag_set
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.read import SETTINGS_FILE, read_settings
from fst_tagger.grammar.settings import format_settings
from fst_tagger.learn.morphology import with_given_tags
from fst_tagger.models.grammars import bundled_image_of
from fst_tagger.models.loading import stored_path
from fst_tagger.pipeline.tagger import core_of
from recipes.data import ROOT
from recipes.english_features import with_features
from recipes.english_lemmas import english_lemmas

GRAMMARS = ROOT / "grammars"


def make(corpus: str) -> None:
    tagger = read_grammar(GRAMMARS / "en-ptb")
    assert tagger.lexicon
    sentences = with_given_tags(tagger, tagged_sentences(corpus, "xpos", None))
    grammar = replace(tagger, lemmas=english_lemmas(sentences, tagger.lexicon))
    grammar = with_features(grammar, sentences)
    check_pairs(grammar, sentences)
    write_sharing(grammar, GRAMMARS / "en")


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
