"""Every kind of text file, saved in the ways that people and their editors save files."""

import os
import re
import subprocess
import unicodedata

import pytest

from fst_tagger import (
    GrammarWarning,
    TaggerError,
    compile_grammar,
    import_brill,
    load,
    read_grammar,
    write_grammar,
)
from fst_tagger.formats.readers.corpus import read_corpus
from fst_tagger.learn.templates import read_templates
from fst_tagger.pipeline.files import tag_file
from fst_tagger.pipeline.tagger import core_of, open_image
from fuzz import samples
from tests.support import CHAPMAN_FST, COMMAND, ROOT, all_taggers, grammar_of, run, write_folder


def decomposed(text):
    return unicodedata.normalize("NFD", text)


def spaced(text, gap):
    """Spaces in quotes, in CoNLL-U and in `26 000` belong to a value."""
    return re.sub(r'("[^"\n]*"|26 000|# text.*)| ', lambda match: match[1] or gap, text)


WAYS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "joined files": lambda text: b"".join(x.encode("utf-8-sig") for x in text.splitlines(True)),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 joined": lambda text: b"".join(x.encode("utf-16") for x in text.splitlines(True)),
    "UTF-16 big-endian": lambda text: f"\ufeff{text}".encode("utf-16-be"),
    "UTF-16 unmarked": lambda text: text.encode("utf-16-le"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "CR LF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "no final newline": str.rstrip,
    "trailing spaces": lambda text: text.replace("\n", " \t \n"),
    "indented": lambda text: "  " + text.replace("\n", "\n  "),
    "empty lines": lambda text: "\n \n" + text.replace("\n\n", "\n\n\n\n") + "\n\n",
    "tabs": lambda text: spaced(text, "\t"),
    "several spaces": lambda text: spaced(text, "   "),
}
TEXTS = {"text": "A b, été.\nIt isn't\ncs.\n\nThe end\n", "tokens": "a b été\nb cs\n"}


def tagged(folder, encoding=None):
    results = []
    for runtime in ("c", "python"):
        tagger = core_of(open_image(samples.images()["whole"], runtime=runtime))
        for path in sorted(folder.iterdir()):
            blocks = []
            options = {"input": path.name, "output": "tsv", "encoding": encoding}
            tag_file(tagger, str(path), blocks.append, **options)
            results.append(b"".join(blocks))
    return results


def corpora(folder, encoding=None):
    paths = sorted(folder.iterdir())
    return [[each[:2] for each in read_corpus(path, "xpos", encoding)] for path in paths]


KINDS = {
    "folder": (samples.GRAMMAR, read_grammar),
    "rule file": (samples.BARE_RULES, lambda at, **named: read_grammar(at / "rules", **named)),
    "Brill's rule file": (
        {"rules": samples.BRILL["contextual"]},
        lambda at, **named: read_grammar(at / "rules", **named),
    ),
    "Brill's files": (
        samples.BRILL,
        lambda at, **named: import_brill(**{name: at / name for name in samples.BRILL}, **named),
    ),
    "templates": (
        {"forms": f"# été\n{samples.TEMPLATES}"},
        lambda at, **named: read_templates(at / "forms", **named),
    ),
    "corpora": (samples.CORPORA, corpora),
    "input": (samples.CORPORA | TEXTS, tagged),
}


def saved(folder, files, way=str):
    return samples.write_files(folder, {name: way(text) for name, text in files.items()})


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("kind", KINDS)
def test_the_result_is_that_of_a_clean_file(tmp_path, kind, way):
    files, read = KINDS[kind]
    assert read(saved(tmp_path / "a", files, WAYS[way])) == read(saved(tmp_path / "b", files))


@pytest.mark.parametrize("kind", KINDS)
def test_a_code_page_is_refused_with_its_line_until_it_is_named(tmp_path, kind):
    files, read = KINDS[kind]
    expected = read(saved(tmp_path, files))
    for name in (name for name in files if "é" in files[name]):
        saved(tmp_path, files)
        (tmp_path / name).write_bytes(files[name].encode("cp1252"))
        line = files[name].partition("é")[0].count("\n") + 1
        with pytest.raises(TaggerError, match=f"{name}:{line}: bytes that .* --encoding"):
            read(tmp_path)
    saved(tmp_path, files, lambda text: text.encode("cp1252"))
    assert read(tmp_path, encoding="cp1252") == expected


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16"])
@pytest.mark.parametrize("kind", ["folder", "rule file", "templates"])
def test_the_encoding_of_a_corpus_does_not_garble_a_grammar(tmp_path, kind, encoding):
    files, read = KINDS[kind]
    assert read(saved(tmp_path, files), encoding=encoding) == read(tmp_path)


