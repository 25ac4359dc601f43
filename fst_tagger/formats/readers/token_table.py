"""Read a corpus that has a row for each token: CoNLL's columns, TreeTagger's, or a spreadsheet."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import WHITE_SPACE, warn
from fst_tagger.formats.readers.blocks import HeldSize
from fst_tagger.formats.readers.cells import Dialect, declared_separator
from fst_tagger.formats.readers.markup import SENTENCE_MARKUP, is_edge, markup_name
from fst_tagger.formats.readers.table_layout import Layout, Row, find_layout
from fst_tagger.formats.readers.written_table import Unguarding
from fst_tagger.formats.sentence import Lines, Sample, Sentence

STOPS = frozenset(".!?")
# Fewer rows than this with no break between them may well be one sentence.
LONG_SENTENCE = 150
_COMMENT_KEYS = "id", "doc", "url", "end"


def read_table(
    lines: Lines, sample: Sample, dialect: Dialect, name: str, column: str | None
) -> Iterator[Sentence]:
    """`sample` has the first of the `lines` that are not blank."""
    rows = [(number, row) for number, row in _rows(sample, dialect) if row and any(row)]
    if not rows:
        return
    layout = find_layout(rows, name, column)
    rows = [(number, row) for number, row in rows if number >= layout.first_line]
    least_gap = _least_gap(rows, layout)
    ends = _ending_words(sample, rows, layout, name)
    held: list[list[str]] = []
    key = [""] * len(layout.sentence)
    first = previous = 0
    size = HeldSize(name)
    guarded = [at for at in (layout.word, layout.tag) if at is not None and layout.is_written]
    unguard = Unguarding(row[at] for _, row in rows for at in guarded if at < len(row))
    place, ended = -1, False
    for number, row in _rows(lines, dialect, layout.width):
        if row is None or number < layout.first_line or row == layout.header:
            ended = True
            continue
        if len(row) != layout.width:
            row = _fitted(row, layout, dialect, name, number)
        if not any(row):
            # Markup within a sentence is no gap in it.
            previous += not row
            continue
        ended |= number - previous > least_gap
        previous = number
        if layout.sentence:
            new_key = [row[at] or old for at, old in zip(layout.sentence, key, strict=True)]
            ended, key = ended or new_key != key, new_key
        if layout.position is not None:
            if not (count := row[layout.position]).isdecimal() or len(count) > 18:
                if count[:1].isdecimal():  # a range or an empty node
                    continue
            else:
                ended, place = ended or int(count) <= place, int(count)
        for at in guarded:
            row[at] = unguard(row[at])
        if guarded and not any(row[at] for at in guarded):  # an empty text
            ended = True
            continue
        if not row[layout.word] or (column and layout.tag is not None and not row[layout.tag]):
            cause = f"`{row[layout.word][:80]}` has no tag; write `_` if it is not known"
            cause = cause if row[layout.word] else "the row has no word; fill it in, or take it out"
            raise TaggerError(cause, name, number)
        if ended and held:
            yield _sentence(held, layout, first)
            held = []
            size.clear()
        first = first if held else number
        held.append(row)
        size.add(max(2, len(row)), sum(map(len, row)), number)
        ended = ends is not None and row[ends[0]] in ends[1]
    if held:
        yield _sentence(held, layout, first)


def _rows(lines: Lines, dialect: Dialect, width: int = 0) -> Iterator[tuple[int, list[str] | None]]:
    """None marks the edge of a sentence, and no cells a line that means nothing."""
    for number, text in lines:
        if not (bare := text.strip(WHITE_SPACE)):
            continue
        if bare[0] in "<#" and (is_edge(bare) or markup_name(bare)):
            yield number, None if is_edge(bare) else []
        elif "-DOCSTART-" in text.upper():
            yield number, None
        elif bare[0] == "#" and _is_comment(bare, dialect, width):
            yield number, []
        else:
            yield number, [] if "=" in text and declared_separator(text) else dialect.cells(text)


def _is_comment(text: str, dialect: Dialect, width: int) -> bool:
    """`# SYM` and `# # O` are rows. `# sent_id = 1`, `# newdoc` and `# id 7⇥domain=en` are not."""
    words = text.partition("\t")[0].split()[1:]
    if not text.startswith("# "):
        return dialect.separator == "\t" and "\t" not in text and "=" in text
    if not words or (dialect.separator != " " and words[0].startswith(dialect.separator)):
        return False
    if "=" in words or ("=" in text and "\t" in text and len(words) > 1):
        return True
    if (
        dialect.separator != " "
        and (width > 2 or "\t" in text)
        and len(dialect.cells(text)) == width
    ):
        return False
    if words[0] in _COMMENT_KEYS or "=" in words[0] or "\t" in text:
        return True
    return (len(words[0]) > 3 and not words[0].isupper()) or len(words) > 4


def _fitted(row: list[str], layout: Layout, dialect: Dialect, name: str, line: int) -> list[str]:
    extra, at = len(row) - layout.width, layout.word
    if not row:
        return row
    if dialect.separator in ",;" and 0 < extra <= 2 and not any(row[at : at + 2 * extra]):
        # A comma that is a word, and perhaps its own tag, was written with no quotes.
        if any(row[at:]) if extra == 1 else layout.tag == at + 1:
            return [*row[:at], *[dialect.separator] * extra, *row[at + 2 * extra :]]
    if any(row[layout.width :]) or (extra < 0 and dialect.separator == " " and len(row) > 1):
        cause = f"the row has {len(row)} columns, where others have {layout.width}"
        remedy = "put tabs between the columns, or quotes around a word that holds the separator"
        raise TaggerError(f"{cause}; {remedy}", name, line)
    return (row + [""] * -extra)[: layout.width]


def _least_gap(rows: Sequence[Row], layout: Layout) -> float:
    """How many lines apart two rows may be within a sentence."""
    gaps = [b - a for (a, _), (b, _) in pairwise(rows)]
    keys = [[row[at] for at in layout.sentence if at < len(row)] for _, row in rows]
    changes = sum(any(b) and a != b for a, b in pairwise(keys))
    is_double_spaced = len(gaps) > 10 and min(gaps) > 1
    # A column that changes less often than lines are left empty numbers documents.
    if layout.sentence and (is_double_spaced or 2 * changes >= sum(gap > 1 for gap in gaps)):
        return float("inf") if changes else 1
    if is_double_spaced and 0.6 < gaps.count(min(gaps)) / len(gaps) < 1:
        return min(gaps)
    return 1


def _ending_words(
    sample: Sample, rows: Sequence[Row], layout: Layout, name: str
) -> tuple[int, frozenset[str]] | None:
    """Where nothing else parts sentences: a column, and the values in it that end one."""
    if layout.sentence or any(markup_name(text) in SENTENCE_MARKUP for _, text in sample):
        return None
    full = [row for _, row in rows if len(row) == layout.width]
    if layout.position is not None and len({row[layout.position] for row in full}) < len(full):
        return None
    has_gaps = rows[-1][0] - rows[0][0] >= len(rows)
    if layout.tag is not None and any(row[layout.tag] == "SENT" for row in full):
        # TreeTagger keeps the empty lines and the markup between paragraphs.
        return None if has_gaps and layout.width == 2 else (layout.tag, frozenset({"SENT"}))
    if has_gaps:
        return None
    if layout.width == 2 and not layout.header:
        if len(rows) > LONG_SENTENCE:
            warn_of_no_ends(name)
        return None
    if not any(row[layout.word] in STOPS for row in full[:-1]):
        return None
    warn_of_guessed_ends(name)
    return layout.word, STOPS


def warn_of_no_ends(name: str) -> None:
    warn("no sentence ends are marked; put an empty line after each sentence", name)


def warn_of_guessed_ends(name: str) -> None:
    cause = "no sentence ends are marked, so each `.`, `!` and `?` is taken for one"
    warn(f"{cause}; to be sure, put an empty line after each sentence", name)


def _sentence(rows: list[list[str]], layout: Layout, line: int) -> Sentence:
    columns = list(zip(*rows, strict=True))
    tags = None if layout.tag is None else list(columns[layout.tag])
    others = {name: list(columns[at]) for name, at in layout.others.items()}
    return Sentence(list(columns[layout.word]), tags, line, columns=others or None)
