"""Run every fuzzer in rounds, each round with the next seed, until time is up or one fails."""

import argparse
import time
from itertools import count
from pathlib import Path
from random import Random

from fuzz import artifacts, native, readers, twins

parser = argparse.ArgumentParser("python -m fuzz", description=__doc__)
parser.add_argument("--minutes", type=float, default=30, help="default: %(default)s")
parser.add_argument("--seed", type=int, default=int(time.time()), help="of the first round")
parser.add_argument("--folder", type=Path, default="build/fuzz", help="keeps the input that failed")
arguments = parser.parse_args()

folder = arguments.folder.resolve()
native.build(folder)
deadline = time.monotonic() + 60 * arguments.minutes
for seed in count(arguments.seed):
    print(f"seed {seed}", flush=True)
    for name in native.HARNESSES:
        print(f"  {name}: {native.fuzz(folder, name, seed, 10_000):,} answers", flush=True)
    print(f"  artifacts: {artifacts.fuzz(Random(seed), 1000):,} answers", flush=True)
    for name in readers.READERS:
        accepted = readers.fuzz(folder / name, name, Random(seed), 300)
        print(f"  {name}: {accepted:,} accepted", flush=True)
    for name in twins.INPUTS:
        print(
            f"  {name}, in C and Python: {twins.fuzz(Random(seed), name, 1000):,} tagged",
            flush=True,
        )
    if time.monotonic() > deadline:
        break
print("Nothing failed.")
