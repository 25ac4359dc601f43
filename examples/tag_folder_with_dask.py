"""Tag a folder of files on a Dask cluster.

Each `*.txt` file has one tokenized sentence a line, and gets a file of word/TAG in the output
folder. The workers must see both folders. They need fst-tagger, but not the model's file.

    python tag_folder_with_dask.py texts tagged --model en-ptb
"""

import argparse
import sys
from contextlib import ExitStack
from pathlib import Path

from dask.distributed import Client, LocalCluster

import fst_tagger


def tag_file(tagger: fst_tagger.Tagger, source: Path, target: Path) -> int:
    """Runs on a worker. The target appears only when it is whole, so a task can be run again."""
    tokens = 0
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".{target.name}.part")
    try:
        with open(source, encoding="utf-8-sig") as lines, open(draft, "w", encoding="utf-8") as out:
            for line in lines:
                pairs = tagger.tag(line.split())
                print(*(f"{word}/{tag}" for word, tag in pairs), file=out)
                tokens += len(pairs)
        draft.replace(target)
    except UnicodeDecodeError:
        raise fst_tagger.TaggerError("this is not UTF-8; save it as UTF-8", source) from None
    finally:
        draft.unlink(missing_ok=True)
    return tokens


def tag_folder(client: Client, tagger: fst_tagger.Tagger, source: Path, target: Path) -> int:
    """Returns the number of tokens."""
    source, target = source.resolve(), target.resolve()
    if target.is_relative_to(source) or source.is_relative_to(target):
        raise fst_tagger.TaggerError("this overlaps the input; name another folder", target)
    files = sorted(path for path in source.rglob("*.txt") if path.is_file())
    if not files:
        raise fst_tagger.TaggerError("there are no *.txt files here; name another folder", source)
    # A Tagger pickles with its model. Scattered, it travels once a worker instead of once a file.
    shared = client.scatter(tagger, broadcast=True, hash=False)
    tasks = [
        client.submit(tag_file, shared, path, target / path.relative_to(source), pure=False)
        for path in files
    ]
    return sum(client.gather(tasks))


def local_cluster(workers: int) -> LocalCluster:
    """Processes of this machine, which listen on the loopback address alone."""
    return LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},  # for its health checks
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("source", type=Path)
    parser.add_argument("target", type=Path)
    parser.add_argument("--model", default="en-ptb")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="without it, a local cluster starts")
    parser.add_argument("--workers", type=int, default=2, help="the size of the local cluster")
    arguments = parser.parse_args()
    try:
        tagger = fst_tagger.load(arguments.model)
        with ExitStack() as stack:
            cluster = arguments.scheduler or stack.enter_context(local_cluster(arguments.workers))
            client = stack.enter_context(Client(cluster))
            tokens = tag_folder(client, tagger, arguments.source, arguments.target)
    except (fst_tagger.TaggerError, OSError) as error:
        print(error, file=sys.stderr)
        return 2
    print(f"tagged {tokens:,} tokens", file=sys.stderr)
    return 0


if __name__ == "__main__":
    sys.exit(main())
