import argparse
import importlib

import pytest

from fst_tagger.cli.commands import COMMANDS


def without_help(parser):
    for action in parser._actions:
        if not action.help:
            yield f"{parser.prog} {action.dest}"
        if isinstance(action.choices, dict):
            for inner in action.choices.values():
                yield from without_help(inner)


@pytest.mark.parametrize("name", COMMANDS)
def test_every_argument_has_help_text(name):
    module = importlib.import_module(f"fst_tagger.cli.{'import_' if name == 'import' else name}")
    parser = argparse.ArgumentParser(name)
    module.add_arguments(parser)
    assert list(without_help(parser)) == []
