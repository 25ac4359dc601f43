"""Views of tagged sentences and of noun phrases. Their items are Tokens, Words or pairs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from fst_tagger.runtime.tagsets import describe_tags
from fst_tagger.runtime.word import Span, Word
from fst_tagger.views.markup import FAINT, badge, counted, element, note, tint_of, view, visible

_TOKENS_AS_TEXT, _PHRASES_AS_TEXT, _LINES = 100, 20, 10
_TOKENS_AS_HTML, _PHRASES_AS_HTML, _SENTENCES = 500, 200, 50
_LONGEST_WORD, _CONTEXT = 60, 100
_TOKEN = "display:inline-flex;flex-direction:column;align-items:center;margin:.2em"
_SENTENCE = "margin:.6em 0;padding-left:.3em;border-left:2px solid #8886"

Sentences = Sequence[Sequence[Any]]


def sentences_as_text(name: str, sentences: Sentences) -> str:
    shown = _beginning(sentences, _LINES, _TOKENS_AS_TEXT)
    lines = [" ".join(f"{_word(x)}/{visible(_tag(x), 40)}" for x in each) for each in shown]
    return "\n".join([f"<{name}: {_size(sentences, shown)}>", *lines])


def sentences_as_html(sentences: Sentences) -> str:
    shown = _beginning(sentences, _SENTENCES, _TOKENS_AS_HTML)
    described = describe_tags([_tag(x) for each in shown for x in each])
    lines = []
    for each in shown:
        tokens = (_token(x, described[_tag(x)]["meaning"]) for x in each)
        lines.append(element("div", *(y for x in tokens for y in (x, " ")), style=_SENTENCE))
    return view(*lines, note(_size(sentences, shown)))


def _beginning(sentences: Sentences, most_sentences: int, room: int) -> Sentences:
    shown = []
    for sentence in sentences[:most_sentences]:
        if room:
            shown.append(sentence[:room])
            room -= len(shown[-1])
    return shown


def _size(sentences: Sentences, shown: Sentences) -> str:
    tokens = counted(sum(map(len, sentences)), "token", sum(map(len, shown)))
    return tokens if len(sentences) < 2 else f"{tokens} in {counted(len(sentences), 'sentence')}"


def _word(item: Any) -> str:
    return visible(item[0], _LONGEST_WORD)


def _tag(item: Any) -> str:
    if not isinstance(item, tuple):
        raise TypeError("neither a token nor a pair")
    return str(item.xpos or item.upos if isinstance(item, Word) else item[1])


def _token(item: Any, meaning: str | None) -> str:
    rows, details = [element("bdi", _word(item)), badge(_tag(item), meaning)], ""
    if isinstance(item, Word):
        details = " ".join(filter(None, [item.upos, "" if item.feats == "_" else item.feats]))
        if item.lemma not in (None, item.text):
            lemma = visible(item.lemma, _LONGEST_WORD)
            rows.append(element("bdi", lemma, style=f"{FAINT};font-style:italic", title="lemma"))
    return element("span", *(y for x in rows for y in (x, " ")), style=_TOKEN, title=details)


def phrases_as_text(phrases: Sequence[Span], noun: str) -> str:
    shown = [f"[{visible(x.text, _LONGEST_WORD)}]" for x in phrases[:_PHRASES_AS_TEXT]]
    size = counted(len(phrases), noun, len(shown))
    return f"<Phrases: {size}>\n{' '.join(shown)}".strip()


def phrases_as_html(phrases: Sequence[Span], noun: str) -> str:
    """Each is marked in its text, as far as it knows its text and follows the phrase before it."""
    shown = phrases[:_PHRASES_AS_HTML]
    parts: list[str] = []
    source, at = "", 0
    for phrase in shown:
        text = vars(phrase).get("text", "")
        if text is not source or not text or phrase.start < at:
            parts += [_gap(source, at, len(source)), " | "] * bool(parts)
            at = phrase.start if parts else 0
        place = f"characters {phrase.start:,} to {phrase.end:,}"
        marked = element("bdi", " ".join(phrase.text.split()), style=tint_of("NN"), title=place)
        parts += _gap(text, at, phrase.start), marked
        source, at = text, phrase.end
    parts.append(_gap(source, at, len(source)) if len(shown) == len(phrases) else " …")
    size = counted(len(phrases), noun, len(shown))
    return view(element("div", *parts, style="line-height:1.8"), note(size))


def _gap(text: str, start: int, end: int) -> str:
    if text and end - start > 2 * _CONTEXT:
        return f"{_gap(text, start, start + _CONTEXT)} … {_gap(text, end - _CONTEXT, end)}"
    return "".join(" " if x.isspace() else x for x in text[start:end])
