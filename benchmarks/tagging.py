"""How fast tagging is, in whole processes and from Python."""

import subprocess
from collections import deque
from dataclasses import replace
from functools import partial
from itertools import cycle, islice

from benchmarks import data
from benchmarks.timing import COMMAND, process, race, seconds_and_megabytes
from fst_tagger import compile_grammar, load, read_grammar
from fst_tagger.models.reference_engine import reference_tagger

TOKENS = 10_000_000
_FIRST_SENTENCE = "import fst_tagger; fst_tagger.load('en-ptb').tag(['Time', 'flies'])"
_BATCH = 1000  # sentences


class Text:
    """The benchmark's text, in memory and in files. Results are in nanoseconds a token."""

    def __init__(self, folder, python):
        self.folder, self.python = folder, python
        once = data.all_tokens()
        self.sentences = [line.split(" ") for line in once.splitlines()]
        self.count = data.token_count(self.sentences)
        self.repeats = -(-TOKENS // self.count)
        self.total = self.repeats * self.count
        self.once = self._file("once", once)
        self.tokens = self._file("tokens", once * self.repeats)
        raw = data.all_raw_text()
        self.raw = self._file("raw", raw * self.repeats)
        self.raw_total = self.repeats * data.token_count(load().tag_text(raw))

    def _file(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")
        return self.folder / name

    def _tag(self, path, *options, form="tokens"):
        return process(self.python, *COMMAND, "tag", path, "--input", form, *options)

    def processes(self, wsj):
        jobs = {
            "wc": process("wc", "-w", self.tokens),
            "tag": self._tag(self.tokens),
            "threads": self._tag(self.tokens, "--threads", "2"),
            "raw": self._tag(self.raw, form="text"),
            "k-best": self._tag(self.tokens, "--k-best"),
            "wsj": self._tag(self.tokens, "-m", wsj),
            "wc once": process("wc", "-w", self.once),
            "tag once": self._tag(self.once),
        }
        counts = {"raw": self.raw_total, "wc once": self.count, "tag once": self.count}
        return {name: 1e9 * t / counts.get(name, self.total) for name, t in race(jobs, 41).items()}

    def start_up(self):
        """In milliseconds."""
        programs = {"pass": "pass", "tag": _FIRST_SENTENCE}
        jobs = {name: process(self.python, "-c", code) for name, code in programs.items()}
        return {name: 1e3 * seconds for name, seconds in race(jobs, 101).items()}

    def peak_megabytes(self, copies):
        with subprocess.Popen(["cat", *[self.tokens] * copies], stdout=subprocess.PIPE) as cat:
            arguments = *COMMAND, "tag", "--input", "tokens"
            return seconds_and_megabytes(self.python, *arguments, stdin=cat.stdout)[1]

    def in_python(self):
        tagger = load()
        lexicon = read_grammar(data.ROOT / "grammars" / "en-ptb").lexicon
        start_tag = {word: entry.tags[0] for word, entry in lexicon.items()}.get
        sentences, tags = self.sentences * self.repeats, tagger.tags
        batches = [sentences[i : i + _BATCH] for i in range(0, len(sentences), _BATCH)]

        def look_up():
            for words in sentences:
                [start_tag(word, "NN") for word in words]

        def each_sentence():
            for words in sentences:
                tags(words)

        jobs = {
            "dict": look_up,
            "tags": each_sentence,
            "tag_sents": lambda: deque(map(tagger.tag_sents, batches), 0),
        }
        return {name: 1e9 * seconds / self.total for name, seconds in race(jobs, 7).items()}

    def slow_taggers(self, taggers, every=20):
        """On an even sample of the text, since all of it would take hours."""
        sample = self.sentences[::every]
        times = race({name: partial(tag, sample) for name, tag in taggers.items()}, 3)
        return {name: 1e9 * seconds / data.token_count(sample) for name, seconds in times.items()}

    def by_rule_count(self):
        """Counts of rules, and the times of the command and of the reference with so many."""
        whole = read_grammar(data.ROOT / "grammars" / "en-ptb")
        grammars = {n: replace(whole, rules=whole.rules[:n]) for n in (10, 100, len(whole.rules))}
        compiled = self._race_grammars(grammars, self.tokens, "tokens")
        references = {n: reference_tagger(each).tag_sents for n, each in grammars.items()}
        return (
            list(grammars),
            list(compiled.values()),
            list(self.slow_taggers(references, 100).values()),
        )

    def bare_list(self):
        """The times of Brill's list without words, with 10 rules and with all."""
        whole = read_grammar(data.BRILL / "CONTEXTUALRULEFILE.WSJ.NOLEX")
        start = (data.BRILL / "expected" / "wsj_start.out").read_text().split("\n")
        copies = len(start) * self.total // len(" ".join(start).split())
        path = self._file("start", "\n".join(islice(cycle(start), copies)))
        grammars = {n: replace(whole, rules=whole.rules[:n]) for n in (10, len(whole.rules))}
        return self._race_grammars(grammars, path, "tagged")

    def _race_grammars(self, grammars, path, form):
        for count, grammar in grammars.items():
            compile_grammar(grammar).save(self.folder / f"{count}.fst")
        jobs = {n: self._tag(path, "-m", self.folder / f"{n}.fst", form=form) for n in grammars}
        return {n: 1e9 * seconds / self.total for n, seconds in race(jobs, 15).items()}
