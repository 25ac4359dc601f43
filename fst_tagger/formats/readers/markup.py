"""Lines such as `<s id="1">` and `#end document`, which stand between the tokens of a corpus."""

from __future__ import annotations

from fst_tagger.formats.files.decoding import WHITE_SPACE

SENTENCE_MARKUP = frozenset({"s", "sentence", "sent"})
_ENDING_MARKUP = {*SENTENCE_MARKUP, "p", "text", "doc", "corpus", "?xml"}


def markup_name(text: str) -> str | None:
    """`s` for a line `<s id="1">` or `</s>`, as TreeTagger and the Corpus Workbench have them."""
    if "<" not in text:
        return None
    text = text.strip(WHITE_SPACE)
    inner = text[1:-1].removeprefix("/")
    if text[0] + text[-1] != "<>" or not (inner[:1].isalpha() or inner.startswith(("?", "!"))):
        return None
    if inner.startswith("!--") and inner.endswith("--"):
        return "!--"
    # An attribute's value may hold anything but its own quote.
    quote = "'" if "='" in inner.partition('="')[0] else '"'
    bare = "".join(inner.split(quote)[::2]) if f"={quote}" in inner else inner
    name = inner.split(None, 1)[0].rstrip("/").lower()
    is_name = name[1:].replace("-", "a").replace(":", "a").replace("_", "a").isalnum()
    return name if "<" not in bare and ">" not in bare and (is_name or len(name) == 1) else None


def is_edge(text: str) -> bool:
    """Whether no sentence goes on past this line."""
    if text.lstrip(WHITE_SPACE).startswith(("#begin document", "#end document")):
        return True
    return markup_name(text) in _ENDING_MARKUP


def is_note(text: str) -> bool:
    """A comment that no sentence could be taken for, such as `# sent_id = 1`."""
    words = text.split(None, 4) if text.startswith("# ") else []
    return any("=" in word for word in words[1:4])
