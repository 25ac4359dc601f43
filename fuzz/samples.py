"""Sound inputs for the fuzzers to damage. Together they use every part of every format."""

import struct
import zlib
from dataclasses import replace
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from fst_tagger import read_grammar
from fst_tagger.artifact.header import MAGIC
from fst_tagger.artifact.image import from_bytes, to_bytes
from fst_tagger.artifact.parts import sections_of
from fst_tagger.compiler.build import build_image
from fst_tagger.grammar.read import bare_list_of

RULES = """\
A -> B if tag[-1] = A or EDGE and word[1,2] = b or "a b"  # why
B -> C if tag[1] = B and shape[0] = lower
C -> A if suffix[-1] = s and start[-2, -1] = A
A -> C if tag[2] = C and word[0] = été
A also B if tag[-1] = B or EDGE
B also C if word[1] = a
"""
GRAMMAR = {
    "settings.txt": 'format = 1\neffect = immediate\ncase-fallback = yes\ncredit = "é x"\n'
    "lexicon = lexicon\nguesser = guesser\nbigrams = bigrams\nrules = rules\n",
    "lexicon": '# words\na A B\nb B A C\ncs C *\nété B\n"a b" A\nan-unusually-long-word C\n',
    "guesser": """\
* -> A
A -> B if suffix = s or ed and min-length = 2
* -> C if prefix = un and contains = - or é and contains = a
A -> C if without-suffix = s as A
A -> B if without-prefix = un
A -> C if first-part = B and last-part = A
A -> B if with-suffix = s
B -> A if after = a and shape = lower
* -> C if pattern = (?i)[a-c]+-?(\\d{1,2}|x)$
""",
    "bigrams": "a xs\nb a\n",
    "rules": RULES + "B -> A if can[-1] = C and allowed[0] = A B and source[1] = lexicon\n",
}
# Among the tags, one that makes `'` a possessive, and one that JSON must escape.
ANNOTATING = {
    "settings.txt": "format = 1\nlexicon = lexicon\nguesser = guesser\nrules = rules\n"
    "lemmas = lemmas\nfeatures = features\nchunker = chunker\n",
    "chunker": "column = chunk\nA -> B-NP\nC -> I-NP if start[-1] = A\nB -> O\nO also I-NP\n",
    "lexicon": 'a A\nb B\n"\'" POS\n' + '. "\\""\n',
    "guesser": "* -> A\n* -> C if suffix = s\n",
    "rules": RULES,
    "lemmas": 'b B -> be\nshape capital A -> lower\nsuffix s C -> "" or e\nstem ae C\n'
    "mark Mood=Ind B -> is\n",
    "features": 'b B -> VERB|Mood=Ind|Number=Sing|Person=3|Tense=Pres\nsuffix "" C -> NOUN\n',
}
OWN_RULES = """\
A -> NEW if suffix[0] = a and tag[1] = A or C
C -> POS if word[-1] = b
NEW -> B if tag[2] = C
"""
SPLITTING = {
    "settings.txt": ANNOTATING["settings.txt"]
    + "token-rules = tokens\nsentence-rules = sentences\nmultiwords = multiwords\n",
    "tokens": "* -> end if word[0] = .\n* -> stop if word[0] = !\nrepeat -> join\n",
    "sentences": "* -> first if word[-1] = ?\n* -> join if word[0] = b or the\nupper -> whole\n",
    "multiwords": 'a -> b a\nété -> é t é\nsuffix s -> "" s\nsuffix rd -> r d\nas -> as\n',
}
BARE_RULES = {"rules": "edge = visible\n" + RULES}
BRILL = {
    "contextual": "A B PREVTAG STAART\nB C SURROUNDTAG A B\n# a note\nC A WDNEXTTAG été B\n",
    "lexicon": "a A B\nb B\nété C\n",
    "lexical": "s hassuf 1 B 3\nB a fchar C 2.5\na goodright C 1\nun deletepref 2 A 1\n",
    "bigrams": "a xs\nb a\n",
    "k_best": "A C NEXT1OR2TAG B\n",
}
TEMPLATES = "# a note\nrestriction = no\ntag[-2,-1] word[0] cost 0.5\ncaseless[1] shape[0]\n"
CORPORA = {
    "tagged": "a/A 1/2/B été/C\nb/B //A a/A\n",
    "vertical": "a\tA\n26 000\tB\nété\tC\n\nb\tB\n",
    "jsonl": '{"tokens": ["a", "été"], "tags": ["A", "C"]}\n{"tokens": ["b"], "tags": ["B"]}\n'
    '{"tokens":["\\"\\u00e9\\ud83d\\ude00"],"tags":["A"],"id":[-1.5e3,{"a":null}]}\n',
    "conllu": "# text = a été\n1-2\taété\t_\t_\t_\t_\t_\t_\t_\t_\n1\ta\t_\tX\tA\t_\t_\t_\t_\t_\n"
    "2\tété\t_\tX\tC\t_\t_\t_\t_\t_\n2.1\tb\t_\t_\t_\t_\t_\t_\t_\t_\n\n"
    "1\tb\t_\tX\tB\t_\t_\t_\t_\t_\n\n",
}

