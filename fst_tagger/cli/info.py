"""Describe a model, and say which runtime tags with it."""

from __future__ import annotations

import argparse
import json

from fst_tagger import info, load
from fst_tagger.cli import options
from fst_tagger.models.loading import DEFAULT_MODEL

EXAMPLE = "fst-tagger info en-ptb --json"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "model", nargs="?", default=DEFAULT_MODEL, metavar="MODEL", help=options.MODEL_HELP
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(arguments: argparse.Namespace) -> None:
    facts = info(load(arguments.model))
    if arguments.json:
        print(json.dumps(facts, indent=2))
        return
    stages = facts.pop("stages")
    facts["runtime"] = {"c": "C", "python": "pure Python"}.get(facts["runtime"], "reference")
    for number, stage in enumerate(stages if len(stages) > 1 else (), 1):
        facts[f"stage {number}"] = ", ".join(f"{count:,} {name}" for name, count in stage.items())
    for name, value in facts.items():
        if isinstance(value, bool):
            value = "yes" if value else "no"
        if value not in (None, ""):
            label = name.replace("k_", "k-").replace("_", " ")
            print(f"{label:15} {value:,}" if isinstance(value, int) else f"{label:15} {value}")