def test_a_model_in_a_code_page_is_not_sent_to_an_option_that_cannot_help(tmp_path):
    with pytest.raises(TaggerError, match="save the file as UTF-8$"):
        load(saved(tmp_path, samples.GRAMMAR, lambda text: text.encode("cp1252")))


@pytest.mark.parametrize("encoding", ["utf-9", "base64", "idna", "punycode", "undefined", "a\0"])
def test_what_is_no_encoding_is_refused(tmp_path, encoding):
    with pytest.raises(TaggerError, match="is not a known encoding"):
        corpora(saved(tmp_path, samples.CORPORA), encoding)


@pytest.mark.parametrize("in_grammar", [str, decomposed])
def test_composed_and_decomposed_accents_get_the_same_tags(in_grammar):
    guesser = "* -> X\n* -> C if contains = ñ\n* -> P if pattern = [à-å]\n* -> S if suffix = ée"
    parts = "S -> W if word[1] = Zoë", "été L", guesser
    tags = {"été": "L", "año": "C", "âge": "P", "née": "W", "Zoë": "X", "fée": "S", "age": "X"}
    for tagger in all_taggers(grammar_of(*map(in_grammar, parts))):
        for spelt in (str, decomposed):
            assert tagger.tag(map(spelt, tags)) == [(spelt(w), tag) for w, tag in tags.items()]


def test_brills_character_test_takes_a_letter_and_its_accent_as_one(tmp_path):
    files = samples.BRILL | {"lexical": "é char B 1\n"}
    read = KINDS["Brill's files"][1]
    assert read(saved(tmp_path, files, decomposed)) == read(saved(tmp_path, files))


@pytest.mark.parametrize("reads", TEXTS)
def test_words_come_out_as_they_went_in(tmp_path, reads):
    model = write_folder(tmp_path / "g", "", "été L\nl'a Q")
    compile_grammar(model).save(tmp_path / "x.fst")
    done = run("tag", "-m", tmp_path / "x.fst", "--input", reads, stdin="été e\u0301te\u0301 l’a")
    assert done.stdout == "été/L e\u0301te\u0301/L l’a/Q\n"


def test_an_empty_lexicon_does_not_pass_in_silence(tmp_path, recwarn):
    with pytest.warns(GrammarWarning, match="lexicon.txt: warning: the lexicon is empty"):
        guesser_only = grammar_of("", "\n")
    write_grammar(guesser_only, tmp_path / "g")
    assert read_grammar(tmp_path / "g") == guesser_only and not recwarn
    with pytest.raises(TaggerError, match="lexicon: the lexicon is empty"):
        KINDS["Brill's files"][1](saved(tmp_path, samples.BRILL | {"lexicon": ""}))


def test_a_misspelt_tag_is_also_shown_to_those_who_tag_with_the_folder(tmp_path):
    with pytest.warns(GrammarWarning, match="rules.txt:1: warning: nothing produces the tag T0"):
        load(write_folder(tmp_path, "NN -> VB if tag[-1] = T0", "to TO\ngo NN VB"))


def test_a_no_break_space_in_a_rule_is_named():
    with pytest.raises(TaggerError, match=r"expected `->` \(U\+00A0 on this line"):
        grammar_of("A\xa0-> B")


def test_a_pipe_that_does_not_block_is_read_to_its_end():
    reading, writing = os.pipe()
    os.set_blocking(reading, False)
    command = [*COMMAND, "tag", "-m", CHAPMAN_FST, "--input", "tokens"]
    with subprocess.Popen(command, stdin=reading, stdout=subprocess.PIPE, cwd=ROOT) as process:
        with open(writing, "wb", 0) as pipe, open(reading):
            for _ in range(200):
                pipe.write(b"by\n")
                assert process.stdout.readline() == b"by/by\n"
