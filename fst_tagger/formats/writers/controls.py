"""Keep a text from moving a terminal's cursor, or from turning its line around."""

from __future__ import annotations

import re

_CONTROL = re.compile("[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_GAP = re.compile(r"[ \t\n\r]{2,}|[\t\n\r]")


def without_controls(text: str) -> str:
    """Line ends and tabs, with the spaces beside them, become a space. Others become escapes."""
    if text.isprintable():
        return text
    return _CONTROL.sub(_escape, _GAP.sub(lambda gap: " " if gap[0].strip(" ") else gap[0], text))


def message_without_controls(message: str) -> str:
    """A message keeps its own lines and tabs."""
    return _CONTROL.sub(lambda found: found[0] if found[0] in "\n\t" else _escape(found), message)


def _escape(found: re.Match[str]) -> str:
    return ascii(found[0])[1:-1]


def json_without_controls(json: str) -> str:
    """JSON itself escapes only those below the space."""
    return json if json.isprintable() else _CONTROL.sub(lambda x: f"\\u{ord(x[0]):04x}", json)
