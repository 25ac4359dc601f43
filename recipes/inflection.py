"""The forms of nouns, verbs and adjectives, by rule where they are not common and irregular."""

from __future__ import annotations

import re

# A verb, its past tense, and its past participle if that differs.
_IRREGULAR_VERBS = """
beat beat beaten, begin began begun, bend bent, bite bit bitten, bleed bled, blow blew blown,
break broke broken, bring brought, build built, burst burst, buy bought, catch caught,
choose chose chosen, come came come, cost cost, cut cut, dig dug, draw drew drawn,
drink drank drunk, drive drove driven, eat ate eaten, fall fell fallen, feed fed, feel felt,
fight fought, find found, fit fit, fly flew flown, forget forgot forgotten, freeze froze frozen,
give gave given, go went gone, grind ground, grow grew grown, hang hung, hear heard,
hide hid hidden, hit hit, hold held, hurt hurt, keep kept, know knew known, lead led, leave left,
lend lent, light lit, lose lost, make made, mean meant, meet met, pay paid, put put, quit quit,
read read, reset reset, ride rode ridden, ring rang rung, rise rose risen, run ran run, say said,
see saw seen, sell sold, send sent, set set, shake shook shaken, shine shone, shoot shot,
show showed shown, shrink shrank shrunk, shut shut, sing sang sung, sink sank sunk, sit sat,
sleep slept, slide slid, speak spoke spoken, spend spent, spin spun, split split, spread spread,
stand stood, stick stuck, sting stung, strike struck, sweep swept, swim swam swum, swing swung,
take took taken, teach taught, tear tore torn, tell told, think thought, throw threw thrown,
wake woke woken, wear wore worn, win won, withdraw withdrew withdrawn, write wrote written
"""
PAST = {forms[0]: forms[1:] for forms in map(str.split, _IRREGULAR_VERBS.split(","))}
_UNIVERSAL = {"NN": "NOUN", "VB": "VERB", "JJ": "ADJ", "RB": "ADV"}
_PLURALS = {
    "child": "children",
    "knife": "knives",
    "leaf": "leaves",
    "loaf": "loaves",
    "shelf": "shelves",
}
# One syllable with one vowel and one last consonant, or a longer word stressed on such a syllable.
_DOUBLES = re.compile(
    "([^aeiou]*|qu)[aeiou][^aeiouwxy]|begin|commit|control|debug|forget|format|permit|prefer"
    "|input|output|overlap|program|reset|submit|transfer|unplug|unzip"
)


def inflect(word: str, tag: str) -> str:
    if tag == "NNS" and word in _PLURALS:
        return _PLURALS[word]
    if tag in ("NNS", "VBZ"):
        if re.search("(s|sh|ch|x|z|ato|go)$", word):
            return word + "es"
        return re.sub("(?<=[^aeiou])y$", "ie", word) + "s"
    stem = word + word[-1] if _DOUBLES.fullmatch(word) else word
    if tag == "VBG":
        return re.sub("(?<!e)e$", "", re.sub("ie$", "y", stem)) + "ing"
    if tag in ("VBD", "VBN"):
        if word in PAST:
            return PAST[word][0 if tag == "VBD" else -1]
        return re.sub("(?<=[^aeiou])y$", "i", stem).removesuffix("e") + "ed"
    return word


def compare(adjective: str, tag: str) -> str:
    """Its comparative, or for a tag that ends in S its superlative."""
    stem = adjective + adjective[-1] if _DOUBLES.fullmatch(adjective) else adjective
    stem = re.sub("(?<=[^aeiou])y$", "i", stem).removesuffix("e")
    return stem + ("est" if tag.endswith("S") else "er")


def in_column(tag: str, column: str) -> str:
    """The Penn tag of a noun, verb, adjective or adverb, or its universal tag."""
    return tag if column == "xpos" else _UNIVERSAL[tag[:2]]
