"""Lemmas, features and chunks: their meaning in every runtime, and all the ways to get them."""

import io
import json
import pickle
import random
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from fst_tagger import (
    ArtifactError,
    GrammarError,
    TaggerError,
    compile_grammar,
    explain,
    export,
    load,
    read_grammar,
    verify,
    write_grammar,
)
from fst_tagger.artifact.image import from_bytes, to_bytes
from fst_tagger.artifact.sharing import difference, joined
from fst_tagger.grammar.annotations import tags_alone
from fst_tagger.grammar.morphology import Table
from fst_tagger.grammar.write import fingerprint
from fst_tagger.models.image_file import new_image
from fst_tagger.pipeline.steps import ADD_ANNOTATIONS, columns_after_tags
from fst_tagger.pipeline.tagger import core_of, open_image
from tests.exporters.test_c_source import STRICT, build, needs_cc
from tests.support import RUNTIMES, grammar_of, tagger_of

LEXICON = "the D\nyou P\nsaw V\nwent V\nParis M\n. S"
GUESSER = "* -> N"
PARTS = {
    "lemmas": """went V -> go
saw V -> see
iPods N -> iPod
shape capital N -> lower
shape upper V -> lower
suffix s N -> ""
suffix ies N -> y
suffix ées N -> é
suffix ed N -> "" or e or é
stem dupe N V
stem hop N
stem hope N
stem café N
stem bake V
mark Lemma=thou P -> thou
""",
    "features": """you P -> PRON|Case=Acc
suffix "" N -> NOUN|Number=Sing
suffix s N -> NOUN|Number=Plur
suffix "" V -> VERB
""",
    "feature-rules": "P/PRON|Case=Acc -> P/PRON|Case=Nom if start[1] = V/VERB and word[0] = you\n"
    "P/PRON|Case=Acc -> P/PRON|Case=Acc|Lemma=thou if word[1] = dost",
    "chunker": "D -> B-NP\nP -> B-NP\nN -> I-NP if start[-1] = D\nN -> B-NP\nV -> O\nS -> O",
}
TEXT = "You saw the Cities."


def annotating(**changes):
    return grammar_of("", LEXICON, GUESSER, "case-fallback = yes", **PARTS | changes)


@pytest.fixture(scope="module", params=RUNTIMES)
def tagger(request):
    return tagger_of(annotating(), request.param)


@pytest.fixture(scope="module")
def compiled():
    return compile_grammar(annotating())


def written(tagger, text, **options):
    target = io.BytesIO()
    tagger.tag_file(io.BytesIO(text.encode()), target, **options)
    return target.getvalue().decode()


def test_words_have_every_column(tagger):
    assert tagger.annotate(TEXT) == [
        [
            ("You", 0, 3, "You", "PRON", "P", "Case=Nom"),
            ("saw", 4, 7, "see", "VERB", "V", "_"),
            ("the", 8, 11, "the", None, "D", "_"),
            ("Cities", 12, 18, "city", "NOUN", "N", "Number=Plur"),
            (".", 18, 19, ".", None, "S", "_"),
        ]
    ]
    assert tagger.annotate("saw you")[0][1].feats == "Case=Acc"
    assert tagger.annotate("") == []


@pytest.mark.parametrize(
    ("word", "lemma"),
    [
        ("WENT", "go"),
        ("Went", "Went"),
        ("iPods", "iPod"),
        ("CATS", "CATS"),
        ("s", "s"),
        ("ies", "ie"),
        ("Ide\u0301es", "idé"),
        ("Duped", "dupe"),
        ("hoped", "hop"),
        ("cafed", "café"),
        ("baked", "bak"),
        ("antidisestablishmentarians", "antidisestablishmentarian"),
    ],
)
def test_a_lemma_comes_from_the_word_or_its_longest_ending(tagger, word, lemma):
    assert tagger.annotate(word)[0][0].lemma == lemma


def test_a_mark_gives_a_lemma_by_context_and_is_not_shown(tagger):
    for before in 0, 63, 64, 200:
        words = tagger.annotate_tokens(["you"] * before + ["you", "dost"] + ["you"] * 70)
        assert [i for i, word in enumerate(words) if word.lemma == "thou"] == [before]
        assert words[before].feats == "Case=Acc"


