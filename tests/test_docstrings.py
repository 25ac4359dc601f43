"""What help() shows: every public function has an example, and it runs."""

import doctest
import inspect
import pydoc
import re

import pytest

import fst_tagger
from tests.support import files, write_folder

PUBLIC = {name: getattr(fst_tagger, name) for name in fst_tagger.__all__}
METHODS = {name: each for name, each in vars(fst_tagger.Tagger).items() if name[0] != "_"}
FUNCTIONS = {name: each for name, each in (PUBLIC | METHODS).items() if inspect.isfunction(each)}
DOCUMENTED = FUNCTIONS | {"fst_tagger": fst_tagger, "Tagger": fst_tagger.Tagger}
NEEDS = {"from_nltk": "nltk", "to_nltk": "nltk", "to_pynini": "pynini", "table": "pyarrow"}
RULE, TAGGED = "NN -> VB if tag[-1] = TO\n", "to/TO book/VB a/DT book/NN\n" * 5
FILES = {
    "my.rules": RULE,
    "notes.txt": "It works.\n",
    "tagged.txt": TAGGED,
    "test.txt": TAGGED,
    "CONTEXTUALRULEFILE": "NN VB PREVTAG TO\n",
    "LEXICON": "to TO\nbook NN VB\nRome NNP\nten CD\n",
    "my.cg": "SELECT (VB) IF (-1 (TO)) ;\n",
    "tagger.json": '{"!nltk.tag.sequential.DefaultTagger": "NN"}',
}


@pytest.mark.parametrize("name", DOCUMENTED)
def test_the_example_runs(name, tmp_path, monkeypatch):
    if name in NEEDS:
        pytest.importorskip(NEEDS[name])
    monkeypatch.chdir(tmp_path)
    files(tmp_path, **FILES)
    write_folder("my-grammar", RULE, FILES["LEXICON"])
    text = DOCUMENTED[name].__doc__
    example = doctest.DocTestParser().get_doctest(text, {"fst_tagger": fst_tagger}, name, None, 0)
    result = doctest.DocTestRunner().run(example)
    assert result.attempted and not result.failed
    assert name not in FUNCTIONS or any(f".{name}(" in each.source for each in example.examples)


def test_help_has_every_signature():
    text = pydoc.render_doc(fst_tagger, renderer=pydoc.plaintext)
    for name, function in FUNCTIONS.items():
        first = next(iter(inspect.signature(function).parameters))
        assert re.search(rf"\b{name}\(\s*{first}\b", text), name


def test_the_type_of_every_result_is_public():
    returned = " ".join(each.__annotations__["return"] for each in FUNCTIONS.values())
    assert set(re.findall(r"\b[A-Z]\w+", returned)) - set(dir(fst_tagger)) == {"Any", "Fst", "None"}
