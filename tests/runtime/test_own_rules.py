"""Own rules: their meaning in every runtime, and their way through every command."""

import io
import json
import pickle
import random
import shutil
from dataclasses import replace

import pytest

from fst_tagger import (
    ArtifactError,
    GrammarError,
    GrammarWarning,
    TaggerError,
    compile_grammar,
    evaluate,
    explain,
    export,
    info,
    load,
    read_grammar,
    reference,
    verify,
    write_grammar,
)
from fst_tagger.artifact.image import from_bytes, to_bytes
from fst_tagger.compiler.build import build_image
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.rules import Condition, Rule
from fst_tagger.pipeline.tagger import core_of, open_image
from tests.artifact.test_frozen_formats import FROZEN
from tests.random_grammars import (
    EVERY_SETTING,
    WORDS,
    random_grammar,
    random_rules,
    random_scanning_grammar,
    with_any_tags,
)
from tests.runtime.test_annotations import annotating
from tests.support import CHAPMAN, CHAPMAN_FST, RUNTIMES, run

pytestmark = pytest.mark.filterwarnings("ignore::fst_tagger.GrammarWarning")
RULES = "# my fixes\nV -> N if word[0] = saw and tag[-1] = D\nN -> TOOL if word[0] = hammers\n"
TEXT = "you saw the saw . the hammers ."


def opened(folder, grammar, runtime, **options):
    if runtime == "reference":
        shutil.rmtree(folder / "grammar", ignore_errors=True)
        write_grammar(grammar, folder / "grammar")
        return load(folder / "grammar", **options)
    (folder / "model.fst").write_bytes(build_image(grammar))
    return load(folder / "model.fst", runtime=runtime, **options)


@pytest.fixture
def rules(tmp_path):
    (tmp_path / "fixes.rules").write_text(RULES)
    return tmp_path / "fixes.rules"


@pytest.fixture(params=RUNTIMES)
def tagger(request, tmp_path, rules):
    return opened(tmp_path, annotating(), request.param, rules=rules)


def written(tagger, text, **options):
    tagger.tag_file(io.BytesIO(text.encode()), target := io.BytesIO(), **options)
    return target.getvalue().decode()


def random_list(chance):
    """With any settings, perhaps scans, and tags that the model lacks."""
    settings = replace(chance.choice(EVERY_SETTING), restricted=False)
    own = random_scanning_grammar(chance, settings, 3) if chance.random() < 0.3 else Grammar()
    usable = {"tag", "word", "start", "shape", "suffix", "last[s]", "last[t]"}
    scans = own.scans if all(x.attribute in usable for x in own.conditions) else ()
    attributes = ("tag",) * 4 + ("word", "word", "start", "shape", "suffix")
    rules = [*(own.rules if scans else ()), *random_rules(chance, 8, attributes)]
    rules[1::3] = [replace(rule, new=chance.choice(("AA", "Z"))) for rule in rules[1::3]]
    rules.append(Rule("B", "C", (Condition("tag", (-1,), ("Z",)),)))
    return with_any_tags(chance, Grammar(settings, tuple(rules), scans=scans))


@pytest.mark.parametrize("runtime", RUNTIMES)
@pytest.mark.parametrize("seed", range(8))
def test_random_lists_give_what_they_give_as_bare_lists(seed, runtime, tmp_path):
    chance = random.Random(seed)
    model, own = random_grammar(chance, chance.choice(EVERY_SETTING), 4), random_list(chance)
    words = {"b": "C", "é": "A"} if seed % 2 else {}
    plain = opened(tmp_path, model, runtime, words=words)
    tagger = opened(tmp_path, model, runtime, words=words, rules=own)
    pool = *WORDS, "e\u0301", "Xs", "a" * 20, "a" * 40 + "xs"
    sentences = [chance.choices(pool, k=chance.randrange(1, 12)) for _ in range(200)]

    def wanted(sentence):
        tags = reference.tag(own, sentence, plain.tags(sentence))
        kept = (words.get(word.replace("e\u0301", "é")) for word in sentence)
        return [(word, old or new) for word, old, new in zip(sentence, kept, tags, strict=True)]

    lists = [*sentences, [], ["", "a", ""]]
    assert tagger.tag_sents(lists) == list(map(tagger.tag, lists)) == list(map(wanted, lists))
    assert tagger.tag_sents(lists) != plain.tag_sents(lists)
    for sentence in lists:
        tags = [tag for _, tag in wanted(sentence)]
        assert tagger.tags(sentence) == [x[0] for x in tagger.k_best(sentence)] == tags
    text = "".join(" ".join(each) + "\n" for each in sentences)
    slashed = (" ".join(map("/".join, wanted(each))) + "\n" for each in sentences)
    assert written(tagger, text, input="tokens") == "".join(slashed)
    for sentence in sentences[:20] if runtime == "reference" else ():
        assert [(x.word, x.tag) for x in explain(sentence, tagger)] == wanted(sentence)


