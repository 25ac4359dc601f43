"""The comparison of Roche and Schabes (1995), on the Brown corpus.

Run as a program, it writes the rules that it learns to grammars/roche-schabes.rules.
"""

from functools import partial

from benchmarks.pages import table
from benchmarks.reproduce.charniak import percent_right
from benchmarks.timing import race
from fst_tagger import compile_grammar, info, train
from fst_tagger.artifact.image import from_bytes
from fst_tagger.evaluation.baselines.train import train_baseline
from fst_tagger.formats.readers.corpus import read_corpus
from fst_tagger.grammar.model import Grammar, Settings
from fst_tagger.grammar.write import format_rule_file
from fst_tagger.models.reference_engine import reference_tagger
from fst_tagger.pipeline.tagger import core_of
from recipes import data

_CREDIT = "Learned from the Brown corpus (Francis and Kučera) with Roche and Schabes's templates."


def learn():
    return train(data.BROWN_PARTS[0], templates="roche-schabes", max_rules=280)


def comparison():
    """The table of speeds, and the table of sizes."""
    corpus, test = (read_corpus(path, "xpos") for path in data.BROWN_PARTS)
    grammar = learn()
    machine = compile_grammar(grammar, single=True)
    taggers = {
        "Rule by rule": (reference_tagger(grammar), 500),
        "Trigram": (train_baseline("trigram", corpus), 1200),
        "Compiled machine": (machine, 10_800),
    }

    def tag_all(tagger):
        for sentence in test:
            tagger.tags(sentence.words)

    seconds = race({name: partial(tag_all, tagger) for name, (tagger, _) in taggers.items()}, 3)
    tokens = sum(len(sentence.words) for sentence in test)
    rows = [
        (
            name,
            f"{paper:,}",
            f"{tokens / seconds[name]:,.0f}",
            f"{percent_right(tagger, test):.2f}%",
        )
        for name, (tagger, paper) in taggers.items()
    ]
    speeds = table(("Words a second", "Paper", "Ours", "Our accuracy"), rows)

    image = from_bytes(core_of(machine).artifact())
    rows = [
        ("Lexicon", 363, _kilobytes(image.words, image.bases)),
        ("Guesser", 12, _kilobytes(image.guesser, *image.automata)),
        (f"Machine, ours of {info(machine)['states']:,} states", 440, _kilobytes(*image.stages)),
    ]
    return speeds, table(("KB", "Paper", "Ours"), rows)


def _kilobytes(*parts):
    return f"{sum(len(array) * array.itemsize for part in parts for array in part) // 1024:,}"


if __name__ == "__main__":
    bare = Grammar(Settings(credit=_CREDIT), learn().rules)
    (data.ROOT / "grammars" / "roche-schabes.rules").write_bytes(format_rule_file(bare).encode())
