"""How fast each job is, against plain `tag` of the second release on the same raw text.

The ratio to `wc -w` moves with the host, since the tagger waits for memory and `wc` does not. The
ratio to an earlier tagger hardly does.
"""

import re
import subprocess
import sys
import time
from functools import partial
from importlib.metadata import version
from importlib.util import find_spec
from inspect import getsource
from pathlib import Path
from random import Random
from statistics import median

from benchmarks.cache import cached
from benchmarks.timing import COMMAND, ROOT, in_new_process, process, race, timed
from fst_tagger import load

YARDSTICK = "dcd736f"
_ONE = "--threads", "1"
_CONLLU = "-m", "en", "--output", "conllu", *_ONE
# The input of each command, and its options.
_COMMANDS = {
    "Plain `tag`": ("text", *_ONE),
    "The same with no options, on all cores": ("text",),
    "`-m en --output conllu`": ("text", *_CONLLU),
    "The same with `--chunks`": ("text", *_CONLLU, "--chunks"),
    "`--field` on CSV": ("table", "--field", "body", *_ONE),
    "`--field` on JSON lines": ("records", "--field", "body", *_ONE),
    "`--input tokens`, against the same then": ("tokens", "--input", "tokens", *_ONE),
}
# How many terms of each kind are drawn from the text, so that all occur and many start with `the`.
_TERMS = {
    r"\b[A-Z][a-z]+(?: (?:of |the )?[A-Z][a-z]+)+": 4000,
    r"\b[a-z]+(?: [a-z]+)? [a-z]{5,}": 4000,
    r"\b[A-Za-z]+(?:[-/&'][A-Za-z]+)+": 1000,
    r"\b[A-Za-z][a-z]{6,}": 1000,
}
_OWN_RULES = 100
_PASSIVE = '[lemma="be"] RB* VBN "by"'
_SPACY_PASSIVE = [{"LEMMA": "be"}, {"TAG": "RB", "OP": "*"}, {"TAG": "VBN"}, {"ORTH": "by"}]
_SPACY_MODEL, _SPACY_SHARE = "en_core_web_sm", 50
_TAGS = "NN NNS NNP VB VBD VBZ VBP VBG VBN JJ RB IN DT PRP TO MD CC CD".split()
_CALLS = {
    "`en.table(column, chunks=True, threads=1)`, the call alone": "table",
    "`annotate`, called on each line": "annotate",
    "`noun_phrases`, called on each line": "noun_phrases",
}


def measure(text, rounds=9):
    """For each job, its nanoseconds a token and its speed as a multiple of the yardstick's."""
    old = partial(process, text.python, *COMMAND, "tag", package=_yardstick())
    yardsticks = {"text": old(text.files / "text")}
    yardsticks["tokens"] = old(text.files / "tokens", "--input", "tokens")
    jobs = {}
    for label, (file, *options) in _COMMANDS.items():
        job = process(text.python, *COMMAND, "tag", text.files / file, *options)
        jobs[label] = partial(_seconds, job), yardsticks.get(file, yardsticks["text"])
    raw = text.files / "text"
    for label, pattern in {"terms": "ADJ* NOUN+", "passives": _PASSIVE}.items():
        job = process(text.python, *COMMAND, "find", pattern, raw, *_ONE)
        jobs[f"`find '{pattern}'`, for {label}"] = partial(_seconds, job), yardsticks["text"]
    if find_spec(_SPACY_MODEL):
        seconds = _spacy_seconds(raw)
        jobs["The same passives by spaCy's Matcher, with its tagging"] = lambda: seconds, old(raw)
    else:
        print(f"spaCy's row is left out, since {_SPACY_MODEL} is not installed", file=sys.stderr)
    own = _own_files(text)
    plain = partial(process, text.python, *COMMAND, "tag", raw, *_ONE)
    for label, options in {
        "With 10,000 own words and terms, against plain `tag` now": ("--words", own / "terms"),
        "With 100 own rules in its artifact, against the same": ("-m", own / "rules.fst"),
    }.items():
        jobs[label] = partial(_seconds, plain(*options)), plain()
    for label, method in _CALLS.items():
        call = partial(_time_call, method, text.files / "text")
        jobs[label] = partial(in_new_process, call), yardsticks["text"]
    # Each job runs right after its yardstick, so that the host's moods fall on both.
    pairs = [{x: (_seconds(then), now()) for x, (now, then) in jobs.items()} for _ in range(rounds)]
    return {
        label: (
            median(each[label][1] for each in pairs) * 1e9 / text.total,
            median(each[label][0] / each[label][1] for each in pairs),
        )
        for label in jobs
    }


