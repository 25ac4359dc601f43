"""Hyphenated words and the user's own words, in both twins of the splitter."""

import ctypes
import subprocess
from random import Random

import pytest

from fst_tagger.runtime.pure import PureEngine
from fst_tagger.text.options import SplitOptions
from fst_tagger.text.sentences import split
from fst_tagger.text.terms import joined
from tests.random_texts import random_text
from tests.support import C_SOURCES, CHAPMAN_FST

SIZE, POINTER = ctypes.c_size_t, ctypes.c_void_p
NORMAL_FORM = PureEngine(CHAPMAN_FST.read_bytes()).normal_form


SET_OPTIONS = """
void set_options(fst_model *model, fst_workspace *w, int hyphens, fst_string *words, size_t count) {
    fst_string tags[200];
    for (size_t i = 0; i < count; i++) tags[i] = tag_name(model, 1);
    free(model->splitting.terms);
    model->splitting = (SplitOptions){hyphens, NULL}, model->own.tags = NULL;
    if (fst_set_words(model, words, tags, count)) abort();
    free(w->splitter.known_words.at), free(w->splitter.cuts.at);
    w->splitter.known_words = w->splitter.cuts = (Buffer){NULL, 0};
}
"""


class String(ctypes.Structure):
    _fields_ = [("start", ctypes.c_char_p), ("length", SIZE)]


class Token(ctypes.Structure):
    _fields_ = [("start", SIZE), ("end", SIZE), ("tag", String), ("ends_sentence", ctypes.c_int)]


@pytest.fixture(scope="module")
def split_in_c(tmp_path_factory):
    path = tmp_path_factory.mktemp("splitter") / "runtime.so"
    includes = "".join(f'#include "{each}"\n' for each in C_SOURCES) + SET_OPTIONS
    command = ["cc", "-shared", "-fPIC", "-o", path, "-xc", "-"]
    subprocess.run(command, input=includes, text=True, check=True)
    library, image = ctypes.CDLL(str(path)), CHAPMAN_FST.read_bytes()
    library.fst_open.restype = library.fst_workspace_new.restype = POINTER
    model = POINTER(library.fst_open(image, SIZE(len(image)), None))
    workspace = POINTER(library.fst_workspace_new(model))

    def split_in_c(text, options):
        own = [String(word, len(word)) for word in sorted(map(str.encode, options.words))]
        table = (String * len(own))(*own)
        library.set_options(model, workspace, options.keep_hyphens, table, SIZE(len(own)))
        data, tokens, count = text.encode(), ctypes.POINTER(Token)(), SIZE()
        results = ctypes.byref(tokens), ctypes.byref(count)
        assert library.fst_tag_text(workspace, String(data, len(data)), 0, *results) == 0
        sentences = [[]]
        for token in tokens[: count.value]:
            sentences[-1].append(data[token.start : token.end].decode())
            sentences += [[]] * token.ends_sentence
        return [" ".join(each) for each in sentences[:-1]]

    yield split_in_c
    library.fst_workspace_free(workspace)
    library.fst_close(model)


def split_in_python(text, options):
    return [" ".join(text[a:b] for a, b in spans) for spans in split(text, options=options)]


def test_hyphenated_words_stay_whole(split_in_c):
    text = "A well-known, U.S.-led 5-day 10-12 run--my in-law's - pre- so"
    expected = ["A well-known , U.S.-led 5-day 10-12 run -- my in-law 's - pre - so"]
    options = SplitOptions(keep_hyphens=True)
    assert split_in_c(text, options) == split_in_python(text, options) == expected


@pytest.mark.parametrize(
    "text, expected",
    [
        ("Add a dsp. The end is a dsp.", "Add a dsp. The end is a dsp."),
        ("a supercalifrag. word", "a supercalifrag. word"),
        ("(x-Foo.bar's), x-Foo. So", "( x-Foo.bar 's ) , x-Foo .|So"),
        ("x-Food x-foo Dsp. so", "x - Food x - foo Dsp .|so"),
        ("say go.We or é-é. so go.It", "say go.We or é-é. so go .|It"),
        ("see dsp.example.org", "see dsp.example.org"),
    ],
)
def test_own_words_stay_whole_and_end_no_sentence(split_in_c, text, expected):
    options = SplitOptions(words="dsp. supercalifrag. x-Foo x-Foo.bar go.We é-é. plain .".split())
    assert split_in_c(text, options) == split_in_python(text, options) == expected.split("|")


def test_both_split_nasty_strings_alike(split_in_c):
    random = Random(0)
    for _ in range(3000):
        text = random_text(random, 30)
        starts = random.choices(range(len(text)), k=random.choice((0, 40)))
        words = [joined(text[start : start + random.randint(1, 12)]) or "a" for start in starts]
        options = SplitOptions(random.random() < 0.5, words, NORMAL_FORM)
        assert split_in_c(text, options) == split_in_python(text, options), ascii(text)
