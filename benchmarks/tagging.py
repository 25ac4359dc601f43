"""How fast tagging is, in whole processes and from Python."""

import subprocess
from collections import deque
from dataclasses import replace
from functools import cached_property, partial
from itertools import cycle, islice

from benchmarks.cache import cached
from benchmarks.texts import texts
from benchmarks.timing import (
    COMMAND,
    bare_python,
    in_new_process,
    process,
    race,
    seconds_and_megabytes,
)
from fst_tagger import compile_grammar, load, read_grammar
from fst_tagger.models.reference_engine import reference_tagger
from recipes import data

# The input of each command, and its options.
COMMANDS = {
    "tokens": ("tokens",),
    "threads": ("tokens", "--threads", "2"),
    "text": ("text",),
    "jsonl out": ("tokens", "--output", "jsonl"),
    "offsets": ("text", "--output", "jsonl"),
    "jsonl": ("jsonl", "--output", "jsonl"),
    "k-best": ("tokens", "--k-best"),
    "conllu": ("conllu",),
    "en": ("text", "-m", "en", "--output", "conllu"),
}
_FIRST_SENTENCE = "import fst_tagger; fst_tagger.load('en-ptb').tag(['Time', 'flies'])"
_BATCH = 1000  # sentences
_EN_PTB = data.ROOT / "grammars" / "en-ptb"
_COMPILER = [data.ROOT / "fst_tagger" / x for x in ("grammar", "automata", "compiler", "artifact")]


class Text:
    """The benchmark's text, or every so many lines of it. Results are in nanoseconds a token."""

    def __init__(self, scratch, every=1):
        self.scratch, self.files, self.python = scratch, texts(every), bare_python(scratch)
        self.total = len((self.files / "tokens").read_bytes().split())

    def command(self, format, *options, path=None):
        path = path or self.files / format
        return self.python, *COMMAND, "tag", path, "--input", format, "--threads", "1", *options

    def _race(self, jobs, rounds):
        return {name: 1e9 * seconds / self.total for name, seconds in race(jobs, rounds).items()}

    @cached_property
    def commands(self):
        """By their names in COMMANDS, and `wc` with the name of each input."""
        jobs = {name: process(*self.command(*each)) for name, each in COMMANDS.items()}
        jobs |= {f"wc {x}": process("wc", "-w", self.files / x) for x, *_ in COMMANDS.values()}
        return self._race(jobs, 9)

    @cached_property
    def loops(self):
        return in_new_process(partial(_time_loops, self.files / "tokens"))

    def start_up(self):
        """In milliseconds."""
        programs = {"pass": "pass", "tag": _FIRST_SENTENCE}
        jobs = {name: process(self.python, "-c", code) for name, code in programs.items()}
        return {name: 1e3 * seconds for name, seconds in race(jobs, 41).items()}

    def peak_megabytes(self, copies):
        files = [self.files / "tokens"] * copies
        with subprocess.Popen(["cat", *files], stdout=subprocess.PIPE) as cat:
            return seconds_and_megabytes(*self.command("tokens", path="-"), stdin=cat.stdout)[1]

    def slow_taggers(self, taggers, every):
        """On an even sample of the text, since all of it would take hours."""
        sample = _sentences(self.files / "tokens", every)
        times = race({name: partial(tag, sample) for name, tag in taggers.items()}, 3)
        return {name: 1e9 * seconds / data.token_count(sample) for name, seconds in times.items()}

    def by_rule_count(self):
        """Counts of rules, and the times of the command and of the reference with so many."""
        whole = read_grammar(_EN_PTB)
        grammars = {n: replace(whole, rules=whole.rules[:n]) for n in (10, 100)}
        models = {n: _compiled(f"en-ptb-{n}", each, _EN_PTB) for n, each in grammars.items()}
        grammars[len(whole.rules)], models[len(whole.rules)] = whole, "en-ptb"
        jobs = {n: process(*self.command("tokens", "-m", model)) for n, model in models.items()}
        references = {n: reference_tagger(each).tag_sents for n, each in grammars.items()}
        times = self._race(jobs, 7), self.slow_taggers(references, 1000)
        return list(grammars), *(list(each.values()) for each in times)

    def bare_list(self):
        """The times of Brill's list without words, with 10 rules and with all."""
        source = data.BRILL / "CONTEXTUALRULEFILE.WSJ.NOLEX"
        whole, path = read_grammar(source), self.scratch / "start"
        start = (data.BRILL / "expected" / "wsj_start.out").read_text().split("\n")
        lines = len(start) * self.total // len(" ".join(start).split())
        path.write_text("\n".join(islice(cycle(start), lines)))
        jobs = {}
        for n in 10, len(whole.rules):
            model = _compiled(f"bare-{n}", replace(whole, rules=whole.rules[:n]), source)
            jobs[n] = process(*self.command("tagged", "-m", model, path=path))
        return self._race(jobs, 5)


def _compiled(name, grammar, source):
    def make(folder):
        compile_grammar(grammar).save(folder / "model.fst")

    return cached(name, make, source, *_COMPILER) / "model.fst"


def _sentences(path, every=1):
    return [line.split(" ") for line in path.read_text("utf-8").split("\n")[:-1][::every]]


def _time_loops(path):
    """Each round has a new tagger, to which every word is new again."""
    start_tag = {word: entry.tags[0] for word, entry in read_grammar(_EN_PTB).lexicon.items()}.get
    sentences = _sentences(path)
    batches = [sentences[i : i + _BATCH] for i in range(0, len(sentences), _BATCH)]

    def look_up():
        for words in sentences:
            [start_tag(word, "NN") for word in words]

    def each_sentence():
        tags = load().tags
        for words in sentences:
            tags(words)

    jobs = {
        "dict": look_up,
        "tags": each_sentence,
        "tag_sents": lambda: deque(map(load().tag_sents, batches), 0),
    }
    total = data.token_count(sentences)
    return {name: 1e9 * seconds / total for name, seconds in race(jobs, 5).items()}
