"""Tell a model from some other file or folder that happens to have a bundled model's name.

A model with a mistake in it still counts, so that its owner hears of the mistake.
"""

from __future__ import annotations

import codecs
import os

from fst_tagger.artifact.header import MAGIC
from fst_tagger.errors import TaggerError

_HEAD_BYTES = 1 << 13


def is_model(path: str) -> bool:
    if os.path.isdir(path):
        settings = _lines(_head(os.path.join(path, "settings.txt")))
        return any(line.partition("=")[0].strip() in ("rules", "lexicon") for line in settings)
    head = _head(path)
    if head.startswith(MAGIC[:4]):
        return True
    lines = _lines(head)
    return bool(lines) and 2 * sum(map(_belongs_in_rule_file, lines)) >= len(lines)


def _head(path: str) -> bytes:
    """Nothing is taken from a pipe, which may be the input."""
    if not os.path.isfile(path) or not os.access(path, os.R_OK):
        return b""
    with open(path, "rb") as stream:
        return stream.read(_HEAD_BYTES)


def _lines(head: bytes) -> list[str]:
    is_wide = head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    lines = head.decode("utf-16" if is_wide else "utf-8-sig", "replace").splitlines()
    return [line for line in map(str.strip, lines) if line and not line.startswith(("#", ";;;"))]


def _belongs_in_rule_file(text: str) -> bool:
    from fst_tagger.grammar.fields import Line
    from fst_tagger.grammar.importers import brill_syntax, fntbl, nltk_printed
    from fst_tagger.grammar.settings import SETTING_NAMES
    from fst_tagger.grammar.syntax import is_scan_rule, parse_rule

    fields = text.split()
    if brill_syntax.is_rule(fields) or fntbl.is_rule(text) or nltk_printed.is_rule(text):
        return True
    if fields[1:2] == ["->"] or (fields[1:2] == ["="] and fields[0] in SETTING_NAMES):
        return True
    try:
        line = Line(text, "", 1)
        return is_scan_rule(line) or bool(parse_rule(line))
    except TaggerError:
        return False
