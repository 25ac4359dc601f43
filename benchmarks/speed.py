"""Measure speed beside the peers, and write it into the docs. This is `make bench`.

`python -m benchmarks.speed commands profile` runs only those parts.
"""

import argparse
import os
import platform
import sys
import tempfile
from pathlib import Path

from benchmarks import building, jobs, peers, profiling
from benchmarks.pages import publish, table
from benchmarks.tagging import COMMANDS, Text
from fst_tagger import load
from recipes import data

PAGE = "docs/reference/speed.md"
_LABELS = {
    "tokens": "`--input tokens`",
    "threads": "The same with `--threads 2`",
    "k-best": "The same with `--k-best`",
    "jsonl out": "The same with `--output jsonl`",
    "text": "Raw text",
    "offsets": "Raw text to JSON lines, with offsets",
    "en": "Raw text to CoNLL-U with `-m en`: lemmas and features too",
    "conllu": "CoNLL-U to CoNLL-U",
    "jsonl": "JSON lines to JSON lines",
}
_JOBS = {
    "learn EWT": "Learn from EWT train, without the check for one machine",
    "learn Brown": "The same from Brown, five times the size",
    "train EWT": "`train` on EWT train, with the check and k-best rules",
    "compile EWT": "`compile` of that",
    "prove EWT": "`verify --prove` of that",
    "compile 280": "`compile` of Roche and Schabes's 280 rules",
    "compile 177": "`compile` of Brill's bare list of 177 rules",
    "compile wsj": "`compile` of Brill's WSJ grammar",
    "prove wsj": "`verify --prove` of Brill's WSJ grammar",
}


