"""Describe a model, and say which runtime tags with it."""

from __future__ import annotations

import argparse
import json

from fst_tagger import info, load
from fst_tagger.cli import options
from fst_tagger.formats.files.saving import check_standard_output
from fst_tagger.models.grammars import model_files
from fst_tagger.models.loading import DEFAULT_MODEL
from fst_tagger.runtime.tagsets import Description, describe_tags

EXAMPLE = "fst-tagger info en-ptb --json"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "model", nargs="?", default=DEFAULT_MODEL, metavar="MODEL", help=options.MODEL_HELP
    )
    options.add_own_rules(parser)
    parser.add_argument("--tags", action="store_true", help="list its tags, and what they mean")
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(arguments: argparse.Namespace) -> None:
    tagger = load(arguments.model, rules=arguments.rules)
    check_standard_output(model_files(arguments.model) + model_files(tagger))
    if arguments.tags:
        _print_tags(describe_tags(list(tagger.tagset)), arguments.json)
        return
    facts = info(tagger)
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


def _print_tags(tags: dict[str, Description], as_json: bool) -> None:
    if as_json:
        print(json.dumps(tags, indent=2))
        return
    width = max(map(len, tags), default=0)
    for tag, each in tags.items():
        meaning = f"{each['meaning']}: {', '.join(each['examples'])}" if each["meaning"] else ""
        print(f"{tag:{width}}  {meaning}".rstrip())
