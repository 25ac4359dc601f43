"""Raw text in four languages, beside UDPipe: accuracy by UD's scorer, training time and speed.

Usage: python -m benchmarks.treebanks [--without-full]

UDPipe's first training takes twenty minutes, and longer again for Portuguese's full training file.
"""

import io
import lzma
import pickle
import sys
import time
from functools import partial
from statistics import mean, median
from typing import NamedTuple

from udtools import udeval

from benchmarks import udpipe
from benchmarks.pages import publish, table
from benchmarks.timing import timed
from fst_tagger import compile_grammar, load, train
from recipes import data

PAGE = "docs/reference/accuracy.md"
LANGUAGES = {
    "French": "fr_gsd",
    "Dutch": "nl_alpino",
    "Russian": "ru_gsd",
    "Portuguese": "pt_bosque",
}
METRICS = "Words", "Sentences", "UPOS", "UFeats", "Lemmas"


class Result(NamedTuple):
    scores: list[float]
    training_seconds: float
    words_a_second: float


def treebank(name, part):
    return data.DATA / "treebanks" / f"{name}-ud-{part}.conllu.xz"


def text_of(conllu):
    lines = (line for line in conllu.split("\n") if line.startswith("# text = "))
    return " ".join(line.removeprefix("# text = ") for line in lines)


def to_conllu(tagger, text):
    tagger.tag_file(io.BytesIO(text.encode()), output := io.BytesIO(), output="conllu")
    return output.getvalue().decode()


def with_heads(conllu):
    """The scorer wants a tree, so each word hangs on the one before."""
    for row in (line.split("\t") for line in conllu.split("\n")[:-1]):
        if row[0].isdigit():
            row[6:9] = str(int(row[0]) - 1), "dep", "_"
        yield "\t".join(row) + "\n"


def parsed(conllu):
    return udeval.load_conllu(io.StringIO("".join(with_heads(conllu))), "", {})


def measured(new_annotator, training_seconds, gold, rounds=15):
    """Each round has a model that is open but has not seen the text, since ours remembers words."""
    text, right = text_of(gold), parsed(gold)
    times = []
    for _ in range(rounds):
        (annotate := new_annotator())("a")
        output, seconds = timed(annotate, text)
        times.append(seconds)
    scores = udeval.evaluate(right, parsed(output))
    percentages = [100 * scores[name].f1 for name in METRICS]
    return Result(percentages, training_seconds, len(right.words) / median(times))


def reopened(tagger):
    return lambda: partial(to_conllu, pickle.loads(pickle.dumps(tagger)))


def both(name, part):
    corpus, gold = (
        treebank(name, part),
        lzma.decompress(treebank(name, "test").read_bytes()).decode(),
    )
    start = time.process_time()
    tagger = compile_grammar(train(corpus))
    ours = measured(reopened(tagger), time.process_time() - start, gold)
    model, seconds = udpipe.trained(corpus)
    return ours, measured(partial(udpipe.annotator, model), seconds, gold, rounds=1)


def averaged(results):
    scores, *others = zip(*results, strict=True)
    return Result([mean(each) for each in zip(*scores, strict=True)], *map(mean, others))


def row(title, tool, result):
    costs = f"{result.training_seconds:,.1f}", f"{result.words_a_second / 1000:,.0f}"
    return title, tool, *(f"{score:.2f}" for score in result.scores), *costs


def english_speed():
    gold = data.ewt("test").read_text(encoding="utf-8")
    return measured(reopened(load("en")), 0, gold).words_a_second


def main(with_full):
    results = {title: both(name, "dev") for title, name in LANGUAGES.items()}
    results["**Mean**"] = [averaged(each) for each in zip(*results.values(), strict=True)]
    if with_full:
        results["Portuguese, training file"] = both(LANGUAGES["Portuguese"], "train")
    rows = []
    for title, (ours, theirs) in results.items():
        rows += row(title, "Ours", ours), row("", "UDPipe", theirs)
    header = "", "", *METRICS, "Training, seconds", "Thousand words a second"
    english = (
        f"On EWT's test file, `en` does {english_speed() / 1000:,.0f} thousand words a second."
    )
    publish(PAGE, "treebanks", f"{table(header, rows)}\n\n{english}")


if __name__ == "__main__":
    main(with_full="--without-full" not in sys.argv)
