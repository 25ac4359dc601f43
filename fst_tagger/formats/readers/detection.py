"""What the first bytes of a file tell `tag` and `explain`, which take raw text unless sure.

This runs before every `tag`, so it imports nothing and looks at a few lines only.
"""

from __future__ import annotations

from fst_tagger.formats.files.decoding import TextFile, plain_name, warn

FORMATS = "text", "tokens", "tagged", "vertical", "conllu", "jsonl", "csv", "trees", "corpus"
SYNONYMS = {"slash": "tagged", "tsv": "vertical"}
# In the order of preference.
TOKEN_KEYS = "tokens", "words", "token", "word", "forms", "form"
_CONLLU_COMMENTS = "# sent_id =", "# newdoc", "# newpar", "# text ="
_BYTES, _LINES = 8192, 40


def format_to_tag(file: TextFile, bare: bool) -> str:
    """The format when none is named. It warns of text that does not look like prose."""
    lines = [line for line in _first_lines(file) if line]
    if plain_name(file.name).endswith(".conllu") or _is_conllu(lines):
        return "conllu"
    if lines and _has_tokens(lines[0], file.head):
        return "jsonl"
    if bare:
        return "tagged"
    if lines and (doubt := _doubt(lines, plain_name(file.name))):
        warn(f"this is read as prose, but looks like {doubt}, or pass --input text", file.name)
    return "text"


def is_simple(file: TextFile, format: str) -> bool:
    """Whether `tagged` or `vertical` input has the one layout that the C runtime reads."""
    all_lines = _first_lines(file)
    lines = [line for line in all_lines if line]
    if format == "tagged":
        one_a_line = len(lines) > 3 and all(len(line.split()) == 1 for line in lines)
        if one_a_line and "" in all_lines and all_lines.count("") < len(lines) - 1:
            return False
        return not lines or all("/" in token for token in lines[0].split())
    for line in lines[:5]:
        names = {cell.strip('"') for cell in line.lower().split()}
        if names & {"word", "token", "form"} and names & {"tag", "pos", "upos", "xpos"}:
            return False
    rows = [line.split("\t") for line in lines]
    return len(rows) < 2 or not (
        lines[0].startswith(("-DOCSTART-", "sep=", "<s>", "<text", "<doc"))
        or all(len(row) == 1 and row[0].count(" ") > 1 for row in rows)
        or all(len(row) > 2 and row[0].isdigit() and row[1] != "CD" for row in rows)
    )


def _first_lines(file: TextFile) -> list[str]:
    lines = file.head[:_BYTES].splitlines()
    if len(file.head) > _BYTES and len(lines) > 1:
        del lines[-1]
    return [line.decode(errors="replace").strip("\ufeff \t") for line in lines[:_LINES]]


def _is_conllu(lines: list[str]) -> bool:
    row = next((line for line in lines if not line.startswith("#")), None)
    if lines and lines[0].startswith("# global.columns"):
        return True
    if row is None:
        return any(line.startswith(_CONLLU_COMMENTS) for line in lines)
    cells = row.split("\t" if "\t" in row else None)
    # Nine columns count, so that the reader can refuse them.
    starts = cells[0].strip().partition("-")[0] in ("1", "0.1")
    if not starts or len(cells) not in (9, 10):
        return False
    return "_" in map(str.strip, cells[2:]) or ("\t" in row and cells[6].isdigit() and "=" in row)


def _has_tokens(first: str, head: bytes) -> bool:
    if not first.startswith(("{", "[")):
        return False
    line = head.lstrip().partition(b"\n")[0].replace(b" ", b"").lower()
    opens = first.replace(" ", "").startswith(('{"', '[{"'))
    return opens and any(f'"{key}":["'.encode() in line for key in TOKEN_KEYS)


def _doubt(lines: list[str], name: str) -> str | None:
    start, text = lines[0].lower().replace(" ", ""), " ".join(lines)
    if start.startswith(("<!doctype", "<html", "<?xml")) or min(map(text.count, ("</", ">"))) > 1:
        return "HTML or XML; take the markup out first"
    if "".join(lines[:3]).replace(" ", "").startswith(('{"', '[{"')):
        return "JSON; name the key that holds the text with --field"
    if name.endswith((".csv", ".tsv")) or start.startswith("sep=") or _is_table(lines):
        return "a table; name its column of text with --field, or use --input corpus for tokens"
    if start.startswith(("((s", "(s(", "(root", "(top")) and text.count("(") > 3:
        return "bracketed trees; use --input trees"
    tokens = text.split(None, 30)[:30]
    tagged = sum(token.replace("_", "/").partition("/")[2].isupper() for token in tokens)
    if tagged > 2 and 2 * tagged > len(tokens):
        return "tagged text; use --input tagged"
    return None


def _is_table(lines: list[str]) -> bool:
    rows = lines[:10]
    if len(rows) > 1 and all("\t" in row for row in rows):
        return True
    # In prose, a space follows a comma.
    return len(rows) > 1 and any(
        all(row[:-1].count(mark) > row.count(f"{mark} ") for row in rows) for mark in ",;"
    )
