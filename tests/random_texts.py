"""Seeded strings that reach every rule of the splitter, and the corners between the rules."""

from fst_tagger.text import words

_KNOWN = sorted(word.replace("|", "") for listed in words.LISTS.values() for word in listed)
_PIECES = """
    a I A x n N t s C F w US The the word Word 1 5 12 80 555 1999 12345 1. No. Mr. U.S. etc. e.g.
    n't 's 'll http:// www. mailto: .com .com/ a@b ... :) :-( (: ^_^ -_- <3 ++ '' ** "") é É 中 ٣
    ’ ‘ “ ” « » … — ‑ ʼ 😀 🇬 🇧 🏽 £ ² \u0301 \u200d \ufe0f \u00ad \x1c \x7f \x0e [1] [ 2) 'n' :o • „
    ´ n`t `` -LRB- -rrb- ended.We it.John .The !So .I .A in. Mass. threading .- Ａ ． ５ ， ﬁ ₹ 。
    ]( ](a) ![ .[1, 2] .12 word.3,5 =.5 3-Aug-19 /May/1 p.m. Yahoo! Cal. App. Tab. 5:9 5:30 2008) §
    Mar-3-19 -12-1 .(1) S1 (3) III (b. Matt. 5.3 Fig. No.
    \u200b \u200e \u20e3 \U0001d401
""".split(" ")
_PIECES = [piece.strip("\n") for piece in _PIECES if piece.strip("\n")]
_PUNCTUATION = "....,,''--//::@&_!?\"()[]{}<>#$%*+;=^`|~\\"
_GAPS = [*"          \n\n\r\t\v\xa0\u2003\u200b\x85\ufeff", "\r\n", "\n\n", ". ", ", "]
_PROSE = ["plain ", "words, ", "end. ", "end.", "line\n", "line\r\n", "\n- ", "z" * 70]
_PHRASES = (
    '\n# |\n```|\n---|a. |\nB. |ii. |(c) |1.2. |**1.** |1. |i. |: |so?" |so!” |Nora |Mr. |Dr. |I |'
    "asked |At |5 p.m. |The |xyz. |dil. |(Word. |Word! |in |so.[1, |2] |so.² |so.(1) |Eq. |II |"
    "(2) |c. |5 |end. |\n"
).split("|")


def random_text(random, pieces, extra=""):
    """`extra` has characters to add, such as those that no file may hold."""
    sources = [_KNOWN, _PIECES, _PUNCTUATION + extra, _GAPS, _PROSE, _PHRASES]
    weights = [random.random() ** 2 + 0.01 for _ in sources]
    parts = (random.choice(source) for source in random.choices(sources, weights, k=pieces))
    return "".join(random.choice((str, str, str, str.title, str.upper))(part) for part in parts)
