"""Adapt en-ptb to newspaper text, and compare it with the two models that it could have been.

Usage: python -m benchmarks.adapting [GRAMMAR]

With a GRAMMAR in the place of en-ptb, the table is printed and not published.
"""

import sys

from benchmarks.pages import publish, table
from fst_tagger import compile_grammar, evaluate, info, load, read_grammar, train
from recipes.data import DATA, first_tokens, tagged

TOKENS = 20_000
# The same tags under other names, which it would be too easy to gain on.
BRACKETS = {"(": "-LRB-", ")": "-RRB-"}


def newspaper(part):
    sentences = tagged(DATA / "conll2000" / f"{part}.txt")
    return [[(word, BRACKETS.get(tag, tag)) for word, tag in each] for each in sentences]


def comparison(name, base):
    corpus, test = first_tokens(newspaper("train"), TOKENS), newspaper("test")
    taggers = {
        f"`{name}`": base,
        "Trained on those tokens alone": compile_grammar(train(corpus)),
        f"`{name}`, adapted": compile_grammar(train(corpus, base=name), single=True),
    }
    rows = []
    for title, tagger in taggers.items():
        sizes = (f"{info(tagger)[key]:,}" for key in ("words", "rules", "states"))
        rows.append([title, f"{100 * evaluate(test, tagger).accuracy:.2f}", *sizes])
    return table(["Model", "Accuracy", "Words", "Rules", "States"], rows)


if __name__ == "__main__":
    if len(sys.argv) > 1:
        print(comparison(sys.argv[1], compile_grammar(read_grammar(sys.argv[1]))))
    else:
        publish("docs/using/adapting.md", "adapting", comparison("en-ptb", load("en-ptb")))
