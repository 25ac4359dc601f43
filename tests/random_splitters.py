"""Seeded grammars with a learned splitter, and texts that reach each of its steps."""

from dataclasses import replace
from functools import cache
from random import Random

from fst_tagger.compiler.build import build_image
from fst_tagger.grammar.model import Grammar, Settings, Splitter
from fst_tagger.grammar.multiwords import Multiwords
from fst_tagger.grammar.rules import EDGE, Condition, Rule
from fst_tagger.text import pieces
from fst_tagger.text.characters import VERSIONS
from tests.random_texts import random_text
from tests.support import grammar_of

LEXICON = "in ADP\ndem DET\nzu ADP\nse PRON\n. PUNCT\nHaus NOUN\n"
GUESSER = "* -> NOUN\nNOUN -> VERB if suffix = r"
LEMMAS = "dem DET -> der\n"
GERMAN = {
    "token-rules": "* -> end if word[0] = .\n* -> join if word[0] = . and word[-1] = z\n",
    "sentence-rules": (
        "* -> first if word[-1] = !\n"
        "three-digits -> join if tag[-1] = short-number\n"
        "* -> whole if word[0] = am and word[1] = besten\n"
    ),
    "multiwords": "im -> in dem\nIm -> In dem\nam -> an dem\nsuffix rse -> r se\nVerse -> Verse\n",
}
TABLE = Multiwords(
    {"im": ("in", "dem"), "Im": ("In", "dem"), "word": ("word",), "é": ("a", "b", "c", "ü" * 40)}
    | {"a": ("x",) * 16, "l'": ("l", '"'), "разумеется": ("разумеет", "ся")},
    {"d": ("", "d"), "rd": ("r", "se"), "end": ("end",), "ся": ("", "ся"), "-se": ("", "se")},
)
WORDS = (
    "im Im IM l' l’ разумеется Смеётся e\u0301 dá-se İd ﬁrd 1\xa0000 000 достопримечательности "
    "a.b.org/x a-b.com-c EXAMPLE.COM a.b.c.d.e.f.g.h.i.com wo\u200brd \x00"
).split(" ")
_NAMED = (*".,-'!a", "the", "word", "end", "im", "é", "ся", "a b")


def german(**parts):
    return grammar_of("", LEXICON, GUESSER, "column = upos", **GERMAN | {"lemmas": LEMMAS} | parts)


def _random_list(chance, given, decisions):
    def condition():
        attribute = chance.choice(("tag", "tag", "start", "word", "word", "suffix", "shape"))
        values = {
            "word": _NAMED,
            "suffix": ("d", "e", "я"),
            "shape": ("lower", "number", "symbol"),
            "start": given,
        }.get(attribute, (*given, *decisions))
        chosen = chance.sample([*values, EDGE], 1 + len(values) // chance.choice((3, 6)))
        return Condition(attribute, chance.choice(((0,), (0,), (-1,), (1,), (0,))), tuple(chosen))

    rules = (
        Rule(
            None, chance.choice(decisions), tuple(condition() for _ in range(chance.choice((1, 2))))
        )
        for _ in range(chance.choice((0, 3, 4, 4)))
    )
    settings = Settings(visible_edge=chance.random() < 0.5, immediate=chance.random() < 0.5)
    return Grammar(replace(settings, **_spelling(chance)), tuple(rules))


def _spelling(chance):
    return {"unicode": chance.choice(VERSIONS), "normalized": chance.random() < 0.8}


@cache
def random_splitting(seed):
    """A grammar and its artifact."""
    chance = Random(seed)
    touching = [pieces.TOUCHING + kind for kind in pieces.KINDS]
    of_pieces = pieces.JOIN, pieces.JOIN, pieces.STOP, pieces.END, pieces.END, "other"
    of_tokens = pieces.JOIN, pieces.JOIN, pieces.FIRST, pieces.WHOLE, pieces.FIRST_WHOLE, "other"
    splitter = Splitter(
        _random_list(chance, pieces.KINDS, of_pieces),
        _random_list(chance, (*pieces.KINDS, *touching), of_tokens),
        TABLE,
    )
    grammar = german()
    settings = replace(grammar.settings, **_spelling(chance))
    grammar = replace(grammar, settings=settings, splitter=splitter)
    return grammar, build_image(grammar)


def random_raw_text(chance, size):
    """Parts come again, so that the runtime's tables are asked too."""
    parts = [random_text(chance, chance.randrange(1, 6)) for _ in range(size // 6 + 1)]
    parts += chance.sample(WORDS, 6)
    return "".join(
        x + chance.choice(("", " ", " ", " ")) for x in chance.choices(parts, k=size // 3)
    )


def random_own_words(chance, text):
    chunks, words = text.replace("\ufeff", "").split(), {"a b": "ADP"}
    for at in chance.choices(range(len(chunks)), k=6) if chunks else ():
        word = " ".join(chunks[at : at + chance.choice((1, 2, 3))])
        word = word[chance.choice((0, 0, 1)) : chance.choice((None, None, -1, -2))].strip()
        if word and word.isprintable():
            words[word] = "ADP"
    return words
