import json
import re

import pytest

from fst_tagger import load
from fst_tagger.formats.readers.headings import UNIVERSAL_TAGS
from fst_tagger.runtime.tagsets import read_tagsets
from tests.support import ROOT, grammar_of, run, tagger_of


def tagset_of(tags):
    lexicon = "word " + " ".join(map(json.dumps, tags.split()))
    return tagger_of(grammar_of("", lexicon, f"* -> {tags.split()[0]}"), "reference").tagset


@pytest.mark.parametrize("model", ["en-ptb", "en-upos"])
def test_every_tag_of_a_bundled_model_has_a_meaning(model):
    tagset = load(model).tagset
    assert len(tagset) >= 17 and all(tagset.values())


def test_a_few_shared_names_give_no_meanings():
    assert set(tagset_of("NN VB IN AT NP BEZ PPS").values()) == {None}
    assert set(tagset_of("X NUM").values()) == {None}
    mostly_penn = tagset_of("NN VB IN DT JJ|NN GENE")
    assert mostly_penn["NN"].startswith("noun") and mostly_penn["GENE"] is None


def test_the_manual_has_the_same_tables():
    page = (ROOT / "docs/reference/tags.md").read_text(encoding="utf-8")
    tagsets = read_tagsets()
    assert tagsets["UPOS"].keys() == UNIVERSAL_TAGS
    for name, tags in tagsets.items():
        rows = page.split(f"## {name}\n")[1].split("\n## ")[0].strip().splitlines()[2:]
        plain = [re.sub(r"(```|``) (.*?) \1|`(.*?)`", r"\2\3", row) for row in rows]
        assert plain == [
            f"| {tag} | {each['meaning']} | {', '.join(each['examples'])} |"
            for tag, each in tags.items()
        ]


def test_info_lists_them():
    assert "\nNNS    noun, plural: rivers, children\n" in run("info", "--tags").stdout
    listed = json.loads(run("info", "compiled/chapman.fst", "--tags", "--json").stdout)
    assert listed["vbd"] == {"meaning": None, "examples": []}
