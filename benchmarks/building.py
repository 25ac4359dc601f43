"""How long learning, compiling and proving take. Each job is a process of its own."""

import warnings
from dataclasses import replace
from functools import partial

from benchmarks.pages import table
from benchmarks.timing import COMMAND, race, seconds_and_megabytes, timed
from fst_tagger import compile_grammar, info, load, read_grammar, write_grammar
from recipes import data

# The default templates, but named as a file, which spares the check that they fit one machine.
_UNCHECKED = "--templates", data.ROOT / "fst_tagger" / "learn" / "template_sets" / "default.txt"
_LISTS = {
    "GATE": ("gate/ruleset", (100, 200, 758)),
    "fnTBL": ("fntbl/context.rls", (100, 1000, 3905)),
}


def measure(folder, python):
    """Each job's seconds and megabytes, and what `info` says of its artifact, if any."""

    def run(*arguments):
        return *seconds_and_megabytes(python, *COMMAND, *arguments), None

    def compiled(grammar, name):
        artifact = folder / f"{name}.fst"
        return *run("compile", grammar, "-o", artifact)[:2], info(load(artifact))

    ewt, learned = (data.ewt("train"), "--column", "xpos"), folder / "learned"
    write_grammar(data.brills_wsj_grammar(), folder / "wsj")
    return {
        "learn EWT": run("train", *ewt, *_UNCHECKED, "-o", learned),
        "learn Brown": run("train", data.BROWN / "train.txt", *_UNCHECKED, "-o", learned),
        "train EWT": run("train", *ewt, "--k-best", "-o", learned),
        "compile EWT": compiled(learned, "ewt"),
        "prove EWT": run("verify", learned, folder / "ewt.fst", "--prove"),
        "compile 280": compiled(data.ROOT / "grammars" / "roche-schabes.rules", "280"),
        "compile 177": compiled(data.BRILL / "CONTEXTUALRULEFILE.WSJ.NOLEX", "177"),
        "compile wsj": compiled(folder / "wsj", "wsj"),
        "prove wsj": run("verify", folder / "wsj", folder / "wsj.fst", "--prove"),
    }


def by_rule_count(folder):
    """A table of the first so many rules of two bare lists: to compile them, and to run them."""
    sentences = data.tagged(data.ewt("train"))
    text = folder / "tagged.txt"
    lines = (" ".join(f"{word}/{tag}" for word, tag in pairs) + "\n" for pairs in sentences)
    text.write_text("".join(lines), encoding="utf-8")
    rows = []
    for name, (path, counts) in _LISTS.items():
        with warnings.catch_warnings(action="ignore"):
            grammar = read_grammar(data.DATA / "rule-lists" / path)
        for count in counts:
            tagger, seconds = timed(compile_grammar, replace(grammar, rules=grammar.rules[:count]))
            facts = info(tagger)
            tagging = race({name: partial(tagger.tag_file, text, folder / "retagged.txt")}, 3)[name]
            size = facts["machines"], f"{facts['states']:,}", f"{facts['bytes'] / 1e6:.1f}"
            speed = data.token_count(sentences) / tagging / 1e6
            rows.append((name, f"{count:,}", f"{seconds:.1f}", *size, f"{speed:.1f}"))
    header = "List", "Rules", "Seconds", "Stages", "States", "MB", "Million tokens a second"
    return table(header, rows)
