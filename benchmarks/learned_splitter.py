"""Raw text to CoNLL-U with a learned splitter, beside `en` on as many words.

Usage: python -m benchmarks.learned_splitter
"""

import io
import lzma
import os
import pickle

from benchmarks.pages import publish, table
from benchmarks.timing import race
from benchmarks.treebanks import LANGUAGES, WARM_UP, text_of, treebank
from fst_tagger import compile_grammar, load, train
from recipes import data

PAGE = "docs/reference/speed.md"
WORDS, COPIES, ROUNDS = 10_000, 100, 7


def first_words(tagger, conllu):
    """The sentences up to WORDS words, and how many they have."""
    text, count, end = text_of(conllu), 0, 0
    for sentence in tagger.annotate(text):
        if count < WORDS:
            count, end = count + len(sentence), sentence[-1].end
    return f"{text[:end]} ".encode(), count


def discard_conllu(tagger, text):
    with open(os.devnull, "wb") as target:
        tagger.tag_file(io.BytesIO(text), target, input="text", output="conllu")


def job(tagger, text):
    """Each round has a copy of the model, which has opened all its parts but seen no real word."""
    fresh = [pickle.loads(pickle.dumps(tagger)) for _ in range(ROUNDS)]
    for each in fresh:
        discard_conllu(each, WARM_UP.encode())
    left = iter(fresh)
    return lambda: discard_conllu(next(left), text)


def main():
    models = {"English, `en`": (load("en"), data.ewt("test").read_text(encoding="utf-8"))}
    for title, name in LANGUAGES.items():
        gold = lzma.decompress(treebank(name, "test").read_bytes()).decode()
        models[title] = compile_grammar(train(treebank(name, "dev"))), gold
    texts = {title: first_words(*model) for title, model in models.items()}
    rows = {title: [title] for title in models}
    for copies in 1, COPIES:
        seconds = race({x: job(models[x][0], texts[x][0] * copies) for x in models}, ROUNDS)
        speeds = {title: copies * texts[title][1] / seconds[title] for title in models}
        for title, speed in speeds.items():
            rows[title] += f"{speed / 1e6:.1f}", f"{speed / next(iter(speeds.values())):.2f}"
    header = "", "New text, million words a second", "To `en`", f"{COPIES} copies", "To `en`"
    publish(PAGE, "learned splitter", table(header, rows.values()))


if __name__ == "__main__":
    main()
