"""The numbers of the sentences of one run, whether Python or C writes them."""

from __future__ import annotations


class Numbering:
    def __init__(self) -> None:
        self.last = 0

    def take(self) -> int:
        self.last += 1
        return self.last
