"""Measure speed beside the peers, and write it into the docs. This is `make bench`."""

import os
import platform
import sys
import tempfile
from pathlib import Path

from benchmarks import building, charts, data, peers
from benchmarks.pages import publish, table
from benchmarks.tagging import Text
from benchmarks.timing import bare_python, in_new_process
from fst_tagger import load

PAGE = "docs/reference/speed.md"
_JOBS = {
    "learn EWT": "Learn from EWT train, without the check for one machine",
    "learn Brown": "The same from Brown, five times the size",
    "train en-ptb": "`train` of `en-ptb`, with the check and k-best rules",
    "compile en-ptb": "`compile` of `en-ptb`",
    "prove en-ptb": "`verify --prove` of `en-ptb`",
    "compile en-upos": "`compile` of `en-upos`",
    "prove en-upos": "`verify --prove` of `en-upos`",
    "compile 280": "`compile` of Roche and Schabes's 280 rules",
    "compile 177": "`compile` of Brill's bare list of 177 rules",
    "compile wsj": "`compile` of Brill's WSJ grammar",
    "prove wsj": "`verify --prove` of Brill's WSJ grammar",
}


def main(folder):
    train = data.tagged(data.ewt("train"))
    brill, brill_seconds = peers.nltk_brill(train)
    rivals = {
        "NLTK Brill": brill,
        "NLTK perceptron": peers.nltk_perceptron(train),
        "CRFsuite": peers.crfsuite(train),
    }
    built = building.measure(folder, Path(sys.executable))
    report_building(built, brill_seconds)
    publish(PAGE, "long lists", building.by_rule_count(folder))

    text = Text(folder, bare_python(folder))
    wsj_reference = {"wsj reference": load(folder / "wsj").tag_sents}
    times = text.processes(folder / "wsj.fst") | in_new_process(text.in_python)
    times |= text.slow_taggers(rivals) | text.slow_taggers(wsj_reference, 100)
    test = data.tagged(data.ewt("test"))
    taggers = rivals | {"ours": load().tag_sents}
    report_peers(times, {name: peers.accuracy(tag, test) for name, tag in taggers.items()})
    report_tagging(text, times)
    report_footprint(text)
    report_rule_counts(text)


def report_building(built, brill_seconds):
    def result(facts):
        machines = "one machine" if facts["machines"] == 1 else f"{facts['machines']} stages"
        return f"{machines}, {facts['states']:,} states, {facts['bytes'] / 1e6:.1f} MB"

    rows = [("NLTK's `BrillTaggerTrainer`, 300 rules", f"{brill_seconds:.1f}", "1", "", "")]
    for name, (seconds, megabytes, facts) in built.items():
        figures = f"{seconds:.1f}", f"{seconds / brill_seconds:.2f}", f"{megabytes:,.0f}"
        rows.append((_JOBS[name], *figures, result(facts) if facts else ""))
    publish(PAGE, "building", table(("Job", "Seconds", "Of NLTK's", "Peak MB", "Result"), rows))


def report_peers(times, accuracy):
    def row(label, name, score=None):
        return label, f"{1e9 / times[name]:,.0f}", f"{score:.2%}" if score else ""

    ours = accuracy.pop("ours")
    rows = [
        row("`fst-tagger tag --input tokens`", "tag", ours),
        row("`LC_ALL=C wc -w`", "wc"),
        row("`Tagger.tags`, in Python", "tags", ours),
        row("A dict look-up, in Python", "dict"),
        *(row(name, name, accuracy[name]) for name in sorted(accuracy, key=times.get)),
    ]
    publish("README.md", "peers", table(("", "Tokens a second", "Accuracy"), rows))
    points = {name: (1e9 / times[name], score) for name, score in accuracy.items()}
    points["fst-tagger,\ntag_sents"] = 1e9 / times["tag_sents"], ours
    points["fst-tagger,\ncommand"] = 1e9 / times["tag"], ours
    charts.speed_against_accuracy(points, {"wc -w": 1e9 / times["wc"]})


def report_tagging(text, times):
    def row(label, name, *yardsticks):
        ratios = (f"{times[key] / times[name]:,.2f} × {other}" for key, other in yardsticks)
        return label, f"{times[name]:,.1f}", "; ".join(ratios)

    tokens = "tag", "`--input tokens`"
    rows = [
        row("`LC_ALL=C wc -w`", "wc"),
        row("`tag --input tokens`", "tag", ("wc", "`wc -w`")),
        row("The same on the text once, not repeated", "tag once", ("wc once", "`wc -w`")),
        row("With `--threads 2`", "threads", ("tag", "one thread")),
        row("With `--k-best`", "k-best", tokens),
        row("Raw text", "raw", tokens),
        row("Brill's WSJ grammar", "wsj", ("wc", "`wc -w`"), ("wsj reference", "its reference")),
        row("A dict look-up in a list comprehension", "dict"),
        row("`Tagger.tags`, once a sentence", "tags", ("dict", "the dict")),
        row("`Tagger.tag_sents`", "tag_sents", *((n, n) for n in ("NLTK perceptron", "CRFsuite"))),
    ]
    machine = f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}"
    summary = f"{text.total:,} tokens; {machine}."
    publish(PAGE, "tagging", table(("", "ns a token", "Speed"), rows) + f"\n\n{summary}")


def report_footprint(text):
    start, peak = text.start_up(), text.peak_megabytes
    ratio = f"{start['tag'] / start['pass']:.2f} × `python -c pass`"
    rows = [
        ("A new process imports, loads and tags a sentence", f"{start['tag']:.1f} ms; {ratio}"),
        ("Peak memory of `tag`", f"{peak(1):.1f} MB"),
        ("The same for ten times the input", f"{peak(10):.1f} MB"),
    ]
    publish(PAGE, "footprint", table(("", "With `en-ptb`"), rows))


def report_rule_counts(text):
    counts, compiled, reference = text.by_rule_count()
    charts.time_against_rules(counts, compiled, reference)
    rows = [
        (f"`en-ptb`, {count:,} rules", f"{ours:.1f}", f"{plain:,.0f}")
        for count, ours, plain in zip(counts, compiled, reference, strict=True)
    ]
    for count, ours in text.bare_list().items():
        rows.append((f"Brill's bare list, {count} rules", f"{ours:.1f}", ""))
    publish(PAGE, "rules", table(("ns a token", "`tag`", "Reference"), rows))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
