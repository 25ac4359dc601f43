"""Where labelled text goes: NAME.xpos.txt and NAME.upos.txt, as word/TAG, a sentence a line."""

from __future__ import annotations

import argparse
from collections.abc import Iterable, Iterator
from pathlib import Path

from fst_tagger.formats.files.decoding import read_lines
from fst_tagger.formats.files.saving import write_files
from fst_tagger.learn.teachers.examples import Example
from recipes.data import ROOT

LABELS = ROOT / "build" / "labels"
COLUMNS = ("xpos", "upos")


def output_folder(description: str) -> Path:
    """Read a recipe's command line."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("-o", "--output", type=Path, default=LABELS, help="the folder to fill")
    return parser.parse_args().output


def label_names(folder: Path, pattern: str = "*") -> list[str]:
    ending = f".{COLUMNS[0]}.txt"
    return [path.name.removesuffix(ending) for path in sorted(folder.glob(pattern + ending))]


def read_labels(folder: Path, name: str) -> Iterator[Example]:
    files = [read_lines(folder / f"{name}.{column}.txt") for column in COLUMNS]
    for lines in zip(*files, strict=True):
        xpos, upos = ([token.rpartition("/") for token in text.split(" ")] for _, text in lines)
        if xpos[0][0]:
            yield Example([x[0] for x in xpos], [[x[2] for x in xpos], [x[2] for x in upos]])


def write_labels(folder: Path, name: str, examples: list[Example]) -> None:
    write_files(
        {
            str(folder / f"{name}.{column}.txt"): "".join(_lines(examples, n)).encode()
            for n, column in enumerate(COLUMNS)
        }
    )


def _lines(examples: Iterable[Example], column: int) -> Iterator[str]:
    for words, columns in examples:
        yield " ".join(map("/".join, zip(words, columns[column], strict=True))) + "\n"
