"""The one place that tells a file's format from its content.

`tag` takes raw text unless the first lines are sure signs of another format, and it reads no more
of them than it must, so that a pipe is answered promptly. A corpus is judged by the same signs, and
then by the looks of a sample. Those looks only make `tag` warn.

This runs before every `tag`, so it imports nothing slow.
"""

from __future__ import annotations

from fst_tagger.formats.files.decoding import WHITE_SPACE, TextFile, plain_name, split_fields, warn
from fst_tagger.formats.readers.headings import TOKEN_KEYS, is_header, is_label, is_number_heading
from fst_tagger.formats.readers.markup import SENTENCE_MARKUP, is_edge, is_note, markup_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Sequence

    from fst_tagger.formats.sentence import Lines

FORMATS = "text", "tokens", "tagged", "vertical", "conllu", "jsonl", "csv", "trees", "corpus"
SYNONYMS = {"slash": "tagged", "tsv": "vertical"}
NOTE_STARTS = "*x*", "#", ";;"
_CONLLU_COMMENTS = "# sent_id =", "# newdoc", "# newpar", "# text ="
_JSON_STARTS = '{"', '[{"', '[["', '[[{"', '[[["'
_MARKS = "/_|"
_SPACED_HEADINGS = "word token form lemma tag pos upos xpos feats chunk ner head deprel".split()
_FEW_LINES, _JSON_LINES, _DOUBTED_LINES = 5, 40, 40
_LINE_PART = 2000
_AS_CORPUS = "use --input corpus"


def format_to_tag(file: TextFile, bare: bool) -> str:
    """The format when none is named. It warns of text that does not look like prose."""
    if sure := _sure_format(_texts(file.first_lines()), file.name):
        return sure
    if bare:
        return "tagged"
    file.check_start(lambda lines: _doubt_prose(list(_texts(lines[:_DOUBTED_LINES])), file.name))
    return "text"


def corpus_format(texts: Sequence[str], name: str, has_tags: bool) -> str:
    """`texts` are the first lines that are not blank. Users do not name `claws` or `elements`."""
    from fst_tagger.formats.readers.cells import looks_like_table

    bare = [text.strip(WHITE_SPACE) for text in texts]
    if sure := _sure_format(iter(bare), name) or _format_by_start(bare):
        return sure
    if plain_name(name).endswith((".jsonl", ".ndjson")):
        return "jsonl"
    _, share = commonest_mark(bare)
    if share <= 0.6 and looks_like_table(texts, has_tags):
        return "vertical"
    return "tagged" if share >= 0.5 else "tokens"


def shortened(line: str) -> str:
    """As much as looks need. The end stays, since that is where a very long word has its tag."""
    return line[:_LINE_PART] + line[_LINE_PART:][-_LINE_PART:]


def is_simple(file: TextFile, format: str) -> bool:
    """Whether `tagged`, `vertical` or `jsonl` input has the one layout that the C runtime reads.

    It warns where `--input corpus` would read such a file in another way.
    """
    lines = file.first_lines()
    if format == "vertical":
        if table_sign(lines) is not None:
            return False
        file.check_start(lambda start: doubt_vertical(start, file.name))
        return True
    first = next(_texts(lines), "")
    if format == "jsonl":
        return is_json_line(first)
    tokens = split_fields(first)
    # The last token of a very long line may be cut short.
    if not all("/" in token and not markup_name(token) for token in tokens[:-1] or tokens):
        return False
    file.check_start(lambda start: doubt_tagged(start, file.name))
    return True


def starts_as_json(file: TextFile) -> bool:
    return bool(_json_start(_texts(file.first_lines())))


def is_json(file: TextFile) -> bool:
    """Whether `corpus_format` is sure to say so."""
    texts = _texts(file.first_lines())
    first = [text for _, text in zip(range(_FEW_LINES), texts, strict=False)]
    return _format_by_start(first) == "jsonl" and first[0].startswith(("{", "["))


def is_json_line(text: str) -> bool:
    """Whether the first line of JSON is a whole record."""
    return (bare := text.strip(WHITE_SPACE)).startswith("{") and bare.endswith("}")


def _texts(lines: Lines) -> Iterator[str]:
    return (text.strip(WHITE_SPACE) for _, text in lines)


def _while(texts: Iterator[str], mark: str, most: int) -> Iterator[str]:
    """A few more lines, as long as they have the `mark`."""
    for _, text in zip(range(most), texts, strict=False):
        if mark not in text:
            return
        yield text


# Sure signs


def _sure_format(texts: Iterator[str], name: str) -> str | None:
    if plain_name(name).endswith(".conllu"):
        return "conllu"
    has_comments = is_declared = False
    for first in texts:
        if first.startswith("# global.columns"):
            return "conllu"
        if not first.startswith("#"):
            break
        has_comments, is_declared = True, is_declared or first.startswith(_CONLLU_COMMENTS)
    else:
        return "conllu" if is_declared else None
    if first.startswith(("{", "[")):
        return "jsonl" if not has_comments and _has_tokens(first, texts) else None
    if _is_conllu_row(first):
        return "conllu"
    if first.partition("\t")[0] in ("1", "1-2") and "\t" in first:
        # The reader refuses a first row that has lost columns.
        rows = (text for text in _while(texts, "\t", _FEW_LINES) if text.count("\t") == 9)
        return "conllu" if any(map(_is_conllu_row, rows)) else None
    return None


