import pytest

from fst_tagger import TaggerError
from fst_tagger.models.grammars import read_grammar
from tests.support import write_folder


def test_a_bundled_name_gives_its_grammar_unless_a_folder_has_that_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert read_grammar("en-upos").settings.column == "upos"
    write_folder("en-upos", "A -> B")
    assert read_grammar("en-upos").lexicon is None
    with pytest.raises(TaggerError, match="en-nothing"):
        read_grammar("en-nothing")
