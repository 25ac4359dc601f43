"""Keep what is slow to make in build/bench, or in the folder that FST_TAGGER_BENCH_CACHE names."""

import hashlib
import os
import shutil
from pathlib import Path

from recipes.data import ROOT

FOLDER = Path(os.environ.get("FST_TAGGER_BENCH_CACHE", ROOT / "build" / "bench"))


def cached(name, make, *causes):
    """A folder that `make(folder)` has filled. It is made again when any of its `causes` changes.

    A cause is a string, a file, or a folder, which stands for all its sources and data.
    """
    digest = hashlib.sha256()
    for cause in causes:
        for each in _contents(cause):
            digest.update(hashlib.sha256(each).digest())
    folder = FOLDER / f"{name}.{digest.hexdigest()[:16]}"
    if not folder.exists():
        for stale in FOLDER.glob(f"{name}.*"):
            shutil.rmtree(stale)
        unfinished = FOLDER / f"{name}.unfinished"
        unfinished.mkdir(parents=True)
        make(unfinished)
        unfinished.rename(folder)
    return folder


def _contents(cause):
    if isinstance(cause, str):
        return [cause.encode()]
    files = sorted(cause.rglob("*")) if cause.is_dir() else [cause]
    return (x.read_bytes() for x in files if x.is_file() and x.suffix not in (".pyc", ".so"))
