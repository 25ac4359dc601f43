"""What docs/using/raw-text.md promises. The texts here are made up."""

import pickle
import re

import pytest

from benchmarks.tokenizer import f1, scores
from fst_tagger import TaggerError, Token
from tests.support import DATA, ROOT, RUNTIMES, grammar_of, needs_data, tagger_of


@pytest.fixture(scope="module", params=RUNTIMES)
def tagger(request):
    lexicon = "n't RB\n's POS\n' QUOTE\n\"\\\"\" QUOTES\n. STOP\n"
    return tagger_of(grammar_of("", lexicon), request.param)


def sentences(tagger, text):
    return [" ".join(token.text for token in tokens) for tokens in tagger.tag_text(text)]


@pytest.mark.parametrize(
    "text, tokens",
    [
        ("don't can't John's I'd've dogs'", "do n't ca n't John 's I 'd 've dogs '"),
        ("cannot Gonna dont", "can not Gon na do nt"),
        (
            "O’Brien’s o'clock ’tis goin’ rock 'n' '90s",
            "O’Brien ’s o'clock ’tis goin’ rock 'n' '90s",
        ),
        ("no-brainer e-mail pre-war and/or b/c", "no - brainer e-mail pre-war and / or b/c"),
        (
            "$1,200.50 3.5% 1/2 3:30pm 10-12 555-1234",
            "$ 1,200.50 3.5 % 1/2 3:30 pm 10 - 12 555-1234",
        ),
        ("£5 5km 2001-09-30 1,2", "£ 5 5 km 2001-09-30 1 , 2"),
        ("Dr. J. Doe, Ph.D., of Mo., e.g. No. 5", "Dr. J. Doe , Ph.D. , of Mo. , e.g. No. 5"),
        ("(https://example.com/a_(b)?x=1), so", "( https://example.com/a_(b)?x=1 ) , so"),
        ("(http://example.com/a_(b))", "( http://example.com/a_(b) )"),
        ("www.example.org/a-b, example.com/c-d", "www.example.org/a-b , example.com/c-d"),
        ("<jo-b+x@mail.example.org>, @jo #tag", "< jo-b+x@mail.example.org > , @jo #tag"),
        ("fun:-) ok;) <3 :o", "fun :-) ok ;) <3 :o"),
        ("C++ .NET AT&T v2.0.1 a_b", "C++ .NET AT&T v2.0.1 a_b"),
        ("so--well—no…yes...what?!", "so -- well — no … yes ... what ?!"),
        ("cafe\u0301, 👍🏽🇬🇧👩\u200d🔬 a\xa0b", "cafe\u0301 , 👍🏽 🇬🇧 👩\u200d🔬 a b"),
        ("don´t don`t Al´s Al`s O`Neil goin` `n`", "do n´t do n`t Al ´s Al `s O`Neil goin` `n`"),
        ("de\xadcided de\u200bcided \u200bso\u200b,", "de\xadcided de\u200bcided so ,"),
        (
            "\u200eHi\u200f ﬁnd ＄５，ｏｋ（１．５）",
            "\u200eHi\u200f ﬁnd ＄ ５ ， ｏｋ （ １．５ ）",
        ),
        ("₹500 5₽ a₿b €€ ฿1 ៛2", "₹ 500 5 ₽ a ₿ b € € ฿ 1 ៛ 2"),
        (
            "job🎉🥳ok ℹa a🏽 1\ufe0f\u20e3go ❤\ufe0f🫠",
            "job 🎉 🥳 ok ℹ a a 🏽 1\ufe0f\u20e3 go ❤\ufe0f 🫠",
        ),
        ("2 tbsp. oil, 1tsp. salt, 6 in. wide", "2 tbsp. oil , 1 tsp. salt , 6 in. wide"),
        ("Salem, Mass. and Erie, Pa. or W.Va. too", "Salem , Mass. and Erie , Pa. or W.Va. too"),
        ("``goin'' -LRB-co-RRB-, -lsb- a", "`` goin '' -LRB- co -RRB- , -lsb- a"),
        *[
            (text, text)
            for text in """java.util.List String.Format os.Path threading.Lock meta.SO my.Final.doc
            Amazon.Com amazon.Com jo.We@x.org www.the.One http://a.org/it.The a.org/it.The x.I.T
            a/b.Test""".split()
        ],
        (
            "on 12-Mar-2021, 2021/May/4, Mar-12-21 or 2-way-3",
            "on 12-Mar-2021 , 2021/May/4 , Mar-12-21 or 2 - way - 3",
        ),
        (
            "[the guide](docs/a-b_(c).md), ![a](b.png)",
            "[ the guide ] ( docs/a-b_(c).md ) , ! [ a ] ( b.png )",
        ),
        (
            "[www.a.org](http://b.org) `http://c.org/d` `io.Pipe`",
            "[ www.a.org ] ( http://b.org ) ` http://c.org/d ` ` io.Pipe `",
        ),
        ("p<.05 H.264 Fig.2 x86.1", "p < .05 H.264 Fig.2 x86.1"),
        ("list.Any() it.Was_x", "list.Any ( ) it.Was_x"),
    ],
)
def test_tokens(tagger, text, tokens):
    assert sentences(tagger, text) == [tokens]