def _is_conllu_row(text: str) -> bool:
    cells = [cell.strip(" ") for cell in text.split("\t", 99) if cell.strip(" ")]
    if text.count("\t") == 9:
        cells = [cell.strip(" ") or "_" for cell in text.split("\t")]
    elif len(cells) not in (9, 10):
        cells = text.split(None, 11)
    if len(cells) not in (9, 10) or not cells[0].replace("-", "", 1).replace(".", "", 1).isdigit():
        return False
    # Nine columns count, so that the reader can refuse them.
    if (len(cells) == 9 or "\t" not in text) and cells[0].partition("-")[0] not in ("1", "0.1"):
        return False
    is_parsed = len(cells) == 10 and "\t" in text and cells[6].isdigit() and cells[7][:1].isalpha()
    return "_" in cells[2:] or (is_parsed and ("=" in text or cells[3].isupper()))


def _json_start(texts: Iterable[str]) -> str:
    """If the lines open an object or an array of records: all that that took, less spaces."""
    start = ""
    for text in texts:
        start += text.replace(" ", "").replace("\t", "")
        if start.startswith((*_JSON_STARTS, "{}", "[{}")):
            return start
        if not any(each.startswith(start) for each in _JSON_STARTS):
            break
    return ""


def _has_tokens(first: str, texts: Iterator[str]) -> bool:
    def lines() -> Iterator[str]:
        yield first
        yield from texts

    start = _json_start(lines()).lower()
    signs = [f'"{key}":[{next}' for key in TOKEN_KEYS for next in ('"', "]", '{"')]
    signs += ['"upos":"', '"xpos":"'] * start.startswith("[")
    for _ in range(_JSON_LINES if start else 0):
        if any(sign in start for sign in signs):
            return True
        if first.endswith(("}", "]")) or (text := next(texts, None)) is None:
            break
        start = start[-20:] + "".join(text.lower().split())
    return False


def table_sign(lines: Lines) -> tuple[int, str] | None:
    """What shows that the lines of `vertical` input do not start with their words, and where.

    A header on the first row needs no words of explanation.
    """
    rows = ((number, text.strip(WHITE_SPACE)) for number, text in lines)
    texts = (text for _, text in rows)
    number, first = next(rows, (0, ""))
    cells, fields = first.split("\t"), first.split(None, 30)
    if _is_header_line(first):
        return number, ""
    if markup_name(first) and is_edge(first):
        below = next((text for text in texts if not markup_name(text)), "")
        return (number, f"`{first[:80]}` is taken for markup") if "\t" in below else None
    if len(cells) > 2 and cells[0] in ("0", "1"):
        for text in _while(texts, "\t", _FEW_LINES):
            row = text.split("\t")
            if len(row) != len(cells) or row[0] not in [str(n) for n in range(_FEW_LINES + 2)]:
                break
            if row[1] != cells[1] and not (row[1] + cells[1]).isupper():
                return number, "the first column is taken for numbers, and not for words"
    elif len(cells) == 1 and len(fields) > 2 and is_label(fields[-1]) and not fields[1].istitle():
        below = next(texts, "")
        if len(row := below.split()) == len(fields) and is_label(row[-1]) and "\t" not in below:
            return number, "spaces are taken to separate columns"
    return None


def _is_header_line(text: str) -> bool:
    if text.startswith(("-DOCSTART- ", "-DOCSTART-\t")):
        return True
    if text.lstrip('"').startswith("sep=") and not text[6:].strip('",; \t'):
        return True
    if "\t" in text:
        return is_header(text.split("\t", 999))
    # `word tag cloud` is a token.
    names = [cell.strip('"') for cell in text.lower().split(None, 30)]
    return is_header(names) and all(x in _SPACED_HEADINGS or is_number_heading(x) for x in names)


# Looks


def _format_by_start(texts: Sequence[str]) -> str | None:
    lines = [text for text in texts if not text.startswith(NOTE_STARTS)]
    if start := _json_start(lines):
        # `{"/X` would be a token.
        return "jsonl" if '":' in start or start.startswith(("[[", "{}", "[{}")) else None
    pieces = " ".join(lines[:4])[:400].replace("(", " ( ").split()[:5]
    if pieces[1:2] != ["("] and "/" not in "".join(pieces[1:2]):
        del pieces[1:2]
    if pieces[:2] == ["(", "("] and len(pieces) > 3 and ")" not in pieces[2]:
        if 2 * sum("(" in text for text in texts) > len(texts):
            return "trees"
    rows = [text.split(None, 2) for text in lines]
    numbered = [row for row in rows if len(row) == 3 and (row[0] + row[1]).isdigit()]
    if 2 * sum((len(row[0]), len(row[1])) == (7, 3) for row in numbered) > len(rows):
        return "claws"
    return "elements" if any("<w " in text and ">" in text for text in lines) else None


