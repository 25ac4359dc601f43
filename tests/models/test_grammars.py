import os

import pytest

from fst_tagger import TaggerError, load
from fst_tagger.cli.main import main
from fst_tagger.grammar import read
from fst_tagger.models.grammars import read_grammar
from fst_tagger.models.loading import BUNDLED, grammar_path
from tests.support import CHAPMAN_FST, ROOT, files, retag, write_folder


def test_a_bundled_name_gives_its_grammar_unless_a_folder_has_that_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert read_grammar("en-upos").settings.column == "upos"
    write_folder("en-upos", "A -> B")
    assert read_grammar("en-upos").lexicon is None
    with pytest.raises(TaggerError, match="en-nothing"):
        read_grammar("en-nothing")


NO_MODELS = {
    "an empty folder": lambda path: path.mkdir(),
    "a folder of texts": lambda path: (path.mkdir(), files(path, text="A dog.\n")),
    "another program's settings": lambda path: (
        path.mkdir(),
        (path / "settings.txt").write_text("theme = dark\n"),
    ),
    "an empty file": lambda path: path.touch(),
    "a text": lambda path: path.write_text("He also ran.\nShe also ran far.\nIt is A -> B.\n"),
    "a corpus": lambda path: path.write_text("# text = Hi\n1\tHi\thi\tINTJ\tUH\t_\t0\t_\t_\t_\n"),
    "a picture": lambda path: path.write_bytes(b"\x89PNG\r\n\x1a\n\0\xff"),
    "a pipe": lambda path: os.mkfifo(path),
}


@pytest.mark.parametrize("kind", NO_MODELS)
def test_what_is_no_model_hides_no_bundled_one(tmp_path, monkeypatch, kind):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(read, "read_grammar", lambda path, encoding: path)
    for name in BUNDLED:
        NO_MODELS[kind](tmp_path / name)
        assert load(name).tags(["dogs"]) in (["NNS"], ["NOUN"])
        assert read_grammar(name) == grammar_path(name) == str(ROOT / "grammars" / name)


def test_a_folder_named_en_can_be_tagged_with_en(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    NO_MODELS["a folder of texts"](tmp_path / "en")
    assert main(["tag", "-m", "en", "en"]) == 0
    assert capsys.readouterr().out == "A/DT dog/NN ./.\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "rules", ["# Mine\neffect = delayed\nA -> B if tag[-1] = A", "A B PREVTAG A"]
)
def test_a_rule_file_wins(tmp_path, monkeypatch, rules, encoding):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "en").write_text(rules, encoding=encoding)
    assert retag(load("en"), "A A") == "A B"


def test_a_model_wins_even_with_a_mistake_in_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "en").write_bytes(CHAPMAN_FST.read_bytes())
    assert load("en").tags(["by"]) == ["by"]
    write_folder("en-small", "", settings="efect = delayed")
    with pytest.raises(TaggerError, match="unknown setting"):
        load("en-small")
    for data, cause in (CHAPMAN_FST.read_bytes()[:999], "truncated"), (b"A -> B if", "en:1"):
        (tmp_path / "en").write_bytes(data)
        with pytest.raises(TaggerError, match=cause):
            load("en")
