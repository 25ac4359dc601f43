"""The `name = value` lines of a grammar."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from fst_tagger.grammar.fields import Line, quote
from fst_tagger.grammar.model import Settings

FORMAT_VERSION = 1
_YES_NO = {"yes": True, "no": False}
_CHOICES: dict[str, tuple[str, dict[str, Any]]] = {
    "effect": ("immediate", {"immediate": True, "delayed": False}),
    "restriction": ("restricted", _YES_NO),
    "edge": ("visible_edge", {"visible": True, "hidden": False}),
    "case-fallback": ("case_fallback", _YES_NO),
    "normalize": ("normalized", _YES_NO),
    "column": ("column", {"xpos": "xpos", "upos": "upos"}),
}
SETTING_NAMES = ("format", *_CHOICES, "credit")


def is_setting(line: Line) -> bool:
    return len(line.fields) > 1 and line.fields[1].text == "=" and not line.fields[1].quoted


def parse_assignment(line: Line, names: tuple[str, ...]) -> tuple[str, str]:
    name = line.take("a setting")
    if name not in names:
        line.fail(f"unknown setting `{name}`; use one of {', '.join(names)}", 1)
    line.expect("=")
    value = line.take("a value")
    if not line.done:
        line.fail("expected the end of the line; put a value with spaces in quotes")
    return name, value


def apply_setting(settings: Settings, name: str, value: str, line: Line) -> Settings:
    if name == "format":
        if value != str(FORMAT_VERSION):
            line.fail(f"this release reads grammar format {FORMAT_VERSION}; upgrade fst-tagger", 1)
        return settings
    if name == "credit":
        return replace(settings, credit=value)
    attribute, choices = _CHOICES[name]
    if value not in choices:
        line.fail(f"`{name}` is {' or '.join(choices)}", 1)
    return replace(settings, **{attribute: choices[value]})


def format_settings(settings: Settings) -> list[str]:
    lines = [f"format = {FORMAT_VERSION}"]
    for name, (attribute, choices) in _CHOICES.items():
        written = next(key for key in choices if choices[key] == getattr(settings, attribute))
        lines.append(f"{name} = {written}")
    if settings.credit:
        lines.append(f"credit = {quote(settings.credit)}")
    return lines