def test_the_runtimes_agree_on_any_tokens(compiled):
    choose = random.Random(1).choice
    pieces = ["", "s", "ies", "É", "é", "you", "You", "\ud800", "’", "went", "x" * 9, "\0", "1"]
    pieces += ["dup", "hop", "caf", "bak", "ed", "dost"]
    sentences = [
        [(choose(pieces) + choose(pieces), choose("DPVNMS")) for _ in range(size)]
        for size in [*range(20), 3000]
    ]

    def annotated(core, sentences):
        pairs = (([word for word, _ in each], [tag for _, tag in each]) for each in sentences)
        return [columns_after_tags(core, *each, ADD_ANNOTATIONS) for each in pairs]

    wanted = annotated(core_of(tagger_of(annotating(), "reference")), sentences)
    for runtime in "c", "python":
        core = core_of(open_image(core_of(compiled).artifact(), runtime=runtime))
        assert annotated(core, sentences) == wanted


def test_noun_phrases_are_spans_of_the_text(tagger):
    assert tagger.noun_phrases("\ufeffYou saw the  cafés. Go") == [
        ("You", 1, 4),
        ("the  cafés", 9, 19),
        ("Go", 21, 23),
    ]


def test_files_gain_the_columns(tagger):
    rows = written(tagger, TEXT, output="conllu").splitlines()
    assert rows[5].split("\t")[1:6] == ["Cities", "city", "NOUN", "N", "Number=Plur"]
    bare = "1\tsaw\tx\tx\tx\tx=y\t0\troot\t_\t_\n\n"
    assert written(tagger, bare) == "1\tsaw\tx\tx\tV\tx=y\t0\troot\t_\t_\n\n"
    assert written(tagger, bare, overwrite=True) == "1\tsaw\tsee\tVERB\tV\t_\t0\troot\t_\t_\n\n"
    record = json.loads(written(tagger, "saw cats", output="jsonl", chunks=True))
    assert (record["lemmas"], record["upos"]) == (["see", "cat"], ["VERB", "NOUN"])
    assert (record["feats"], record["chunks"]) == (["_", "Number=Plur"], ["O", "B-NP"])
    assert written(tagger, "saw cats") == "saw/V cats/N\n"
    assert written(tagger, "saw cats", output="tsv", chunks=True) == "saw\tV\tO\ncats\tN\tB-NP\n\n"


def test_pickles_and_written_grammars_are_whole(tagger, tmp_path):
    tagger.annotate(TEXT)
    copy = pickle.loads(pickle.dumps(tagger))
    assert copy.annotate(TEXT) == tagger.annotate(TEXT)
    assert copy.noun_phrases(TEXT) == tagger.noun_phrases(TEXT)
    write_grammar(annotating(), tmp_path / "copy")
    assert fingerprint(read_grammar(tmp_path / "copy")) == fingerprint(annotating())
    assert load(tmp_path / "copy").annotate(TEXT) == tagger.annotate(TEXT)


@pytest.mark.parametrize("runtime", RUNTIMES)
def test_a_model_without_them_says_so(runtime):
    plain = tagger_of(tags_alone(annotating()), runtime)
    with pytest.raises(TaggerError, match="no lemmas or features; use the model `en`"):
        plain.annotate("")
    with pytest.raises(TaggerError, match="no chunker"):
        plain.noun_phrases("")


@pytest.mark.parametrize(
    ("part", "text", "cause"),
    [
        ("lemmas", "went V go", "a line is `WORD TAG -> LEMMA`"),
        ("lemmas", "went VB -> go", "never gives this tag"),
        ("lemmas", 'went V -> ""', "must fit a column"),
        ("lemmas", "went V -> go\nwent V -> wend", "another answer"),
        ("lemmas", "shape big N -> lower", "no such shape"),
        ("lemmas", "stem go V VB", "never gives this tag"),
        ("lemmas", "stem go", "a tag"),
        ("lemmas", "suffix s N -> e or", "a lemma"),
        ("lemmas", "suffix s N -> e\nsuffix s N -> e or a", "another answer"),
        ("lemmas", "mark thou P -> thou", "one item of features"),
        ("lemmas", "mark P -> x\nmark Lemma=thou N -> thou", "no analysis of this tag"),
        ("features", "suffix s N -> A=b or A=c", "end of the line"),
        ("features", "you P -> A=b/c", "cannot have a `/`"),
        ("feature-rules", "P/_ -> N/_", "keeps one of the grammar's tags"),
    ],
)
def test_a_bad_line_is_refused_with_its_place(part, text, cause):
    with pytest.raises(GrammarError, match=cause) as caught:
        annotating(**{part: text})
    assert caught.value.line == text.count("\n") + 1


@pytest.mark.parametrize("runtime", ["c", "python"])
@pytest.mark.parametrize("field", ["counts", "starts", "edits", "analyses", "of_rule_tags"])
def test_damage_is_found_only_when_lemmas_are_asked_for(compiled, runtime, field):
    image = from_bytes(core_of(compiled).artifact())
    wrong = image.annotations._replace(**{field: [999] * 6})
    tagger = open_image(to_bytes(image._replace(annotations=wrong)), runtime=runtime)
    assert tagger.tags(["you"]) == ["P"]
    with pytest.raises(ArtifactError, match="altered or damaged"):
        tagger.annotate(TEXT)


