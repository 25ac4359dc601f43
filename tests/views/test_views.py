"""Results are shown briefly and safely, and to a program they are what they were."""

import copy
import json
import pickle
import subprocess
import sys
from html.parser import HTMLParser
from types import SimpleNamespace

import pytest

import fst_tagger
from fst_tagger import Explanations, Phrases, Span, TaggedSentence, TaggedText
from tests.support import CHAPMAN, CHAPMAN_FST, ROOT, RUNTIMES, grammar_of, tagger_of, with_settings

TEXT = "the dogs run. Rome sees the cats."
MARKUP = "<img/src=x/onerror=\"alert('&amp;')\">"
GRAMMAR = grammar_of(
    "NN -> VB if tag[-1] = NN",
    "the DT\n. .",
    lemmas='suffix s NN -> ""',
    chunker="DT -> B-NP\nNN -> I-NP if start[-1] = DT\nNN -> B-NP\nVB -> O\n. -> O",
)
ELEMENTS = set("div span bdi b table thead tbody tr th td details summary".split())


class Page(HTMLParser):
    """The strings that a reader sees. It allows only elements and attributes that do nothing."""

    def __init__(self, result):
        super().__init__()
        self.strings, self.titles, self.html = [], [], result._repr_html_()
        self.feed(self.html.encode().decode())

    def handle_starttag(self, name, attributes):
        assert name in ELEMENTS and dict(attributes).keys() <= {"class", "style", "title"}
        self.titles += [value for key, value in attributes if key == "title"]

    def handle_data(self, text):
        self.strings += [text.strip()] if text.strip() else []


def pretty(result):
    parts = []
    result._repr_pretty_(SimpleNamespace(text=parts.append), False)
    return "".join(parts)


def plain(value):
    return [plain(each) for each in value] if isinstance(value, list) else value


@pytest.fixture(scope="module", params=RUNTIMES)
def tagger(request):
    return tagger_of(GRAMMAR, request.param)


@pytest.mark.parametrize("text", [TEXT, f"\ufeff{TEXT}", ""])
def test_results_are_lists_to_a_program(tagger, text):
    results = [tagger.tag_text(text), tagger.annotate(text), tagger.noun_phrases(text)]
    results.append(tagger.annotate_tokens(text.split()))
    assert list(map(type, results)) == [TaggedText, TaggedText, Phrases, TaggedSentence]
    assert {type(each) for each in results[0] + results[1]} <= {TaggedSentence}
    for result in results:
        same = plain(result)
        assert result == same == result[:] and same == result
        for write in str, repr, format, json.dumps, "%s".__mod__:
            assert write(result) == write(same)
        for again in pickle.loads(pickle.dumps(result)), copy.deepcopy(result):
            assert again == same and type(again) is list
        result += [None]
        assert result[-1] is None and result.pop() is None
        with pytest.raises(IndexError):
            result[len(same)]


def test_lists_of_tags_and_pairs_are_plain(tagger):
    results = tagger.tags(["a"]), tagger.tag(["a"]), tagger.tag_sents([["a"]])
    assert set(map(type, results)) == {list}


def test_a_data_frame_takes_them(tagger):
    sentences = tagger.tag_text(TEXT)
    pandas = pytest.importorskip("pandas")
    assert pandas.DataFrame(sentences[0]).equals(pandas.DataFrame(plain(sentences[0])))
    assert pandas.Series([TEXT]).map(tagger.tag_text).explode().tolist() == sentences


def test_sentences_and_phrases_are_shown(tagger):
    assert pretty(tagger.tag_text(TEXT)).splitlines() == [
        "<TaggedText: 9 tokens in 2 sentences>",
        "the/DT dogs/NN run/VB ./.",
        "Rome/NN sees/VB the/DT cats/NN ./.",
    ]
    page = Page(tagger.annotate(TEXT)[0])
    assert page.strings == ["the", "DT", "dogs", "NN", "dog", "run", "VB", ".", ".", "4 tokens"]
    assert "determiner" in page.titles
    phrases = tagger.noun_phrases(TEXT)
    assert pretty(phrases) == "<Phrases: 3 noun phrases>\n[the dogs] [Rome] [the cats]"
    assert " ".join(Page(phrases).strings) == "the dogs run. Rome sees the cats . 3 noun phrases"
    mixed = Phrases([phrases[2], Span("x", 0, 1), phrases[0]])
    assert Page(mixed).strings[1:7] == ["the cats", ". |", "x", "|", "the dogs", TEXT[9:]]


def test_text_stays_text():
    tag = "<i>'&lt;"
    grammar = grammar_of("", "a A", f'* -> "{tag}"')
    tagger = tagger_of(grammar, "reference")
    explained = fst_tagger.explain([MARKUP], grammar)
    assert {MARKUP, tag} <= set(Page(TaggedSentence(tagger.tag([MARKUP]))).strings)
    assert {MARKUP, tag} <= set(Page(explained).strings) == set(Page(explained[0]).strings)
    assert MARKUP in Page(Phrases([Span(MARKUP, 0, 1)])).strings
    word = fst_tagger.Word("a", 0, 1, MARKUP, None, "A", MARKUP)
    page = Page(TaggedSentence([word]))
    assert MARKUP in page.strings and MARKUP in page.titles
    with pytest.warns(UserWarning):
        assert {MARKUP, tag} <= set(Page(fst_tagger.evaluate([[("b", MARKUP)]], tagger)).strings)
    assert MARKUP in Page(fst_tagger.Verdict(False, False, None, MARKUP)).strings
    page = Page(TaggedSentence([("\x1b\ud800\u202eë", "$")]))
    assert page.strings[0] == r"\x1b\ud800\u202eë" and "mathjax_ignore" in page.html


