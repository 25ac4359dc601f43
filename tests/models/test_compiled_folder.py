import pytest

from fst_tagger import compile_grammar
from fst_tagger.models.loading import SHARING, bundled_image
from tests.support import ROOT

GRAMMARS = sorted(path for path in (ROOT / "grammars").iterdir() if path.suffix != ".md")
GRAMMARS.remove(ROOT / "grammars" / "en-chunks")  # it is compiled as a part of `en`


@pytest.mark.parametrize("grammar", GRAMMARS, ids=lambda path: path.stem)
def test_the_artifact_is_what_its_grammar_compiles_to(grammar, tmp_path):
    compile_grammar(grammar, single=True).save(tmp_path / "fresh.fst")
    if grammar.stem in SHARING:
        stored = bytes(bundled_image(grammar.stem))
    else:
        stored = (ROOT / "compiled" / f"{grammar.stem}.fst").read_bytes()
    is_fresh = stored == (tmp_path / "fresh.fst").read_bytes()
    assert is_fresh, "compiled/ is stale; run `make compiled`"


def test_every_artifact_has_a_grammar():
    stems = {path.stem for path in (ROOT / "compiled").iterdir()}
    assert stems == {path.stem for path in GRAMMARS}
