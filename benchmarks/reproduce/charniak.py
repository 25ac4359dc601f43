"""Figure 2 of Charniak and others (1993), on the Brown corpus."""

from operator import eq
from pathlib import Path

from fst_tagger.evaluation.baselines.train import train_baseline
from fst_tagger.formats.readers.corpus import read_corpus

EQUATIONS = {
    "most-frequent": "12, 16",
    "bigram-tag-given-word": "20, 16, 23",
    "bigram": "19, 16, 23",
    "bigram-smoothed": "19, 26, 23",
    "bigram-endings": "36, 26, 23",
}
# Each tag set's files, and the paper's percentages for as many of the models as it tried.
TAG_SETS = (
    ("all", "train-full.txt", "test-full.txt", (90.25, 94.09, 95.15)),
    ("reduced", "train.txt", "test.txt", (91.51, 95.04, 95.97, 96.02, 96.45)),
)


def percent_right(tagger, sentences) -> float:
    right = sum(sum(map(eq, tagger.tags(each.words), each.tags)) for each in sentences)
    return 100 * right / sum(len(each.words) for each in sentences)


def report(brown: Path) -> str:
    lines = ["| Tags | Baseline | Equations | Paper | Ours | Difference |", "|---" * 6 + "|"]
    for tag_set, train_file, test_file, figures in TAG_SETS:
        train, test = (read_corpus(brown / name, "xpos") for name in (train_file, test_file))
        for (name, equations), paper in zip(EQUATIONS.items(), figures, strict=False):
            ours = percent_right(train_baseline(name, train), test)
            figure_cells = f"{paper:.2f} | {ours:.2f} | {ours - paper:+.2f}"
            lines.append(f"| {tag_set} | `{name}` | {equations} | {figure_cells} |")
    return "\n".join(lines)
