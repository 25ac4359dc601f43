"""`verify` runs every format of `tag`, and names a fault that is planted in only one of them."""

from pathlib import Path

import pytest

from fst_tagger import compile_grammar, verify
from fst_tagger.pipeline.steps import ADD_K_BEST
from fst_tagger.pipeline.tagger import core_of
from fst_tagger.verification.samples import AWKWARD_WORDS
from fst_tagger.verification.testing import calls
from tests.support import grammar_of, with_settings

PARTS = {
    "lemmas": 'saw V -> see\nsuffix s N -> ""',
    "features": 'suffix "" N -> NOUN|Number=Sing\nsuffix s N -> NOUN|Number=Plur',
    "chunker": "D -> B-NP\nN -> I-NP if start[-1] = D\nN -> B-NP\nV -> O",
}
GRAMMAR = grammar_of("V -> N if tag[-1] = D\nN also V", "the D\nsaw V N\ncats N", "* -> N", **PARTS)
TAGGER = compile_grammar(GRAMMAR)
# The options of the runs that go wrong, the bytes that they get wrong, and what the note says.
FAULTS = {
    "CoNLL-U in": ({"input": "conllu", "output": "slash"}, b"/V", b"/N", "conllu --output slash"),
    "JSON in": ({"input": "jsonl", "output": "tsv"}, b"\tV", b"\tN", "jsonl --output tsv"),
    "CoNLL-U out": ({"input": "tokens", "output": "conllu"}, b"\tV\t", b"\tN\t", "output conllu"),
    "JSON out": ({"input": "vertical", "output": "jsonl"}, b'"V"', b'"N"', "output jsonl"),
    "k-best": ({"output": "jsonl", "k_best": True}, b'["N", "V"]', b'["N"]', "--k-best"),
    "escape": ({"output": "jsonl"}, b"\\\\n", b"\\n", "output jsonl"),
    "malformed": ({"output": "jsonl"}, b'\\"', b'"', "malformed"),
    "offsets": ({"lines": True, "output": "jsonl"}, b"[0, ", b"[1, ", "offsets"),
    "kept column": ({"input": "conllu"}, b"\t0:dep\t", b"\t_\t", "syntax"),
    "spacing": ({"output": "conllu"}, b"SpaceAfter=No", b"_", "spacing"),
    "number": ({"output": "conllu"}, b"sent_id = 2\n", b"sent_id = 1\n", "comments"),
    "accent": ({"output": "conllu"}, "\xe9".encode(), "e\u0301".encode(), "output conllu"),
    "lemma": ({"output": "conllu"}, b"\tsee\t", b"\tsaw\t", "lemma"),
    "lemma in JSON": ({"output": "jsonl"}, b'"see"', b'"saw"', "lemma"),
    "no lemmas": ({"output": "jsonl"}, b'"lemmas"', b'"other"', "lemma"),
    "other tag": ({"input": "conllu", "output": "conllu"}, b"NOUN", b"VERB", "upos"),
    "features": ({"output": "jsonl", "chunks": False}, b"=Plur", b"=Sing", "feats"),
    **{
        f"chunk in {writes}": ({"output": writes}, b"I-NP", b"B-NP", f"{writes} --chunks")
        for writes in ("slash", "tsv", "conllu", "jsonl")
    },
    "field of CSV": ({"field": "text", "output": None}, b",V", b",N", "--field text --input csv"),
    "record": ({"field": "text", "output": None}, b"\n1,2,", b"\n1,1,", "record"),
    "field of JSON": ({"field": "text", "input": "jsonl"}, b'"V"', b'"N"', "--field text"),
    "kept field": ({"field": "text", "input": "jsonl"}, b'"id": 1,', b'"id": 0,', "fields"),
}


@pytest.fixture
def corpus(tmp_path):
    (path := tmp_path / "corpus.txt").write_text("the cats saw\ncats saw the saw\n")
    return {"corpus": path, "input": "tokens"}


def plant(monkeypatch, when, right, wrong):
    honest = calls.tag_file

    def faulty(core, path, write, **options):
        new = wrong if when.items() <= options.items() else right
        honest(core, path, lambda block: write(bytes(block).replace(right, new)), **options)

    monkeypatch.setattr(calls, "tag_file", faulty)


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_in_one_format_is_named(fault, corpus, monkeypatch):
    *planted, note = FAULTS[fault]
    plant(monkeypatch, *planted)
    assert note in verify(GRAMMAR, TAGGER, **corpus).difference.note


@pytest.mark.parametrize("fault", ["CoNLL-U in", "lemma", "features"])
def test_generated_sentences_show_it_too(fault, monkeypatch):
    *planted, note = FAULTS[fault]
    plant(monkeypatch, *planted)
    assert note in verify(GRAMMAR, TAGGER).difference.note


@pytest.mark.parametrize("spelling", [b"\\u0301", "\u0301".encode()])
def test_a_misread_character_of_json_is_caught_escaped_or_not(spelling, corpus, monkeypatch):
    honest = calls.tag_file

    def misreading(core, path, write, **options):
        if options["input"] == "jsonl":
            Path(path).write_bytes(Path(path).read_bytes().replace(spelling, b"?"))
        honest(core, path, write, **options)

    monkeypatch.setattr(calls, "tag_file", misreading)
    assert "--input jsonl" in verify(GRAMMAR, TAGGER, **corpus).difference.note


@pytest.mark.parametrize("column", ["xpos", "upos"])
def test_without_a_fault_all_agree(column, corpus):
    grammar = with_settings(GRAMMAR, column=column)
    assert verify(grammar, compile_grammar(grammar), **corpus)


def test_a_lexicon_may_give_chunk_labels():
    grammar = with_settings(grammar_of("", "a B-NP", "* -> O"), column="chunk")
    assert verify(grammar, compile_grammar(grammar))


@pytest.mark.parametrize("column", ["xpos", "upos", "chunk"])
def test_a_bare_list_takes_any_given_tag(column):
    grammar = with_settings(
        grammar_of("A -> _ if tag[1] = _\n_ -> e\u0301\nA also B"), column=column
    )
    assert verify(grammar, compile_grammar(grammar))


def test_c_itself_takes_the_awkward_words_in_each_named_format(corpus):
    """Python takes over a block that C declines, and would hide a fault in C."""
    core, done = core_of(tagger := compile_grammar(GRAMMAR)), set()
    engine = core.engine

    class Watched:
        def __getattr__(self, name):
            return getattr(engine, name)

        def run(self, block, reads, steps, writes, **settings):
            tagged = engine.run(block, reads, steps, writes, **settings)
            if tagged is not None and AWKWARD_WORDS[4].encode() in bytes(tagged[0]):
                done.add((reads, settings["lines"], writes, steps & ADD_K_BEST))
            return tagged

    core.engine = Watched()
    assert verify(GRAMMAR, tagger, **corpus)
    # Seven inputs. Slash, TSV and JSON lines with and without k-best tags, and CoNLL-U.
    # Then the three ways of --field, with and without.
    assert len(done) == 7 * 7 + 3 * 2