class Report:
    """Each public method is a part. Figures from a slice of the text are only printed."""

    def __init__(self, scratch, every):
        self._text, self._scratch, self._is_whole = Text(scratch, every), scratch, every == 1

    def _publish(self, name, text, page=PAGE):
        if self._is_whole:
            publish(page, name, text)
        else:
            print(f"\n{text}", flush=True)

    def _chart(self, name, *figures):
        if self._is_whole:
            from benchmarks import charts

            getattr(charts, name)(*figures)

    def commands(self):
        times, rows = self._text.commands, []
        for name, label in _LABELS.items():
            ours, wc = times[name], times[f"wc {COMMANDS[name][0]}"]
            rows.append((label, f"{ours:.1f}", f"{wc:.1f}", f"{wc / ours:.2f}"))
        header = "`fst-tagger tag`", "ns a token", "`wc -w` on that input", "× its speed"
        machine = (
            f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}"
        )
        threads = f"Two threads are {times['tokens'] / times['threads']:.2f} times as fast as one"
        summary = f"{threads}. {self._text.total:,} tokens; {machine}."
        self._publish("tagging", f"{table(header, rows)}\n\n{summary}")

    def jobs(self):
        figures = jobs.measure(self._text)
        rows = [
            (label, f"{ns:,.1f}", f"{ratio:.{2 if ratio >= 0.01 else 4}f}")
            for label, (ns, ratio) in figures.items()
        ]
        header = "Job", "ns a token", f"× plain `tag` at {jobs.YARDSTICK}"
        self._publish("jobs", table(header, rows))

    def python(self):
        times = self._text.loops
        labels = {
            "dict": "A dict look-up in a list comprehension",
            "tags": "`Tagger.tags`, once a sentence",
            "tag_sents": "`Tagger.tag_sents`",
        }
        rows = [(labels[x], f"{times[x]:.1f}", f"{times['dict'] / times[x]:.2f}") for x in labels]
        self._publish("python", table(("", "ns a token", "× the dict's speed"), rows))

    def peers(self):
        rivals, test = peers.trained_on_ewt(), data.tagged(data.ewt("test"))
        accuracy = {name: peers.accuracy(tag, test) for name, tag in rivals.items()}
        ours = peers.accuracy(load().tag_sents, test)
        times = self._text.commands | self._text.loops | self._text.slow_taggers(rivals, 100)

        def row(label, name, score=None, training=""):
            return label, f"{1e9 / times[name]:,.0f}", f"{score:.2%}" if score else "", training

        training = "EWT train and model-labelled text"
        rows = [
            row("`fst-tagger tag --input tokens`", "tokens", ours, training),
            row("`LC_ALL=C wc -w`", "wc tokens"),
            row("`Tagger.tags`, in Python", "tags", ours, "The same"),
            row("A dict look-up, in Python", "dict"),
            *(row(x, x, accuracy[x], "EWT train") for x in sorted(accuracy, key=times.get)),
        ]
        header = "", "Tokens a second", "Accuracy", "Trained on"
        self._publish("peers", table(header, rows), "README.md")
        points = {name: (1e9 / times[name], score) for name, score in accuracy.items()}
        points["fst-tagger,\ntag_sents"] = 1e9 / times["tag_sents"], ours
        points["fst-tagger,\ncommand"] = 1e9 / times["tokens"], ours
        self._chart("speed_against_accuracy", points, {"wc -w": 1e9 / times["wc tokens"]})

    def profile(self):
        commands = self._text.command("tokens"), self._text.command("tokens", path=os.devnull)
        shares, method = profiling.shares(*commands, self._scratch)
        rows = [(step, f"{share:.0%}") for step, share in shares.items()]
        self._publish("profile", f"{table(('Step', 'Share'), rows)}\n\n{method}")

    def footprint(self):
        start, peak = self._text.start_up(), self._text.peak_megabytes
        with_rules = jobs.start_with_own_rules(self._text)
        ratio = f"{start['tag'] / start['pass']:.2f} × `python -c pass`"
        rows = [
            ("A new process imports, loads and tags a sentence", f"{start['tag']:.1f} ms; {ratio}"),
            ("The same with `en` and 100 own rules to compile", f"{with_rules * 1000:.0f} ms"),
            ("Peak memory of `tag`", f"{peak(1):.1f} MB"),
            ("The same for ten times the input", f"{peak(10):.1f} MB"),
        ]
        self._publish("footprint", table(("", "With `en-ptb`"), rows))

    def rules(self):
        counts, compiled, reference = self._text.by_rule_count()
        self._chart("time_against_rules", counts, compiled, reference)
        rows = [
            (f"`en-ptb`, {count:,} rules", f"{ours:.1f}", f"{plain:,.0f}")
            for count, ours, plain in zip(counts, compiled, reference, strict=True)
        ]
        for count, ours in self._text.bare_list().items():
            rows.append((f"Brill's bare list, {count} rules", f"{ours:.1f}", ""))
        self._publish("rules", table(("ns a token", "`tag`", "Reference"), rows))

    def annotating(self):
        from benchmarks import annotating

        self._publish("annotating", annotating.tables(), annotating.PAGE)

    def building(self):
        def result(facts):
            machines = "one machine" if facts["machines"] == 1 else f"{facts['machines']} stages"
            return f"{machines}, {facts['states']:,} states, {facts['bytes'] / 1e6:.1f} MB"

        _, brill_seconds = peers.nltk_brill(data.tagged(data.ewt("train")))
        built = building.measure(self._scratch, Path(sys.executable))
        rows = [("NLTK's `BrillTaggerTrainer`, 300 rules", f"{brill_seconds:.1f}", "1", "", "")]
        for name, (seconds, megabytes, facts) in built.items():
            figures = f"{seconds:.1f}", f"{seconds / brill_seconds:.2f}", f"{megabytes:,.0f}"
            rows.append((_JOBS[name], *figures, result(facts) if facts else ""))
        self._publish("building", table(("Job", "Seconds", "Of NLTK's", "Peak MB", "Result"), rows))

    def lists(self):
        self._publish("long lists", building.by_rule_count(self._scratch))


def main():
    parts = [name for name in vars(Report) if not name.startswith("_")]
    parser = argparse.ArgumentParser("python -m benchmarks.speed", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)} (default: all)")
    parser.add_argument(
        "--every",
        type=int,
        default=1,
        metavar="N",
        help="try it on every Nth line, and change no page",
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"there is no part `{min(unknown)}`; choose among {', '.join(parts)}")
    with tempfile.TemporaryDirectory() as scratch:
        report = Report(Path(scratch), arguments.every)
        for part in arguments.parts or parts:
            getattr(report, part)()


if __name__ == "__main__":
    main()
