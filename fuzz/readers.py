"""Damaged text files of every kind. A reader may accept one or raise TaggerError, nothing else.

What is accepted must also work: a grammar is written, read back and compiled to the same tags.
"""

import gzip
import re
import warnings
from contextlib import suppress

from fst_tagger import TaggerError, compile_grammar, import_brill, read_grammar, train
from fst_tagger.formats.readers.corpus import read_corpus
from fst_tagger.grammar.write import write_grammar
from fst_tagger.models.reference_engine import reference_tagger
from fst_tagger.pipeline.files import tag_file
from fst_tagger.pipeline.tagger import core_of, open_image
from fuzz import samples

_WORDS = "a b cs A xs Cs un-a b-12 e\u0301te\u0301 unb as b a a cs .".split()
_CHARACTERS = '\n\r\t "\\#*/=,[](){}|?+$^._-0\0\v\x1c\x85\xa0²\u0301\u2028\ufeff'
_PIECES = [
    *map(str.encode, _CHARACTERS),
    *rb'"" "\ud800" "\u0000" "\n" EDGE STAART -11 99999999999 (?a) (?L) \b (?=a) {0} null'.split(),
    *(b"\xff", b"\xff\xfe", b"\xe9", b"\xed\xa0\x80", b"9" * 5000, b"(" * 2000, b"[" * 2000),
]


def fuzz(folder, reader, random, runs):
    """Returns how many damaged inputs were accepted. The last one stays in `folder`."""
    files, read = READERS[reader]
    accepted = 0
    for _ in range(runs):
        name = random.choice(list(files))
        samples.write_files(folder, files | {name: _damaged(random, files[name].encode())})
        with suppress(TaggerError), warnings.catch_warnings(action="ignore"):
            read(folder / name, random)
            accepted += 1
    return accepted


def _damaged(random, data):
    parts = re.findall(rb"\w+|.", data, re.DOTALL)
    fields = data.split()
    for _ in range(random.choice((1, 1, 2, 4))):
        at = random.randrange(len(parts) + 1)
        source = random.choice((_PIECES, _PIECES, fields, parts or fields, [b""]))
        parts[at : at + random.choice((0, 0, 1, 1, 1, 1, 3, len(parts)))] = [random.choice(source)]
    return b"".join(parts)


def _use(grammar, folder):
    given = ["ABCQ"[len(word) % 4] for word in _WORDS]
    expected = reference_tagger(grammar).k_best(_WORDS, given)
    write_grammar(grammar, folder / "written")
    try:
        assert read_grammar(folder / "written") == grammar
    except TaggerError as error:
        raise AssertionError("a grammar was written that cannot be read") from error
    assert compile_grammar(grammar, max_states=2000).k_best(_WORDS, given) == expected


def _folder(path, random):
    _use(read_grammar(path.parent), path.parent)


def _rule_file(path, random):
    _use(read_grammar(path), path.parent)


def _brill(path, random):
    _use(import_brill(**{name: path.parent / name for name in samples.BRILL}), path.parent)


def _templates(path, random):
    corpus = [[("a", "A"), ("b", "B"), ("b", "A")]] * 10
    _use(train(corpus, templates=path, max_rules=3), path.parent)


def _corpus(path, random):
    assert all(len(each.words) == len(each.tags) for each in read_corpus(path, "xpos"))
    if random.random() < 0.2:
        _use(train(path, column="xpos", max_rules=3), path.parent)


def _layout(path, random):
    if random.random() < 0.1:
        path.write_bytes(_damaged(random, gzip.compress(path.read_bytes(), mtime=0)))
    writes = random.choice(("tsv", "conllu", "jsonl"))
    reads = random.choice((None, "corpus", "csv", "trees", "vertical", "tagged"))
    with suppress(TaggerError):
        tag_file(_core(random.choice(("whole", "bare"))), path, len, input=reads, output=writes)
    for each in read_corpus(path, "xpos"):
        assert len(each.words) == len(each.tags) and all(each.words)


def _table(path, random):
    tag_file(_core("whole"), path, len, field="body", output=random.choice((None, "jsonl")))


def _core(name):
    return core_of(open_image(samples.images()[name]))


def _input(path, random):
    image = samples.images()[random.choice(("whole", "bare"))]
    options = {
        "input": random.choice((path.name, path.name, "text", "tokens")),
        "output": random.choice(("slash", "slash", "tsv", "conllu", "jsonl")),
        "encoding": random.choice(
            (None, None, None, None, "cp1252", "utf-16", "utf-7", "shift-jis")
        ),
    }
    results = []
    for runtime in ("c", "python"):
        blocks = []
        try:
            tag_file(
                core_of(open_image(image, runtime=runtime)), str(path), blocks.append, **options
            )
            results.append(b"".join(blocks))
        except TaggerError as error:
            results.append(str(error))
    assert results[0] == results[1], options
    if isinstance(results[0], str):
        raise TaggerError(results[0])


READERS = {
    "folder": (samples.GRAMMAR, _folder),
    "rule-file": (samples.BARE_RULES | {"brill": samples.BRILL["contextual"]}, _rule_file),
    "brill": (samples.BRILL, _brill),
    "templates": ({"templates": samples.TEMPLATES}, _templates),
    "corpus": (samples.CORPORA, _corpus),
    "layout": (samples.CORPORA | samples.LAYOUTS, _layout),
    "table": (samples.TABLES, _table),
    "input": (samples.CORPORA, _input),
}
