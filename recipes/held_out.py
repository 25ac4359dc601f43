"""What the bundled models must not learn from, because they are measured on it."""

from __future__ import annotations

from collections.abc import Iterable

from recipes.data import DATA, ROOT

# The speed benchmark reads these, so that it meets as many unknown words as a user's text has.
HELD_OUT = ("chat-ubuntu-irc", "dialogue-schema-guided", "forum-stackexchange-meta")
CASE_FILES = (ROOT / "benchmarks" / "everyday.tsv", DATA.parent / "cases" / "english.tsv")


def letters_of(words: Iterable[str]) -> str:
    """What is left of a sentence however it is split, capitalised and ended."""
    return "".join(words).lower().rstrip(".?!")


def case_sentences() -> set[str]:
    """The test cases are so plain that other text may hold some by chance."""
    texts = [path.read_text(encoding="utf-8") for path in CASE_FILES if path.exists()]
    rows = [line.split("\t") for text in texts for line in text.splitlines()[1:]]
    return {letters_of(row[1].split()) for row in rows}
