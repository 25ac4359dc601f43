"""HTML in which every string is text, unless it was made here.

A notebook's theme need not be the system's, and some viewers drop style sheets. So styles are
inline, text inherits its colour, and all other colours are translucent.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape

_LONGEST = 300
FAINT = "opacity:.75"
CODE = "font-family:monospace"
_CELL = (
    "padding:.15em .7em;vertical-align:baseline;white-space:pre-wrap;"
    "border-bottom:1px solid #8884;text-align:"
)
_HUES = {
    ("NN", "NOUN", "PROPN"): "#1e90ff48",
    ("VB", "MD", "VERB", "AUX"): "#ff7a1a50",
    ("JJ", "ADJ"): "#00b37e48",
    ("RB", "WRB", "ADV"): "#e055b048",
    ("PRP", "WP", "PRON"): "#d9c00050",
}


class Markup(str):
    """HTML that needs no escaping."""


def visible(text: object, longest: int = _LONGEST) -> str:
    """Cut short, with escapes for controls and lone surrogates, which a notebook cannot save."""
    whole = str(text)
    shown = "".join(ascii(x)[1:-1] if _is_unsafe(x) else x for x in whole[:longest])
    return shown + "…" * (len(whole) > longest)


def _is_unsafe(x: str) -> bool:
    is_control = x < " " or "\x7f" <= x <= "\x9f"
    turns_text = "\u202a" <= x <= "\u202e" or "\u2066" <= x <= "\u2069"
    return is_control or turns_text or "\ud800" <= x <= "\udfff"


def element(name: str, *children: object, style: str = "", title: str = "") -> Markup:
    pairs = ("style", style), ("title", visible(title))
    attributes = "".join(f' {key}="{escape(value)}"' for key, value in pairs if value)
    inside = "".join(x if isinstance(x, Markup) else escape(visible(x)) for x in children)
    return Markup(f"<{name}{attributes}>{inside}</{name}>")


def view(*children: object) -> str:
    """The classes keep MathJax from reading the text between two dollar signs as a formula."""
    inside = element("div", *children, style="overflow-x:auto;overflow-wrap:break-word")
    return f'<div class="fst-tagger tex2jax_ignore mathjax_ignore">{inside}</div>'


def note(text: str) -> Markup:
    return element("div", text, style=f"{FAINT};font-size:.9em;margin:.3em 0")


def tint_of(tag: str) -> str:
    """The colour only repeats what the tag's name says."""
    hue = next((hue for names, hue in _HUES.items() if tag.upper().startswith(names)), "#8883")
    return f"border-radius:4px;padding:0 .3em;background:{hue}"


def badge(tag: object, meaning: str | None = None) -> Markup:
    style = f"{CODE};white-space:pre;{tint_of(str(tag))}"
    return element("bdi", visible(tag, 40), style=style, title=meaning or "")


def table(headings: Sequence[str], rows: Iterable[Sequence[object]], labels: int) -> Markup:
    """The first `labels` columns are set left, and the figures after them right."""

    def row(name: str, cells: Sequence[object]) -> Markup:
        styles = (_CELL + ("left" if at < labels else "right") for at in range(len(cells)))
        made = (element(name, x, style=style) for x, style in zip(cells, styles, strict=True))
        return element("tr", *made)

    head = element("thead", *[row("th", headings)] * bool(headings))
    body = element("tbody", *(row("td", cells) for cells in rows))
    style = "border-collapse:collapse;table-layout:auto;margin:.3em 0;color:inherit"
    return element("table", head, body, style=style)


def counted(count: int, noun: str, shown: int | None = None) -> str:
    part = f"the first {shown:,} of " if shown is not None and shown < count else ""
    return f"{part}{count:,} {noun}{'s' * (count != 1)}"
