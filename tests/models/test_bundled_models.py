import pytest

from benchmarks.everyday import failures, read_cases
from benchmarks.model_card import CASES, recased
from fst_tagger import evaluate, info, load, verify
from fst_tagger.formats.readers.corpus import read_corpus
from tests.support import DATA, needs_data

each_model = pytest.mark.parametrize("name, column", [("en-ptb", "xpos"), ("en-upos", "upos")])
DEV = DATA / "ewt" / "en_ewt-ud-dev.conllu"
SHARED_CASES = DATA.parent / "cases" / "english.tsv"


@each_model
def test_it_is_one_small_machine_with_its_credit(name, column):
    facts = info(load(name))
    assert (facts["machines"], facts["column"]) == (1, column)
    assert facts["bytes"] <= 7_500_000 and facts["k_best_rules"] > 0
    assert "Silveira" in facts["credit"] and "CC BY-SA 4.0" in facts["credit"]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["en-ptb", "en-upos"])
def test_it_is_proved_equal_to_its_grammar(name):
    verdict = verify(name, name, prove=True)
    assert verdict.proved and "can never fire" not in str(verdict)


@needs_data
@pytest.mark.parametrize("name, least", [("en-ptb", 0.9505), ("en-upos", 0.955)])
def test_it_is_accurate_and_equals_the_reference_on_ewt_dev(name, least, tmp_path):
    assert evaluate(DEV, name).accuracy >= least
    assert evaluate(DEV, name, k_best=True).accuracy >= 0.98
    some = tmp_path / "some.conllu"
    sentences = DEV.read_text(encoding="utf-8").split("\n\n")
    some.write_text("\n\n".join(sentences[::4]) + "\n\n", encoding="utf-8")
    assert verify(name, name, corpus=some).equal


@needs_data
@pytest.mark.parametrize("recase", CASES.values(), ids=CASES)
def test_it_is_accurate_in_any_letter_case(recase):
    dev = [list(zip(each.words, each.tags, strict=True)) for each in read_corpus(DEV, "xpos")]
    assert evaluate(recased(dev, recase), "en-ptb").accuracy >= 0.915


def test_it_gets_nine_everyday_cases_in_ten():
    cases = read_cases()
    wrong = [case.topic for case, _ in failures(load(), cases)]
    assert len(wrong) <= len(cases) / 10 and "symbol" not in wrong


@pytest.mark.parametrize("name, verb", [("en-ptb", "VBP"), ("en-upos", "VERB")])
@pytest.mark.parametrize("subject, rest", [("The shops", "close at six"), ("Dogs", "bark")])
@pytest.mark.parametrize("end", ["", " ."])
def test_a_plural_subject_is_followed_by_its_verb(name, verb, subject, rest, end):
    assert load(name).tags(f"{subject} {rest}{end}".split())[len(subject.split())] == verb


@pytest.mark.skipif(not SHARED_CASES.exists(), reason="the shared cases are absent")
def test_it_gets_the_cases_that_users_reported():
    wrong = [case.topic for case, _ in failures(load(), read_cases(SHARED_CASES))]
    assert len(wrong) <= 4 and {"symbol", "spelling", "split"}.isdisjoint(wrong)


@pytest.mark.parametrize(
    "name, currency, emoji", [("en-ptb", "$", "NFP"), ("en-upos", "SYM", "SYM")]
)
def test_every_currency_sign_and_emoji_has_its_tag(name, currency, emoji):
    tagger = load(name)
    for sign in "¢£¤¥֏؋৳฿៛₡₦₩₪₫€₭₮₱₲₴₵₸₹₺₼₽₾₿":
        assert tagger.tags(["It", "costs", sign, "5", "."])[2] == currency
    for sign in ("🎉", "🦩", "🫠", "👍🏽", "🇳🇴", "❤️", "👩‍🔬"):
        for words in ["Great", "job", sign], [sign, "we", "won"], ["a", sign, "for", "you"]:
            assert tagger.tags(words)[words.index(sign)] == emoji
