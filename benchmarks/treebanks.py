"""Raw text in four languages, beside UDPipe: accuracy by UD's scorer, training time and speed.

Usage: python -m benchmarks.treebanks [--udpipe-full]

UDPipe's first training takes over twenty minutes. The option adds Portuguese's full training file,
which is six times the size of its dev file.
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
# Made-up words that touch all of a model's memory, which would cost more than a short text does.
WARM_UP = " ".join(f"x{number}" for number in range(2000))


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
        (annotate := new_annotator())(WARM_UP)
        output, seconds = timed(annotate, text)
        times.append(seconds)
    scores = udeval.evaluate(right, parsed(output))
    percentages = [100 * scores[name].f1 for name in METRICS]
    return Result(percentages, training_seconds, len(right.words) / median(times))


def reopened(tagger):
    return lambda: partial(to_conllu, pickle.loads(pickle.dumps(tagger)))


def gold_of(name):
    return lzma.decompress(treebank(name, "test").read_bytes()).decode()


def ours(name, part):
    start = time.process_time()
    tagger = compile_grammar(train(treebank(name, part)))
    return measured(reopened(tagger), time.process_time() - start, gold_of(name))


def theirs(name, part):
    model, seconds = udpipe.trained(treebank(name, part))
    return measured(partial(udpipe.annotator, model), seconds, gold_of(name), rounds=1)


def averaged(results):
    scores, *others = zip(*results, strict=True)
    return Result([mean(each) for each in zip(*scores, strict=True)], *map(mean, others))


def row(title, tool, result):
    costs = f"{result.training_seconds:,.1f}", f"{result.words_a_second / 1000:,.0f}"
    return title, tool, *(f"{score:.2f}" for score in result.scores), *costs


def english_speed():
    gold = data.ewt("test").read_text(encoding="utf-8")
    return measured(reopened(load("en")), 0, gold).words_a_second


def main(udpipe_full):
    results = {title: (ours(x, "dev"), theirs(x, "dev")) for title, x in LANGUAGES.items()}
    results["**Mean**"] = [averaged(each) for each in zip(*results.values(), strict=True)]
    rows = []
    for title, (our, their) in results.items():
        rows += row(title, "Ours", our), row("", "UDPipe", their)
    rows.append(row("Portuguese, from its training file", "Ours", ours("pt_bosque", "train")))
    if udpipe_full:
        rows.append(row("", "UDPipe", theirs("pt_bosque", "train")))
    header = "", "", *METRICS, "Training, seconds", "Thousand words a second"
    english = (
        f"On EWT's test file, `en` does {english_speed() / 1000:,.0f} thousand words a second."
    )
    publish(PAGE, "treebanks", f"{table(header, rows)}\n\n{english}")


if __name__ == "__main__":
    main(udpipe_full="--udpipe-full" in sys.argv)