def commonest_mark(texts: Sequence[str]) -> tuple[str, float]:
    """What stands between words and tags, and the share of tokens that have it."""
    texts = [text for text in texts if not markup_name(text) and not text.startswith(("==", "*x*"))]
    texts = [text for text in texts if not is_note(text)]
    tokens = [token for text in texts for token in split_fields(text)]
    tokens = [x for x in tokens if x not in ("[", "]") and markup_name(x) not in SENTENCE_MARKUP]
    # `doc_1,The,DT` is not one token with the tag `1,The,DT`.
    rows = sum(len(split_fields(x)) == 1 and any(map(x[:-1].count, ",;")) for x in texts)
    if rows > 0.8 * len(texts):
        tokens = [cell for token in tokens for cell in token.replace(";", ",").split(",")]
    counts = {mark: sum(mark in token[1:-1] for token in tokens) for mark in _MARKS}
    mark = max(counts, key=counts.__getitem__)
    if mark == "|" and 2 * sum(token.count("|") > 1 for token in tokens) > len(tokens):
        return "/", 0  # three columns
    return mark, counts[mark] / max(1, len(tokens))


def _doubt_prose(texts: list[str], name: str) -> None:
    if texts and (doubt := _unlike_prose(texts, plain_name(name))):
        warn(f"this is read as prose, but looks like {doubt}, or pass --input text", name)


def _unlike_prose(texts: list[str], name: str) -> str | None:
    start, text = texts[0].lower().replace(" ", ""), " ".join(texts)
    format = _format_by_start(texts)
    if format == "jsonl":
        return f"JSON; name the key that holds the text with --field, or {_AS_CORPUS} for tokens"
    if format:
        return (
            "bracketed trees; use --input trees" if format == "trees" else f"a corpus; {_AS_CORPUS}"
        )
    tokens = text.split(None, 30)[:30]
    tags = sum(token.replace("_", "/").rpartition("/")[2].isupper() for token in tokens)
    is_tagged = tags > 2 and commonest_mark(tokens)[1] > 0.5
    if not is_tagged and (
        start.startswith(("<!doctype", "<html", "<?xml")) or min(map(text.count, ("</", ">"))) > 1
    ):
        return "HTML or XML; take the markup out first"
    if name.endswith((".csv", ".tsv")) or start.startswith("sep=") or _has_separators(texts):
        return f"a table; name its column of text with --field, or {_AS_CORPUS} for tokens"
    return "tagged text; use --input tagged" if is_tagged else None


def _has_separators(texts: list[str]) -> bool:
    rows = [text for text in texts if not text.startswith("# ")][:10]
    if len(rows) > 1 and all("\t" in row for row in rows):
        return True
    # In prose, a space follows a comma.
    return len(rows) > 1 and any(
        all(row[:-1].count(mark) > row.count(f"{mark} ") for row in rows) for mark in ",;"
    )


def doubt_vertical(lines: Sequence[tuple[int, str]], name: str) -> None:
    """Warn if lines that are read as they stand look like a table with more in it."""
    texts = list(_texts(lines))
    for at, text in enumerate(texts):
        is_under_title = 0 < at < _FEW_LINES and "\t" in text and "\t" not in texts[0]
        if markup_name(text) or (is_under_title and _is_header_line(text)):
            kind = "markup" if markup_name(text) else "a header"
            cause = f"`{text[:80]}` is read as a token; if it is {kind}, {_AS_CORPUS}"
            return warn(cause, name, lines[at][0])
        if text.startswith('""""\t'):
            cause = f'`""""` is read as a token; if a spreadsheet wrote it for `"`, {_AS_CORPUS}'
            return warn(cause, name, lines[at][0])
    rows = [text.split() for text in texts if "\t" not in text]
    with_tags = sum(len(row) > 2 and any(map(str.isupper, row[1:-1])) for row in rows)
    numbered = sum(text.count("\t") > 1 and text.partition("\t")[0].isdigit() for text in texts)
    if len(texts) > 2 and 2 * max(with_tags, numbered) > len(texts):
        word = texts[0].partition("\t")[0]
        cause = f"`{word[:80]}` is read as one token; if the words are in a column, {_AS_CORPUS}"
        warn(cause, name, lines[0][0])


def doubt_tagged(lines: Sequence[tuple[int, str]], name: str) -> None:
    """Warn if lines that are read as sentences look like a token each."""
    if len(lines) > 3 and all(len(split_fields(text)) == 1 for _, text in lines):
        gaps = {b[0] - a[0] for a, b in zip(lines, lines[1:], strict=False)}
        if 1 in gaps and (len(gaps) > 1 or any(text.lstrip().startswith(".") for _, text in lines)):
            cause = "each line is read as a sentence of one word"
            warn(f"{cause}; if an empty line or a stop ends a sentence, {_AS_CORPUS}", name)
