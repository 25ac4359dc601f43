import argparse
import random
import subprocess
import sys

from fst_tagger.cli import find, tag
from fst_tagger.cli.quick_parser import QuickParser
from tests.support import ROOT

PLAIN = ["a", "-", "-m x", "--model y", "--input tsv", "--output jsonl", "--threads 2"]
PLAIN += ["--k-best", "--lines", "--encoding cp1252"]
ODD = ["-m", "--threads", "--threads 0", "--input nonsense", "--input=text", "--", "-5", "--k"]


def test_it_reads_a_line_as_argparse_does_or_leaves_it():
    quick, full = QuickParser(), argparse.ArgumentParser(allow_abbrev=False)
    for parser in quick, full:
        tag.add_arguments(parser)
    chance = random.Random(0)
    for _ in range(2000):
        parts = chance.choices(PLAIN + ODD, k=chance.randrange(5))
        line = " ".join(parts).split()
        if parsed := quick.parse(line):
            assert vars(parsed) == vars(full.parse_intermixed_args(line))
        else:
            assert set(parts) & set(ODD)


def test_a_pattern_comes_before_the_files():
    quick, full = QuickParser(), argparse.ArgumentParser(allow_abbrev=False)
    for parser in quick, full:
        find.add_arguments(parser)
    for line in ["NN"], ["--count", "NN", "a", "-m", "x", "b"]:
        assert vars(quick.parse(line)) == vars(full.parse_intermixed_args(line))
    assert quick.parse(["--count"]) is None


def test_tag_imports_no_slow_module():
    code = (
        "import sys; from fst_tagger.cli.main import main; main(['tag', '--threads', '2']);"
        "print({'argparse', 're', 'threading', 'typing', 'collections'} & set(sys.modules))"
    )
    output = subprocess.check_output([sys.executable, "-S", "-c", code], input=b"I", cwd=ROOT)
    assert output.split() == [b"I/PRP", b"set()"]
