"""Tag one partitioned Parquet table with Spark's `mapInArrow`.

The result is a table with a row for each token, and with the key of its text. The workers must see
both folders. They need fst-tagger and pyarrow, but not the model's file.

    python tag_table_with_spark.py reviews tokens --field review --key id
"""

import argparse
import os
import sys
from collections.abc import Iterator

import pyarrow as pa
from pyspark.errors import PySparkException
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.types import IntegerType, StringType, StructType

import fst_tagger


def tag_table(texts: DataFrame, tagger: fst_tagger.Tagger, field: str, key: str) -> DataFrame:
    texts = texts.select(key, field)
    columns = tagger.table([]).drop_columns("row").schema
    # Spark has no dictionary columns.
    plain = pa.schema((x.name, x.type if x.type == pa.int32() else pa.string()) for x in columns)
    schema = StructType([texts.schema[0]])
    for column in plain:
        schema.add(column.name, IntegerType() if column.type == pa.int32() else StringType())
    # A Tagger pickles with its model. Broadcast, it travels once a worker, not once a partition.
    shared = texts.sparkSession.sparkContext.broadcast(tagger)

    def tag_batches(batches: Iterator[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        """Runs on a worker, with one thread, since Spark keeps the cores busy."""
        for batch in batches:
            tokens = shared.value.table(batch[1], threads=1)
            # `row` counts within this batch, so the key takes its place.
            keys = batch[0].take(tokens["row"].combine_chunks())
            yield from tokens.drop_columns("row").cast(plain).add_column(0, key, keys).to_batches()

    return texts.mapInArrow(tag_batches, schema)


def local_session(workers: int) -> SparkSession:
    """Processes of this machine, which listen on the loopback address alone."""
    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
    return (
        SparkSession.builder.master(f"local[{workers}]")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.ui.enabled", "false")
        .getOrCreate()
    )


def main(command: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("source")
    parser.add_argument("target")
    parser.add_argument("--field", default="text", help="the column of texts")
    parser.add_argument("--key", default="id", help="the column that tells the texts apart")
    parser.add_argument("--model", default="en")
    place = parser.add_mutually_exclusive_group()
    place.add_argument("--cluster", action="store_true", help="use the one that spark-submit names")
    place.add_argument("--workers", type=int, default=2, help="how many run on this machine")
    given = parser.parse_args(command)
    try:
        tagger = fst_tagger.load(given.model)
        spark = (
            SparkSession.builder.getOrCreate() if given.cluster else local_session(given.workers)
        )
        with spark:
            tokens = tag_table(spark.read.parquet(given.source), tagger, given.field, given.key)
            tokens.write.parquet(given.target)
    except (fst_tagger.TaggerError, PySparkException) as error:
        print(error, file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