@pytest.mark.parametrize(
    "text, split",
    [
        ("Time flies. So do I. why? Because!", "Time flies .|So do I .|why ?|Because !"),
        ("Mr. So met Gen. Lee in the U.S. Army.", "Mr. So met Gen. Lee in the U.S. Army ."),
        ("He left Acme Inc. They wept.", "He left Acme Inc .|They wept ."),
        ("“Why?” he said. “So.” Then (no.) Yes", "“ Why ? ” he said .|“ So . ”|Then ( no . )|Yes"),
        ("Wait... and see... Now . . . go", "Wait ... and see ...|Now . . . go"),
        ("Good. :) See you :) Bye", "Good . :)|See you :)|Bye"),
        ("It is so.[12] It was.", "It is so . [ 12 ]|It was ."),
        ("said Mr.\nDarcy, who\r\nleft.\nHe ran", "said Mr. Darcy , who left .|He ran"),
        ("CHAPTER ONE\r\n \r\nIt began", "CHAPTER ONE|It began"),
        ("Buy:\n1. Eggs\n2) Tea\n- jam - red\n• ham", "Buy :|1 . Eggs|2 ) Tea|- jam - red|• ham"),
        ("“Why?”\nhe said.", "“ Why ? ”|he said ."),
        ("It ended.We left.Tom didn't.I did", "It ended .|We left .|Tom did n't .|I did"),
        (
            "Who?Me!In 2020.Then (so).It ENDED.WE",
            "Who ?|Me !|In 2020 .|Then ( so ) .|It ENDED .|WE",
        ),
        ("Mr.Bush of the U.S.The end", "Mr. Bush of the U.S .|The end"),
        ("Go to Mass. Tom came in. so 5 min. Stir", "Go to Mass .|Tom came in .|so 5 min .|Stir"),
        ("`` Go . '' -LRB- So . -RRB- `` Why", "`` Go . ''|-LRB- So . -RRB-|`` Why"),
        ("好。 Ｇｏ． Ｎｏ！", "好 。|Ｇｏ ．|Ｎｏ ！"),
    ],
)
def test_sentences(tagger, text, split):
    assert sentences(tagger, text) == split.split("|")


