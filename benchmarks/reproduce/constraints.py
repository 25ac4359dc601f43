"""The example constraint grammar on the English Web Treebank, compiled and under vislcg3."""

import resource
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from benchmarks.pages import table
from benchmarks.vislcg3 import cohort_stream, command, readings_in
from fst_tagger import compile_grammar
from fst_tagger.grammar.entries import format_entry
from fst_tagger.grammar.importers.cg.importing import import_cg
from fst_tagger.grammar.model import Entry
from recipes import data

GRAMMAR = data.ROOT / "examples" / "constraints" / "english.cg"


def comparison():
    corpus = [each for each in data.tagged(data.ewt("train")) if all(" " not in w for w, _ in each)]
    readings = defaultdict(dict)
    for word, tag in (token for sentence in corpus for token in sentence):
        readings[word][tag] = None
    sentences = data.untagged(corpus)
    with tempfile.TemporaryDirectory() as folder:
        lexicon, model = Path(folder, "lexicon.txt"), Path(folder, "english.fst")
        entries = (format_entry(word, Entry(tuple(tags))) for word, tags in readings.items())
        lexicon.write_text("\n".join(entries), encoding="utf-8")
        compile_grammar(import_cg(GRAMMAR, lexicon=lexicon)).save(model)
        tag = [sys.executable, "-m", "fst_tagger", "tag", "-m", model, "--input", "tokens"]
        text = "".join(" ".join(words) + "\n" for words in sentences)
        ours, our_time = timed([*tag, "--output", "tsv"], text)
    theirs, their_time = timed(command(GRAMMAR), cohort_stream(sentences, readings.get))
    tags = [line.split("\t")[1] for line in ours.split("\n") if line]
    same = sum(a == b for a, b in zip(tags, readings_in(theirs), strict=True))
    rows = [
        (name, f"{seconds:.2f}", f"{len(tags) / seconds:,.0f}", agreement)
        for name, seconds, agreement in (
            ("`vislcg3 --single-run`", their_time, ""),
            ("`fst-tagger tag`", our_time, f"{same:,} of {len(tags):,}"),
        )
    ]
    return table(("Command", "Seconds", "Words a second", "Words with the same readings"), rows)


def timed(arguments, text):
    """A command's output, and its processor time with start-up."""

    def spent():
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = spent()
    done = subprocess.run(arguments, input=text, capture_output=True, encoding="utf-8", check=True)
    return done.stdout, spent() - before
