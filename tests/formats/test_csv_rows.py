import csv
import io
from itertools import product

from fst_tagger.formats.readers.csv_rows import Dialect, read_row


def test_every_short_quoted_row_is_read_as_the_csv_module_reads_it():
    dialect = Dialect(b",", True, False, 1)
    for size in range(8):
        for rest in product('"a,', repeat=size):
            row = '"' + "".join(rest)
            try:
                wanted = [x.encode() for x in next(csv.reader(io.StringIO(row), strict=True))]
            except csv.Error:
                wanted = None
            assert read_row(row.encode(), 0, dialect)[0] == wanted, row