def start_with_own_rules(text):
    """Seconds until a new process has compiled the hundred rules and tagged a sentence."""
    own = _own_files(text)
    options = "-m", "en", "--rules", own / "rules", own / "sentence"
    return race({"": process(sys.executable, *COMMAND, "tag", *options)}, 9)[""]


def _own_files(text):
    raw = text.files / "text"
    return cached("own", partial(_write_own, raw), raw, Path(__file__), ROOT / "compiled")


def _write_own(path, folder):
    text, random = path.read_text("utf-8"), Random(0)
    with open(folder / "terms", "w", encoding="utf-8") as terms:
        for pattern, count in _TERMS.items():
            found = sorted(set(re.findall(pattern, text)))
            terms.writelines(f"{x}\tNNP\n" for x in random.sample(found, min(count, len(found))))
    (folder / "sentence").write_text("Dogs bark.\n")
    (folder / "rules").write_text(_own_rules(text))
    load(rules=folder / "rules").save(folder / "rules.fst")


def _own_rules(text):
    """Each names a word of the text, and the tag of a neighbour or of the token after next."""
    random, words = Random(0), re.findall(r"\b[a-z]+\b", text[:100_000])
    return "".join(
        f'{old} -> {new} if word[0] = "{word}" and tag[{random.choice((-2, -1, 1, 2))}] = {near}\n'
        for word in random.sample(words, _OWN_RULES)
        for old, new, near in [random.sample(_TAGS, 3)]
    )


def _seconds(job):
    return timed(job)[1]


def _yardstick():
    def build(folder):
        files = subprocess.check_output(["git", "archive", YARDSTICK], cwd=ROOT)
        subprocess.run(["tar", "x"], input=files, cwd=folder, check=True)
        for command in (
            ("setup.py", "-q", "build_ext", "--inplace"),
            ("-m", "compileall", "-q", "."),
        ):
            subprocess.run([sys.executable, *command], cwd=folder, check=True)

    return cached("yardstick", build, YARDSTICK, sys.version)


def _spacy_seconds(path):
    """Measured once, since it takes so long."""

    def save(folder):
        (folder / "seconds").write_text(str(in_new_process(partial(_time_spacy, path))))

    causes = path, version("spacy"), version(_SPACY_MODEL), getsource(_time_spacy)
    return float((cached("spacy-matcher", save, *causes) / "seconds").read_text())


def _time_spacy(path):
    """On a share of the paragraphs, scaled to all. Loading is not counted."""
    import spacy

    nlp = spacy.load(_SPACY_MODEL, exclude=["parser", "ner", "senter"])
    matcher = spacy.matcher.Matcher(nlp.vocab)
    matcher.add("passive", [_SPACY_PASSIVE], greedy="LONGEST")
    paragraphs = path.read_text("utf-8").split("\n\n")
    sample = paragraphs[::_SPACY_SHARE]
    found, seconds = timed(lambda: sum(len(matcher(each)) for each in nlp.pipe(sample)))
    assert found or len(sample) < 1000
    return seconds * sum(map(len, paragraphs)) / sum(map(len, sample))


def _time_call(method, path):
    """With a new tagger, to which every word is new."""
    import pyarrow

    call = getattr(load("en"), method)
    lines = path.read_text("utf-8").split("\n\n")[:-1]
    column = pyarrow.array(lines)
    start = time.perf_counter()
    if method == "table":
        call(column, chunks=True, threads=1)
    else:
        for line in lines:
            call(line)
    return time.perf_counter() - start
