import json
import random
import shutil
from pathlib import Path

import pytest

from fst_tagger import TaggerError, explain, load, reference, write_grammar
from fst_tagger.explanation import explaining
from fst_tagger.models import loading
from fst_tagger.models.loading import BUNDLED
from tests.awkward_names import AWKWARD_NAMES, awkward_grammar
from tests.manual import examples
from tests.random_grammars import EVERY_SETTING, WORDS, random_grammar
from tests.support import CHAPMAN, CHAPMAN_FST, ROOT, grammar_of, run, write_folder


def tokens_and_tags(jsonl):
    return [(record["tokens"], record["tags"]) for record in map(json.loads, jsonl.splitlines())]


def cited_line(step):
    return Path(step.path).read_text(encoding="utf-8").split("\n")[step.line - 1]


@pytest.mark.parametrize("flags", [(), ("--lines",)])
def test_raw_text_is_split_as_it_is_for_tagging(flags):
    text = "Al wasn't killed\r\nby Dr. Jo\ufeffhn. He “shot” 🙂!\n\nChapman"
    tagged = run("tag", "-m", CHAPMAN_FST, "--output", "jsonl", *flags, stdin=text).stdout
    explained = run("explain", "-m", CHAPMAN, "--json", *flags, stdin=text).stdout
    assert len(tagged.splitlines()) == 3 + len(flags)
    assert tokens_and_tags(explained) == tokens_and_tags(tagged)


def test_a_scans_value_is_traced_to_its_token_and_line():
    grammar = grammar_of(
        "scan verb: modal -> modal if start[0] = RB\n"
        "scan verb: * -> modal if start[0] = MD\n"
        'scan quote: none -> open if word[0] = "("\n'
        "NN -> VB if last[verb] = modal and last[quote] = none\n"
    )
    words, given = "can will not work".split(), "MD MD RB NN".split()
    _, rule, verb, quote = explain(words, grammar, given=given)[3].steps
    assert (rule.line, verb.source, verb.tag, verb.line, quote.line) == (4, "scan", "VB", 2, None)
    assert verb.reason.startswith("last[verb] = modal since token 2, will, by scan verb: * ->")
    assert quote.reason == "last[quote] = none since the start of the sentence"


def test_a_comment_on_a_scans_line_says_what_its_value_means():
    grammar = grammar_of(
        "scan verb: modal -> modal if start[0] = RB  # keep it\n"
        "scan verb: * -> modal if start[0] = MD  # a bare verb is due\n"
        "scan verb: * -> modal if start[0] = TO  # an infinitive is due\n"
        "scan verb: * -> modal if word[0] = do\n"
        "scan verb: * -> none if start[0] = .  # no verb is due\n"
        "NN -> VB if last[verb] = modal or none\n"
    )

    def meaning(text):
        words, given = zip(*(token.split("/") for token in text.split()), strict=True)
        return explain(words, grammar, given=given)[-1].steps[-1].reason.partition(" since")[0]

    assert meaning("can/MD not/RB work/NN") == "last[verb] = modal (a bare verb is due)"
    assert meaning("to/TO work/NN") == "last[verb] = modal (an infinitive is due)"
    assert meaning("do/VBP work/NN") == "last[verb] = modal (a bare verb is due)"
    assert meaning("work/NN") == "last[verb] = none (no verb is due)"


def test_a_feature_rules_scans_are_explained_too():
    rules = (
        "scan subject: * -> we if word[0] = we  # the speakers are the subject\n"
        "NN/NOUN -> NN/NOUN|Person=1 if last[subject] = we\n"
    )
    grammar = grammar_of("", "go NN", features='suffix "" NN -> NOUN', **{"feature-rules": rules})
    step = explain(["We", "go"], grammar)[1].steps[-1]
    assert (step.source, step.line) == ("feature scan", 1)
    assert step.reason == "last[subject] = we (the speakers are the subject) since token 1, We"


def test_a_borrowed_entry_names_its_headword():
    settings = 'case-fallback = entry\ncase-tags = "NNP NNPS"'
    grammar = grammar_of("", "bush NN\nBush NNP\nUS NNPS", settings=settings, headwords="Bush")
    (step,) = explain(["BUSH"], grammar)[0].steps
    assert step.reason == "the entry of the headword, Bush NNP, and the case-tags NNPS"
    assert (step.source, step.line) == ("case", 2)


def test_a_string_is_raw_text():
    shown = [(token.word, token.tag) for token in explain("Al killed. By me", CHAPMAN)]
    assert shown == [
        token[:2] for each in load(CHAPMAN).tag_text("Al killed. By me") for token in each
    ]
    assert shown[1] == ("killed", "vbd")


