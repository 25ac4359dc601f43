"""verify covers the kinds that an artifact has for a user's own words."""

import pytest

from fst_tagger import compile_grammar, load, verify
from fst_tagger.artifact.image import OwnKinds, from_bytes, to_bytes
from fst_tagger.pipeline.tagger import core_of, open_image
from fst_tagger.text.terms import Terms, Walk
from fst_tagger.verification.samples import Sample
from fst_tagger.verification.testing.comparison import Comparison
from tests.support import grammar_of

LEXICON = "to TO\nrun NN VB\nold OLD\n"
RULES = "OLD -> TO\nNN -> VB if tag[-1] = TO\nNN -> VB if suffix[1] = s and shape[1] = upper\n"
BESIDE_OWN = "NN -> VB if tag[1] = OLD\n"


def test_they_are_proved_and_a_taggers_own_are_set_aside(tmp_path):
    grammar = grammar_of(RULES + BESIDE_OWN, LEXICON)
    compile_grammar(grammar).save(tmp_path / "x.fst")
    verdict = verify(grammar, load(tmp_path / "x.fst", words={"run": "TO"}), prove=True)
    assert verdict.proved and "for 4 tags" in str(verdict)
    assert "tag[1] = OLD" in str(verdict).partition("fired only beside a user's own word")[2]


@pytest.mark.parametrize("prove", [False, True])
def test_a_wrong_table_is_found(prove):
    grammar = grammar_of(RULES, LEXICON)
    tagger = compile_grammar(grammar)
    image, (changeable,) = (
        from_bytes(core_of(tagger).artifact()),
        core_of(tagger).engine.kinds(["run"]),
    )
    table = [changeable, *image.own_kinds.table[1:]]  # an NN in lower case
    verdict = verify(
        grammar, open_image(to_bytes(image._replace(own_kinds=OwnKinds(table)))), prove=prove
    )
    assert not verdict and "NN" in dict(verdict.difference.own_words).values()
    assert "It needs these own words" in str(verdict)


def test_an_edit_that_only_own_words_show_is_a_warning():
    tagger = compile_grammar(grammar_of(RULES, LEXICON))
    verdict = verify(grammar_of(RULES + BESIDE_OWN, LEXICON), tagger, prove=True)
    assert verdict.proved and "only without a user's own words" in str(verdict)


def test_raw_text_is_split_with_the_own_words(monkeypatch):
    grammar = grammar_of(RULES, LEXICON)
    comparison = Comparison(grammar, compile_grammar(grammar))
    comparison.add_own_words({"km/h-x": "TO"})
    sentences = [(Sample("km/h-x"), Sample("run"))]
    assert comparison.in_every_way(sentences, {}) is None
    monkeypatch.setattr(Terms, "walk", lambda *_, wraps: Walk(0, False, 0))
    sentences = [(Sample("run"), Sample("km/h-x"))]
    assert "tag_text()" in comparison.in_every_way(sentences, {}).note