@pytest.mark.parametrize(
    "text", ["the cat. " * 3000, "the " * 9000, "x" * 99_999 + " . Rome" * 3000], ids=range(3)
)
def test_views_of_huge_results_are_small(text):
    tagger = tagger_of(GRAMMAR, "c")
    explained = Explanations(fst_tagger.explain(text.split()[:2], GRAMMAR) * 5000)
    for result in (
        tagger.tag_text(text),
        tagger.annotate(text),
        tagger.noun_phrases(text),
        explained,
    ):
        page = Page(result)
        assert len(pretty(result)) < 2000 and len(page.html) < 300_000
        assert page.strings[-1].startswith("the first ")


def test_a_list_that_holds_other_things_is_shown_as_a_list(tagger):
    for result in tagger.tag_text(TEXT), tagger.noun_phrases(TEXT), Explanations():
        result.insert(0, "one")
        assert result._repr_html_() is None and pretty(result) == repr(list(result))


def test_explanations():
    result = fst_tagger.explain("Al killed by", CHAPMAN)
    assert repr(result) == pretty(result) == "<Explanations of 3 tokens: Al/np killed/vbn by/by>"
    assert str(result) == str(list(result)) and pickle.loads(pickle.dumps(result)) == result
    assert pretty(result[1]) == str(result[1])
    strings = Page(result).strings
    assert strings[strings.index("vbn -> vbd if tag[-1] = np") + 1].endswith("contextual.rules:1")


def test_the_answer_to_expect_is_shown():
    result = fst_tagger.explain("Al killed by", CHAPMAN, expect="killed/vbd")
    answer = result[1].why_not
    assert isinstance(answer, fst_tagger.WhyNot) and repr(result).endswith(str(answer))
    assert answer.rule in Page(result).strings and answer.rule in Page(result[1]).strings
    assert repr(Explanations(result * 5)).endswith("(the first 3 of 5 answers)")


def test_scores_show_their_confusions():
    gold = [[("the", "DT"), ("run", "VB")]] * 3 + [[("cat", "NN"), ("food", "NN")]]
    scores = fst_tagger.evaluate(gold, GRAMMAR)
    assert repr(scores) == "<Evaluation of 8 tokens: accuracy 50.00%>"
    assert "confusions right given tokens VB NN 3 NN VB 1" in " ".join(Page(scores).strings)
    more = fst_tagger.AnnotatedEvaluation(**vars(scores), columns={"lemma": 0.75})
    assert repr(more).endswith("lemma 75.00%>") and "lemma 75.00%" in " ".join(Page(more).strings)
    chunked = [[("the", "DT", "B-NP"), ("cat", "NN", "I-NP"), ("food", "NN", "O")]]
    chunks = fst_tagger.evaluate(chunked, with_settings(GRAMMAR.chunker, column="chunk"))
    assert repr(chunks).endswith("precision 50.00%, recall 100.00%, F1 66.67%>")
    assert "NP 1 50.00% 100.00% 66.67%" in " ".join(Page(chunks).strings)


def test_own_rules_show_in_the_name_and_the_scores(tmp_path):
    (tmp_path / "fix.rules").write_text("np -> nn if word[0] = Al\n")
    tagger = fst_tagger.load(CHAPMAN_FST, rules=tmp_path / "fix.rules")
    assert repr(pickle.loads(pickle.dumps(tagger))).startswith("<Tagger 'chapman.fst + fix.rules'")
    scores = fst_tagger.evaluate([[("Al", "nn")]], tagger)
    assert repr(scores).endswith("accuracy 100.00%, without own rules 0.00%>")
    assert "mended 1, broke 0, still wrong 0" in Page(scores).strings


def test_a_tagger_prints_its_name():
    for model, name in ("en", "en"), (CHAPMAN_FST, "chapman.fst"), (f"{CHAPMAN}/", "chapman"):
        tagger = fst_tagger.load(model)
        assert repr(tagger).startswith(f"<Tagger {name!r} of ")
        assert repr(pickle.loads(pickle.dumps(tagger))) == repr(tagger)
    assert repr(fst_tagger.compile_grammar(CHAPMAN)) == "<Tagger 'chapman' of 7 tags, c runtime>"
    assert repr(fst_tagger.load(CHAPMAN, words={"Al": "np"})).endswith("own words: 1>")


def test_tagging_imports_no_view():
    code = (
        "import sys, fst_tagger; t = fst_tagger.load('en');"
        "print(t.tag_text('a'), t.annotate('a'), t.noun_phrases('a'), file=sys.stderr);"
        "print({'fst_tagger.views', 'html', 'typing', 're'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-S", "-c", code], cwd=ROOT).strip() == b"set()"
