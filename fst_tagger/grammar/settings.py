"""The `name = value` lines of a grammar."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from fst_tagger.grammar.fields import Line, quote
from fst_tagger.grammar.model import Settings
from fst_tagger.text.characters import OLDEST, VERSIONS

FORMAT_VERSION = 1
# For each choice, the fields of Settings that it sets.
_CHOICES: dict[str, dict[str, dict[str, Any]]] = {
    "effect": {"immediate": {"immediate": True}, "delayed": {"immediate": False}},
    "restriction": {"yes": {"restricted": True}, "no": {"restricted": False}},
    "edge": {"visible": {"visible_edge": True}, "hidden": {"visible_edge": False}},
    "case-fallback": {
        "yes": {"case_fallback": True, "borrows_entry": False},
        "no": {"case_fallback": False, "borrows_entry": False},
        "entry": {"case_fallback": True, "borrows_entry": True},
    },
    "normalize": {"yes": {"normalized": True}, "no": {"normalized": False}},
    "column": {name: {"column": name} for name in ("xpos", "upos", "chunk")},
}
SETTING_NAMES = ("format", *_CHOICES, "case-tags", "shares", "unicode", "credit")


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
    if name == "unicode":
        if value not in VERSIONS:
            line.fail(f"this release knows Unicode {' and '.join(VERSIONS)}; is it too old?", 1)
        return replace(settings, unicode=value)
    if name == "case-tags":
        return replace(settings, case_tags=tuple(value.split()))
    if name == "shares":
        if value not in ("yes", "no"):
            line.fail("`shares` is yes or no", 1)
        return replace(settings, shares=value == "yes")
    choices = _CHOICES[name]
    if value not in choices:
        line.fail(f"`{name}` is {' or '.join(choices)}", 1)
    return replace(settings, **choices[value])


def format_settings(settings: Settings) -> list[str]:
    lines = [f"format = {FORMAT_VERSION}"]
    for name, choices in _CHOICES.items():
        fitting = (key for key in choices if replace(settings, **choices[key]) == settings)
        lines.append(f"{name} = {next(fitting)}")
    # Later settings are written only where they are used, so that older fingerprints hold.
    if settings.case_tags:
        lines.append(f"case-tags = {quote(' '.join(settings.case_tags))}")
    if settings.shares:
        lines.append("shares = yes")
    if settings.unicode != OLDEST:
        lines.append(f"unicode = {settings.unicode}")
    if settings.credit:
        lines.append(f"credit = {quote(settings.credit)}")
    return lines
