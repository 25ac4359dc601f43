"""Learning a splitter, and choosing between it and the English one."""

import random

import pytest

from fst_tagger import (
    TaggerError,
    compile_grammar,
    explain,
    info,
    read_grammar,
    reference_splitter,
    train,
    write_grammar,
)
from fst_tagger.formats.readers.tagged import tagged_sentences
from fst_tagger.grammar.checks import find_slips
from fst_tagger.learn.splitter.gold import GoldText, written_tokens
from fst_tagger.learn.splitter.sentence_rules import split_all
from tests.support import ROOT, run

GERMAN = ROOT / "examples" / "german.conllu"


def treebank(path, sentences, spacing=True, text=False):
    """`~` stands for no space, `_` for one inside a token, and `im=in+dem` for several words."""
    blocks = []
    for sentence in sentences:
        rows, number, written = [], 0, ""
        for token in sentence.replace("~", "~ ").split():
            form, _, words = token.removesuffix("~").replace("_", " ").partition("=")
            misc = "SpaceAfter=No" if spacing and token.endswith("~") else "_"
            written += form + " " * (not token.endswith("~"))
            if words:
                rows.append([f"{number + 1}-{number + 1 + words.count('+')}", form, "_", misc])
            for word in words.split("+") if words else [form]:
                rows.append([str(number := number + 1), word, "X", "_" if words else misc])
        lines = ["\t".join([n, form, "_", tag, *"_____", misc]) for n, form, tag, misc in rows]
        blocks.append("\n".join([f"# text = {written.strip()}"] * text + lines))
    path.write_text("\n\n".join(blocks) + "\n\n", encoding="utf-8")
    return path


def trained(corpus, **options):
    lines = []
    grammar = train(corpus, progress=lines.append, **options)
    (note,) = (line for line in lines if line.startswith("note: "))
    return grammar, note


def shown(grammar, text):
    return " | ".join(
        " ".join("+".join(words) or text[start:end] for start, end, words in sentence)
        for sentence in reference_splitter.split(grammar, text)
    )


@pytest.fixture(scope="module")
def german():
    return train(GERMAN)


def test_a_few_sentences_of_german_get_a_splitter_of_their_own(german):
    text = "Prof. Lang wohnt ca. elf km vom See-Ufer. Zur Zeit (3,75 Tage) nicht! „Wo?“ Im Bad."
    assert shown(german, text) == (
        "Prof. Lang wohnt ca. elf km von+dem See-Ufer . | Zu+der Zeit ( 3,75 Tage ) nicht ! | "
        "„ Wo ? “ | In+dem Bad ."
    )
    assert info(compile_grammar(german))["splitter"] == "learned"


def test_spaced_quotes_go_with_the_sentence_that_they_open_or_close(german):
    assert shown(german, "Er kam. « Gut so. » Er ging.") == "Er kam . | « Gut so . » | Er ging ."


def test_the_files_read_back_as_the_same_splitter_with_no_warning(german, tmp_path):
    write_grammar(german, tmp_path / "de")
    assert read_grammar(tmp_path / "de") == german == train(GERMAN)
    assert list(find_slips(german)) == []
    write_grammar(train(GERMAN, splitter="english"), tmp_path / "de")
    assert not (tmp_path / "de" / "tokens.rules").exists()


def test_the_learner_splits_as_the_reference_does(german):
    gold = GoldText(map(written_tokens, tagged_sentences(GERMAN, "upos", None)))
    assert list(split_all(german, gold)) == list(reference_splitter.split(german, gold.text))


ELIDING = [
    f"L'~{noun} part~-il d'~{place} à 10_000 {unit}~?"
    for noun, unit in (("ami", "pas"), ("ours", "lieues"), ("invité", "mètres"))
    for place in ("ici", "Arles", "Orange", "Agen")
]


@pytest.mark.parametrize("marks", [{}, {"spacing": False, "text": True}])
def test_spacing_comes_from_either_column_or_comment(tmp_path, marks):
    grammar, note = trained(treebank(tmp_path / "fr.conllu", ELIDING, **marks))
    assert "a learned splitter" in note
    assert shown(grammar, "L’oncle vient-il d'Évry à 25 000 km?") == (
        "L’ oncle vient -il d' Évry à 25 000 km ?"
    )


def test_endings_give_the_words_of_new_tokens_and_spare_exceptions(tmp_path):
    verbs = "cantar", "mirar", "tomar", "llamar", "dejar", "llevar"
    sentences = [f"Quiero {verb}lo={verb}+lo solo~." for verb in verbs]
    corpus = treebank(tmp_path / "es.conllu", [*sentences, "Vino Carlo al=a+el pueblo~."])
    grammar = train(corpus, splitter="learned")
    assert shown(grammar, "Carlo va al hilo a Buscarlo") == "Carlo va a+el hilo a Buscar+lo"


def test_context_decides_whether_a_token_is_two_words(tmp_path):
    sentences = ["Il mange des pommes~.", "Le prix des=de+les pommes monte~."] * 4
    grammar = train(treebank(tmp_path / "fr.conllu", [*sentences, "La fin des=de+les jours~."]))
    assert shown(grammar, "Elle mange des noix des bois") == "Elle mange des noix de+les bois"