def test_lemmas_features_and_chunks_follow_and_a_new_tag_hides_nothing(tagger):
    found = json.loads(written(tagger, TEXT, input="tokens", output="jsonl", chunks=True))
    assert found["tags"] == "P V D N S D TOOL S".split()
    assert found["lemmas"] == "you see the saw . the hammer .".split()
    assert (found["upos"][3], found["feats"][6]) == ("NOUN", "Number=Plur")
    assert found["chunks"] == "B-NP O B-NP I-NP O B-NP I-NP O".split()
    rows = written(tagger, "cats hammers cats", input="tokens", output="conllu").splitlines()
    assert [row.split("\t")[4] for row in rows[1:4]] == ["N", "TOOL", "N"]
    assert tagger.annotate("hammers")[0][0][3:6] == ("hammer", "NOUN", "TOOL")
    assert tagger.table(["hammers"])["tag"].to_pylist() == ["TOOL"]
    assert list(tagger.tagset)[-1] == "TOOL" and info(tagger)["own_rules"] == 2


def test_a_marked_token_keeps_its_tag(tagger):
    assert written(tagger, "the saw//V", input="tokens", pretagged=True) == "the/D saw/V\n"


def test_they_survive_pickling_and_other_own_words(tagger):
    assert pickle.loads(pickle.dumps(tagger)).tags(["the", "saw"]) == ["D", "N"]
    assert written(tagger, "a saw", input="tokens", words={"a": "D"}) == "a/D saw/N\n"


def test_a_grammar_folder_can_name_them(tmp_path, rules):
    export(
        opened(tmp_path, annotating(), "reference", rules=rules), tmp_path / "g", format="grammar"
    )
    assert "own-rules = own.rules" in (tmp_path / "g" / "settings.txt").read_text()
    compiled = compile_grammar(tmp_path / "g")
    assert compiled.tags(["the", "saw"]) == ["D", "N"] and verify(tmp_path / "g", compiled)


def test_an_artifact_of_format_1_takes_them(tmp_path):
    old = FROZEN / "format-1" / "stages.fst"
    [first] = load(old).tags(["zzz"])
    (tmp_path / "r").write_text(f"{first} -> MINE if word[0] = zzz")
    assert load(old, rules=tmp_path / "r").tags(["zzz"]) == ["MINE"]


def test_explain_names_their_lines_from_the_artifact_alone(tmp_path, rules):
    tagger = opened(tmp_path, annotating(), "c", rules=rules)
    rules.unlink()
    step = explain(["the", "saw"], tagger, grammar=annotating())[1].steps[1]
    assert (step.tag, step.source, step.path, step.line) == ("N", "own rule", "fixes.rules", 2)


def test_evaluate_says_what_each_rule_did(tagger):
    gold = [[("the", "D"), ("saw", tag)] for tag in "NNNNVP"]
    result = evaluate(gold, tagger)
    first, second = result.own_rules
    assert (first.line, first.mended, first.broke, first.still_wrong) == (2, 4, 1, 1)
    assert (result.accuracy, result.accuracy_without_own_rules) == (10 / 12, 7 / 12)
    assert [x["outcome"] for x in first.examples] == ["mended"] * 3 + ["broke", "still_wrong"]
    assert "broke:       the [saw V -> N]" in str(result) and "never fired" in str(second)


def test_evaluate_does_not_count_an_own_word(tmp_path, rules):
    tagger = opened(tmp_path, annotating(), "c", rules=rules, words={"saw": "V"})
    assert not evaluate([[("the", "D"), ("saw", "V")]], tagger).own_rules[0].examples


def test_verify_proves_them_and_finds_another_list(tmp_path, rules):
    tagger = opened(tmp_path, annotating(), "c", rules=rules)
    verdict = verify(annotating(), tagger, rules=rules, prove=True)
    assert verdict.proved and "The own rules: proved" in str(verdict)
    rules.write_text(RULES + "N -> V if tag[-2] = TOOL and word[1] = rare")
    assert "rare" in verify(annotating(), tagger, rules=rules).difference.words
    assert "no own rules" in str(verify(annotating(), compile_grammar(annotating()), rules=rules))
    image, other = from_bytes(core_of(tagger).artifact()), build_image(read_grammar(rules))
    swapped = image._replace(own_rules=image.own_rules._replace(artifact=other))
    assert not verify(annotating(), open_image(to_bytes(swapped)))


