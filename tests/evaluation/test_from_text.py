"""Scores from raw text, which must be those of UD's own scorer."""

import io
import json
from itertools import pairwise
from random import Random

import pytest

from fst_tagger import TaggerError, evaluate, load
from fst_tagger.evaluation import alignment
from tests.support import run

WORDS = "I saw it , and they don't . It cannot be ! Dogs bark U.S. 1 000".split()


def row(number, form, upos="_", lemma="_", feats="_", misc="_"):
    head = str(number - 1) if isinstance(number, int) else "_"
    return "\t".join([str(number), form, lemma, upos, "NN", feats, head, "dep", "_", misc]) + "\n"


def saved(folder, *sentences):
    (path := folder / "gold.conllu").write_text("\n".join([*sentences, ""]), encoding="utf-8")
    return path


def random_sentence(chance):
    """Its tokens are cut anywhere, and some are said to be several words."""
    text = " ".join(chance.choices(WORDS, k=chance.randint(2, 9)))
    spaces = {at for at, each in enumerate(text) if each == " " and chance.random() < 0.9}
    cuts = {0, len(text), *spaces, *chance.sample(range(len(text)), 2)}
    lines, number = [f"# text = {text}\n"], 1
    for form in filter(None, (text[a:b].strip() for a, b in pairwise(sorted(cuts)))):
        words = [form]
        if chance.random() < 0.3:
            words = chance.sample(
                [*form.split(), form[:2].strip(), "n't", "not", "DO"], chance.randint(2, 3)
            )
            lines.append(row(f"{number}-{number + len(words) - 1}", form))
        for word in words:
            feats = chance.choice(["_", "Number=Plur|Typo=Yes", "Number=Sing"])
            lines.append(
                row(
                    number,
                    word,
                    chance.choice(["NOUN", "PUNCT"]),
                    chance.choice(["_", word]),
                    feats,
                )
            )
            number += 1
    return "".join(lines)


@pytest.mark.parametrize("seed", range(5))
def test_the_scores_are_those_of_udtools(seed, tmp_path):
    udeval = pytest.importorskip("udtools.udeval")
    chance, tagger = Random(seed), load("en")
    sentences = [random_sentence(chance) for _ in range(150)]
    path = saved(tmp_path, *sentences)
    text = " ".join(each.partition("\n")[0].removeprefix("# text = ") for each in sentences)
    tagger.tag_file(io.StringIO(text), output := io.StringIO(), input="text", output="conllu")
    rows = (line.split("\t") for line in output.getvalue().splitlines())
    tree = "".join("\t".join([*x[:6], "0", *x[7:]] if x[0].isdigit() else x) + "\n" for x in rows)
    given = udeval.load_conllu(io.StringIO(tree), "", {"multiple_roots_okay": True})
    theirs = udeval.evaluate(udeval.load_conllu_file(str(path)), given)
    ours = evaluate(path, tagger, from_text=True).scores
    assert list(ours) == "Tokens Sentences Words UPOS XPOS UFeats Lemmas".split()
    for name, scores in ours.items():
        each = theirs[name]
        assert list(scores.values()) == [each.gold_total, each.precision, each.recall, each.f1]


DOGS = row(1, "Dogs", "NOUN") + row(2, "bark", "VERB", misc="SpaceAfter=No") + row(3, ".", "PUNCT")
# The model cuts the full stop off.
CATS = row(1, "Cats", "NOUN") + row(2, "purr.", "VERB")


def test_the_command_scores_the_columns_that_both_sides_have(tmp_path):
    command = "evaluate", saved(tmp_path, DOGS, CATS), "-m", "en-upos", "--from-text"
    scores = json.loads(run(*command, "--json").stdout)["scores"]
    assert list(scores) == ["Tokens", "Sentences", "Words", "UPOS"]
    assert scores["Words"] == {"count": 5, "precision": 4 / 6, "recall": 4 / 5, "f1": 8 / 11}
    assert scores["Sentences"]["f1"] == 1
    assert "72.73%" in str(run(*command).stdout)


def test_own_rules_are_scored_too(tmp_path):
    (rules := tmp_path / "own.rules").write_text("* -> X", encoding="utf-8")
    result = evaluate(saved(tmp_path, DOGS), load("en-upos", rules=rules), from_text=True)
    assert (result.scores["Words"]["f1"], result.scores["UPOS"]["f1"]) == (1, 0)


def test_a_text_that_differs_from_its_tokens_draws_a_warning(tmp_path):
    with pytest.warns(UserWarning, match="differs from the tokens.* line 1"):
        result = evaluate(saved(tmp_path, "# text = Cows moo.\n" + DOGS), "en-upos", from_text=True)
    assert result.scores["Words"]["f1"] == 1


def test_what_cannot_be_scored_is_refused(tmp_path, monkeypatch):
    def refused(cause, gold, model="en-upos", **options):
        with pytest.raises(TaggerError, match=cause):
            evaluate(gold, model, from_text=True, **options)

    refused("only CoNLL-U", [[("Dogs", "NOUN")]])
    refused("no raw text", saved(tmp_path, CATS))
    refused("a range with no words", saved(tmp_path, DOGS + row("4-5", "du")))
    refused("leave out --column", path := saved(tmp_path, DOGS), column="xpos")
    refused("--k-best", path, k_best=True)
    done = run("evaluate", path, "--from-text", "--baseline", "trigram", "--train", path, status=2)
    assert "leave out --baseline" in str(done.stderr)
    monkeypatch.setattr(alignment, "MAX_ALIGNED_PAIRS", 2)
    refused("limit of 2 pairs", saved(tmp_path, "# text = abc\n" + row("1-3", "abc") + DOGS))