# Corpora whose layout is told from their content.
LAYOUTS = {
    "csv": 'sep=;\nMy corpus\nSentence #;Word;POS\nSentence: 1;a;A\n;";";B\nSentence: 2;été;C\n',
    "columns": "-DOCSTART- -X- O\n\n1 a A B-NP\n2 été C O\n\n1 b B O\n",
    "treetagger": "<s>\na\tA\ta\nété\tC\têtre\n.\tSENT\t.\n</s>\n",
    "underscores": "a_A\nété_C\n\nb_B\n",
    "trees": "( (S (NP (-NONE- *) (A a))\n  (C été)) )\n(S (B -LRB-))\n",
    "plus": "# global.columns = ID FORM XPOS\n1\ta\tA\n2\tété\t_\n\n",
    "array": '[\n{"words": ["a", "été"], "pos_tags": ["A", "C"]}\n]\n',
}
TABLES = {
    "csv": 'id,body\n1,"A b.\n""=été"""\n2,\n',
    "json": '{"id": 1, "body": "A été."}\n{"body": null}\n',
}


def write_files(folder, files):
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (folder / name).write_bytes(text.encode() if isinstance(text, str) else text)
    return folder


@cache
def images():
    """Artifacts by name: one machine, stages, a bare list, and a tag too long to copy whole."""
    with TemporaryDirectory() as scratch:
        whole = read_grammar(write_files(Path(scratch), GRAMMAR))
        bare = read_grammar(write_files(Path(scratch), BARE_RULES) / "rules")
    long_tag = replace(whole, rules=(replace(whole.rules[0], new="T" * 40),))
    return {
        "whole": build_image(whole),
        "staged": build_image(whole, max_states=12),
        "bare": build_image(bare),
        "long-tag": build_image(long_tag),
    }


@cache
def annotating_images():
    """With lemmas, features and chunks: in either column, with own rules or a splitter.

    The chunker is there alone too.
    """
    with TemporaryDirectory() as scratch:
        grammar = read_grammar(write_files(Path(scratch), ANNOTATING))
        splitting = read_grammar(write_files(Path(scratch), SPLITTING))
    upos = replace(grammar, settings=replace(grammar.settings, column="upos"))
    own = bare_list_of(enumerate(OWN_RULES.splitlines(), 1), "own")
    kinds = {"annotating": grammar, "annotating-upos": upos, "chunker": grammar.chunker}
    kinds["annotating-own"] = replace(grammar, own_rules=own)
    kinds["splitting"] = splitting
    return {name: build_image(each) for name, each in kinds.items()}


def small_images():
    """The same in both formats, and with few characters, since those tables are most of them."""
    for name, data in images().items():
        image = _with_few_characters(from_bytes(data))
        yield name, to_bytes(image)
        yield f"{name}-format-1", to_format_1(image)
    image = from_bytes(annotating_images()["splitting"], optional=False)
    lists = (to_bytes(_with_few_characters(from_bytes(bytes(x)))) for x in image.splitter[:2])
    splitter = type(image.splitter)(*lists, *image.splitter[2:])
    yield "splitting", to_bytes(_with_few_characters(image)._replace(splitter=splitter))


def _with_few_characters(image):
    return image._replace(unicode=type(image.unicode)(*(table[:120] for table in image.unicode)))


def to_format_1(image):
    """What the first release wrote, which had the fields of `Image` up to `stages`, in order."""
    body, parts = b"", image._fields[: image._fields.index("stages") + 1]
    for name, (data, width, *_) in sections_of(image):
        if name.partition(".")[0] in parts:
            body += struct.pack("<QQ", len(data) // width, width) + data + bytes(-len(data) % 16)
    checked = struct.pack("<QQ32s", 64 + len(body), 0, image.fingerprint) + body
    return MAGIC + struct.pack("<II", 1, zlib.crc32(checked)) + checked
