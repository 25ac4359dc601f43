"""Files that arrive in chosen pieces, and what a small model makes of them."""

import io
from functools import cache

from fst_tagger import compile_grammar
from tests.support import grammar_of


class Pipe(io.RawIOBase):
    def __init__(self, pieces):
        self._pieces = iter(pieces)

    def read(self, _=-1):
        return next(self._pieces, b"")


class _Target(io.RawIOBase):
    def __init__(self, parts):
        self._parts = parts

    def write(self, data):
        self._parts += [bytes(data)] if data else []
        return len(data)


@cache
def _tagger():
    return compile_grammar(grammar_of("", "bark V\n. P\n", "* -> N"))


def tagged(source, parts=None, **options):
    """`parts` is given each piece of output as it is written."""
    parts = [] if parts is None else parts
    source = io.BytesIO(source.encode()) if isinstance(source, str) else source
    _tagger().tag_file(source, _Target(parts), **options)
    return b"".join(parts).decode()