@pytest.mark.parametrize(
    "marked",
    [
        "Two Pinus spp. grew in dil. brine.| It was at room temp.| Then it froze.",
        "The frwd. hold was dry (prob. since May).",
        "See Fig. S2, Eq. (7), Ref. [3], Art. IV and Lem. 6 there.",
        "No.| (1) is wrong.",
        "Ward v. Pike Ins. Co., 7 F. Supp. 2d 9 (Cal. App. 1999).| Id. at 12.",
        "Read Phil. 2:15 and Hos. 6 to Phil.| 20 people came.",
        "Ada Quill (b. 1931) wrote it.",
        "They sang in Hello Dolly! for a year.| She won Jeopardy! easily.",
        "Happy Birthday Sam!| and good luck",
        "It heals wounds.7| Rats differ.3,5-8| Mice do.³| So do we.(4)| Cats sleep.",
        "It fell.[3, 4]| It rose.[citation needed]| It sank.[a][b]| Nobody knew.",
        "It costs 3.5 Euros.",
        "We ate at 7 p.m.| Guests left at 9 p.m. Friday.| By 6 a.m. Ann was up.",
        '"Is it far?" Aunt May asked.| "Run!"| Ben ran off.| "Why?"| The dog barked.',
        "Do this:|\na. Wash it|\nb. Dry it|\n(iii) Fold it|\n2.4. Store it",
        "A. Wash it|\nB. Dry it",
        "It was drawn by\nB. Potter.",
        "Steps: a. Wash it.| b. Dry it.",
        "Some text|\n### 2. Setup|\nRun it|\n```sh|\nmake|\n```|\n**Done.**| *Now* rest.",
        "ok thx.| see you at the gym.| bring the max.| k.| i met tom!| in town.| 5 of us went",
    ],
)
def test_sentences_of_science_law_markdown_and_chat(tagger, marked):
    text = marked.replace("|", "")
    found = [text[tokens[0].start : tokens[-1].end] for tokens in tagger.tag_text(text)]
    assert found == [sentence.strip() for sentence in marked.split("|")]


def test_tokens_point_into_the_text(tagger):
    assert tagger.tag_text(" 😀 isn’t.\r\n\ufeffHe") == [
        [("😀", "NN", 1, 2), ("is", "NN", 3, 5), ("n’t", "RB", 5, 8), (".", "STOP", 8, 9)],
        [("He", "NN", 12, 14)],
    ]
    [[token]] = pickle.loads(pickle.dumps(tagger.tag_text("a")))
    assert isinstance(token, Token)
    assert (token.text, token.tag, token.start, token.end) == ("a", "NN", 0, 1)


def test_typographic_quotes_get_the_tags_of_plain_ones(tagger):
    [curly], [plain] = (
        tagger.tag_text("“Al’s ‘cat’ isn’t”"),
        tagger.tag_text("\"Al's 'cat' isn't\""),
    )
    assert [token[1:] for token in curly] == [token[1:] for token in plain]
    assert [token.tag for token in curly] == "QUOTES NN POS QUOTE NN QUOTE NN RB QUOTES".split()


def test_what_is_not_text(tagger):
    assert tagger.tag_text("") == tagger.tag_text(" \n\xa0") == []
    with pytest.raises(TypeError, match="expected a str"):
        tagger.tag_text(["Time", "flies"])
    with pytest.raises(TaggerError, match="bare rule list"):
        tagger_of(grammar_of("A -> B"), tagger.runtime).tag_text("Time flies.")


def test_f1_counts_pieces_with_both_ends_right():
    assert f1([(["do", "n't", "go"], ["don't", "go"])]) == 40


@needs_data
def test_the_scores_on_the_treebank():
    alone, tokens, sentences = scores(DATA / "ewt" / "en_ewt-ud-dev.conllu").values()
    assert alone > 99.31 and tokens > 99.29 and sentences > 75.28


def test_the_manuals_table_of_tokens(tagger):
    page = (ROOT / "docs" / "using/raw-text.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| [^|`]+ \| `(.+)` \| `(.+)` \|$", page, re.MULTILINE)
    assert len(rows) > 10
    assert [sentences(tagger, text) for text, _ in rows] == [[tokens] for _, tokens in rows]
