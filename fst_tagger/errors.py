"""The exceptions and warnings that users see."""

from __future__ import annotations


class TaggerError(Exception):
    """Bad input or usage. The message names the file, the line, the cause and the remedy."""

    def __init__(self, cause: str, path: object = None, line: int | None = None) -> None:
        super().__init__(cause, path, line)
        self.cause = cause
        self.path = None if path is None else str(path)
        self.line = line or None

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.path, self.line) if part)
        return f"{place}: {self.cause}" if place else self.cause


class GrammarError(TaggerError):
    """A grammar, a template file or a tagger to import is malformed."""


class ArtifactError(TaggerError):
    """A file is not a sound `.fst` artifact."""


class BudgetError(TaggerError):
    """A rule list does not fit the state budget."""


class GrammarWarning(UserWarning):
    """A grammar is legal, but probably not what its author meant."""
