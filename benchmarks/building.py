"""How long learning, compiling and proving take. Each job is a process of its own."""

from benchmarks import data
from benchmarks.timing import COMMAND, seconds_and_megabytes
from fst_tagger import info, load, write_grammar

# The default templates, but named as a file, which spares the check that they fit one machine.
_UNCHECKED = "--templates", data.ROOT / "fst_tagger" / "learn" / "template_sets" / "default.txt"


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
        "train en-ptb": run("train", *ewt, "--k-best", "-o", learned),
        "compile en-ptb": compiled(learned, "en-ptb"),
        "prove en-ptb": run("verify", learned, folder / "en-ptb.fst", "--prove"),
        "compile en-upos": compiled("en-upos", "en-upos"),
        "prove en-upos": run("verify", "en-upos", folder / "en-upos.fst", "--prove"),
        "compile 280": compiled(data.ROOT / "grammars" / "roche-schabes.rules", "280"),
        "compile 177": compiled(data.BRILL / "CONTEXTUALRULEFILE.WSJ.NOLEX", "177"),
        "compile wsj": compiled(folder / "wsj", "wsj"),
        "prove wsj": run("verify", folder / "wsj", folder / "wsj.fst", "--prove"),
    }
