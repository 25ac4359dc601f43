"""Train on each corpus, score its test set, and write that into the docs: `make accuracy`."""

from benchmarks import peers
from benchmarks.pages import publish, table
from fst_tagger import compile_grammar, evaluate, evaluate_baseline, info, train
from recipes import data


def cases():
    """A name, the training and test sentences, and the options of `train`."""
    for column, name in ("xpos", "Penn tags"), ("upos", "UPOS"):
        corpus, test = (data.tagged(data.ewt(part), column) for part in ("train", "test"))
        yield f"EWT, {name}", corpus, test, {}
        for count in 10_000, 40_000:
            yield f"Its first {count:,} tokens", data.first_tokens(corpus, count), test, {}
    paths = (data.DATA / "vietnamese" / f"vi_vtb-ud-{part}.conllu" for part in ("train", "test"))
    yield "Vietnamese, UPOS", *(data.tagged(path, "upos") for path in paths), {}
    brown = [data.tagged(path) for path in data.BROWN_PARTS]
    yield "Brown, 190 tags", *brown, {}
    yield "The same, `roche-schabes`", *brown, {"templates": "roche-schabes", "max_rules": 280}
    full = (data.tagged(data.BROWN / f"{part}-full.txt") for part in ("train", "test"))
    yield "Brown, 472 tags", *full, {}


def row(name, corpus, test, options):
    tagger = compile_grammar(train(corpus, **options), single=True)
    facts, result = info(tagger), evaluate(test, tagger)
    # The perceptron takes most of an hour on Brown.
    is_small = data.token_count(corpus) < 500_000
    perceptron = f"{peers.accuracy(peers.nltk_perceptron(corpus), test):.2%}" if is_small else ""
    trigram = evaluate_baseline(test, "trigram", corpus).accuracy
    sizes = f"{facts['rules']:,}", f"{facts['states']:,}", f"{facts['bytes'] / 1e6:.1f}"
    scores = f"**{result.accuracy:.2%}**", f"{result.unknown_accuracy:.1%}"
    return name, *scores, perceptron, f"{trigram:.2%}", *sizes


if __name__ == "__main__":
    header = (
        "Corpus",
        "Ours",
        "Unknown words",
        "NLTK perceptron",
        "Trigram",
        "Rules",
        "States",
        "MB",
    )
    publish(
        "docs/reference/accuracy.md", "corpora", table(header, [row(*case) for case in cases()])
    )
