"""Score a model on short sentences that each test one token: `python -m benchmarks.everyday`."""

import sys
from pathlib import Path
from typing import NamedTuple

from fst_tagger import load

OUR_CASES = Path(__file__).with_name("everyday.tsv")


class Case(NamedTuple):
    topic: str
    text: str
    token: str
    tags: str


def read_cases(path=OUR_CASES):
    lines = Path(path).read_text(encoding="utf-8").splitlines()
    return [Case(*line.split("\t")) for line in lines if line and line[0] != "#"][1:]


def failures(tagger, cases):
    """Each case whose token is missing or has another tag, with what the tagger made of it."""
    for case in cases:
        if case.topic == "tokens":
            pairs = tagger.tag(case.text.split(" "))
        else:
            pairs = [token[:2] for sentence in tagger.tag_text(case.text) for token in sentence]
        if next((tag for word, tag in pairs if word == case.token), None) not in case.tags.split():
            yield case, " ".join(map("/".join, pairs))


if __name__ == "__main__":
    cases = read_cases()
    wrong = list(failures(load(*sys.argv[1:2]), cases))
    for case, tagged in wrong:
        print(f"{case.topic}: {case.token} should be {case.tags}: {tagged}")
    print(f"{len(cases) - len(wrong)} of {len(cases)} right")
