"""Read a plain command line without argparse, whose import takes as long as Python's start."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Arguments:
    def __init__(self, values: dict[str, Any]) -> None:
        vars(self).update(values)


class QuickParser:
    """Takes argparse's definitions of flags, options with one value, operands, and then files."""

    def __init__(self) -> None:
        self._options: dict[str, tuple[str, dict[str, Any]]] = {}
        self._defaults: dict[str, Any] = {}
        self._operands: list[str] = []

    def add_argument(self, *names: str, **definition: Any) -> None:
        if not names[0].startswith("-"):
            self._operands.append(names[0])
            return
        key = names[-1].lstrip("-").replace("-", "_")
        self._options |= dict.fromkeys(names, (key, definition))
        self._defaults[key] = False if "action" in definition else definition.get("default")

    def parse(self, arguments: list[str]) -> Arguments | None:
        """None leaves the line to argparse: it asks for help, or is unusual or wrong."""
        values, operands = dict(self._defaults), list[str]()
        rest = iter(arguments)
        for argument in rest:
            if argument == "-" or not argument.startswith("-"):
                operands.append(argument)
                continue
            if argument not in self._options:
                return None
            key, definition = self._options[argument]
            if definition.get("metavar") == "FILE" and values[key] is not None:
                return None  # the user must hear that a second file replaces the first
            values[key] = True if "action" in definition else _value(next(rest, "-"), definition)
            if values[key] is None:
                return None
        *singles, files = self._operands
        if len(operands) < len(singles):
            return None
        values |= zip(singles, operands, strict=False)
        return Arguments(values | {files: operands[len(singles) :]})


def _value(text: str, definition: dict[str, Any]) -> object:
    if text.startswith("-") or text not in definition.get("choices", [text]):
        return None
    try:
        return definition.get("type", str)(text)
    except Exception:  # argparse meets the same error, and reports it
        return None
