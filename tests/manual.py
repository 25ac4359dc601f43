"""Run the manual's examples as a reader at the root of a clone does."""

import os
import re
import shlex
import subprocess

from tests.support import COMMAND, ROOT


def examples(page, language):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    blocks = re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    assert blocks
    return blocks


def as_clone(folder):
    """What the examples read is linked in, so that what they write stays out of the checkout."""
    for name in ("grammars", "examples"):
        (folder / name).symlink_to(ROOT / name)
    return folder


def shell(script, folder):
    command = f'set -eo pipefail\nfst-tagger() {{ {shlex.join(COMMAND)} "$@"; }}\n{script}'
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    done = subprocess.run(
        ["bash", "-c", command], cwd=folder, env=environment, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stderr
    return done.stdout