def test_each_reason_is_the_line_that_it_cites(tmp_path):
    write_grammar(awkward_grammar(), tmp_path)
    tokens = explain(AWKWARD_NAMES, tmp_path)
    assert [token.tag for token in tokens[:-1]] == AWKWARD_NAMES[1:]
    for step in (step for token in tokens for step in token.steps):
        assert step.reason == cited_line(step)


@pytest.mark.parametrize("seed", range(8))
def test_the_steps_end_in_the_tags(seed):
    chance = random.Random(seed)
    grammar = random_grammar(chance, EVERY_SETTING[seed], 8)
    words = chance.choices(WORDS, k=60)
    tokens = reference.look_up_all(grammar, words, None)
    choices = reference.add_tags(grammar, tokens, reference.tag(grammar, words))
    for token, tags in zip(explain(words, grammar, k_best=True), choices, strict=True):
        assert [step.tag for step in token.steps[-len(tags) :]] == tags and token.tag == tags[0]


def test_a_bare_list_starts_from_the_given_tags(tmp_path):
    rules = tmp_path / "brill"
    rules.write_text("vbn vbd PREVTAG np\n")
    record = json.loads(run("explain", "-m", rules, "--json", stdin="Al/np hit/vbn\n").stdout)
    assert (record["tokens"], record["tags"]) == (["Al", "hit"], ["np", "vbd"])
    given, changed = record["steps"][1]
    assert (given["source"], changed["path"], changed["line"]) == ("input", str(rules), 1)
    assert "--input tagged" in run("explain", "-m", rules, "--input", "tokens", status=2).stderr
    assert explain(["Al", "hit"], rules, given=["np", "vbn"])[1].tag == "vbd"
    for tags in (None, ["np"]):
        with pytest.raises(TaggerError, match="tags"):
            explain(["Al", "hit"], rules, given=tags)


def test_k_best_additions_are_shown_on_request(tmp_path):
    folder = write_folder(tmp_path, "NN also VB if word[-1] = to", "to TO")
    arguments = "explain", "-m", folder, "--input", "tokens"
    assert "VB" not in run(*arguments, stdin="to go").stdout
    shown = run(*arguments, "--k-best", stdin="to go").stdout
    assert "go/NN_VB\n" in shown and "k-best: NN also VB if word[-1] = to" in shown


def test_an_artifact_needs_its_own_grammar(tmp_path):
    arguments = "explain", "-m", CHAPMAN_FST, "--input", "tokens"
    assert "chapman.fst: an artifact holds no rule text" in run(*arguments, status=2).stderr
    assert "lexicon.txt:6" in run(*arguments, "--grammar", CHAPMAN, stdin="by").stdout
    assert explain(["by"], load(CHAPMAN_FST), grammar=CHAPMAN)[0].steps[0].line == 6
    changed = shutil.copytree(CHAPMAN, tmp_path / "changed")
    (changed / "contextual.rules").write_text("")
    assert "not compiled from" in run(*arguments, "--grammar", changed, status=2).stderr


def test_the_manuals_examples(monkeypatch):
    monkeypatch.chdir(ROOT)
    exec(*examples("using/explain.md", "python"), {})


@pytest.mark.parametrize("name", BUNDLED)
def test_a_bundled_model_is_explained_by_its_own_grammar(name):
    text = "I want to book a flurbish FLIGHT, don’t you? They can fish."
    tagger = load(name)
    tokens = explain(text, name)
    assert [t.tag for t in tokens] == [t.tag for each in tagger.tag_text(text) for t in each]
    assert explain(text, tagger) == tokens
    steps = [step for token in tokens for step in token.steps]
    assert {step.source for step in steps} >= {"lexicon", "guesser", "rule"}
    unquoted = "case", "lemma", "features", "feature scan"
    for step in (step for step in steps if step.source not in unquoted):
        if step.source != "scan":
            assert cited_line(step).partition("  # ")[0] == step.reason
        elif step.path:
            assert step.reason.endswith(f"by {cited_line(step).partition('  # ')[0]}")


def test_an_edit_of_a_bundled_grammar_is_noticed(tmp_path, monkeypatch):
    def bundled_path(folder, name):
        return str(tmp_path / name if folder == "grammars" else CHAPMAN_FST)

    for module in loading, explaining:
        monkeypatch.setattr(module, "bundled_path", bundled_path)
        monkeypatch.setattr(module, "BUNDLED", ("chapman",))
    rules = shutil.copytree(CHAPMAN, tmp_path / "chapman") / "contextual.rules"
    rules.write_text(f"# A comment changes no tag.\n{rules.read_text()}")
    assert explain(["by"], "chapman")[0].tag == "by"
    explaining._unedited_grammar.cache_clear()
    rules.write_text("by -> np")
    for model in "chapman", load("chapman"):
        with pytest.raises(TaggerError, match="was edited .* `fst-tagger compile .*chapman -o"):
            explain(["by"], model)
    assert explain(["by"], rules.parent)[0].tag == "np"
