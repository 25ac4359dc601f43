"""Cut the lines of a table of tokens into cells, and find out how from a sample."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from fst_tagger.formats.files.decoding import WHITE_SPACE, split_fields

SEPARATORS = "\t,;|"
_DECLARED = re.compile(r'"?sep=(.)"?[,; \t]*', re.IGNORECASE)
_MARKUP = re.compile(r"</?([A-Za-z?!][\w-]*)[^<>]*>")
_QUOTED = re.compile(r'"(?:[^"]|"")+"')


class Dialect(NamedTuple):
    separator: str  # a space stands for any white space
    # Whether a run of tabs is one separator, as it is where a person has lined columns up.
    collapses: bool = False
    # Whether any cell between tabs may be in quotes, and not only one that needs them.
    quotes: bool = False

    def cells(self, text: str) -> list[str]:
        if self.separator == " " or (self.collapses and "\t" not in text.strip(WHITE_SPACE)):
            cells = split_fields(text)
        elif self.separator != "\t" and '"' in text:
            return [cell.strip(WHITE_SPACE) for cell in self._quoted_cells(text)]
        else:
            cells = [cell.strip(WHITE_SPACE) for cell in text.split(self.separator)]
        if '"' in text:
            cells = list(map(self._unquoted, cells))
        return list(filter(None, cells)) if self.collapses else cells

    def _quoted_cells(self, text: str) -> list[str]:
        """One line at a time, so that a lone `"`, which is a word, cannot swallow those below."""
        try:
            line = [text.strip(WHITE_SPACE)]
            return next(
                csv.reader(line, delimiter=self.separator, skipinitialspace=True, strict=True)
            )
        except csv.Error:
            return [self._unquoted(cell.strip(WHITE_SPACE)) for cell in text.split(self.separator)]

    def _unquoted(self, cell: str) -> str:
        if _QUOTED.fullmatch(cell) and (self.quotes or '""' in cell or "," in cell or ";" in cell):
            return cell[1:-1].replace('""', '"')
        return "" if self.quotes and cell == '""' else cell


def declared_separator(text: str) -> str | None:
    """Excel's first line, `sep=;`."""
    found = _DECLARED.fullmatch(text)
    return found[1] if found and found[1] != '"' else None


def markup_name(text: str) -> str | None:
    """`s` for a line `<s id="1">` or `</s>`, as TreeTagger and the Corpus Workbench have them."""
    found = _MARKUP.fullmatch(text.strip(WHITE_SPACE)) if "<" in text else None
    return found[1].lower() if found else None


def find_dialect(sample: Sequence[str]) -> Dialect | None:
    """None if these lines, of which none is blank, are no table."""
    texts = [text for text in sample if not markup_name(text)]
    texts = [text for text in texts if not text.startswith("# ")] or texts
    if not texts:
        return None
    separator = declared_separator(texts[0])
    if not separator and 2 * sum("\t" in text.strip(WHITE_SPACE) for text in texts) > len(texts):
        separator = "\t"
    if not separator:
        # In a draw a comma wins: `Sentence: 1,The,DT` has a space by chance.
        separator = max(",;| ", key=lambda each: _regularity(Dialect(each), texts))
        if _regularity(Dialect(separator), texts) <= 0.5:
            return None
    quoted = sum(any(map(_QUOTED.fullmatch, text.split(separator))) for text in texts)
    dialect = Dialect(separator, quotes=2 * quoted > len(texts))
    if separator != "\t":
        return dialect
    lined_up = dialect._replace(collapses=True)
    widths = [len(lined_up.cells(text)) for text in texts]
    if any(not text.partition("\t")[0] for text in texts) and len(set(widths[-50:])) > 1:
        return dialect  # the first column is filled in on some rows only
    is_better = _regularity(lined_up, texts) > _regularity(dialect, texts)
    return lined_up if is_better or max(widths[-50:]) == 2 else dialect


def usual_width(rows: Sequence[list[str]]) -> int:
    return Counter(map(len, rows)).most_common(1)[0][0]


def _regularity(dialect: Dialect, texts: Sequence[str]) -> float:
    """The share of lines that have the usual number of cells, of which two or more are filled."""
    rows = [row for row in map(dialect.cells, texts) if sum(map(bool, row)) > 1]
    if not rows:
        return 0
    width = usual_width(rows)
    blank = sum(not text.strip(dialect.separator + WHITE_SPACE) for text in texts)
    return (sum(len(row) == width for row in rows) + blank) / len(texts)