@pytest.mark.parametrize("runtime", ["c", "python"])
@pytest.mark.parametrize("field", ["starts", "others", "marked"])
def test_damaged_choices_of_lemmas_are_refused(compiled, runtime, field):
    image = from_bytes(core_of(compiled).artifact())
    choices = image.lemma_choices
    wrong = choices._replace(**{field: [999] * len(getattr(choices, field))})
    with pytest.raises(ArtifactError, match="altered or damaged"):
        open_image(to_bytes(image._replace(lemma_choices=wrong)), runtime=runtime).annotate(TEXT)


def test_shared_tables_join_into_the_whole_artifact(compiled):
    whole = core_of(compiled).artifact()
    base = core_of(compile_grammar(tags_alone(annotating()))).artifact()
    stored = difference(whole, base)
    assert len(stored) < len(whole) - len(base) + 1000
    assert joined(stored, base, None, new_image) == whole
    with pytest.raises(ArtifactError, match="needs the section"):
        open_image(stored)
    with pytest.raises(ArtifactError, match="another version"):
        joined(stored, whole, None, new_image)


def test_verify_proves_the_artifact_and_finds_each_kind_of_change(compiled, tmp_path):
    assert "feature rules: proved" in str(verify(annotating(), compiled, prove=True))
    for part, old, new in (
        ("lemmas", "saw V -> see", ""),
        ("lemmas", "shape upper V -> lower", ""),
        ("lemmas", "stem dupe N V", "stem dupe V"),
        ("lemmas", "stem bake V", "stem bake N"),
        ("lemmas", "stem hop N", ""),
        ("lemmas", " or é", ""),
        ("lemmas", "-> thou", "-> thee"),
        ("lemmas", "mark Lemma=thou P -> thou", ""),
        ("features", "Plur", "Dual"),
        ("feature-rules", "start[1]", "start[1,2]"),
        ("chunker", "start[-1] = D", "start[-1] = M"),
    ):
        assert verify(annotating(**{part: PARTS[part].replace(old, new)}), compiled).difference
    (tmp_path / "corpus.txt").write_text("you/P went/V ./S\n", encoding="utf-8")
    assert verify(annotating(), compiled, corpus=tmp_path / "corpus.txt")
    other = replace(annotating(), lemmas=Table())
    assert "went/go" in str(verify(other, compiled, corpus=tmp_path / "corpus.txt"))


def test_explain_names_the_lines():
    you, _, _, cities, _ = explain(TEXT, annotating())
    assert [step.source for step in you.steps[-3:]] == ["lemma", "features", "feature rule"]
    assert "city, by shape capital N -> lower, and suffix ies N -> y" in str(cities)
    you, _, duped = explain("you dost duped", annotating())
    assert "thou, by mark Lemma=thou P -> thou" in str(you)
    assert 'dupe, by suffix ed N -> "" or e or é, and stem dupe N' in str(duped)


@needs_cc
def test_a_c_program_annotates(compiled, tmp_path):
    export(compiled, tmp_path, format="c")
    sanitizers = ["-fsanitize=address,undefined"] * (sys.platform == "linux")
    build(tmp_path, *STRICT, *sanitizers, program=Path(__file__).with_name("annotate.c"))
    words = "You", "saw", "Idées", "", "the"
    done = subprocess.run([tmp_path / "tag_text", *words], capture_output=True, check=True)
    assert done.stdout.decode().splitlines() == [
        "You PRON P Case=Nom",
        "see VERB V _",
        "idé NOUN N Number=Plur",
        " NOUN N Number=Sing",
        "the  D _",
    ]


def test_spacy_gets_lemmas_and_features(compiled, tmp_path):
    spacy = pytest.importorskip("spacy")
    compiled.save(tmp_path / "model.fst")
    nlp = spacy.blank("en")
    nlp.add_pipe("fst_tagger", config={"model": str(tmp_path / "model.fst")})
    nlp.to_disk(tmp_path / "pipeline")
    (tmp_path / "model.fst").unlink()
    doc = spacy.load(tmp_path / "pipeline")("saw  the Cities")
    assert [(x.lemma_, x.pos_, x.tag_, str(x.morph)) for x in doc] == [
        ("see", "VERB", "V", ""),
        (" ", "SPACE", "_SP", ""),
        ("the", "", "D", ""),
        ("city", "NOUN", "N", "Number=Plur"),
    ]
