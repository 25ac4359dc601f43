"""Views of explanations, scores and verdicts, from their plain values."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from fst_tagger.views.markup import CODE, FAINT, badge, counted, element, note, table, view, visible

_MOST_ROWS, _MOST_STEPS, _TOKENS_AS_TEXT = 100, 200, 30
_MOST_ANSWERS = 3

# A word, its tags, and for each step the tag, source, reason and place.
Explained = tuple[str, str, Sequence[tuple[str, str, str, str]]]


def explanations_as_text(tokens: Iterable[Explained], count: int, answers: Sequence[object]) -> str:
    first = zip(range(_TOKENS_AS_TEXT), tokens, strict=False)
    shown = [f" {visible(word, 60)}/{visible(tags, 40)}" for _, (word, tags, _) in first]
    size = counted(count, "token", len(shown))
    heading = f"<Explanations of {size}{':' * bool(shown)}{''.join(shown)}>"
    return "\n\n".join([heading, *_first_answers(answers)])


def _first_answers(answers: Sequence[object]) -> list[str]:
    """To `expect`. They are what the user asked for, so they are shown wherever their token is."""
    rest = [f"({counted(len(answers), 'answer', _MOST_ANSWERS)})"] * (len(answers) > _MOST_ANSWERS)
    return [*map(str, answers[:_MOST_ANSWERS]), *rest]


def explanations_as_html(tokens: Iterable[Explained], count: int, answers: Sequence[object]) -> str:
    rows: list[Sequence[object]] = []
    shown = 0
    for word, tags, steps in tokens:
        if len(rows) >= _MOST_STEPS:
            break
        shown += 1
        name = element("b", element("bdi", visible(word, 60)))
        token = element("span", name, " ", badge(tags), style="white-space:pre")
        for at, (tag, source, reason, place) in enumerate(steps[:_MOST_ROWS] or [("",) * 4]):
            line = element("bdi", reason, style=CODE), element("bdi", place, style=FAINT)
            rows.append(["" if at else token, tag and badge(tag), source, *line])
        if len(steps) > _MOST_ROWS:
            rows.append(["", "", "", counted(len(steps), "step", _MOST_ROWS), ""])
    headings = "token", "step", "source", "reason", "line"
    why_not = map(preformatted, _first_answers(answers))
    return view(
        *why_not, table(headings, rows, len(headings)), note(counted(count, "token", shown))
    )


def section(
    title: str, headings: Sequence[str], rows: Sequence[Sequence[object]], tags: int = 0
) -> str:
    """The first `tags` columns hold tags, or else the first holds labels."""
    cells = ([*map(badge, row[:tags]), *row[tags:]] for row in rows[:_MOST_ROWS])
    parts = [element("b", title), table(headings, cells, max(1, tags))]
    if len(rows) > _MOST_ROWS:
        parts.append(note(counted(len(rows), "row", _MOST_ROWS)))
    style = "display:inline-block;vertical-align:top;margin:0 2em .5em 0"
    return element("div", *parts, style=style)


def folded(title: str, content: str) -> str:
    return element("details", element("summary", title, style="cursor:pointer"), content)


def preformatted(report: str) -> str:
    lines = report.split("\n")
    shown = (element("div", line or " ") for line in lines[:_MOST_STEPS])
    rest = [note(counted(len(lines), "line", _MOST_STEPS))] * (len(lines) > _MOST_STEPS)
    return element("div", *shown, *rest, style=f"{CODE};white-space:pre-wrap;margin-bottom:.8em")
