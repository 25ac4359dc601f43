"""What can go wrong between the C runtime and one build of Python.

It needs only the standard library, so it also runs as a program: on each wheel that cibuildwheel
makes, and under other Pythons.
"""

import gc
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor

import fst_tagger

WORDS = "Zoë wants to book an extraordinarily cheap flight .".split()


def tuples_hash_as_pythons_do():
    tagger = fst_tagger.load(runtime="c")
    made = [*tagger.tag_text(" ".join(WORDS))[0], *tagger.tag(WORDS), *tagger.tag_sents([WORDS])[0]]
    assert len(made) == 3 * len(WORDS)
    assert [hash(each) for each in made] == [hash(tuple(list(each))) for each in made]


def threads_share_a_tagger():
    tagger, plain = fst_tagger.load(runtime="c"), fst_tagger.load(runtime="python")
    text, shared = " ".join(WORDS), list(WORDS)
    expected = plain.tags(WORDS), [plain.tag(WORDS)] * 2, plain.tag_text(text)

    def tag_and_change(_):
        for _ in range(2000):
            shared[:] = text.split()  # the same words, while the old strings are freed
            found = tagger.tags(shared), tagger.tag_sents([shared] * 2), tagger.tag_text(text)
            assert found == expected

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(tag_and_change, range(4)))
    assert gc.isenabled()


def the_gil_stays_as_it_was_built():
    fst_tagger.load(runtime="c")
    has_gil = getattr(sys, "_is_gil_enabled", lambda: True)()
    assert has_gil != bool(sysconfig.get_config_var("Py_GIL_DISABLED"))


CHECKS = tuples_hash_as_pythons_do, threads_share_a_tagger, the_gil_stays_as_it_was_built

if __name__ == "__main__":
    for check in CHECKS:
        check()
