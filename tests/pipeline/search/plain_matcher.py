"""The reference for `find`, and random patterns. It shares no code with the package.

A pattern here is its source and its meaning: a function from a sentence and a start to the set of
places where a match can end. A sentence is a list of dicts, one for each word.
"""

import re

ATTRIBUTES = "word", "lemma", "tag", "upos", "feats", "chunk"
_COUNTS = {"?": (0, 1), "*": (0, None), "+": (1, None), "{2}": (2, 2), "{0}": (0, 0)}
_COUNTS |= {"{0,2}": (0, 2), "{1,3}": (1, 3), "{2,}": (2, None), "{,1}": (0, 1), "{0,12}": (0, 12)}


def matches(ends, sentence):
    """Leftmost, longest, not empty and not overlapping."""
    start = 0
    while start < len(sentence):
        stop = max(ends(sentence, start), default=start)
        if stop > start:
            yield start, stop
        start = max(stop, start + 1)


def random_pattern(random, words, depth=0):
    """Its values are drawn from the `words`, so that it is likely to match."""
    roll = random.random() + 0.3 * depth
    if roll > 0.9:
        source, holds = _random_word(random, words)
        return source, lambda s, at: {at + 1} if at < len(s) and holds(s[at]) else set()
    (one, first), (two, second) = (random_pattern(random, words, depth + 1) for _ in range(2))
    if (roll := random.random()) < 0.45:
        return f"{one} {two}", lambda s, at: _after(second, s, first(s, at))
    if roll < 0.65:
        return f"({one} | {two})", lambda s, at: first(s, at) | second(s, at)
    mark, bounds = random.choice(list(_COUNTS.items()))
    return f"({one}){mark}", lambda s, at: _repeated(first, s, at, *bounds)


def _after(ends, sentence, starts):
    return {end for start in starts for end in ends(sentence, start)}


def _repeated(ends, sentence, start, least, most):
    found, reached = set(), {start}
    for count in range(1 + (least + len(sentence) if most is None else most)):
        if count >= least:
            if reached <= found:
                break
            found |= reached
        reached = _after(ends, sentence, reached)
    return found


def _random_word(random, words):
    word, roll = random.choice(words), random.random()
    name = word[random.choice(("tag", "upos"))]
    if roll < 0.3 and name[0].isalpha():
        return name, lambda x: name in (x["tag"], x["upos"])
    if roll < 0.4:
        return "[]", lambda x: True
    if roll < 0.55:
        source, regex = _random_value(random, word["word"])
        return source, lambda x: regex.fullmatch(x["word"])
    source, holds = _random_condition(random, words, 0)
    return f"[{source}]", holds


def _random_condition(random, words, depth):
    if random.random() + 0.25 * depth > 0.5:
        name, mark = random.choice(ATTRIBUTES), random.choice(("=", "=", "!="))
        source, regex = _random_value(random, random.choice(words)[name])
        return f"{name}{mark}{source}", lambda x: bool(regex.fullmatch(x[name])) == (mark == "=")
    (one, a), (two, b), (three, c) = (_random_condition(random, words, depth + 1) for _ in range(3))
    return random.choice(
        [
            (f"({one} & {two})", lambda x: a(x) and b(x)),
            (f"({one} | {two})", lambda x: a(x) or b(x)),
            (f"!{one}", lambda x: not a(x)),
            (f"({one} | {two} & !{three})", lambda x: a(x) or (b(x) and not c(x))),
        ]
    )


def _random_value(random, text):
    first, last, whole = (re.escape(x).replace('"', r"\"") for x in (text[0], text[-1], text))
    source = random.choice((whole, whole, f"{first}.*", f".*{last}", f"{whole}|.{{3}}"))
    if random.random() < 0.25 and "\\" not in source:
        return f'"{source.swapcase()}"%c', re.compile(source.swapcase(), re.IGNORECASE)
    return f'"{source}"', re.compile(source)
