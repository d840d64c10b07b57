# Writes the sample files of this folder, with pyarrow 25 and openpyxl 3.1.
from datetime import date, datetime, timezone
from decimal import Decimal

import openpyxl
import pyarrow as pa
import pyarrow.feather
import pyarrow.parquet

table = pa.table(
    {
        "day": [date(2024, 1, 30), date(2024, 1, 31), None],
        "at": pa.array([datetime(2024, 1, 30, 9, 30, 0, 250, timezone.utc), None, datetime(1969, 12, 31, 23, 59, 59, 0, timezone.utc)], pa.timestamp("ns", "UTC")),
        "local": [datetime(2024, 1, 30, 9, 30), datetime(2024, 7, 1, 9, 30), None],
        "symbol": pa.array(["NA", "007", None]).dictionary_encode(),
        "code": pa.array(["12", "13", "14"], pa.large_string()),
        "id": [9007199254740993, 1, None],
        "close": [0.1, None, -2.5],
        "fee": [Decimal("0.30"), Decimal("-1.25"), None],
        "open": [True, False, None],
    }
)
for codec in ["none", "snappy", "gzip", "brotli", "zstd", "lz4"]:
    pyarrow.parquet.write_table(table, f"{codec}.parquet", compression=codec, row_group_size=2, store_schema=False, write_statistics=False)
for codec in ["uncompressed", "lz4", "zstd"]:
    pyarrow.feather.write_feather(table, f"{codec}.arrow", compression=codec, chunksize=2)
with pa.ipc.new_stream("stream.arrows", table.schema) as stream:
    stream.write_table(table)

book = openpyxl.Workbook()
book.active.title = "Notes"
book.active.append(["Prices are in euros"])
prices = book.create_sheet("Prices")
for row in [
    ["Daily prices"],
    [],
    [None, "time", "symbol", "close"],
    [None, datetime(2024, 1, 30, 9, 30), "007", 1234.5],
    [],
    [None, datetime(2024, 1, 31, 16, 5, 7), "NA", "#N/A"],
    [None, datetime(2024, 2, 1), 7203, "12.5"],
]:
    prices.append(row)
book.save("prices.xlsx")

book = openpyxl.Workbook()
book.active["XFD1048576"] = 1
book.save("far-cell.xlsx")
