"""The C runtime as one source file, and a model as an array."""

from __future__ import annotations

import re
import struct
from collections.abc import Iterator
from pathlib import Path

from fst_tagger import __version__
from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import read_lines

_PACKAGE = Path(__file__).resolve().parent.parent
_SOURCES = _PACKAGE / "csrc"
_HEADER = "fst_tagger.h"
_LOCAL_INCLUDE = re.compile(r'\s*#\s*include\s*"([^"]+)"')
_NOTICE = f"/* Written by fst-tagger {__version__}. Export again instead of editing. */\n"

_MODEL_HEADER = """\
#ifndef FST_MODEL_H
#define FST_MODEL_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Open it with fst_open(fst_model_image, fst_model_size, &error). */
extern const uint64_t fst_model_image[];
extern const size_t fst_model_size;

#ifdef __cplusplus
}
#endif

#endif
"""

_MODEL_START = """\
#include "fst_model.h"

/* Some 32-bit systems promise only 4 bytes for a uint64_t. */
#ifdef __GNUC__
__attribute__((aligned(8)))
#endif
const uint64_t fst_model_image[] = {
"""


def c_files(image: bytes, credit: str) -> dict[str, bytes]:
    if not (_SOURCES / _HEADER).is_file():
        raise TaggerError("the runtime's source is missing; install fst-tagger again", _SOURCES)
    files = {
        _HEADER: _join(_lines(_SOURCES / _HEADER)),
        "fst_tagger.c": _join([f'#include "{_HEADER}"', *_amalgamation()]),
        "fst_model.h": _MODEL_HEADER,
        "fst_model.c": _comment(credit) + _model_source(image),
    }
    return {name: (_NOTICE + text).encode() for name, text in files.items()}


def _amalgamation() -> Iterator[str]:
    included = {(_SOURCES / _HEADER).resolve()}

    def expand(path: Path) -> Iterator[str]:
        yield f"\n/* ======== {path.name} ======== */"
        for line in _lines(path):
            if not (match := _LOCAL_INCLUDE.match(line)):
                yield line
            elif (header := (path.parent / match[1]).resolve()) not in included:
                included.add(header)
                yield from expand(header)

    # A header brings the file of its name, so a format that the library never uses stays out.
    waiting = [_PACKAGE / "pipeline" / "csrc" / "library.c"]
    waiting += sorted((_PACKAGE / "runtime" / "csrc").glob("*.c"))
    while waiting:
        included.add(path := waiting.pop(0))
        yield from expand(path)
        sources = (header.with_suffix(".c") for header in sorted(included))
        waiting += [x for x in sources if x not in (*included, *waiting) and x.exists()]


def _model_source(image: bytes) -> str:
    """A compiler's time goes by the count of numbers, so each holds eight bytes."""
    padded = image + bytes(-len(image) % 8)
    numbers = [f"{word:#x}," if word else "0," for (word,) in struct.iter_unpack("<Q", padded)]
    rows = _join(["".join(numbers[at : at + 5]) for at in range(0, len(numbers), 5)])
    return f"{_MODEL_START}{rows}}};\nconst size_t fst_model_size = {len(image)};\n"


def _comment(text: str) -> str:
    """Nothing in the text may end the comment, open another or spell a trigraph."""
    printable = "".join(character if character.isprintable() else " " for character in text)
    safe = re.sub(r"\*(?=/)|/(?=\*)|\?(?=\?)", r"\g<0> ", printable)
    return f"/* {safe} */\n" if text else ""


def _lines(path: Path) -> list[str]:
    return [text for _, text in read_lines(path)]


def _join(lines: list[str]) -> str:
    return "".join(f"{line}\n" for line in lines)
