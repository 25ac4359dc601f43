"""Build the C harnesses under ASan and UBSan, with and without vector code, and run them."""

import os
import subprocess
from pathlib import Path
from random import Random

from fuzz import samples
from tests.random_texts import random_text
from tests.support import C_SOURCES

HERE = Path(__file__).parent
COMPILER = [os.environ.get("CC", "gcc"), "-std=c99", "-O1", "-g1"]
COMPILER += ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
BUILDS = {"vector": [], "portable": ["-DFST_PORTABLE"]}
HARNESSES = ("loader", "tokenizer", "blocks", "formats")
_MODELS = {
    "loader": ["whole"],
    "tokenizer": ["whole", "splitting"],
    "blocks": ["staged", "bare", "long-tag", "annotating-own"],
    "formats": ["long-tag", "annotating", "annotating-own", "splitting"],
}


def build(folder):
    shared = *C_SOURCES, HERE / "harness.c", HERE / "driver.c"
    for name, flags in BUILDS.items():
        (folder / name).mkdir(parents=True, exist_ok=True)
        subprocess.run([*COMPILER, *flags, "-c", *shared], cwd=folder / name, check=True)
        objects = [f"{path.stem}.o" for path in shared]
        for harness in HARNESSES:
            link = [HERE / f"{harness}.c", *objects, "-Wl,--wrap=fst_grow", "-o", harness]
            subprocess.run([*COMPILER, *flags, *link], cwd=folder / name, check=True)
    samples.write_files(folder / "models", samples.images() | samples.annotating_images())


def fuzz(folder, harness, seed, runs):
    """Both builds must survive the same inputs and agree. Returns how many calls gave tags."""
    inputs = dict(samples.small_images() if harness == "loader" else _texts(Random(seed)))
    samples.write_files(folder / "samples", inputs)
    arguments = [str(seed), str(runs // len(_MODELS[harness])), folder / "last-input"]
    arguments += (folder / "samples" / name for name in inputs)
    answers = 0
    for model in _MODELS[harness]:
        environment = os.environ | {"FUZZ_MODEL": str(folder / "models" / model)}
        outputs = set()
        for name in BUILDS:
            program = folder / name / harness
            done = subprocess.run([program, *arguments], env=environment, capture_output=True)
            assert done.returncode == 0, (
                f"{done.stderr.decode()}\nTo repeat it: FUZZ_MODEL={environment['FUZZ_MODEL']} "
                f"{program} 0 0 {os.devnull} {folder / 'last-input'}"
            )
            outputs.add(done.stdout)
        assert len(outputs) == 1, f"the builds of {harness} differ with seed {seed} on {model}"
        answers += int(outputs.pop().split()[1])
    return answers


def _texts(random):
    for name in samples.CORPORA:
        for times in (1, 5, 50):
            yield f"{name}-{times}", samples.CORPORA[name] * times
    for name, text in samples.TABLES.items():
        yield name, text * 5
    for number in range(30):
        yield f"text-{number}", random_text(random, random.choice((5, 40, 300)), "\0")
