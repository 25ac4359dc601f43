"""Tag one partitioned Parquet table on a Dask cluster.

The result is a table with a row for each token, and with the key of its text. The workers must see
both folders. They need fst-tagger and pyarrow, but not the model's file.

    python tag_table_with_dask.py reviews tokens --field review --key id
"""

import argparse
import sys
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

import dask.dataframe as dd
import pandas as pd
from dask import delayed
from dask.distributed import Client, LocalCluster

import fst_tagger


def tag_partition(
    texts: pd.DataFrame, tagger: fst_tagger.Tagger, field: str, key: str
) -> pd.DataFrame:
    """Runs on a worker, with one thread, since Dask keeps the cores busy."""
    tokens = tagger.table(texts[field], threads=1).to_pandas()
    # Each partition would have categories of its own.
    tokens = tokens.astype(dict.fromkeys(tokens.select_dtypes(exclude="number"), "string"))
    # `row` counts within this partition, so the key takes its place.
    tokens.insert(0, key, texts[key].array.take(tokens.pop("row").to_numpy()))
    return tokens


def tag_table(
    client: Client, tagger: fst_tagger.Tagger, source: Path, target: Path, field: str, key: str
) -> None:
    """The target appears only when it is whole."""
    if target.exists():
        raise fst_tagger.TaggerError("this exists already; name a new folder", target)
    texts = dd.read_parquet(source.resolve(), index=False, dtype_backend="pyarrow")
    for name in (field, key):
        if name not in texts.columns:
            raise fst_tagger.TaggerError(f"there is no column `{name}`; name another", source)
    texts = texts[[key, field]]
    no_tokens = tag_partition(dd.utils.make_meta(texts), tagger, field, key)
    # A Tagger pickles with its model. Scattered, it travels once a worker, not once a partition.
    shared = delayed(client.scatter(tagger, broadcast=True, hash=False))
    tokens = texts.map_partitions(tag_partition, shared, field, key, meta=no_tokens)
    with TemporaryDirectory(prefix=".", dir=target.resolve().parent) as drafts:
        tokens.to_parquet(Path(drafts, "tokens"), write_index=False)
        Path(drafts, "tokens").rename(target)


def local_cluster(workers: int) -> LocalCluster:
    """Processes of this machine, which listen on the loopback address alone."""
    return LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},  # for its health checks
    )


def main(command: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("source", type=Path)
    parser.add_argument("target", type=Path)
    parser.add_argument("--field", default="text", help="the column of texts")
    parser.add_argument("--key", default="id", help="the column that tells the texts apart")
    parser.add_argument("--model", default="en")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="without it, a local cluster starts")
    parser.add_argument("--workers", type=int, default=2, help="the size of the local cluster")
    given = parser.parse_args(command)
    try:
        tagger = fst_tagger.load(given.model)
        with ExitStack() as stack:
            cluster = given.scheduler or stack.enter_context(local_cluster(given.workers))
            client = stack.enter_context(Client(cluster))
            tag_table(client, tagger, given.source, given.target, given.field, given.key)
    except (fst_tagger.TaggerError, OSError, TypeError, ValueError) as error:
        print(error, file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
