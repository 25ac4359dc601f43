"""What many tests need: shared data, grammars from text, and the command."""

import os
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import pytest

from fst_tagger import read_grammar
from fst_tagger.compiler.build import build_image
from fst_tagger.models.reference_engine import reference_tagger
from fst_tagger.pipeline.tagger import open_image

ROOT = Path(__file__).parent.parent
DATA = Path(os.environ.get("FST_TAGGER_DATA") or ROOT.parent / "shared" / "data")
CHAPMAN = ROOT / "grammars" / "chapman"
CHAPMAN_FST = ROOT / "compiled" / "chapman.fst"
RUNTIMES = ("reference", "c", "python")
COMMAND = (sys.executable, "-m", "fst_tagger")

# The runtime's C, less the binding to CPython.
C_SOURCES = sorted(
    path
    for folder in ("csrc", "text", "formats", "runtime", "pipeline")
    for path in (ROOT / "fst_tagger" / folder).rglob("*.c")
    if path.parent.name != "binding"
)

needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="the shared data is absent")


def write_folder(folder, rules, lexicon=None, guesser="* -> NN", settings="", **parts):
    folder = Path(folder)
    folder.mkdir(exist_ok=True)
    parts = {"rules": rules, **parts}
    if lexicon is not None:
        parts |= {"lexicon": lexicon, "guesser": guesser}
    for part, text in parts.items():
        (folder / f"{part}.txt").write_text(text, encoding="utf-8")
    names = "".join(f"{part} = {part}.txt\n" for part in parts)
    (folder / "settings.txt").write_text(f"{settings}\n{names}", encoding="utf-8")
    return folder


def files(folder, **texts):
    for name, text in texts.items():
        (folder / name).write_text(text, encoding="utf-8")
    return {name: folder / name for name in texts}


def grammar_of(rules, *args, **kwargs):
    with tempfile.TemporaryDirectory() as folder:
        return read_grammar(write_folder(folder, rules, *args, **kwargs))


def with_settings(grammar, **settings):
    return replace(grammar, settings=replace(grammar.settings, **settings))


def tagger_of(grammar, runtime, **options):
    if runtime == "reference":
        return reference_tagger(grammar)
    return open_image(build_image(grammar, **options), runtime=runtime)


def all_taggers(grammar, **options):
    image = build_image(grammar, **options)
    return [reference_tagger(grammar), *(open_image(image, runtime=each) for each in RUNTIMES[1:])]


def retag(tagger, tags):
    return " ".join(tag for _, tag in tagger.retag([("w", tag) for tag in tags.split()]))


def run(*arguments, stdin="", status=0, **options):
    """Run the command as a user does, and check its exit status."""
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        input=stdin.encode() if isinstance(stdin, str) else stdin,
        capture_output=True,
        timeout=600,
        **{"cwd": ROOT, **options},
    )
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    assert "Traceback" not in done.stderr, done.stderr
    assert done.returncode == status, done.stderr + done.stdout
    return done
