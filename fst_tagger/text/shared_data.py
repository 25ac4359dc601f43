"""Data that both twins of the splitter use. It is written as C, which then needs no parsing."""

from __future__ import annotations

import os
import re


def shared_path(name: str) -> str:
    return os.path.join(os.path.dirname(__file__), "csrc", name)


def read_shared(name: str) -> str:
    """The file without its comments."""
    with open(shared_path(name), encoding="ascii") as file:
        return re.sub(r"/\*.*?\*/", "", file.read(), flags=re.DOTALL)