def test_a_script_without_capitals_has_its_own_stop(tmp_path):
    sentences = ["राम घर गया~।", "वह किताब पढ़ता है~।", "पानी ठंडा है~।"] * 5
    grammar = train(treebank(tmp_path / "hi.conllu", sentences))
    assert shown(grammar, "सीता आई। वह बैठी।") == "सीता आई । | वह बैठी ।"


def test_english_keeps_its_splitter_though_the_corpus_differs_by_a_word(tmp_path):
    sentences = ["I don't=do+n't know~.", "It is well-known~.", "We left~, and they stayed~."]
    corpus = treebank(tmp_path / "en.conllu", sentences)
    grammar, note = trained(corpus)
    assert grammar.splitter is None and "English splitter, which does as well" in note
    assert info(compile_grammar(grammar))["splitter"] == "english"
    assert train(corpus, splitter="learned").splitter


@pytest.mark.parametrize("splitter", [None, "learned"])
@pytest.mark.parametrize(
    ("sentences", "spacing", "cause"),
    [(ELIDING, False, "no spacing"), (["我~喜欢~喝~茶~。"] * 9, True, "script without spaces")],
)
def test_a_corpus_that_cannot_teach_it_trains_with_a_note(
    tmp_path, sentences, spacing, cause, splitter
):
    grammar, note = trained(treebank(tmp_path / "x.conllu", sentences, spacing), splitter=splitter)
    assert cause in note and "--input tokens" in note
    assert bool(grammar.splitter) == bool(splitter)
    assert len(compile_grammar(grammar).tag_text("One more. Two.")) == 2


def test_the_command_says_which_it_chose_and_takes_the_option(tmp_path):
    assert "a learned splitter (" in run("train", GERMAN, "-o", tmp_path / "a").stderr
    done = run("train", GERMAN, "-o", tmp_path / "a", "--splitter", "english")
    assert "as English, as asked" in done.stderr and not read_grammar(tmp_path / "a").splitter


def test_adapting_keeps_the_splitter_unless_asked(tmp_path):
    base = train(treebank(tmp_path / "de.conllu", ["Er ist im=in+dem Haus~."]), splitter="learned")
    corpus = treebank(tmp_path / "fr.conllu", ELIDING)
    assert train(corpus, base=base).splitter == base.splitter
    assert train(corpus, base=base, splitter="english").splitter is None
    assert train(corpus, base=base, splitter="learned").splitter == train(corpus).splitter


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"splitter": "french"}, "there is no splitter"),
        ({"splitter": "english", "column": "chunk"}, "splits no text"),
        ({"splitter": "learned", "unsupervised": True, "lexicon": "x"}, "only tokens"),
    ],
)
def test_what_cannot_combine_is_refused(options, cause):
    with pytest.raises(TaggerError, match=cause):
        train(GERMAN, **options)


@pytest.mark.parametrize("seed", range(6))
def test_any_forms_give_a_splitter_that_reads_back(tmp_path, seed):
    rng = random.Random(seed)
    parts = [*"aAİǆß1.-'\"#*`…{’\u0301\u200b\u200c\xa0\ufeff🎉", "->", "or", "EDGE", "suffix"]

    def form():
        return "".join(rng.choices(parts, k=rng.choice([1, 1, 2, 4])))

    def token():
        return form() + f"={form()}+{form()}" * (rng.random() < 0.2) + rng.choice("~  ")

    tokens = [token().replace("\xa0", "x\xa0x").replace("\ufeff", "x\ufeff") for _ in range(40)]
    sentences = [" ".join(rng.choices(tokens, k=rng.randint(1, 9))) for _ in range(seed * 20 + 1)]
    grammar = train(treebank(tmp_path / "x.conllu", sentences), splitter="learned")
    write_grammar(grammar, tmp_path / "x")
    assert read_grammar(tmp_path / "x").splitter == grammar.splitter


def test_explain_names_the_lines_that_split(german, tmp_path):
    write_grammar(german, tmp_path / "de")
    found = explain("Die U-Bahn? Im Haus.", tmp_path / "de")
    steps = {x.word: [(s.source, s.reason) for s in x.steps] for x in found}
    assert list(steps) == ["Die", "U-Bahn", "?", "In", "dem", "Haus", "."]
    assert [source for source, _ in steps["U-Bahn"]].count("token rule") == 2
    assert [source for source, _ in steps["In"]][-2:] == ["sentence rule", "multiword"]
    assert steps["dem"][-1] == ("multiword", "a word of Im, by Im -> In dem")
    step = found[3].steps[-2]
    line = (tmp_path / "de" / "sentences.rules").read_text("utf-8").split("\n")[step.line - 1]
    assert line.startswith(step.reason.removeprefix("at Im, "))


def test_explain_keeps_its_place_in_a_file_of_several_blocks(german, tmp_path):
    write_grammar(german, tmp_path / "de")
    (tmp_path / "in.txt").write_text(("  Für die U-Bahn im Tal." + " " * 70_000 + "\n\n") * 8)
    out = run("explain", "-m", tmp_path / "de", tmp_path / "in.txt").stdout.split("\n\n")
    assert len(out) == 9 and len(set(out[:8])) == 1 and "a word of im" in out[0]


def test_the_note_says_when_the_better_splitter_is_still_poor(tmp_path):
    sentences = [f"Er ist im=in+dem w{n}=w{n}+x{n} Haus~." for n in range(40)]
    assert "many held-out words wrong" in trained(treebank(tmp_path / "x.conllu", sentences))[1]
    assert "wrong" not in trained(GERMAN)[1]