def test_verify_finds_a_runtime_that_forgets_them(tmp_path, rules, monkeypatch):
    tagger = opened(tmp_path, annotating(), "c", rules=rules)
    monkeypatch.setattr("fst_tagger.runtime.pure.PureEngine.after_own_rules", lambda *x: x[3])
    assert "Python runtime" in verify(annotating(), tagger).difference.note


@pytest.mark.parametrize("runtime", ["c", "python"])
def test_an_unfit_list_in_an_artifact_is_refused(tmp_path, rules, runtime):
    data = core_of(opened(tmp_path, annotating(), "c", rules=rules)).artifact()
    image = from_bytes(data)
    for inner in data, CHAPMAN_FST.read_bytes(), bytes(image.own_rules.artifact)[:-16], b"":
        unfit = image._replace(own_rules=image.own_rules._replace(artifact=inner))
        with pytest.raises(ArtifactError):
            open_image(to_bytes(unfit), runtime=runtime)


def test_what_cannot_be_own_rules_is_refused(tmp_path, rules):
    (tmp_path / "k").write_text("np -> nn\nvbd also vbn if tag[-1] = np")
    for source, cause in (
        (tmp_path / "k", "k:2: own rules change tags"),
        (CHAPMAN, "this is a whole grammar"),
        ("np -> nn", "come in a file"),
        (tmp_path / "missing", "missing"),
    ):
        with pytest.raises(TaggerError, match=cause):
            load(CHAPMAN_FST, rules=source)
    with pytest.raises(TaggerError, match="add them to its end"):
        load(FROZEN / "format-2" / "bare.fst", rules=rules)
    load(CHAPMAN_FST, rules=rules).save(tmp_path / "x.fst")
    with pytest.raises(TaggerError, match="has own rules already"):
        load(tmp_path / "x.fst", rules=rules)
    with pytest.raises(TaggerError, match="a transducer of their own"):
        export(tmp_path / "x.fst", tmp_path / "x.att", format="att")
    rules.write_text("np -> nn if tag[-1 = np")
    with pytest.raises(GrammarError, match="fixes.rules:1"):
        load(CHAPMAN_FST, rules=rules)


def test_a_misspelt_tag_draws_a_warning_and_a_new_one_does_not(rules):
    rules.write_text("NN -> GADGET\nGADGET -> Vb if tag[-1] = DTT")
    with pytest.warns(GrammarWarning) as caught:
        load(rules=rules)
    assert [str(each.message).partition("fixes.rules:")[2] for each in caught] == [
        "2: warning: the model has no tag DTT; is it DT?",
        "2: warning: Vb is a new tag; is it VB?",
    ]


def test_every_command_takes_them(tmp_path, rules):
    rules.write_text("np -> name if word[0] = John\n")
    own, artifact, gold = ("--rules", rules), tmp_path / "x.fst", tmp_path / "gold.txt"
    gold.write_text("John/name killed/vbd John/np\n")
    assert run("tag", "-m", CHAPMAN_FST, *own, stdin="John").stdout == "John/name\n"
    assert "fixes.rules:1)" in run("explain", "-m", CHAPMAN, *own, stdin="John").stdout
    scores = json.loads(run("evaluate", gold, "-m", CHAPMAN_FST, *own, "--json").stdout)
    assert (scores["own_rules"][0]["mended"], scores["own_rules"][0]["broke"]) == (1, 1)
    assert json.loads(run("info", CHAPMAN_FST, *own, "--json").stdout)["own_rules"] == 1
    run("export", CHAPMAN_FST, *own, "--format", "c", "-o", tmp_path / "c")
    for model in CHAPMAN, CHAPMAN_FST:
        run("compile", model, *own, "-o", artifact)
        assert load(artifact).tags(["John"]) == ["name"]
    assert "The own rules: proved" in run("verify", CHAPMAN, artifact, *own, "--prove").stdout
    run("compile", CHAPMAN_FST, *own, "-o", rules, status=2)
    assert rules.read_text().startswith("np -> name")


def test_no_option_beside_them_is_ignored(tmp_path, rules):
    assert "one file" in run("tag", "--rules", rules, f"--rules={rules}", status=2).stderr
    (words := tmp_path / "words").write_text("Zorp VB")
    assert "only the last" in run("tag", "--words", words, "--words", words).stderr
    rules.write_text("* -> np if word[0] = café", encoding="cp1252")
    run("compile", CHAPMAN_FST, "--rules", rules, "--encoding", "cp1252", "-o", tmp_path / "x.fst")
    assert load(tmp_path / "x.fst").tags(["café"]) == ["np"] != load(CHAPMAN_FST).tags(["café"])
